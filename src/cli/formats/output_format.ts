// The formats that `read` prints. Rows become bytes wherever they were read; the frame goes on once.

import type { LayoutSpec } from "../../../mod.ts";
import { createEncoder } from "../../io/encoder.ts";
import { valueAt } from "../../structure/record_type.ts";
import { layoutOf } from "../any_layout.ts";
import { JsonBytes } from "./json_bytes.ts";
import { tableOf, type TypedRow } from "./table.ts";

/** What `read` was asked for, as plain data. */
export interface Reading {
  spec: LayoutSpec;
  /** No layout was given, so a header that lacks names gets them. */
  namesColumns: boolean;
  to: string;
  select: string[] | undefined;
  keepFormulas: boolean;
  maxRecordSize: number | undefined;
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

export function formatOf(reading: Reading): Format {
  return reading.to === "csv" ? csvFormat(reading) : jsonFormat(reading.to === "json");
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

function csvFormat({ spec, select, keepFormulas }: Reading): Format {
  const encode = csvEncoder(keepFormulas);
  const table = tableOf(spec, select);
  const columnsOf = (headers: Headers) => {
    if (table) return table.typeColumn ? [table.typeColumn, ...table.columns] : table.columns;
    return select ? [...new Set(select)] : headers ?? [];
  };
  const places = new Map(columnsOf(undefined).map((name, index) => [name, index]));

  function cellsOf(row: unknown, columns: readonly string[]): string[] {
    if (!table) return Array.isArray(row) ? row : columns.map((name) => cellText(valueAt(row, [name])));
    const { type, record } = table.typeColumn ? row as TypedRow : { type: "", record: row };
    const cells = columns.map((_, index) => index === 0 ? type : "");
    for (const { name, steps } of table.leaves.get(type)!) cells[places.get(name)!] = cellText(valueAt(record, steps));
    return cells;
  }
  return {
    rows(rows, headers) {
      const columns = columnsOf(headers);
      return encode(rows.map((row) => cellsOf(row, columns)));
    },
    opening: (headers) => encode([columnsOf(headers)].filter((columns) => columns.length > 0)),
    separator: 0,
    closing: "",
  };
}

function csvEncoder(keepFormulas: boolean): (rows: (readonly string[])[]) => Uint8Array {
  const encoder = createEncoder(layoutOf({ format: "csv", header: false, escapeFormulas: !keepFormulas }));
  // A file's first line is quoted by rules of its own, which must not apply once in each thread.
  encoder.add(["first"]);
  encoder.output.take();
  return (rows) => {
    for (const cells of rows) {
      if (cells.some((cell) => cell !== "")) encoder.add(cells);
      // Under a header, a row of only commas would be passed over.
      else encoder.output.append(new TextEncoder().encode(`""${cells.join()}\n`));
    }
    return encoder.output.take();
  };
}

function cellText(value: unknown): string {
  return value instanceof Date ? value.toISOString() : String(value ?? "");
}
