// The rows of CSV, with an error wherever the full reader would guess.

import type { CsvPlan } from "../layout/plan.ts";
import { PLAIN } from "../read/csv/cells.ts";
import { SAMPLED_ROWS, SEP_LINE } from "../read/csv/dialect.ts";
import { holdsRows } from "../read/csv/row_doubts.ts";
import { UNFINISHED } from "../read/lines.ts";
import { asFault, Fault } from "../spec/fault.ts";
import { blankRecord, type Values } from "../structure/record_type.ts";
import { trimBlanks } from "../text/codes.ts";
import { type Field, isNullable } from "../values/field.ts";
import { cellsOf, checkNames, delimiterFault, MiniRow, scanFirstRow } from "./csv_header.ts";
import { type Driver, mixedLineEnds } from "./driver.ts";

export function csvScanner(driver: Driver): () => number {
  const { cursor, cursor: { lines }, plan, plan: { spec, header } } = driver;
  const row = new MiniRow(plan as CsvPlan, lines);
  let { delimiter } = plan;
  let fields: readonly Field[] = plan.fields;
  /** By field, its cell. Undefined until the header has been read. */
  let cells: number[] | undefined;
  let names: string[] = [];
  let [least, most] = [fields.length, fields.length];
  /** Rows that may yet show the header to be a title, or the delimiter to be another. */
  let sampled = (header ? least === 0 : !delimiter) ? SAMPLED_ROWS : 0;
  let sawBlank = false;
  let template: Values;
  let headerKey: string;
  let lineEnd = "";
  /** The same for the header's names in any order and case. */
  const keyOf = (texts: string[]) => texts.map((name) => name.toLowerCase()).sort().join("\n");
  const valueOf = (field: Field, n: number) => row.read(field, cells![n]!);
  const otherCells = () => row.whole().filter((_, cell) => !cells!.includes(cell));
  driver.locate = (position) => row.spotOf(cells?.[position ?? -1] ?? position, cursor.line, names);

  function begin(): void {
    const invalidAt = driver.begin(row.start, row.end);
    if (invalidAt >= 0) [row.fault, row.faultAt] = [driver.encodingFault(), invalidAt];
  }

  /** Gives where the first row begins; or, while `cells` is undefined, where to go on later. */
  function readHeader(at: number): number {
    for (let end; at < lines.stop && (end = lines.find(at)) !== UNFINISHED; at = lines.next, cursor.advance(1)) {
      const line = cursor.window.slice(at, end);
      const separator = cursor.line === 1 && SEP_LINE.exec(line)?.[2];
      if (separator) delimiter ??= separator;
      if (separator || !line || (header && /^[,;|\t ]*$/.test(trimBlanks(line)))) continue;
      if (!scanFirstRow(row, at, plan, delimiter)) break;
      begin();
      if (row.fault && (header || !delimiter)) throw row.fault;
      if (header) takeNames(row.whole());
      template = blankRecord(fields);
      cells ??= fields.map((_, n) => n);
      headerKey = keyOf(header ? names : least > 1 ? fields.map(({ name }) => name) : []);
      row.marks = plan.fields.find((field) => !field.decimalMark && field.marks)?.marks?.(fields, row.delimiter);
      if (!header) break;
      lineEnd = lines.lineEndAt(row.end);
      cursor.advance(row.breaks + 1);
      return row.next;
    }
    return at;
  }

  function takeNames(given: string[]): void {
    names = given.slice(0, given.findLastIndex((name) => name) + 1 || 1);
    least = most = names.length;
    if (fields.length > 0) [cells, most] = [cellsOf(plan, given), given.length];
    else {
      checkNames(plan, names);
      fields = names.map((name) => ({ ...plan.textField, name }));
    }
  }

  /** Throws a Fault if one of the first rows says that the file is otherwise than its first line made it seem. */
  function sample(used: number): void {
    const text = cursor.window.slice(row.start, row.end);
    const hasRival = !delimiter && /[,;|\t]/.test(text.replaceAll(row.delimiter, ""));
    const isFirst = sampled-- === SAMPLED_ROWS;
    if (hasRival && (row.fault || (least === 1 && row.kinds[0] === PLAIN))) throw delimiterFault();
    if (header && used > most && (sawBlank || used >= most * 2)) {
      throw new Fault("title", "found a row far wider than the header, which may be a title").see("skipLines");
    }
    if (isFirst && header && /^[#%/]/.test(text) && text[0] === names[0]![0]) {
      throw new Fault("header", "found a header that may be a comment").see("comment");
    }
    if (isFirst && !hasRival && !sawBlank && !row.fault && least > 1 && !text.includes(", ")) sampled = 0;
  }

  function doubt(): Fault | undefined {
    if (row.breaks > 0 && spec.multiline === undefined && holdsRows(row)) {
      return new Fault("quoted-rows", "found a quoted cell whose lines look like rows").see("multiline", "quote");
    }
    const ownEnd = least === 1 && lines.lineEndAt(row.end);
    if (ownEnd && ownEnd !== (lineEnd ||= ownEnd)) return mixedLineEnds();
    // Few rows are as long as the header, in quotes or without.
    const surplus = row.end - row.start - headerKey.length - (row.length - least);
    const mayRepeat = surplus >= 0 && surplus <= least * 2 && headerKey.includes(row.textAt(0).toLowerCase());
    if (mayRepeat && /\p{L}/u.test(headerKey) && keyOf(row.whole().slice(0, least)) === headerKey) {
      return new Fault("repeated-header", "found a copy of the header").see("skipRepeatedHeaders");
    }
  }

  function readRow(): Values | Fault {
    begin();
    const used = row.length > most ? row.usedLength() : row.length;
    if (!row.fault && (row.length < least || used > most)) {
      row.fault = new Fault(used > most ? "too-long" : "too-short", [`${least} cells`, `${used}`]);
      row.faultAt = row.indexOf(most);
    }
    if (sampled > 0) sample(used);
    if (row.fault) return row.fault;
    row.marks?.begin(otherCells);
    const result = driver.record(fields, template, valueOf);
    return doubt() ?? result;
  }

  return () => {
    const { text } = cursor.window;
    row.watch(cursor.window);
    try {
      let at = cells ? 0 : readHeader(0);
      for (; cells && at < lines.stop && row.scan(text.charCodeAt(at) === 0xfeff ? at + 1 : at); at = row.next) {
        if (row.isBlank) {
          const isText = least === 1 && fields[0]!.type === "string" && !fields[0]!.values;
          cursor.begin(row.start, row.end);
          driver.passBlank(row.length === least && (isText || fields.every(isNullable)));
          sawBlank = true;
        } else {
          const result = readRow();
          driver.waits = sampled > 0 || !!row.marks?.waits;
          driver.add(result);
        }
        cursor.advance(row.breaks + 1);
      }
      return at;
    } catch (caught) {
      return driver.fail(asFault(caught));
    }
  };
}
