// What may be wrong with a record's text, in either format.

import { Fault, type Hint } from "../spec/fault.ts";
import { looksLikeEbcdic } from "../text/detect.ts";
import { utf8 } from "../text/encoding.ts";
import { showBytes } from "../text/show.ts";
import type { Cursor } from "./cursor.ts";
import type { Reading } from "./parts.ts";

/** The fault of a record with invalid bytes at this index. */
export function encodingFault({ cursor, encodings }: Pick<Reading, "cursor" | "encodings">, index: number): Fault {
  const { bytes, encoding } = cursor.window;
  const at = cursor.window.byteAt(index);
  const shown = showBytes(bytes.subarray(at, at + (encoding.kind === "utf-16" ? 2 : 1)));
  const other: Hint = [`set "encoding"${encoding === utf8() ? ', such as "windows-1252"' : ""}`, {
    encoding: undefined,
  }];
  return new Fault("encoding", [encoding.name, `the invalid byte ${shown}`]).with(encodings?.hint(cursor) ?? other);
}

const IF_EBCDIC: Hint = ['the data looks like EBCDIC: set "encoding", such as "cp037"', { encoding: undefined }];

/** Advice, if the current record looks like EBCDIC and is not read as such. */
export function ebcdicHint({ window, record }: Cursor): Hint | undefined {
  if (window.encoding.ebcdic || window.encoding.kind === "multi-byte") return undefined;
  const bytes = window.bytes.subarray(window.byteAt(record.start), window.byteAt(record.end));
  return looksLikeEbcdic(bytes) ? IF_EBCDIC : undefined;
}
