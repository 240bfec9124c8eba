// The two libraries, loaded when the first workbook is read or written: fflate compresses, and saxen parses XML as a
// stream. The workbook's parts are our own work. read-excel-file 9.3 gives null for #N/A and for a formula with no
// result, and 501 for the zip code 00501; write-excel-file 4.1 takes all rows as one array.

import type { XmlParser } from "./xml.ts";

export function zipLibrary(): Promise<typeof import("fflate")> {
  return import("fflate");
}

export function xmlLibrary(): Promise<{ Parser: XmlParser }> {
  // @ts-ignore: saxen has no types.
  return import("saxen");
}

export function readingLibraries(): Promise<[typeof import("fflate"), { Parser: XmlParser }]> {
  return Promise.all([zipLibrary(), xmlLibrary()]);
}
