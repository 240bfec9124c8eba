// Takes the margins and comments off COBOL source.
//
// A copybook does not say which format it is in, and many follow neither. So it is parsed with as
// little as possible taken for margin, and columns are dropped only if it makes no sense with them:
// sequence numbers and tags are never valid entries, while a dropped clause could go unnoticed.

import { show } from "../text/show.ts";
import { CopybookError } from "./errors.ts";
import type { CopybookOptions } from "./options.ts";

export interface SourceLine {
  readonly number: number;
  readonly text: string;
  /** It has a hyphen in column 7. */
  readonly continues: boolean;
}

export interface Margins {
  /** Columns 1 to 6 are a sequence number and column 7 is an indicator. */
  readonly left: boolean;
  /** The text ends at column 72. */
  readonly right: boolean;
}

const INDICATOR = 6;
const TEXT_END = 72;
const TAB_STOP = 8;

/** Lines that only steer the compiler's listing, or name the source format. */
const DIRECTIVE = /^(?:(?:EJECT|SKIP[123])\.?$|TITLE\s+['"]|>>\s?(?:SOURCE|PAGE)\b|\$SET\s+SOURCE-?FORMAT\S*$)/i;

/** An entry behind a tag such as `*CHG01` in fixed format, and a comment in free format. */
const STARRED_ENTRY = /^(?= {0,5}\*[^>]).{6} +\d\d? +\w/;

/** Parses the text under the margins that fit it. */
export function parseSource<Result>(
  text: string,
  format: CopybookOptions["sourceFormat"],
  parse: (lines: SourceLine[], margins: Margins) => Result,
): Result {
  const lines = splitLines(text);
  const failures: CopybookError[] = [];
  const attempt = (left: boolean, right: boolean): Result | undefined => {
    try {
      return parse(stripMargins(lines, { left, right }), { left, right });
    } catch (error) {
      if (!(error instanceof CopybookError)) throw error;
      failures.push(error);
    }
  };
  const free = format === "fixed" ? undefined : attempt(false, false) ?? (format ? undefined : attempt(false, true));
  const starred = format ? -1 : lines.findIndex((line) => STARRED_ENTRY.test(line));
  if (free !== undefined && starred < 0) return free;
  const fixed = format === "free" ? undefined : (format ? undefined : attempt(true, false)) ?? attempt(true, true);
  if (free !== undefined && fixed !== undefined) {
    throw new CopybookError(starred + 1, 'this is a comment in free format but not in fixed; set "sourceFormat"');
  }
  const result = free ?? fixed;
  if (result !== undefined) return result;
  // The reading that got furthest is the one that the author meant.
  throw failures.reduce((best, failure) => failure.line > best.line ? failure : best);
}

function splitLines(text: string): string[] {
  // deno-lint-ignore no-control-regex
  return text.replace(/^\ufeff/, "").replace(/[\x00\x1a]/g, " ").split(/\r\n|[\r\n]/).map(expandTabs);
}

function expandTabs(line: string): string {
  let added = 0;
  return line.replace(/\t/g, (_, index: number) => {
    const width = TAB_STOP - (index + added) % TAB_STOP;
    added += width - 1;
    return " ".repeat(width);
  });
}

function stripMargins(lines: readonly string[], margins: Margins): SourceLine[] {
  const kept: SourceLine[] = [];
  lines.forEach((whole, index) => {
    const number = index + 1;
    const line = margins.right ? whole.slice(0, TEXT_END) : whole;
    const indicator = margins.left ? line[INDICATOR] ?? " " : " ";
    if (line.trimStart().startsWith("*") && !(margins.left && STARRED_ENTRY.test(line))) return;
    if ("*/Dd".includes(indicator) || DIRECTIVE.test(line.trim())) return;
    if (margins.left && /^ *\d\d? +\S+\./.test(line.slice(0, INDICATOR))) {
      throw new CopybookError(number, "expected a sequence number in columns 1 to 6, found an entry");
    }
    if (!/[\s-]/.test(indicator)) {
      throw new CopybookError(number, `expected a blank, "*", "/", "-" or "D" in column 7, found ${show(indicator)}`);
    }
    const text = margins.left ? line.slice(INDICATOR + 1) : line;
    const content = text.trim();
    if (content === "" || content.startsWith("*") || DIRECTIVE.test(content)) return;
    // A literal that is continued runs to the right margin, blanks included.
    const width = margins.left ? TEXT_END - INDICATOR - 1 : 0;
    kept.push({ number, text: text.padEnd(width), continues: indicator === "-" });
  });
  return kept;
}
