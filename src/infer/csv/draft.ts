// Drafts a CSV layout.

import type { FieldSpec } from "../../spec/field.ts";
import type { CsvSpec } from "../../spec/layout.ts";
import { UNMAPPED } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { countCharacters, type Draft, fieldNames, isTooLarge, type Remarks, type SampleColumn } from "../draft.ts";
import { kindOf, share } from "../kinds.ts";
import type { Sample } from "../sample.ts";
import { findShape, isCopy, skipStrays, type SortedRows } from "./body.ts";
import { footerStart } from "./foot.ts";
import { findHead, type HeadGuess, holdsUnits, isRemark } from "./head.ts";
import { joinNames, unnamedColumn } from "./names.ts";
import { findNulls } from "./nulls.ts";
import { isNarrow, type Profile, profileOf } from "./profile.ts";
import { findQuoting, type Quoting } from "./quoting.ts";
import { isDrawing, plainRows, readRows, type SampleRow, usedLength, usualWidth } from "./rows.ts";
import { secondTableStart } from "./tables.ts";

/** Delimiters for a single column whose text has commas. */
const SPARE_DELIMITERS = ["\t", ";", "|", "\x1f"];

export async function draftCsv(sample: Sample, delimiter: string): Promise<Draft | undefined> {
  const remarks: Remarks = { notes: [], doubts: [] };
  const quoting = await readSample(sample, delimiter, remarks);
  const { dialect, lines, cutAt } = quoting;
  const tableEnd = secondTableStart(quoting.rows);
  const rows = quoting.rows.slice(0, tableEnd);
  const rest = quoting.rows.slice(tableEnd);
  const profile = profileOf(rows);
  if (profile.width === 0 || isTooLarge(rows.length, profile.width)) return undefined;
  const head = findHead(rows, profile);
  const header = rows[head.header];
  remarkOnHead(rows, head, profile, remarks);

  const body = rows.slice(head.start);
  const end = sample.complete && rest.length === 0 ? footerStart(body, profile, true) : body.length;
  const skipTrailingLines = sample.complete
    ? passFooter(body.slice(end), lines, "", remarks)
    : await passUnsampledFooter(sample, quoting, profile, remarks);
  const named = header ? usedLength(header) : 0;
  const mayName = !!header && !header.faulty && header.cells.length >= profile.used && named <= profile.width;
  const skipped = skipStrays(body.slice(0, end), rows.slice(0, head.start), mayName ? header : undefined, profile);
  const shape = findShape(skipped.kept, named, profile);
  const { data, width } = shape;
  if (isTooLarge(data.length, width)) return undefined;
  const { comment } = skipped.keys;
  const byName = !!header && !header.faulty && header.cells.length >= width && named <= width &&
    !(comment && header.text.startsWith(comment));
  remarks.notes.push(...skipped.notes);
  if (shape.lengthCheck === "none") {
    remarks.doubts.push(
      'Most rows differ in length, so "lengthCheck" is off: missing cells are blank, extra ones unread',
    );
  }
  if (rest[0]) {
    remarks.doubts.push(`Line ${rest[0].line} begins another table, which needs a file and a layout of its own`);
  }

  const firstLine = body[0]?.line ?? (rows.at(-1)!.line + rows.at(-1)!.breaks + 1);
  const belowHeader = byName && head.start > head.header + 1 ? firstLine - header.line - header.breaks - 1 : 0;
  const skipLines = (byName ? header.line : head.start > 0 ? firstLine : 1) - 1;
  const keepsBlanks = width === 1 && hasNullLines(data);
  if (keepsBlanks) remarks.notes.push('Blank lines are read as empty values, by "skipBlankLines"');
  const spec: CsvSpec = {
    format: "csv",
    ...sample.keys,
    ...dialect,
    header: byName,
    ...skipLines > 0 && { skipLines },
    ...belowHeader > 0 && { skipLinesAfterHeader: belowHeader },
    ...skipTrailingLines > 0 && { skipTrailingLines },
    ...skipped.keys,
    ...keepsBlanks && { skipBlankLines: false },
    ...shape.lengthCheck && { lengthCheck: shape.lengthCheck },
  };

  const headers = header ? namesOf(rows, head, shape, profile, remarks) : Array<string>(width).fill("");
  if (header && !byName) remarks.notes.push("Columns are read by position, so the names in the file are not checked");
  const [columns, suspects] = columnsOf(data, headers, byName ? header.cells : undefined, dialect.quote || '"');
  if (keepsBlanks) columns[0]!.cells.push("");
  return await findNulls(sample, {
    spec,
    columns,
    ...remarks,
    cutAt,
    misfits: [...shape.misfits, ...rest].map(({ line }) => line),
    suspects,
    characters: data.reduce((count, { cells }) => count + countCharacters(cells), 0),
  });
}

async function readSample(sample: Sample, delimiter: string, { notes, doubts }: Remarks): Promise<Quoting> {
  const { text, complete } = sample;
  let quoting = await findQuoting(text, delimiter, complete);
  const plain = plainRows(quoting.rows);
  const divided = plain.filter(({ cells }) => cells.length > 1);
  const spare = SPARE_DELIMITERS.find((mark) => !text.includes(mark));
  if (spare && divided.length * 20 > plain.length && usualWidth(plain) === 1) {
    doubts.push(
      `Most lines have no ${show(delimiter)}, so all are read as one column; line ${divided[0]!.line} has one`,
    );
    quoting = await findQuoting(text, spare, complete);
  }
  const { dialect, refused } = quoting;
  if (dialect.escapeSequences) notes.push('The file looks like a text dump, so "escapeSequences" is set');
  else if (dialect.quote === "") {
    doubts.push(
      `Quotes are read as data, since ${
        refused ? `line ${refused} has one that encloses no cell` : "some would enclose whole rows"
      }`,
    );
  }
  if (dialect.multiline === false) notes.push('A quote that is not closed spoils only its own line, by "multiline"');
  if (dialect.eol) notes.push(`Only ${show(dialect.eol)} ends a row, by "eol", since cells hold other line breaks`);
  if (sample.strayBytes) {
    for (const row of quoting.rows) row.faulty ||= row.cells.some((cell) => cell.includes(UNMAPPED));
  }
  return quoting;
}

function passedOver(rows: readonly SampleRow[], what: string): string[] {
  const shown = rows.find((row) => !isDrawing(row)) ?? rows.find(({ text }) => /^[`~]{3}/.test(text));
  if (!shown) return [];
  const [first, last] = [rows[0]!.line, rows.at(-1)!.line + rows.at(-1)!.breaks];
  const subject = first === last ? `Line ${first} is` : `Lines ${first} to ${last} are`;
  return [`${subject} skipped as ${what}: ${show(shown.text)}`];
}

function remarkOnHead(rows: readonly SampleRow[], head: HeadGuess, profile: Profile, { notes, doubts }: Remarks): void {
  const { header, start } = head;
  const titles = rows.slice(0, header < 0 ? start : header);
  const more = header < 0 ? [] : rows.slice(header + 1, start);
  const isPlain = (row: SampleRow) =>
    isDrawing(row) || isRemark(row, profile) || isNarrow(row, profile) || holdsUnits(row);
  (titles.every(isPlain) && titles.length < 20 ? notes : doubts).push(...passedOver(titles, "a title"));
  (more.every((row) => isPlain(row) || isCopy(row, rows[header]!)) ? notes : doubts)
    .push(...passedOver(more, "more of the header"));
  if (!head.doubtful) return;
  const doubt = header < 0 ? "data, but may hold names" : "names, but may be data";
  doubts.push(`Line ${rows[header < 0 ? start : header]!.line} is taken for ${doubt}`);
}

/** The number of lines from the footer's first to the last that is not blank. */
function passFooter(
  footer: readonly SampleRow[],
  lines: readonly string[],
  where: string,
  { notes, doubts }: Remarks,
): number {
  if (footer.length === 0) return 0;
  const count = lines.findLastIndex((line) => line.trim() !== "") + 2 - footer[0]!.line;
  const what = 'a footer, by "skipTrailingLines"';
  const shown = show((footer.find((row) => !isDrawing(row)) ?? footer[0]!).text);
  const last = count === 1 ? "The last line is" : `The last ${count} lines are`;
  (footer.length > 3 ? doubts : notes).push(
    ...where ? [`${last} skipped as ${what}: ${shown}`] : passedOver(footer, what),
  );
  return count;
}

async function passUnsampledFooter({ tail }: Sample, { dialect }: Quoting, profile: Profile, remarks: Remarks) {
  const { rows, lines } = await readRows(tail ?? "", dialect, true);
  const end = footerStart(rows, profile, false);
  // The end of the file may begin inside a quoted cell; rows that fit show that it is read in step.
  const above = rows.slice(Math.max(end - 3, 0), end);
  if (above.length > 0 && above.every(({ faulty, cells }) => !faulty && cells.length === profile.width)) {
    return passFooter(rows.slice(end), lines, "end", remarks);
  }
  remarks.doubts.push('The end of the file was not seen; a footer or a row of totals there needs "skipTrailingLines"');
  return 0;
}

/** Blank lines among the values of a single column are values too, unless they follow nearly every line. */
function hasNullLines(data: readonly SampleRow[]): boolean {
  const spaced = share(data.slice(1), ({ apart }) => apart);
  return spaced > 0 && (spaced < 0.9 || data.length < 4);
}

/** A name, or a blank, for each column. */
function namesOf(
  rows: readonly SampleRow[],
  head: HeadGuess,
  shape: SortedRows,
  profile: Profile,
  remarks: Remarks,
): string[] {
  const { width, data } = shape;
  const header = rows[head.header]!;
  const isLevel = (row: SampleRow) =>
    row.cells.length === header.cells.length && usedLength(row) > 0 && !isDrawing(row) && !isRemark(row, profile);
  const above = rows[head.header - 1];
  const stack = [
    ...above && !header.apart && isLevel(above) && usedLength(above) > 1 ? [above] : [],
    header,
    ...rows.slice(head.header + 1, head.start).filter((row) => isLevel(row) && !holdsUnits(row)),
  ];
  const joined = joinNames(stack, header, width);
  if (joined) remarks.notes.push(`The names are joined from lines ${stack[0]!.line} to ${stack.at(-1)!.line}`);
  let names = joined ?? header.cells;
  const counts = `Line ${header.line} has ${names.length} names for ${width} columns`;
  if (names.length === width - 1) {
    const at = unnamedColumn(names, data, profile);
    names = names.toSpliced(at, 0, "");
    remarks.doubts.push(
      `${counts}; by their values, they are placed so that the ${at === 0 ? "first" : "last"} has none`,
    );
  } else if (names.length < width || usedLength(header) > width) {
    const filled = names.filter((name) => name !== "");
    if (filled.length === width) names = filled;
    remarks.doubts.push(`${counts}; they are placed from the left`);
  } else if (header.faulty) remarks.doubts.push(`Line ${header.line} is malformed, so check the names`);
  return Array.from({ length: width }, (_, i) => names[i] ?? "");
}

/**
 * The columns, and the lines with a stray quote in a cell, which has no say in its column's type.
 * `written` has the cells of a header that the layout reads.
 */
function columnsOf(
  data: readonly SampleRow[],
  headers: readonly string[],
  written: readonly string[] | undefined,
  quote: string,
): [SampleColumn[], number[]] {
  // A table drawn with bars has an empty cell before the first.
  const first = headers.length > 1 && !headers[0] && data.every(({ cells }) => !cells[0]) ? 1 : 0;
  const uses = new Map<string, number>([["", 1]]);
  for (const cell of written ?? []) uses.set(cell, (uses.get(cell) ?? 0) + 1);
  const placeOf = (name: string, i: number): FieldSpec => {
    const header = (written ?? headers)[i]!;
    const byPlace = written ? uses.get(header)! > 1 : first > 0;
    return { ...byPlace && { column: i + 1 }, ...header !== "" && header !== name && { header } };
  };
  const quoted = data.filter(({ text }) => text.includes(quote));
  const suspects: number[] = [];
  const isFigure = (text: string) => kindOf(text) !== "word";
  const columns = fieldNames(headers).map((name, i) => {
    const hasStray = ({ cells, text }: SampleRow) =>
      cells[i]?.includes(quote) && !text.includes(cells[i].replaceAll(quote, quote + quote)) &&
      (cells[i].length < 7 || [cells[i].replace(quote, ""), cells[i].split(quote)[0]!].some(isFigure));
    const found = quoted.filter(hasStray);
    const strays = new Set(found.length * 20 <= data.length ? found : []);
    for (const { line } of strays) suspects.push(line);
    const rows = strays.size > 0 ? data.filter((row) => !strays.has(row)) : data;
    return { name, cells: rows.map(({ cells }) => cells[i] ?? ""), place: placeOf(name, i) };
  });
  return [columns.slice(first), suspects];
}
