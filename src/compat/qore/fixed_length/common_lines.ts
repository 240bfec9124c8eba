// The iterator's short way through a line with nothing wrong. Any other is read again the long way, which says why.

import { assign } from "../../../fast/read/value.ts";
import { asFault } from "../../../spec/errors.ts";
import { trimmedSlice } from "../../../text/codes.ts";
import { noteNumbers } from "../number_keys.ts";
import { isNumberType } from "../numbers.ts";
import { Settings } from "../settings.ts";
import { readerOf } from "./field_reader.ts";
import { typeByRules } from "./identify.ts";
import { type Conversion, conversionOf, type FixedType, INVALID_SPEC, type Options } from "./spec.ts";
import type { FixedLengthRecord } from "./types.ts";

interface Prepared {
  readonly fields: { name: string; read: (line: string) => unknown }[];
  /** A copy of it has all its keys from the start. */
  readonly template: Record<string, unknown>;
  readonly numbers: string[];
}

export class CommonLines {
  readonly #types: readonly FixedType[];
  readonly #options: Options;
  readonly #hasRules: boolean;
  /** The types without rules. Undefined where several share a length. */
  readonly #byLength = new Map<number, FixedType | undefined>();
  readonly #prepared = new Map<FixedType, Prepared>();

  constructor(types: readonly FixedType[], options: Options) {
    [this.#types, this.#options] = [types, options];
    this.#hasRules = types.some(({ rules }) => rules.length > 0);
    for (const type of types.filter(({ rules }) => rules.length === 0)) {
      this.#byLength.set(type.length, this.#byLength.has(type.length) ? undefined : type);
    }
  }

  parse(line: string): FixedLengthRecord | undefined {
    if (line === "" || /[\ud800-\udbff]/.test(line)) return undefined;
    const type = (this.#hasRules ? typeByRules(this.#types, line) : undefined) ?? this.#byLength.get(line.length);
    if (!type) return undefined;
    const { fields, template, numbers } = this.#prepared.get(type) ?? this.#prepare(type);
    const record = { ...template };
    try {
      for (let n = 0; n < fields.length; n++) {
        const { name, read } = fields[n]!;
        assign(record, n, name, read(line));
      }
    } catch (caught) {
      asFault(caught);
      return undefined;
    }
    return { type: type.name, record: noteNumbers(record, numbers) } as FixedLengthRecord;
  }

  #prepare(type: FixedType): Prepared {
    const fields = type.fields.map(({ name, start, length, hash }) => {
      const conversion = conversionOf(new Settings(hash, name, INVALID_SPEC), this.#options);
      return { name, read: readerAt(conversion, start, start + length) };
    });
    const template = Object.fromEntries(fields.map(({ name }) => [name, null]));
    const numbers = type.fields.filter((field) => field.type === "number").map((field) => field.name);
    const prepared = { fields, template, numbers };
    this.#prepared.set(type, prepared);
    return prepared;
  }
}

function readerAt(field: Conversion, start: number, end: number): (line: string) => unknown {
  const read = readerOf(field);
  const trimmed = (line: string) => trimmedSlice(line, start, Math.min(end, line.length));
  if (field.type === "string" && field.tabWidth === undefined) return trimmed;
  return isNumberType(field.type) ? (line) => read(trimmed(line)) : (line) => read(line.slice(start, end));
}
