// Takes the margins and comments off COBOL source.
//
// A copybook does not say which format it is in, and many follow neither. So it is parsed with as
// little as possible taken for margin, and columns are dropped only if it makes no sense with them:
// sequence numbers and tags are never valid entries, while a dropped clause could go unnoticed.

import { expandTabs } from "../../text/tabs.ts";
import { show } from "../../text/show.ts";
import { CopybookError, STAGES } from "../errors.ts";
import type { CopybookOptions } from "../options.ts";

export interface SourceLine {
  readonly number: number;
  readonly text: string;
  /** It begins with the hyphen that joins it to the line before. */
  readonly continues: boolean;
  /** What is wrong in the margin, to be reported when the parser gets this far. */
  readonly problem: string | undefined;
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
const DIRECTIVE = /^(?:(?:EJECT|SKIP[123])\.?$|TITLE\s+['"]|>>\s?(?:SOURCE|PAGE)\b|\$SET\s+SOURCE-?FORMAT ?\S*$)/i;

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
  const attempt = (margins: Margins): Result | undefined => {
    try {
      return parse(lines.flatMap((line, index) => stripMargins(line, index + 1, margins) ?? []), margins);
    } catch (error) {
      if (!(error instanceof CopybookError)) throw error;
      failures.push(error);
    }
  };
  const detect = (left: boolean) => attempt({ left, right: false }) ?? attempt({ left, right: true });
  let result = format ? attempt({ left: format === "fixed", right: format === "fixed" }) : detect(false);
  const starred = lines.findIndex((line) => STARRED_ENTRY.test(line));
  if (!format && result === undefined) result = detect(true);
  else if (!format && starred >= 0 && detect(true) !== undefined) {
    throw new CopybookError(starred + 1, 'this is a comment in free format but not in fixed; set "sourceFormat"');
  }
  if (result !== undefined) return result;
  // The reading that got furthest is the one that the author meant.
  throw failures.reduce((best, failure) => progressOf(failure) > progressOf(best) ? failure : best);
}

/** Within a line, a reading that found an entry got further than one that did not. */
function progressOf({ line, stage }: CopybookError): number {
  return line * STAGES.length + STAGES.indexOf(stage);
}

function splitLines(text: string): string[] {
  // deno-lint-ignore no-control-regex
  return text.replace(/^\ufeff/, "").replace(/[\x00\x1a]/g, " ").split(/\r\n|[\r\n]/).map((line) =>
    expandTabs(line, TAB_STOP)
  );
}

/** Nothing for a comment or a blank line. */
function stripMargins(whole: string, number: number, { left, right }: Margins): SourceLine | undefined {
  // A literal that is continued runs to the right margin, blanks included.
  const line = (right ? whole.slice(0, TEXT_END) : whole).padEnd(TEXT_END);
  if (line.trimStart().startsWith("*") && !(left && STARRED_ENTRY.test(line))) return undefined;
  if (DIRECTIVE.test(line.trim()) || (left && "*/Dd".includes(line[INDICATOR]!))) return undefined;
  const problem = left ? marginProblem(line) : undefined;
  const text = (left ? line.slice(INDICATOR) : line).trimStart();
  if (!problem && (text === "" || text.startsWith("*") || DIRECTIVE.test(text.trimEnd()))) return undefined;
  const continues = left && line[INDICATOR] === "-" || /^-[\s'"]/.test(text);
  return { number, text: continues ? text.slice(1) : text, continues, problem };
}

function marginProblem(line: string): string | undefined {
  const sequence = line.slice(0, INDICATOR);
  if (/^ *\d\d? +\S+\./.test(sequence)) return "expected a sequence number in columns 1 to 6, found an entry";
  // An entry may begin a column early where nothing before it could be part of it.
  if (/^.{6}[\s-]|^(?: {6}|\d{6})\d\d /.test(line)) return undefined;
  return `expected a blank, "*", "/", "-" or "D" in column 7, found ${show(line[INDICATOR])}`;
}
