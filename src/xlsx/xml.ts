// The XML of a workbook's parts: read as it is unpacked, and the escapes of its text both ways.

import { show } from "../text/show.ts";
import type { Archive } from "./archive.ts";
import { checkCellSize, damaged } from "./limits.ts";

export type Attributes = Record<string, string | undefined>;

/** Names come without their prefix. Values of attributes still have their entities. */
export interface XmlListener {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

/** What we use of saxen, which has no types. */
export type XmlParser = new () => {
  on(event: string, listener: (value: string, attributes: () => Attributes | false) => void): void;
  write(xml: string): void;
  end(): void;
};

const DEEPEST = 100;
const ENTITIES: Attributes = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** Pauses after each piece, with the share that has been read. Throws a Fault. */
export async function* scanXml(
  Parser: XmlParser,
  archive: Archive,
  part: string,
  listener: XmlListener,
): AsyncGenerator<number> {
  const fail = (): never => {
    throw damaged(`${show(part)} is not valid XML`);
  };
  const parser = new Parser();
  let [unfinished, depth] = [0, 0];
  parser.on("openTag", (name, attributes) => {
    unfinished = 0;
    if (++depth > DEEPEST) fail();
    listener.open(localName(name), () => attributes() || fail());
  });
  parser.on("closeTag", (name) => {
    depth--;
    listener.close?.(localName(name));
  });
  parser.on(
    "text",
    (text) => listener.text?.(withoutEntities(text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text)),
  );
  parser.on("cdata", (text) => listener.text?.(text));
  parser.on("error", fail);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const [piece, share] of archive.unpack(part)) {
    if (piece.length === 0) continue;
    checkCellSize(unfinished);
    unfinished += piece.length;
    decoder ??= new TextDecoder(piece[0] === 0xff ? "utf-16le" : piece[0] === 0xfe ? "utf-16be" : "utf-8", {
      fatal: true,
    });
    let text = "";
    try {
      text = decoder.decode(piece, { stream: true });
    } catch {
      fail();
    }
    parser.write(text);
    yield share;
  }
  if (decoder) parser.end();
}

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

/** saxen's own function loses characters beyond 16 bits. */
export function withoutEntities(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(x[\da-fA-F]+|\d+)|(amp|lt|gt|quot|apos));/g, (all, number, name) => {
    const code = Number(`0${number}`);
    return name ? ENTITIES[name]! : code <= 0x10ffff ? String.fromCodePoint(code) : all;
  });
}

/** A workbook spells what XML cannot hold as `_x000D_`. */
export function unescapedText(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

/** For an element's text or an attribute's value. */
export function escapedText(text: string): string {
  return text.replace(/[&<>"\r]|[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|_(?=x[\da-fA-F]{4})/gu, (char) => {
    const code = char.charCodeAt(0);
    return /[&<>"\r]/.test(char) ? `&#${code};` : `_x${code.toString(16).toUpperCase().padStart(4, "0")}_`;
  });
}
