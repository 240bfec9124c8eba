// One fixed-width record, addressed by position.

import { Fault } from "../../spec/errors.ts";
import { LIMITS } from "../../spec/limits.ts";
import type { RawRecord } from "../../structure/choose.ts";
import type { Slot } from "../../structure/record_type.ts";
import { isBlank, OTHER, skipBlanks, skipBlanksBack, SPACE, trimBlanks } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { unitStarts } from "../../text/units.ts";
import { Window } from "../../text/window.ts";
import { type Field, isNumberType } from "../../values/field.ts";
import { nullsAdvice } from "../../values/number/stored.ts";
import { readValue } from "../../values/read_value.ts";

/** Blanks that a `regex` finds after the end of a line. */
const BLANK_TAIL = 256;

export class Line implements RawRecord {
  window: Window = new Window();
  start = 0;
  end = 0;
  length = 0;
  /** Where each position begins, unless every one is a single index wide. */
  units: number[] | undefined;

  /** Words for a binary number that was read though its bytes are all blanks. */
  blankBinary: string | undefined;
  /** Such a number is a Fault instead, for a caller that cannot warn of it. */
  refusesDoubts = false;

  set(window: Window, start: number, end: number): void {
    this.window = window;
    this.start = start;
    this.end = end;
    this.length = end - start;
    this.units = undefined;
  }

  /** The line of the same length that begins there. */
  movedTo(start: number): this {
    this.start = start;
    this.end = start + this.length;
    return this;
  }

  /** Call after `set` for a line with characters that may take several indexes. */
  measure(unit: "char" | "grapheme"): void {
    this.units = unitStarts(this.window.text.slice(this.start, this.end), unit, this.start);
    this.length = this.units.length - 1;
  }

  /** The index in the window. Positions past the end are at the end. */
  index(position: number): number {
    if (position >= this.length) return this.end;
    return this.units ? this.units[position]! : this.start + position;
  }

  positionOf(index: number): number {
    if (!this.units) return index - this.start;
    return this.units.findLastIndex((start) => start <= index);
  }

  usedLength(): number {
    const used = skipBlanksBack(this.window.codes, this.start, this.end);
    return used === this.start ? 0 : this.positionOf(used - 1) + 1;
  }

  has(position: number, text: string): boolean {
    const { window, end } = this;
    const at = this.index(position);
    for (let i = 0; i < text.length; i++) {
      const wanted = text.charCodeAt(i);
      if (wanted >= OTHER) return window.slice(at, end).padEnd(text.length).startsWith(text);
      const found = at + i < end ? window.codes[at + i]! : SPACE;
      if (found !== wanted && !(wanted === SPACE && isBlank(found))) return false;
    }
    return true;
  }

  textAt(position: number): string {
    return this.window.slice(this.index(position), this.end) + " ".repeat(BLANK_TAIL);
  }

  whole(): string {
    return this.window.excerpt(this.start, this.end);
  }

  value(slot: Slot, position: number): unknown {
    const field = slot.field!;
    if (slot.parts) return this.#joined(slot, position);
    const start = this.index(position);
    if (field.storage === "binary") this.#noteBlanks(field, start);
    const missing = position + slot.width - this.length;
    if (missing <= 0 || missing === Infinity || field.storage !== "text") {
      return readValue(field, this.window, start, this.index(position + slot.width));
    }
    return this.#cutOff(field, start, Math.min(missing, slot.width));
  }

  #noteBlanks({ name, width, keys }: Field, start: number): void {
    const { codes, bytes, encoding } = this.window;
    // In ASCII, two blanks are 8224, which is too likely a number.
    if (width < (encoding.ebcdic ? 2 : 3) || start + width > this.end) return;
    for (let at = start; at < start + width; at++) if (codes[at] !== SPACE) return;
    if (keys.includes("nulls")) return;
    this.blankBinary = `in field ${show(name)}, found blanks, which are read as a binary number; ` +
      `${nullsAdvice(bytes, start, start + width)}, and [] says that they are one`;
    if (this.refusesDoubts) throw new Fault("value", this.blankBinary);
  }

  /** A value whose last positions the line lacks. They count as blanks, unless they had to be digits. */
  #cutOff(field: Field, start: number, missing: number): unknown {
    const { window, end } = this;
    if (field.type === "string") {
      if (field.trimEnd) return readValue(field, window, start, end);
      if (missing > LIMITS.recordSize) {
        throw new Fault("limit", `expected text ${field.width} wide, which is too wide to pad`);
      }
      const value = readValue({ ...field, values: undefined }, window, start, end);
      return value === null ? null : readText(field, window.slice(start, end) + " ".repeat(missing));
    }
    const blank = skipBlanks(window.codes, start, end) === end;
    const mayBeBlank = field.optional || field.nulls.includes("") || field.type === "boolean";
    if (blank && !mayBeBlank) {
      throw new Fault(
        "length",
        `expected a value of type ${field.type}, but the line ends at column ${this.length}; ` +
          `"optional" would read it as null`,
      );
    }
    const found = window.slice(start, end);
    const lacksOnlySign = missing <= Math.max(field.blankTail, field.sign === "trailing" ? 1 : 0);
    if (!blank && isNumberType(field.type) && field.alignRight && !lacksOnlySign) {
      if (field.nulls.includes(trimBlanks(found))) return null;
      throw new Fault(
        "length",
        `expected a number ${field.width} wide, but the line ends after ${show(found)}; ` +
          `it may be cut off, unless such numbers are written from the left, as "align" can say`,
      );
    }
    return readValue(field, window, start, end);
  }

  #joined({ field, parts, join }: Slot, position: number): unknown {
    const { trimStart, trimEnd, type, alignRight } = field!;
    // Trimming a number's later pieces would move its digits.
    const trims = !isNumberType(type) || join !== "";
    const asText: Field = { ...field!, ...PLAIN_TEXT, trimStart: trims && trimStart, trimEnd: trims && trimEnd };
    const pieces = parts!.map(({ start, width }) => {
      const from = position + start;
      const to = from + width;
      if (from < this.length && to > this.length && isNumberType(type) && alignRight) {
        this.#cutOff(field!, this.index(from), to - this.length);
      }
      return this.value({ field: asText, width } as Slot, from) as string;
    });
    return readText(field!, pieces.every((piece) => trimBlanks(piece) === "") ? pieces.join("") : pieces.join(join));
  }
}

const PLAIN_TEXT = { type: "string", optional: false, nulls: [], values: undefined, stripsPad: false } as const;

function readText(field: Field, text: string): unknown {
  return readValue(field, Window.of(text), 0, text.length);
}
