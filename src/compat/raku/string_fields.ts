import { show } from "../../text/show.ts";
import type { Positions } from "../positions.ts";
import { graphemesOf } from "./splice.ts";

/** A width, for a field that follows the one listed before it; or an offset from 0 and a width. */
export type StringFieldSpec = number | readonly [offset: number, width: number];

/** A text seen as fields. They are cut when they are asked for, and never trimmed. */
export interface AppliedFields extends Iterable<string> {
  /** A field by its index. One that begins past the end of the text throws a `RangeError`. */
  readonly [index: number]: string;
  /** The number of fields. */
  readonly length: number;
  /** A field by its index; a negative one counts from the last. */
  at(index: number): string | undefined;
  /** Some of the fields, chosen as `Array.prototype.slice` does. */
  slice(start?: number, end?: number): string[];
  /** The fields joined, by default with nothing between them. Text in gaps is left out. */
  join(separator?: string): string;
  /** The whole original text. */
  toString(): string;
}

/**
 * The positions of fields in a text, counted in graphemes. Fields may overlap and leave gaps.
 *
 * @example One layout for many lines
 * ```ts
 * import { StringFields } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * const date = new StringFields(4, [5, 2], [8, 2]);
 * assertEquals([...date.setString("2024-03-31")], ["2024", "03", "31"]);
 * assertEquals(date.setString("1999-12-01").join("/"), "1999/12/01");
 * ```
 */
export class StringFields implements AppliedFields {
  /** A field by its index. One that begins past the end of the text throws a `RangeError`. */
  readonly [index: number]: string;
  readonly #bounds: readonly (readonly [number, number])[];
  #text = "";
  #graphemes: Positions | undefined;

  /** Takes the fields' positions, or other fields whose positions it copies. */
  constructor(...specs: readonly StringFieldSpec[] | readonly [AppliedFields]) {
    const [first] = specs;
    this.#bounds = first instanceof StringFields && specs.length === 1 ? first.#bounds : boundsOf(specs);
    this.#bounds.forEach((_, index) => {
      Object.defineProperty(this, index, { enumerable: true, get: () => this.#field(index) });
    });
    Object.freeze(this);
  }

  /** The number of fields. */
  get length(): number {
    return this.#bounds.length;
  }

  /** Puts a text in this object, in place of the one before. {@linkcode applyFields} makes a new object instead. */
  setString(text: string): this {
    if (applied.has(this)) {
      throw new TypeError("Cannot set the string as a result of applyFields is immutable: call applyFields again");
    }
    if (typeof text !== "string" && !((text as unknown) instanceof StringFields)) {
      throw new TypeError(`Cannot cut fields as the text must be a string: current value is ${show(text)}`);
    }
    this.#text = String(text);
    this.#graphemes = undefined;
    return this;
  }

  /** A field by its index; a negative one counts from the last. */
  at(index: number): string | undefined {
    const whole = Math.trunc(index);
    return this[whole < 0 ? whole + this.length : whole];
  }

  /** Some of the fields, chosen as `Array.prototype.slice` does. */
  slice(start?: number, end?: number): string[] {
    return [...this.#bounds.keys()].slice(start, end).map((index) => this.#field(index));
  }

  /** The fields joined, by default with nothing between them. Text in gaps is left out. */
  join(separator = ""): string {
    return this.slice().join(separator);
  }

  /** The whole original text. */
  toString(): string {
    return this.#text;
  }

  /** The fields in order. */
  *[Symbol.iterator](): Iterator<string> {
    for (let index = 0; index < this.length; index++) yield this.#field(index);
  }

  #field(index: number): string {
    const [offset, width] = this.#bounds[index]!;
    const graphemes = this.#graphemes ??= graphemesOf(this.#text);
    if (offset < 0 || offset > graphemes.length) {
      throw new RangeError(
        `Cannot cut field ${index} as its offset must be from 0 to ${graphemes.length}: current value is ${offset}`,
      );
    }
    if (width < 0) {
      throw new RangeError(`Cannot cut field ${index} as its width must be 0 or more: current value is ${width}`);
    }
    return graphemes.cut(offset, offset + width);
  }
}

/** The results of `applyFields`, which keep their text. */
const applied = /* @__PURE__ */ new WeakSet<StringFields>();

function boundsOf(specs: readonly unknown[]): [number, number][] {
  let end = 0;
  return specs.map((spec, index) => {
    const pair: unknown[] = Array.isArray(spec) ? spec : [end, spec];
    if (pair.length !== 2 || !pair.every(Number.isSafeInteger)) {
      const found = Array.isArray(spec) ? `[${spec.slice(0, 5).map(show).join(", ")}]` : show(spec);
      throw new TypeError(
        `Cannot define field ${index} as it must be a width or [offset, width], in integers: current value is ${found}`,
      );
    }
    const [offset, width] = pair as [number, number];
    end = offset + width;
    return [offset, width];
  });
}

/**
 * Sees a text as fields, counted in graphemes.
 *
 * @param text The text.
 * @param specs The fields' positions, or a {@linkcode StringFields}, which is left as it is.
 * @returns A new, immutable object.
 *
 * @example Widths, and an offset with a width
 * ```ts
 * import { applyFields } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * const fields = applyFields("AB123 xyz", 2, 3, [6, 3]);
 * assertEquals(fields[1], "123");
 * assertEquals(fields.join(","), "AB,123,xyz");
 * assertEquals(`${fields}`, "AB123 xyz");
 * ```
 */
export function applyFields(
  text: string,
  ...specs: readonly StringFieldSpec[] | readonly [AppliedFields]
): AppliedFields {
  const fields = new StringFields(...specs).setString(text);
  applied.add(fields);
  return fields;
}
