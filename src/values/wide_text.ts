// Text with two bytes for each character, as in COBOL's PIC N and PIC G.

import { Fault } from "../spec/fault.ts";
import { UNMAPPED } from "../text/codes.ts";
import { type Encoding, findEncoding } from "../text/encoding.ts";
import { showBytes } from "../text/show.ts";
import type { Field } from "./field.ts";

export const IDEOGRAPHIC_SPACE = "\u3000";

export function isWide(storage: string): boolean {
  return storage === "dbcs" || storage.startsWith("utf-16");
}

/** The field as it reads the decoded text. */
export function narrowField(field: Field): Field {
  return { ...field, storage: "text", width: field.width / 2, ebcdicPage: undefined };
}

/** `layoutEncoding` serves `"dbcs"`. Wide blanks around the text come as plain ones. Throws a Fault. */
export function decodeWide(
  { storage, trimStart, trimEnd }: Field,
  bytes: Uint8Array,
  layoutEncoding: Encoding,
): string {
  const encoding = storage === "dbcs" ? layoutEncoding : findEncoding(storage)!;
  const space = layoutEncoding.ebcdic ? 0x40 : 0x20;
  // Programs clear a whole record with one-byte blanks or low-values.
  let end = bytes.length;
  while (
    end > 0 && bytes[end - 1] === bytes[end - 2] &&
    (bytes[end - 1] === 0 || (bytes[end - 1] === space && storage === "dbcs"))
  ) end -= 2;
  if (bytes.every((byte) => byte === space)) end = 0;
  const used = bytes.subarray(0, end);
  let text = encoding.decode(encoding.ebcdic ? Uint8Array.from([0x0e, ...used, 0x0f]) : used);
  if (text.includes(UNMAPPED)) {
    throw new Fault("encoding", [`two-byte characters of ${encoding.name}`, `bytes ${showBytes(bytes)}`]);
  }
  if (storage !== "dbcs") return text;
  while (trimEnd && text.endsWith(IDEOGRAPHIC_SPACE)) text = text.slice(0, -1);
  return trimStart ? text.replace(/^\u3000+/, "") : text;
}
