// The first step of `inspect` and of `importRows`.

import { show } from "../text/show.ts";
import { SIGNATURE_LENGTH, workbookKind } from "../xlsx/signature.ts";
import { bytesAt, csvTable } from "./csv_table.ts";
import { type Head, readHead } from "./head.ts";
import { matchColumns } from "./mapping.ts";
import { sheetTable } from "./sheet_table.ts";
import type { Table } from "./table.ts";
import { type Target, withFields } from "./target.ts";
import type { Upload } from "./types.ts";

export interface Opened {
  readonly table: Table;
  readonly head: Head;
  readonly target: Target;
  /** By field, the cells that it may be read from. */
  readonly columns: ReadonlyMap<string, number[]>;
}

export function fileOf(upload: Upload): Blob | Uint8Array {
  if (ArrayBuffer.isView(upload)) return new Uint8Array(upload.buffer, upload.byteOffset, upload.byteLength);
  if (upload instanceof ArrayBuffer) return new Uint8Array(upload);
  if (typeof upload?.arrayBuffer === "function" && typeof upload.size === "number") return upload;
  const found = typeof upload === "string" ? "a string" : show(upload);
  throw new TypeError(`Cannot import ${found}: pass a Blob, a File or bytes, such as await request.blob()`);
}

/** `readsAll` allows a look past the head. */
export async function open(file: Blob | Uint8Array, given: Target, readsAll: boolean): Promise<Opened> {
  given.options.signal?.throwIfAborted();
  const isWorkbook = workbookKind(await bytesAt(file, 0, SIGNATURE_LENGTH));
  const table = await (isWorkbook ? sheetTable(file, given) : csvTable(file, given, readsAll));
  const head = readHead(table, given);
  const target = withFields(given, head.headers);
  return { table, head, target, columns: matchColumns(target, head.headers) };
}
