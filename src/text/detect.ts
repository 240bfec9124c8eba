// What the first bytes of a file say about it. Each answer rests on a prefix that the bytes
// themselves delimit, so it is the same however they arrive.

import { CR, LF, TAB } from "./codes.ts";
import { type Encoding, unicode, utf8 } from "./encoding.ts";

export interface Detection {
  encoding: Encoding;
  /** Length of the byte-order mark. */
  markLength: number;
  /** What the input is, if it is not text that we can read. */
  foreign?: string;
}

const SAMPLE = 256;

/** Leading bytes, as Latin-1, with the encoding that they mark or the kind of file that they begin. */
const SIGNATURES: [bytes: string, encoding: string | undefined, foreign?: string][] = [
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe\0\0", undefined, "UTF-32 text; convert it to UTF-8"],
  ["\0\0\xfe\xff", undefined, "UTF-32 text; convert it to UTF-8"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
  ["PK\x03\x04", undefined, "a zip archive or an xlsx workbook; unpack it, or save it as CSV"],
  ["\xd0\xcf\x11\xe0\xa1\xb1", undefined, "an xls workbook or another Office file; save it as CSV"],
  ["\x1f\x8b\x08", undefined, "gzip data; decompress it first"],
  ["%PDF-", undefined, "a PDF document; export its table as text"],
];

/** Undefined while more bytes are needed. A byte-order mark outranks the declared encoding. */
export function detect(bytes: Uint8Array, last: boolean, declared?: Encoding): Detection | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 6));
  for (const [signature, label, foreign] of SIGNATURES) {
    if (declared?.kind === "utf-16" && foreign?.startsWith("UTF-32")) continue;
    if (head.startsWith(signature)) {
      if (foreign) return { encoding: utf8(), markLength: 0, foreign };
      return { encoding: unicode(label!), markLength: signature.length };
    }
    if (!last && signature.startsWith(head)) return undefined;
  }
  const encoding = declared ?? guessUnicode(bytes.subarray(0, SAMPLE), last);
  return encoding && { encoding, markLength: 0 };
}

function guessUnicode(sample: Uint8Array, last: boolean): Encoding | undefined {
  const isBreak = (byte: number) => byte === LF || byte === CR;
  const firstControl = sample.findIndex((byte) => byte < TAB || isBreak(byte));
  if (firstControl > 0 && isBreak(sample[firstControl]!)) return utf8();
  if (!last && sample.length < SAMPLE) return undefined;

  for (const [high, label] of [[1, "utf-16le"], [0, "utf-16be"]] as const) {
    let narrow = 0;
    let zeroLow = 0;
    let breaks = 0;
    for (let i = 0; i + 1 < sample.length; i += 2) {
      const low = sample[i + 1 - high]!;
      if (low === 0) zeroLow++;
      else if (sample[i + high] === 0) {
        narrow++;
        if (isBreak(low)) breaks++;
      }
    }
    // Text padded with NULs has zeros on both sides, and line ends with none beside them.
    const allBreaks = sample.filter(isBreak).length;
    const plausible = narrow * 4 > sample.length || (breaks * 2 > allBreaks && narrow > breaks);
    if (plausible && zeroLow * 4 < narrow) return unicode(label);
  }
  return utf8();
}

/** EBCDIC keeps its blanks, digits and capitals where ASCII text has little. */
export function looksLikeEbcdic(bytes: Uint8Array): boolean {
  const sample = bytes.subarray(0, SAMPLE).filter((byte) => byte !== 0);
  const typical = sample.filter((byte) => byte === 0x40 || (byte >= 0xc1 && byte <= 0xf9));
  return typical.length * 2 > sample.length && !sample.includes(0x20);
}
