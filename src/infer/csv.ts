// Drafts a CSV layout.

import type { CsvSpec } from "../spec/layout.ts";
import { trimBlanks } from "../text/codes.ts";
import { findQuoting, type Reading } from "./dialect.ts";
import {
  commentNotes,
  commentPrefix,
  countCharacters,
  type Draft,
  fieldNames,
  isRowCount,
  isTooLarge,
  marginKeys,
  marginNotes,
} from "./draft.ts";
import { findHead, HEAD_ROWS, lowerRows, type Row } from "./head.ts";
import { commonest, isRuler, kindOf, largest, share } from "./kinds.ts";
import type { Sample } from "./sample.ts";

const REMARK = /^(?:#|\/\/)/;

export async function draftCsv(sample: Sample, delimiter: string): Promise<Draft | undefined> {
  const { lines } = sample;
  const [reading, quoteError] = await findQuoting(sample, delimiter);
  if (!reading) return undefined;
  const { dialect, cutAt } = reading;
  const rows = tableRows(reading, sample);
  const head = findHead(rows, true);
  const end = sample.complete ? footerStart(rows, head.start, lines) : rows.length;
  const body = rows.slice(head.start, end);
  const isStray = (row: Row) => row.misfit || row.ruler;
  const harm = body.filter(isStray).some((row) => row.ruler || row.cells.length !== reading.width) ||
    opensWithValues(body.filter((row) => !isStray(row)));
  const comment = harm ? commentPrefix(lines, body, isStray) : undefined;
  const data = comment ? body.filter(({ line }) => !lines[line - 1]!.startsWith(comment)) : body;
  const notes = [...marginNotes(lines, rows, head, end), ...commentNotes(comment, body.length - data.length)];
  if (dialect.quote === "" && quoteError) {
    notes.push(`Quotes are read as data, since line ${quoteError.line} has one that encloses no cell`);
  }

  const named = head.header?.cells ?? [];
  const all = [named, ...data.map(({ cells }) => cells)];
  const width = largest(all.map((cells) => cells.findLastIndex((cell) => cell !== "") + 1));
  if (width === 0 || isTooLarge(data.length, width)) return undefined;
  // R writes no name above its column of row names.
  const shifted = named.length === width - 1 && data.every(({ cells }) => cells.length === width && cells.at(-1));
  const headers = Array.from({ length: width }, (_, i) => named[shifted ? i - 1 : i] ?? "");
  const first = width > 1 && all.every((cells) => !cells[0]) ? 1 : 0;
  const adjoins = head.header !== undefined && rows[head.start - 1] === head.header;
  const byName = adjoins && named.length >= width && !(comment && named[0]!.startsWith(comment));
  const uses = new Map<string, number>([["", 1]]);
  for (const header of headers) uses.set(header, (uses.get(header) ?? 0) + 1);
  const placeOf = (name: string, i: number) => {
    if (byName ? uses.get(headers[i]!)! > 1 : first > 0) return { column: i + 1 };
    return byName && name !== headers[i] ? { header: headers[i]! } : {};
  };

  const short = data.find(({ cells }) => cells.length < width);
  if (short) {
    notes.push(`Rows differ in length, first on line ${short.line}; "lengthCheck" is off, so extra cells go unread`);
  }
  if (head.header && !byName) notes.push("Columns are read by position, so the names in the file are not checked");
  const firstLine = byName ? head.header!.line : rows[head.start]?.line ?? lines.length + 1;
  const spec: CsvSpec = {
    format: "csv",
    ...sample.keys,
    ...dialect,
    header: byName,
    ...marginKeys(lines, firstLine, rows[end]),
    ...comment && { comment },
    ...short && { lengthCheck: "none" },
  };
  const columns = fieldNames(headers).map((name, i) => ({
    name,
    cells: data.map(({ cells }) => cells[i] ?? ""),
    place: placeOf(name, i),
  })).slice(first);
  return { spec, columns, notes, doubts: [], cutAt, characters: countCharacters(data.flatMap(({ cells }) => cells)) };
}

function tableRows(reading: Reading, sample: Sample): Row[] {
  const countFilled = (cells: readonly string[]) => cells.filter((cell) => cell !== "").length;
  const rows = reading.rows.map((cells, i) => ({ line: reading.lines[i]!, cells: cells.map(trimBlanks) }))
    .filter(({ cells }) => countFilled(cells) > 0);
  const unmarked = rows.filter(({ cells }) => !REMARK.test(cells[0]!));
  const lower = lowerRows(unmarked.length > 1 ? unmarked : rows).map(({ cells }) => cells);
  const usualLength = commonest(lower.map((cells) => cells.length).filter((length) => length > 1));
  const usualFilled = commonest(lower.map(countFilled).filter((count) => count > 1));
  const preamble = preambleLength(rows, usualFilled);
  return rows.map(({ line, cells }, i) => {
    const alone = countFilled(cells) === 1 && (cells.length === 1 ? usualLength > 1 : usualFilled > 2 && !cells.at(-1));
    const remark = REMARK.test(cells[0]!) &&
      (cells.length !== usualLength ||
        (unmarked.length > 1 && line < unmarked[0]!.line - 1 && /^\S+ /.test(cells[0]!)));
    const misfit = alone || remark || i < preamble || (cells.length < usualLength && cells.length * 2 <= usualFilled);
    return {
      line,
      cells,
      misfit,
      ruler: isRuler(sample.lines[line - 1]!) && cells.every((cell) => cell.length !== 1),
      crossings: 0,
    };
  });
}

/** Banks put pairs of labels and values above the table. They end at a wider row of names, over values. */
function preambleLength(rows: readonly Pick<Row, "line" | "cells">[], usualFilled: number): number {
  const kinds = rows.slice(0, HEAD_ROWS).map(({ cells }) => cells.map(kindOf).filter((kind) => kind !== "blank"));
  const at = kinds.findIndex(({ length }) => length >= usualFilled);
  if (at < 1 || kinds[at]!.includes("value") || !kinds[at + 1]?.includes("value")) return 0;
  return at > 1 || rows[at]!.line > rows[0]!.line + 1 ? at : 0;
}

/** Closing remarks stay rows unless they would cost the table its length check or its first column's type. */
function footerStart(rows: readonly Row[], start: number, lines: readonly string[]): number {
  const isRemark = ({ ruler, misfit, cells, line }: Row) =>
    ruler || isRowCount(lines[line - 1]!) ||
    (misfit && cells.slice(1).every((cell) => cell === "") && /\p{L}[^\p{L} ]* |^#/u.test(cells[0]!));
  const end = rows.findLastIndex((row) => !isRemark(row)) + 1;
  const data = rows.slice(start, end);
  const footer = rows.slice(end);
  if (footer.length > data.length || data.some(({ cells }) => cells.length === 1 && !/^#/.test(cells[0]!))) {
    return rows.length;
  }
  return opensWithValues(data) || footer.some(({ cells, ruler }) => ruler || cells.length === 1) ? end : rows.length;
}

function opensWithValues(rows: readonly Row[]): boolean {
  return share(rows, ({ cells }) => kindOf(cells[0]!) === "value") === 1;
}
