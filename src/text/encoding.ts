import { asciiPage, codeRange, ebcdicPage } from "./code_pages.ts";
import { CR, LF, UNMAPPED } from "./codes.ts";
import { MultiByteDecoder } from "./multi_byte.ts";

export interface Encoding {
  readonly name: string;
  readonly kind: "utf-8" | "utf-16" | "single-byte" | "multi-byte";
  /** For single-byte encodings and all of EBCDIC, the character of each byte. */
  readonly page: string;
  readonly ebcdic: boolean;
  /** For multi-byte encodings without shifts. */
  readonly sequences?: MultiByteDecoder;
  decode(bytes: Uint8Array): string;
  /** For EBCDIC with shifts: the bytes of the text, or the character that it lacks. */
  encode?(text: string): Uint8Array | string;
}

/** Names in common use that are not WHATWG labels, and the one label that we take literally. */
// deno-fmt-ignore
const ALIASES: Record<string, string> = {
  "us-ascii": "ascii", cp874: "windows-874", cp932: "shift_jis", cp936: "gbk", cp949: "euc-kr",
  cp950: "big5", utf16: "utf-16le", utf16le: "utf-16le", utf16be: "utf-16be", "latin-1": "latin1",
};

const known = new Map<string, Encoding>();
let createOther: ((name: string) => Encoding | undefined) | undefined;

/** For encodings whose tables are too large for the main entry point. */
export function addEncodings(create: (name: string) => Encoding | undefined): void {
  createOther = create;
}

/** The encoding for a label, or undefined if neither we nor the runtime know it. */
export function findEncoding(label: string): Encoding | undefined {
  const lowered = label.trim().toLowerCase();
  const ibmNumber = /^(?:cp|ibm|ebcdic)-?0*(\d+)$/.exec(lowered)?.[1];
  const spelled = ibmNumber ? `cp${ibmNumber.padStart(3, "0")}` : lowered;
  const name = Object.hasOwn(ALIASES, spelled) ? ALIASES[spelled]! : spelled;
  const encoding = known.get(name) ?? createEncoding(name) ?? createOther?.(name);
  if (encoding) known.set(name, encoding);
  return encoding;
}

export function utf8(): Encoding {
  return unicode("utf-8");
}

/** The encodings that need no table: `utf-8`, `utf-16le` and `utf-16be`. */
export function unicode(name: string): Encoding {
  if (!known.has(name)) {
    const decoder = new TextDecoder(name, { ignoreBOM: true });
    const kind = name === "utf-8" ? name : "utf-16";
    known.set(name, { name, kind, page: "", ebcdic: false, decode: (bytes) => decoder.decode(bytes) });
  }
  return known.get(name)!;
}

function createEncoding(label: string): Encoding | undefined {
  const ebcdic = /^cp\d+$/.test(label) ? ebcdicPage(Number(label.slice(2))) : undefined;
  const ownPage = ebcdic ?? asciiPage(label);
  if (ownPage) return singleByte(label, ownPage, ebcdic !== undefined);

  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(label, { ignoreBOM: true });
  } catch {
    return undefined;
  }
  const name = decoder.encoding;
  if (name.startsWith("utf-")) return unicode(name);
  if (asciiPage(name)) return singleByte(name, asciiPage(name)!, false);
  // The standard decodes GBK as GB18030, and Node does not.
  if (name === "gbk") decoder = new TextDecoder("gb18030");
  const decode = (bytes: Uint8Array) => decoder.decode(bytes);
  const common = { name, page: "", ebcdic: false };
  if (name === "iso-2022-jp") return { ...common, kind: "multi-byte", decode: lineByLine(decode) };
  if (/^(shift_jis|euc-|gb|big5)/.test(name)) {
    const sequences = new MultiByteDecoder(name, decode);
    return { ...common, kind: "multi-byte", sequences, decode: (bytes) => sequences.decode(bytes) };
  }
  let page = codeRange(0, 0x80);
  for (let byte = 0x80; byte < 0x100; byte++) page += decode(Uint8Array.of(byte)) || UNMAPPED;
  return singleByte(name, standardPage(name, page), false);
}

/** The page without the few characters that Node has and the WHATWG index does not. */
function standardPage(name: string, page: string): string {
  if (name === "koi8-u") return page.replace("╝", "ў").replace("╬", "Ў");
  return name === "windows-874" || name === "windows-1253" ? page.replace(/[ª\p{Co}]/gu, UNMAPPED) : page;
}

/** Makes every line begin in ASCII, so that no shift reaches from one window into the next. */
function lineByLine(decode: Encoding["decode"]): Encoding["decode"] {
  return (bytes) => {
    // Node would take `ESC ( H`, which the standard lacks, for a shift.
    bytes = bytes.map((byte, at, all) => byte === 0x48 && all[at - 1] === 0x28 && all[at - 2] === 0x1b ? 0xff : byte);
    let text = "";
    let start = 0;
    bytes.forEach((byte, at) => {
      if (byte !== LF && byte !== CR) return;
      text += decode(bytes.subarray(start, at)) + String.fromCharCode(byte);
      start = at + 1;
    });
    return text + decode(bytes.subarray(start));
  };
}

function singleByte(name: string, page: string, ebcdic: boolean): Encoding {
  function decode(bytes: Uint8Array): string {
    let text = "";
    for (const byte of bytes) text += page[byte];
    return text;
  }
  return { name, kind: "single-byte", page, ebcdic, decode };
}

/** The EBCDIC page with NL (0x15), which ends lines on z/OS, read as a line feed. */
export function withNewLineAsLineFeed(encoding: Encoding): Encoding {
  const key = `${encoding.name} lines`;
  if (!known.has(key)) {
    const decode = (bytes: Uint8Array) => encoding.decode(bytes).replaceAll("\x85", "\n");
    known.set(key, { ...encoding, page: encoding.page.replace("\x85", "\n"), decode });
  }
  return known.get(key)!;
}

/** By the runtime's decoder. Unless the bytes are the `last`, they may end inside a character. */
export function isValid(bytes: Uint8Array, { name }: Encoding, last = false): boolean {
  try {
    new TextDecoder(name, { fatal: true }).decode(bytes, { stream: !last });
    return true;
  } catch {
    return false;
  }
}
