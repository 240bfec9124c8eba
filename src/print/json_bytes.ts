// Rows to JSON, straight into UTF-8. The bytes are those of JSON.stringify, with a bigint, an infinity or NaN as a string.

import { CELL_MARGIN, NOT_COMMON } from "../fast/write/csv_cell.ts";
import { putShortest } from "../fast/write/csv_number.ts";
import { isSurrogate, putUnit } from "../text/utf8.ts";
import { Output } from "../write/output.ts";
import { type FixedText, fixedText, putFixed } from "./fixed_text.ts";
import { compileObject, type JsonKey, type WriteObject } from "./json_code.ts";

export const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** Fewer objects with the same keys take less time than compiling does. */
const WORTH_GENERATING = 500;

/** A key after certain others. An object's last key so stands for all of them. */
class KeyNode implements JsonKey {
  readonly name: string;
  readonly text: FixedText;
  readonly #before: KeyNode | undefined;
  readonly #after = new Map<string, KeyNode>();
  /** The one that followed last time, which saves looking it up. */
  #latest: KeyNode | undefined;
  uses = 0;
  write: WriteObject | undefined;

  /** Without arguments, what comes before an object's first key. */
  constructor(name = "", before?: KeyNode) {
    this.name = name;
    this.text = fixedText(`${before && before.#before ? "," : "{"}${JSON.stringify(name)}:`);
    this.#before = before;
  }

  next(name: string): KeyNode {
    if (this.#latest?.name === name) return this.#latest;
    if (!this.#after.has(name)) this.#after.set(name, new KeyNode(name, this));
    return this.#latest = this.#after.get(name)!;
  }

  static keysUpTo(node: KeyNode): JsonKey[] {
    const keys = [];
    for (; node.#before; node = node.#before) keys.push(node);
    return keys.reverse();
  }
}

export function needsEscape(code: number): boolean {
  return code < 0x20 || code === QUOTE || code === BACKSLASH;
}

/** Collects JSON in a buffer that grows. */
export class JsonBytes {
  readonly #output: Output;
  readonly #start = new KeyNode();

  constructor(output: Output = new Output()) {
    this.#output = output;
  }

  /** What was added since the last call. It is valid until more is added. */
  take(): Uint8Array {
    const taken = this.#output.bytes.subarray(0, this.#output.length);
    this.#output.length = 0;
    return taken;
  }

  byte(code: number): void {
    const output = this.#output;
    output.reserve(1);
    output.bytes[output.length++] = code;
  }

  value(value: unknown): void {
    if (typeof value === "string") this.#string(value);
    else if (typeof value === "number") this.#number(value);
    else if (typeof value === "bigint") this.#string(String(value));
    else if (typeof value !== "object" || value === null) this.#ascii(String(value));
    else if (Array.isArray(value)) this.#array(value);
    else if (value instanceof Date) this.#string(value.toISOString());
    else this.#object(value as Record<string, unknown>);
  }

  #array(items: unknown[]): void {
    this.byte(0x5b);
    for (let i = 0; i < items.length; i++) {
      if (i > 0) this.byte(0x2c);
      this.value(items[i]);
    }
    this.byte(0x5d);
  }

  #object(object: Record<string, unknown>): void {
    let last = this.#start;
    for (const name in object) last = last.next(name);
    if (last.write) return last.write(object);
    if (++last.uses === WORTH_GENERATING) {
      last.write = compileObject(KeyNode.keysUpTo(last), this.#output, (value) => this.value(value));
    }
    let key = this.#start;
    for (const name in object) {
      this.#key(key = key.next(name));
      this.value(object[name]);
    }
    if (key === this.#start) this.byte(0x7b);
    this.byte(0x7d);
  }

  #key({ text }: JsonKey): void {
    const output = this.#output;
    output.reserve(text.words.length * 4);
    output.length = putFixed(output.words, output.length, text);
  }

  #string(text: string): void {
    const output = this.#output;
    const { length } = text;
    output.reserve(length * 3 + 2);
    let { bytes, length: at } = output;
    bytes[at++] = QUOTE;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x20 || isSurrogate(code)) return output.appendUtf8(JSON.stringify(text));
      if (code === QUOTE || code === BACKSLASH) bytes[at++] = BACKSLASH;
      at = putUnit(bytes, at, code);
    }
    bytes[at++] = QUOTE;
    output.length = at;
  }

  #number(value: number): void {
    const output = this.#output;
    output.reserve(CELL_MARGIN);
    const end = putShortest(output.bytes, output.length, value);
    if (end !== NOT_COMMON) output.length = end;
    else if (Number.isFinite(value)) this.#ascii(String(value));
    else this.#string(String(value));
  }

  #ascii(text: string): void {
    const output = this.#output;
    output.reserve(text.length);
    for (let i = 0; i < text.length; i++) output.bytes[output.length++] = text.charCodeAt(i);
  }
}
