// The formats that `read` prints as text. Rows become bytes wherever they were read; the frame goes on once.

import type { LayoutSpec } from "../../mod.ts";
import { createEncoder } from "../io/encoder.ts";
import { planOf } from "../layout/define.ts";
import type { CsvPlan } from "../layout/plan.ts";
import { show } from "../text/show.ts";
import { type AnyLayout, layoutOf } from "./any_layout.ts";
import { type CellPaths, CsvConverter } from "./csv_converter.ts";
import { BAD_DATA, Failure } from "./failure.ts";
import { JsonBytes } from "./json_bytes.ts";
import { JsonConverter } from "./json_converter.ts";
import type { LineConverter } from "./line_converter.ts";
import { type FlatColumn, printedTable, type TypedRow } from "./table.ts";
import { cellMaker, type CellSource, type TextCell } from "./cells.ts";

/** What `read` was asked for, as plain data. */
export interface ReadRequest {
  spec: LayoutSpec;
  /** No layout was given, so a header that lacks names gets them. */
  namesColumns: boolean;
  /** A name in `OUTPUT_FORMATS`. */
  to: string;
  /** The only record type to write. */
  type?: string | undefined;
  /** Each record type is written by itself, as flat rows. Arrow and Parquet see to that themselves. */
  sortsTypes?: boolean;
  /** In place of the format's own. */
  delimiter?: string | undefined;
  bom?: boolean;
  decimalComma?: boolean;
  select: string[] | undefined;
  keepFormulas: boolean;
  maxRecordSize: number | undefined;
  /** Those of an earlier file, which have fixed the columns of the output. */
  firstHeaders?: Headers;
}

/** A CSV file's header, once it has been read. */
export type Headers = readonly string[] | undefined;

export interface TextFormat {
  /** Valid until the next call. */
  rows(rows: unknown[], headers: Headers): Uint8Array;
  /** What comes before the first row. */
  opening(headers: Headers): Uint8Array;
  /** Bytes at the start of each row that only separate it from the one before. */
  separator: number;
  closing: string;
  /** The fast path that gives the same bytes without rows, where the format has one. */
  converter?(): LineConverter | undefined;
}

const LINE_FEED = 0x0a;
const COMMA = 0x2c;
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

export function extraColumn(name: string): Failure {
  return new Failure(`Cannot print the column ${show(name)}, which the first file lacks; see --select`, BAD_DATA);
}

/** Cells as lines of JSON, for `aligned`. */
export function tableFormat(request: ReadRequest): TextFormat {
  const format = cellFormat(request, textArrays());
  const opening = (headers: Headers) => {
    const header = format.opening(headers);
    return header.length > 0 ? header : new TextEncoder().encode("[]\n");
  };
  return { ...format, opening };
}

export function delimitedFormat(request: ReadRequest, delimiter: string): TextFormat {
  const layout = layoutOf({
    format: "csv",
    header: false,
    delimiter: request.delimiter ?? delimiter,
    escapeFormulas: !request.keepFormulas,
  });
  const format = {
    ...cellFormat(request, csvEncoder(layout)),
    converter: () => request.decimalComma ? undefined : CsvConverter.of(planOf(layout) as CsvPlan, cellPaths(request)),
  };
  if (!request.bom) return format;
  return { ...format, opening: (headers) => new Uint8Array([...BYTE_ORDER_MARK, ...format.opening(headers)]) };
}

function cellPaths({ spec, select, firstHeaders }: ReadRequest): CellPaths {
  const table = printedTable(planOf(spec), { select });
  if (table) return table.leaves.get("")?.map(({ steps }) => steps);
  return (select ? [...new Set(select)] : firstHeaders)?.map((name) => [name]);
}

export function jsonFormat(isArray: boolean): TextFormat {
  const json = new JsonBytes();
  return {
    rows(rows) {
      for (const row of rows) {
        if (isArray) json.byte(COMMA);
        if (isArray) json.byte(LINE_FEED);
        json.value(row);
        if (!isArray) json.byte(LINE_FEED);
      }
      return json.take();
    },
    opening: () => new TextEncoder().encode(isArray ? "[" : ""),
    separator: isArray ? 1 : 0,
    closing: isArray ? "\n]\n" : "",
    converter: () => isArray ? new JsonConverter(",\n", "") : new JsonConverter("", "\n"),
  };
}

interface CellEncoder {
  add(cells: readonly TextCell[]): void;
  take(): Uint8Array;
}

function cellFormat({ spec, type, select, firstHeaders, decimalComma }: ReadRequest, encoder: CellEncoder): TextFormat {
  const table = printedTable(planOf(spec), { type, select });
  const selected = select && [...new Set(select)];
  const columnsOf = (headers: Headers) => {
    if (table) return table.typeColumn ? [table.typeColumn, ...table.columns] : table.columns;
    if (selected) return selected;
    const extra = firstHeaders && headers?.find((name) => !firstHeaders.includes(name));
    if (extra === undefined) return firstHeaders ?? headers ?? [];
    throw extraColumn(extra);
  };
  const places = new Map(columnsOf(undefined).map((name, index) => [name, index]));

  const makers = new Map([...table?.leaves ?? []].map(([own, leaves]) => {
    const sources = columnsOf(undefined).map((name, n): CellSource =>
      type !== undefined ? [name] : n === 0 && table!.typeColumn ? own : ""
    );
    for (const { name, steps } of leaves) sources[places.get(name)!] = steps;
    const fractions = decimalComma ? leaves.filter(mayHaveFraction).map(({ name }) => places.get(name)!) : [];
    return [own, withCommas(cellMaker(sources), fractions)];
  }));
  const onlyMaker = !table?.typeColumn && makers.get("");
  let byName: { columns: readonly string[]; make: ReturnType<typeof cellMaker> } | undefined;

  function cellsOf(row: unknown, columns: readonly string[]): TextCell[] {
    if (onlyMaker) return onlyMaker(row);
    if (table) return makers.get((row as TypedRow).type)!((row as TypedRow).record);
    if (Array.isArray(row)) return row;
    if (byName?.columns !== columns) byName = { columns, make: cellMaker(columns.map((name) => [name])) };
    return byName.make(row);
  }
  return {
    rows(rows, headers) {
      const columns = columnsOf(headers);
      for (const row of rows) encoder.add(cellsOf(row, columns));
      return encoder.take();
    },
    opening(headers) {
      if (columnsOf(headers).length > 0) encoder.add(columnsOf(headers));
      return encoder.take();
    },
    separator: 0,
    closing: "",
  };
}

export function mayHaveFraction({ slot: { field, decode } }: FlatColumn): boolean {
  return !decode &&
    (field!.type === "decimal" || field!.type === "float" || (field!.type === "datetime" && field!.as === "epoch"));
}

function withCommas(make: ReturnType<typeof cellMaker>, places: readonly number[]): ReturnType<typeof cellMaker> {
  if (places.length === 0) return make;
  return (record) => {
    const cells = make(record);
    for (const place of places) cells[place] = `${cells[place]}`.replace(".", ",");
    return cells;
  };
}

/** A line of JSON for each row, which a table is aligned from. */
function textArrays(): CellEncoder {
  const json = new JsonBytes();
  return {
    add(cells) {
      json.value(cells.map(String));
      json.byte(LINE_FEED);
    },
    take: () => json.take(),
  };
}

function csvEncoder(layout: AnyLayout): CellEncoder {
  const { delimiter } = planOf(layout) as CsvPlan;
  const encoder = createEncoder(layout);
  // A file's first line is quoted by rules of its own, which must not apply once in each thread.
  encoder.add(["first"]);
  encoder.output.take();
  return {
    add(cells) {
      if (cells[0] || cells.some((cell) => cell !== "")) encoder.add(cells);
      // Under a header, a row of only commas would be passed over.
      else encoder.output.append(new TextEncoder().encode(`""${cells.join(delimiter)}\n`));
    },
    take: () => encoder.output.take(),
  };
}
