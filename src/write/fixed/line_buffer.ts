// The table path to write a fixed-width record: an array with one entry for each position. It defines
// what is written and words every error.

import type { FixedPlan } from "../../layout/plan.ts";
import { Line } from "../../read/fixed/line.ts";
import { Fault } from "../../spec/fault.ts";
import type { RecordType, Slot } from "../../structure/record_type.ts";
import { trimBlanks } from "../../text/codes.ts";
import { WindowDecoder } from "../../text/decode.ts";
import { type Encoding, utf8 } from "../../text/encoding.ts";
import { show } from "../../text/show.ts";
import { splitUnits } from "../../text/units.ts";
import { Window } from "../../text/window.ts";
import type { Field } from "../../values/field.ts";
import { readValue } from "../../values/read_value.ts";
import { formatValue, mergesWithPad, refuseIfReadAsNull } from "../../values/write_value.ts";
import { encodeOrRefuse } from "../encode_text.ts";
import { checkSize } from "../size.ts";
import type { Store } from "./stored.ts";

/** Characters or graphemes; or, where positions count bytes, bytes. */
export type Units = (string | number)[];

/** A value's units and where they go. */
export interface Piece {
  readonly position: number;
  readonly units: Units;
}

export class LineBuffer {
  units: Units = [];
  readonly blank: string | number;
  readonly #plan: FixedPlan;
  readonly #encoding: Encoding;
  readonly #decoder: WindowDecoder;
  /** What cannot be part of a line. */
  readonly #breaks: RegExp | undefined;

  readonly #store: Store | undefined;

  constructor(plan: FixedPlan, store?: Store) {
    this.#store = store;
    const { hasLines, eol, unit, binary } = plan;
    this.#plan = plan;
    const encoding = this.#encoding = plan.encoding ?? utf8();
    const byteView = binary || (unit === "byte" && encoding.kind !== "single-byte");
    this.#decoder = new WindowDecoder(encoding, byteView, unit === "grapheme", plan);
    const breaks = (/^[\r\n]*$/.test(eol ?? "") ? "\r\n" : "") + (encoding.ebcdic ? "\x85" : "");
    if (hasLines) this.#breaks = new RegExp(`[${breaks}]`);
    this.blank = this.unitsOf(" ")[0]!;
  }

  /** Throws a Fault for a character that the encoding lacks. */
  unitsOf(text: string): Units {
    const { unit } = this.#plan;
    if (unit !== "byte" && /^[ -~]*$/.test(text)) return text.split("");
    const bytes = encodeOrRefuse(text, this.#encoding);
    if (this.#plan.isNarrow && bytes.length > text.length) {
      const problem = `found ${show(text)}, which has more bytes in ${this.#encoding.name} than characters`;
      throw new Fault("encoding", problem).advise(
        'set "encoding" to the one that the receiver reads, such as "windows-1252"',
        { encoding: undefined },
      );
    }
    return unit === "byte" ? Array.from(bytes) : splitUnits(text, unit);
  }

  unitsOfBytes(bytes: Uint8Array): Units {
    return this.#plan.unit === "byte" ? Array.from(bytes) : this.unitsOf(this.#encoding.decode(bytes));
  }

  bytes(units: Units = this.units): Uint8Array {
    if (this.#plan.unit === "byte") return new Uint8Array(units as number[]);
    return encodeOrRefuse(units.join(""), this.#encoding);
  }

  /** The bytes as a reader would find them. The line is good until the next call. */
  lineOf(bytes: Uint8Array): Line {
    const line = new Line();
    const window = this.#decoder.decode(bytes, true);
    line.set(window, 0, window.text.length);
    if (window.irregular && this.#plan.unit !== "byte") line.measure(this.#plan.unit);
    return line;
  }

  /** The same for the bytes of what has been drawn. Throws a Fault if a reader would count other positions. */
  drawnLine(bytes: Uint8Array): Line {
    const line = this.lineOf(bytes);
    if (line.length !== this.units.length) throw new Fault("read-back", "found two fields that join into one grapheme");
    return line;
  }

  /** Throws a Fault for a line whose first character a reader would drop. */
  refuseMark(line: Line): void {
    const first = line.window.slice(0, Math.min(line.end, 4))[0];
    const mark = first === "\ufeff"
      ? "a byte-order mark"
      : first === "\f" && this.#plan.dropsPageBreaks && "a page break";
    if (mark) throw new Fault("read-back", `found the line ${show(line.whole())}, which begins with ${mark}`);
  }

  /** The texts that the type's `match` puts into its records. */
  stampsOf({ tests }: RecordType): Piece[] {
    return tests.filter((test) => !test.target && test.equals?.length === 1)
      .map(({ position, equals }) => ({ position, units: this.unitsOf(equals![0] as string) }));
  }

  padTo(length: number): void {
    checkSize(length, "positions in a record");
    while (this.units.length < length) this.units.push(this.blank);
  }

  /** With `overlay`, blanks leave what is under them. */
  draw({ position, units }: Piece, overlay: boolean): void {
    this.padTo(position + units.length);
    for (let i = 0; i < units.length; i++) {
      if (!overlay || units[i] !== this.blank) this.units[position + i] = units[i]!;
    }
  }

  /** Throws a Fault for a value that would not read back. */
  piecesOf({ field, parts, join }: Slot, position: number, value: unknown): Piece[] {
    if (field!.storage !== "text") return [{ position, units: this.#stored(field!, value) }];
    if (!parts) return [{ position, units: this.#fitted(field!, value) }];
    const isNull = value === null || value === undefined;
    const whole = join === "" ? this.#fitted(field!, value) : [];
    const words = join === "" ? [] : this.#checked(field!, this.#textOf(field!, value)).split(join);
    return parts.map(({ start, width }, n) => {
      const units = join === "" ? whole.splice(0, width) : this.#wordsFor(width, words, join, parts.length - n - 1);
      return { position: position + start, units: this.#padded({ ...field!, width }, units, isNull ? " " : undefined) };
    });
  }

  /** Takes as many words as fit, but leaves one for each later part. */
  #wordsFor(width: number, words: string[], join: string, later: number): Units {
    let count = Math.max(words.length - later, 1);
    while (later > 0 && count > 1 && this.unitsOf(words.slice(0, count).join(join)).length > width) count--;
    return this.unitsOf(words.splice(0, count).join(join));
  }

  #stored(field: Field, value: unknown): Units {
    return this.#store!(field, value, this.#encoding, this.blank as number);
  }

  #textOf(field: Field, value: unknown): string {
    return formatValue(field, value, this.#encoding.ebcdic ? this.#encoding.page : undefined);
  }

  #checked(field: Field, text: string): string {
    const { eol, tabStops, unit } = this.#plan;
    let found: string | undefined;
    if (this.#breaks?.test(text) || (eol !== undefined && text.includes(eol))) found = "a line break";
    else if (tabStops && text.includes("\t")) found = 'a tab, which "tabStops" would expand';
    else if (unit === "grapheme" && field.type === "string" && text !== "") {
      const alone = splitUnits(text, unit).length;
      if (splitUnits(` ${text} `, unit).length !== alone + 2) found = "a mark that would join the field beside it";
    }
    if (found) throw new Fault("read-back", `found ${show(text)}, which holds ${found}`);
    return text;
  }

  #fitted(field: Field, value: unknown): Units {
    let text = this.#checked(field, this.#textOf(field, value));
    if (value === null || value === undefined) return this.#padded(field, this.unitsOf(text), " ");
    if (field.truncate && field.type === "string") text = this.#truncated(field, text);
    const own = this.unitsOf(text);
    const units = this.#padded(field, own);
    const padding = units.length === own.length ? "" : field.pad.repeat(units.length - own.length);
    const padded = field.alignRight ? padding + text : text + padding;
    refuseIfReadAsNull(field, padded, false);
    if (field.type === "string") {
      const isPlain = field.trimStart && field.trimEnd && !field.stripsPad && trimBlanks(text) === text;
      if (isPlain) return units;
      // Beside binary fields, a no-break space is a byte like any other.
      const window = this.#plan.binary ? this.lineOf(this.bytes(units)).window : Window.of(padded);
      const back = readValue({ ...field, values: undefined }, window, 0, window.text.length);
      if (back !== text) throw changedFault(text, back, field.stripsPad ? "pad" : "trim");
    } else if (mergesWithPad(field, text)) {
      throw new Fault("read-back", `found ${show(text)}, which would lose characters to "pad" when it is read`);
    }
    return units;
  }

  #truncated(field: Field, text: string): string {
    if (this.unitsOf(text).length <= field.width) return text;
    let kept = "";
    let room = field.width;
    for (
      const unit of splitUnits(text.slice(0, field.width * 32), this.#plan.unit === "grapheme" ? "grapheme" : "char")
    ) {
      if ((room -= this.unitsOf(unit).length) < 0) break;
      kept += unit;
    }
    return field.trimEnd ? trimBlanks(`.${kept}`).slice(1) : kept;
  }

  #padded({ width, alignRight, pad }: Field, units: Units, fill = pad): Units {
    if (units.length > width) {
      const { unit } = this.#plan;
      const text = unit === "byte" ? this.#encoding.decode(this.bytes(units)) : units.join("");
      const what = unit === "char" ? "characters" : `${unit}s`;
      throw new Fault("overflow", [`at most ${width} ${what}, the "width"`, `${units.length}: ${show(text)}`]);
    }
    if (width === Infinity || units.length === width) return units;
    const [unit, surplus] = fill === " " ? [this.blank] : this.unitsOf(fill);
    if (surplus !== undefined) throw new Fault("read-back", ['a "pad" of one byte', show(fill)]);
    const padding = new Array(width - units.length).fill(unit);
    return alignRight ? padding.concat(units) : units.concat(padding);
  }

  /** Throws a Fault unless the finished `line` gives the value that these pieces stand for. */
  verify(slot: Slot, position: number, value: unknown, line: Line): void {
    const field = slot.field!;
    const found = line.value(slot, position);
    let wanted: unknown = null;
    if (field.storage !== "text") wanted = this.#storedValue(field, value);
    else if (value !== null) {
      let text = formatValue(field, value);
      if (field.truncate && field.type === "string") text = this.#truncated(field, text);
      wanted = field.type === "string" ? text : readValue(field, Window.of(text), 0, text.length);
    }
    const same = found instanceof Date && wanted instanceof Date
      ? +found === +wanted
      : found === wanted || Object.is(found, wanted);
    if (!same) throw changedFault(wanted, found, slot.parts ? "parts" : "start");
  }

  #storedValue(field: Field, value: unknown): unknown {
    const window = new WindowDecoder(this.#encoding, true, false).decode(this.bytes(this.#stored(field, value)), true);
    return readValue(field, window, 0, field.width);
  }
}

function changedFault(value: unknown, back: unknown, key: string): Fault {
  const fault = new Fault("read-back", `found ${show(value)}, which would read back as ${show(back)}`);
  return key === "start" ? fault.advise("it overlaps another field") : fault.see(`field.${key}`);
}
