// What may be wrong with a record's text, in either format.

import { Fault } from "../spec/errors.ts";
import { looksLikeEbcdic } from "../text/detect.ts";
import { utf8 } from "../text/encoding.ts";
import { showBytes } from "../text/show.ts";
import type { Cursor } from "./cursor.ts";

/** The fault of a record with invalid bytes at this index. */
export function encodingFault(cursor: Cursor, index: number): Fault {
  const { bytes, encoding } = cursor.window;
  const at = cursor.window.byteAt(index);
  const shown = showBytes(bytes.subarray(at, at + (encoding.kind === "utf-16" ? 2 : 1)));
  const hint = ebcdicHint(cursor) ?? `set "encoding"${encoding === utf8() ? ', such as "windows-1252"' : ""}`;
  return new Fault("encoding", `expected ${encoding.name}, found the invalid byte ${shown}; ${hint}`);
}

/** Advice, if the current record looks like EBCDIC and is not read as such. */
export function ebcdicHint({ window, record }: Cursor): string | undefined {
  if (window.encoding.ebcdic || window.encoding.kind === "multi-byte") return undefined;
  const bytes = window.bytes.subarray(window.byteAt(record.start), window.byteAt(record.end));
  return looksLikeEbcdic(bytes) ? 'the data looks like EBCDIC: set "encoding", such as "cp037"' : undefined;
}
