// The keys that pass over what is not a row, and the notes that name it.

import type { CommonSpec } from "../../spec/layout.ts";
import { show } from "../../text/show.ts";
import type { Remarks } from "../draft.ts";
import { type Extent, holdsTable, isTotal, outline } from "./extent.ts";
import type { HeaderLines } from "./header.ts";
import { ALIKE } from "./likeness.ts";
import { isNumbering, isProse, isUnits, nameWords, type SampleLine } from "./lines.ts";

export interface SkippedLines extends Remarks {
  keys: Pick<CommonSpec, "skipLines" | "skipTrailingLines" | "comment" | "skipPattern" | "skipRepeatedHeaders">;
  /** Lines that are neither rows nor passed over. */
  strays: SampleLine[];
}

const MOST_PATTERNS = 12;

/** With `repeats`, "skipRepeatedHeaders" passes over copies of any line above the rows, as it does in fixed-width. */
export function findMargins(extent: Extent, header: HeaderLines | undefined, repeats: boolean): SkippedLines {
  const { above, rows, footer, model } = extent;
  const title = above.filter(({ number }) => number < (header?.lines[0]?.number ?? Infinity));
  const between = above.slice(title.length + (header?.lines.length ?? 0));
  const isKnown = (line: SampleLine) =>
    line.ruler || line.marker !== "" || isUnits(nameWords(line)) || isNumbering(nameWords(line));
  const early = between.findIndex((line) => !isKnown(line) && model.nameScore(line.words) <= 0);
  const subheader = early < 0 ? between : between.slice(0, early);
  const strays = between.slice(subheader.length);
  const skipLines = above.length > strays.length ? (strays[0] ?? firstOf(extent)).number - 1 : 0;
  const inner = passOver(extent, repeats);
  const margins: SkippedLines = {
    keys: {
      ...skipLines > 0 && { skipLines },
      ...footer.length > 0 && { skipTrailingLines: footer.at(-1)!.number - footer[0]!.number + 1 },
      ...inner.keys,
    },
    strays: [...strays, ...extent.strays, ...inner.strays],
    notes: [],
    doubts: [],
  };

  const say = (lines: readonly SampleLine[], what: string, doubtful: boolean) => {
    const shown = lines.find(({ ruler }) => !ruler);
    if (!shown) return;
    const [first, last] = [lines[0]!.number, lines.at(-1)!.number];
    const subject = first === last ? `Line ${first} is` : `Lines ${first} to ${last} are`;
    const sentence = `${subject} skipped as ${what}${doubtful ? ", but may be part of a table" : ""}`;
    margins[doubtful ? "doubts" : "notes"].push(`${sentence}: ${show(shown.written.trim())}`);
  };
  const unmarked = (lines: readonly SampleLine[]) => lines.filter(({ ruler, marker }) => !ruler && !marker);
  const mayBeRow = (line: SampleLine) =>
    !isTotal(line) && !isProse(line.words) && !isNumbering(line.words) &&
    (model.isLike(line, ALIKE) || model.nameScore(line.words) < -1);
  const many = unmarked(title).length > Math.max(rows.length, 10);
  say(title, "a title", many || holdsTable(unmarked(title)) || unmarked(title).some(mayBeRow));
  say(subheader, "more of the header", !subheader.every(isKnown));
  margins.notes.push(...inner.notes);
  say(footer, 'a footer, by "skipTrailingLines"', unmarked(footer).some(mayBeRow));
  if (header && header.lines.length > 1) {
    margins.notes.push(`The names are joined from lines ${header.lines[0]!.number} to ${header.lines.at(-1)!.number}`);
  }
  margins.doubts.push(...doubtNames(extent, header));
  return margins;
}

function firstOf({ rows, strays }: Extent): SampleLine {
  return strays[0] && strays[0].number < rows[0]!.number ? strays[0] : rows[0]!;
}

function doubtNames({ above, rows, model }: Extent, header: HeaderLines | undefined): string[] {
  if (header) {
    return header.doubtful ? [`Line ${header.lines[0]!.number} is taken for names, but may be data or a title`] : [];
  }
  if (rows.length > 1 && model.nameScore(rows[0]!.words) > -1) {
    return [`Line ${rows[0]!.number} is taken for data, but may hold names`];
  }
  const mayName = above.some((line) =>
    !line.ruler && line.words.length * 2 > model.width && (line.marker !== "" || !isProse(line.words))
  );
  return mayName ? [`No line above line ${rows[0]!.number} is taken for names, so the fields are numbered`] : [];
}

/** The keys for lines among the rows. A line stays a stray where its key would also take a row. */
function passOver({ above, rows, passed }: Extent, repeats: boolean): Omit<SkippedLines, "doubts"> {
  const heads = new Set(above.map(({ written }) => written));
  const copies = repeats && !rows.some(({ written }) => heads.has(written));
  const marker = passed.find((line) => line.marker && line.written.startsWith(line.marker))?.marker;
  const comment = marker && !rows.some(({ written }) => written.startsWith(marker)) ? marker : undefined;
  const patterns = new Map<string, boolean>();
  const byKey = new Map<string, SampleLine[]>();
  for (const line of passed) {
    let key = comment && line.written.startsWith(comment) ? "comment" : "skipRepeatedHeaders";
    if (key !== "comment" && !(copies && heads.has(line.written))) {
      const source = patternFor(line);
      if (!patterns.has(source) && patterns.size < MOST_PATTERNS) {
        const pattern = new RegExp(`^\\s*(?:${source})`);
        patterns.set(source, pattern.test(line.written) && !rows.some(({ written }) => pattern.test(written)));
      }
      key = patterns.get(source) ? "skipPattern" : "";
    }
    if (!byKey.has(key)) byKey.set(key, []);
    byKey.get(key)!.push(line);
  }
  const sources = [...patterns].flatMap(([source, safe]) => safe ? [source] : []);
  const notes = [...byKey].filter(([key]) => key).map(([key, lines]) => {
    const { number, written } = lines.find(({ ruler }) => !ruler) ?? lines[0]!;
    const subject = lines.length === 1 ? `Line ${number} is` : `Line ${number} and ${lines.length - 1} more are`;
    return `${subject} skipped by "${key}": ${show(written.trim())}`;
  });
  const keys = {
    ...comment && { comment },
    ...byKey.has("skipRepeatedHeaders") && { skipRepeatedHeaders: true },
    ...sources.length > 0 && { skipPattern: `^\\s*(?:${sources.join("|")})` },
  };
  return { keys, notes, strays: byKey.get("") ?? [] };
}

/** A regular expression for lines of the same sort, after their indent. */
function patternFor(line: SampleLine): string {
  const literal = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  if (line.ruler) {
    const marks = [...new Set(line.written.replace(/\s/g, ""))].sort().join("").replace(/[-\\\]^]/g, "\\$&");
    return `[${marks}][${marks}\\s]*$`;
  }
  if (line.marker) return literal(line.marker);
  const label = isTotal(line) && /^\D+?(?=\s\s|\s[^\p{L}]|\s(?:for|of)\s|$)/u.exec(line.written.trim())?.[0];
  if (label) return `${literal(label)}(?:\\s|$)`;
  return `${literal(outline(line)).replaceAll(" ", "\\s+").replaceAll("0", "\\d+")}\\s*$`;
}
