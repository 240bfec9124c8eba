// The formats that `read` prints. Rows become bytes wherever they were read; the frame goes on once.

import type { LayoutSpec } from "../../../mod.ts";
import { createEncoder } from "../../io/encoder.ts";
import { valueAt } from "../../structure/record_type.ts";
import { show } from "../../text/show.ts";
import { layoutOf } from "../any_layout.ts";
import { BAD_DATA, Failure } from "../failure.ts";
import { JsonBytes } from "./json_bytes.ts";
import { tableOf, type TypedRow } from "./table.ts";
import type { Values } from "../../structure/record_type.ts";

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

/** A finite number stays one, since it is written faster so. */
type Cell = string | number;

interface CellEncoder {
  add(cells: readonly Cell[]): void;
  take(): Uint8Array;
}

function cellFormat({ spec, select, firstHeaders }: Reading, encoder: CellEncoder): Format {
  const table = tableOf(spec, select);
  const columnsOf = (headers: Headers) => {
    if (table) return table.typeColumn ? [table.typeColumn, ...table.columns] : table.columns;
    if (select) return [...new Set(select)];
    const extra = firstHeaders && headers?.find((name) => !firstHeaders.includes(name));
    if (extra === undefined) return firstHeaders ?? headers ?? [];
    throw extraColumn(extra);
  };
  const places = new Map(columnsOf(undefined).map((name, index) => [name, index]));

  const leavesByType = new Map(
    [...table?.leaves ?? []].map((
      [type, leaves],
    ) => [type, leaves.map(({ name, steps }) => ({ steps, cell: places.get(name)! }))]),
  );

  /** Fills the same array for each row. */
  function fill(cells: Cell[], row: unknown, columns: readonly string[]): void {
    if (!table) {
      for (let n = 0; n < cells.length; n++) cells[n] = cellOf(ownValue(row as Values, columns[n]!));
      return;
    }
    const { type, record } = table.typeColumn ? row as TypedRow : { type: "", record: row };
    if (table.typeColumn) cells.fill("")[0] = type;
    for (const { cell, steps } of leavesByType.get(type)!) {
      cells[cell] = cellOf(steps.length === 1 ? (record as Values)[steps[0]!] : valueAt(record, steps));
    }
  }
  return {
    rows(rows, headers) {
      const columns = columnsOf(headers);
      const cells: Cell[] = columns.map(() => "");
      for (const row of rows) {
        if (!Array.isArray(row)) fill(cells, row, columns);
        encoder.add(Array.isArray(row) ? row : cells);
      }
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

/** A later file may lack a column that has the name of an object's method. */
function ownValue(row: Values, name: string): unknown {
  const value = row[name];
  return typeof value === "string" || Object.hasOwn(row, name) ? value : undefined;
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

function cellOf(value: unknown): Cell {
  if (typeof value === "string" || Number.isFinite(value)) return value as Cell;
  return value instanceof Date ? value.toISOString() : String(value ?? "");
}
