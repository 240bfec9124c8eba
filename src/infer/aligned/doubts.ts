// Says where the columns of a fixed-width layout may be wrong.

import { show, showChoices } from "../../text/show.ts";
import { kindOf, share } from "../kinds.ts";
import { endsWithMoment } from "./gaps.ts";
import type { HeaderLines } from "./header.ts";
import type { SampleLine } from "./lines.ts";
import type { LabelGroup } from "./match.ts";
import { phrases, type Span, textIn } from "./spans.ts";

const MOST_ROWS = 200;

function cellsIn(lines: readonly string[], span: Span): string[] {
  return lines.slice(0, MOST_ROWS).map((line) => textIn(line, span)).filter((cell) => cell !== "");
}

/** Whether a column seems to hold more than one value: by its name, its runs of blanks, or its numbers. */
export function isSeveral(lines: readonly string[], group: LabelGroup): boolean {
  const holdsSeveral = (cell: string) => {
    if (endsWithMoment(cell) || /^\d{1,3}(?: \d{3})+(?:[.,]\d+)?$/.test(cell)) return false;
    const words = cell.split(" ");
    const figures = words.filter((word) => /\d/.test(word)).length;
    return words.includes("") ||
      (figures > 1 && figures * 2 >= words.length && words.some((word) => kindOf(word) === "value"));
  };
  return phrases(group.labels).length > 1 || share(cellsIn(lines, group), holdsSeveral) >= 0.5;
}

/** Long runs of digits that are no number. */
function isDense(lines: readonly string[], group: LabelGroup): boolean {
  const isRecord = (cell: string) =>
    /\d{12}|^0\d{3,}\p{L}{3}/u.test(cell) && !/^[-+]?\d*\.\d+(?:e[-+]?\d+)?$|^(?:0x)?(?=.*[a-f])[\da-f]+$/.test(cell) &&
    (kindOf(cell) !== "value" || group.labels.length === 0);
  const cells = cellsIn(lines, group);
  return share(cells, (cell) => isRecord(cell) || /^[-\d]*\.\d+-?\d+\.\d+-?\d+\.\d+-[-\d.]+$/.test(cell)) >= 0.5;
}

/** Columns, and the rows that keep to them. */
export interface AlignedTable {
  header: HeaderLines | undefined;
  groups: LabelGroup[];
  rows: SampleLine[];
  /** The grid line of each row, without bars. */
  texts: string[];
}

export const NEEDS_WIDTHS = "only a data dictionary or the widths can separate them";

/** Whether `doubtsAbout` says that some column needs widths. */
export function needsWidths({ groups, texts }: AlignedTable): boolean {
  return groups.some((group) => isDense(texts, group));
}

export function doubtsAbout(table: AlignedTable, names: readonly string[]): string[] {
  const { groups } = table;
  const found = new Map<string, string[]>();
  groups.forEach((group, i) => {
    const doubt = doubtAbout(group, table) ?? doubtName(table, i);
    if (doubt === undefined) return;
    if (!found.has(doubt)) found.set(doubt, []);
    found.get(doubt)!.push(names[i]!);
  });
  return [...found].map(([doubt, fields]) => {
    const list = fields.length > 5 ? `${show(fields[0])} and ${fields.length - 1} more` : showChoices(fields, "and");
    return doubt.replace("FIELDS", () => `${fields.length === 1 ? "field" : "fields"} ${list}`);
  });
}

function doubtAbout(group: LabelGroup, { header, rows, texts: lines }: AlignedTable): string | undefined {
  if (isDense(lines, group)) {
    return `Values with no blank between them may make up FIELDS; ${NEEDS_WIDTHS}`;
  }
  if (isSeveral(lines, group)) return "Several values that do not line up may make up FIELDS";
  const padded = lines.findIndex((line) => /\S {3,}\S/.test(line.slice(group.start, group.end)));
  if (padded >= 0) return `More than one value may be in FIELDS, as on line ${rows[padded]!.number}`;
  if (group.labels.length === 0 && share(lines, (line) => textIn(line, group) !== "") <= 0.25) {
    return "Few rows have text in FIELDS, which may be no column of its own";
  }
  if (group.close) return "The blanks do not show the boundary between FIELDS and the one before";
  return header?.underlined || !isHalfEmpty(group)
    ? undefined
    : "The name of FIELDS may be two names, one of them above an empty column";
}

function doubtName({ header, groups, texts: lines }: AlignedTable, i: number): string | undefined {
  const [before, group] = [groups[i - 1], groups[i]!];
  const cells = cellsIn(lines, group);
  if (!header) {
    const isWords = (some: string[]) => share(some, (cell) => /\p{L}/u.test(cell) && !endsWithMoment(cell)) >= 0.5;
    const touches = before && group.start - before.end === 1 && isWords(cells) && isWords(cellsIn(lines, before));
    return touches
      ? "Only one blank separates FIELDS from the one before, so they may be words of one value"
      : undefined;
  }
  if (group.labels.length === 0) return i > 0 ? "The header has no name for FIELDS" : undefined;
  if (header.underlined) return undefined;
  if (header.names.indexOf(header.names[i]!) < i) {
    return "The name of FIELDS comes twice, and may be part of a longer one";
  }
  const isPhrased = group.labels.length > 1 &&
    share(cells, (cell) => cell.includes(" ") && !endsWithMoment(cell)) >= 0.5;
  return isPhrased ? "The name and the values of FIELDS have several words, which may be several columns" : undefined;
}

/** The last word of a name stands above no data. */
function isHalfEmpty({ labels, end }: LabelGroup): boolean {
  return labels.slice(1).some(({ start, text = "" }) => start > end + 1 && /^\p{Lu}/u.test(text));
}
