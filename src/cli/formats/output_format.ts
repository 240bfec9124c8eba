// The formats that `read` prints. Rows become bytes wherever they were read; the frame goes on once.

import type { LayoutSpec } from "../../../mod.ts";
import { createEncoder } from "../../io/encoder.ts";
import { show } from "../../text/show.ts";
import { layoutOf } from "../any_layout.ts";
import { BAD_DATA, Failure } from "../failure.ts";
import { JsonBytes } from "./json_bytes.ts";
import { tableOf, type TypedRow } from "./table.ts";
import { type Cell, cellMaker, type CellSource } from "./cells.ts";

/** What `read` was asked for, as plain data. */
export interface Reading {
  spec: LayoutSpec;
  /** No layout was given, so a header that lacks names gets them. */
  namesColumns: boolean;
  to: string;
  /** For Arrow and Parquet, the only record type to write. */
  type?: string | undefined;
  select: string[] | undefined;
  keepFormulas: boolean;
  maxRecordSize: number | undefined;
  /** Those of an earlier file, which have fixed the columns of the output. */
  firstHeaders?: Headers;
}

/** A CSV file's header, once it has been read. */
export type Headers = readonly string[] | undefined;

export interface Format {
  /** Valid until the next call. */
  rows(rows: unknown[], headers: Headers): Uint8Array;
  /** What comes before the first row. */
  opening(headers: Headers): Uint8Array;
  /** Bytes at the start of each row that only separate it from the one before. */
  separator: number;
  closing: string;
}

const LINE_FEED = 0x0a;
const COMMA = 0x2c;

export function isTabular(to: string): boolean {
  return to === "arrow" || to === "parquet";
}

export function extraColumn(name: string): Failure {
  return new Failure(`Cannot print the column ${show(name)}, which the first file lacks; see --select`, BAD_DATA);
}

export function formatOf(reading: Reading): Format {
  const { to, keepFormulas } = reading;
  if (to === "json" || to === "jsonl") return jsonFormat(to === "json");
  if (to !== "table") return cellFormat(reading, csvEncoder(to === "tsv" ? "\t" : ",", keepFormulas));
  const format = cellFormat(reading, textArrays());
  const opening = (headers: Headers) => {
    const header = format.opening(headers);
    return header.length > 0 ? header : new TextEncoder().encode("[]\n");
  };
  return { ...format, opening };
}

function jsonFormat(isArray: boolean): Format {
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
  };
}

interface CellEncoder {
  add(cells: readonly Cell[]): void;
  take(): Uint8Array;
}

function cellFormat({ spec, select, firstHeaders }: Reading, encoder: CellEncoder): Format {
  const table = tableOf(spec, select);
  const selected = select && [...new Set(select)];
  const columnsOf = (headers: Headers) => {
    if (table) return table.typeColumn ? [table.typeColumn, ...table.columns] : table.columns;
    if (selected) return selected;
    const extra = firstHeaders && headers?.find((name) => !firstHeaders.includes(name));
    if (extra === undefined) return firstHeaders ?? headers ?? [];
    throw extraColumn(extra);
  };
  const places = new Map(columnsOf(undefined).map((name, index) => [name, index]));

  const makers = new Map([...table?.leaves ?? []].map(([type, leaves]) => {
    const sources = columnsOf(undefined).map((_, n): CellSource => n === 0 && table!.typeColumn ? type : "");
    for (const { name, steps } of leaves) sources[places.get(name)!] = steps;
    return [type, cellMaker(sources)];
  }));
  const onlyMaker = !table?.typeColumn && makers.get("");
  let byName: { columns: readonly string[]; make: ReturnType<typeof cellMaker> } | undefined;

  function cellsOf(row: unknown, columns: readonly string[]): Cell[] {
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

function csvEncoder(delimiter: string, keepFormulas: boolean): CellEncoder {
  const encoder = createEncoder(layoutOf({ format: "csv", header: false, delimiter, escapeFormulas: !keepFormulas }));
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
