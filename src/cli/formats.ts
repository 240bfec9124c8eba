// The formats that `read` prints. Rows become bytes wherever they were read; the frame goes on once.

import type { LayoutSpec } from "../../mod.ts";
import { JsonBytes } from "./json_bytes.ts";

/** What `read` was asked for, as plain data. */
export interface Reading {
  spec: LayoutSpec;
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
  return jsonFormat(reading.to === "json");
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
