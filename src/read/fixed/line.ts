// The values of one fixed-width record, by any layout.

import { Fault } from "../../spec/fault.ts";
import { LIMITS } from "../../spec/limits.ts";
import type { RawRecord } from "../../structure/choose.ts";
import type { Slot } from "../../structure/record_type.ts";
import { isBlank, OTHER, skipBlanks, SPACE, trimBlanks } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { splitUnits } from "../../text/units.ts";
import { Window } from "../../text/window.ts";
import { nullBytesHint } from "../../values/advice.ts";
import { type Field, isNumberType } from "../../values/field.ts";
import { IF_OPTIONAL, readValue } from "../../values/read_value.ts";
import { TEXT_CODEC } from "../../values/text.ts";
import { Positions } from "./positions.ts";

/** Blanks that a `regex` finds after the end of a line. */
const BLANK_TAIL = 256;

export class Line extends Positions implements RawRecord {
  /** A guess that was made in reading a value. */
  doubt: Fault | undefined;
  /** Such a guess is a Fault instead, for a caller that cannot warn of it. */
  refusesDoubts = false;

  measure(unit: "char" | "grapheme"): void {
    this.measureBy((text) => splitUnits(text, unit));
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

  #noteBlanks(field: Field, start: number): void {
    const { codes, bytes, encoding } = this.window;
    const end = start + field.width;
    // In ASCII, two blanks are 8224, which is too likely a number.
    if (field.width < (encoding.ebcdic ? 2 : 3) || end > this.end) return;
    for (let at = start; at < end; at++) if (codes[at] !== SPACE) return;
    if (field.keys.includes("nulls")) return;
    const [words, keys] = nullBytesHint(field, bytes.subarray(start, end));
    this.#guess(
      field,
      new Fault("blank-bytes", "found blanks, which are read as a binary number").advise(
        `${words}, and [] reads them as a number`,
        keys,
      ),
    );
  }

  #guess(field: Field, doubt: Fault): void {
    this.doubt = doubt.within(field.name, field);
    if (this.refusesDoubts) throw doubt;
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
    const mayBeBlank = field.optional || field.nulls.includes("") || field.type === "boolean" ||
      field.blank !== undefined;
    if (blank && !mayBeBlank) {
      throw new Fault("too-short", [`a value of type ${field.type}`, `that the line ends at column ${this.length}`])
        .with(IF_OPTIONAL);
    }
    const found = window.slice(start, end);
    const lacksOnlySign = missing <= Math.max(field.blankTail, field.sign === "trailing" ? 1 : 0);
    if (!blank && isNumberType(field.type) && field.alignRight && !lacksOnlySign) {
      if (field.nulls.includes(trimBlanks(found))) return null;
      const fault = new Fault(field.mayBeCut ? "short-line" : "too-short", [
        `a number ${field.width} wide`,
        `that the line ends after ${show(found)}`,
      ])
        .advise('it may be cut off; if such numbers are written from the left, set "align"', {
          "field.align": "left",
        });
      if (!field.mayBeCut) throw fault;
      this.#guess(field, fault);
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

const PLAIN_TEXT = {
  type: "string",
  codec: TEXT_CODEC,
  optional: false,
  nulls: [],
  values: undefined,
  stripsPad: false,
} as const;

function readText(field: Field, text: string): unknown {
  return readValue(field, Window.of(text), 0, text.length);
}
