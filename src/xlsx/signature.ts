// Tells a workbook by its first bytes. It imports nothing, so asking loads no library.

/** So many first bytes are enough. */
export const SIGNATURE_LENGTH = 64;

/** What an `"xls"` is, to follow "found". A workbook with a password has the same container. */
export const OLD_WORKBOOK =
  "an old .xls workbook, or one with a password; save it as .xlsx with no password, or as CSV";

/** Where a zip has the name of its first member. */
const FIRST_NAME = 30;

/** A zip counts as `"xlsx"` if its first member is a part of an Office file. */
export function workbookKind(head: Uint8Array): "xlsx" | "xls" | undefined {
  const text = String.fromCharCode(...head.subarray(0, SIGNATURE_LENGTH));
  if (text.startsWith("\xd0\xcf\x11\xe0\xa1\xb1")) return "xls";
  const isOffice = /^\/?(\[Content_Types\]\.xml|(_rels|xl|docProps|customXml|\[trash\])[/\\])/i;
  return text.startsWith("PK\x03\x04") && isOffice.test(text.slice(FIRST_NAME)) ? "xlsx" : undefined;
}
