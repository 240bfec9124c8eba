// The iterator's short way through a line with nothing wrong. Any other is read again the long way, which says why.

import { fastNumber, fastText } from "../../../fast/read/value.ts";
import { assign } from "../../../read/assign.ts";
import { asFault } from "../../../spec/fault.ts";
import { blankRecord } from "../../../structure/record_type.ts";
import { POINT, trimmedSlice } from "../../../text/codes.ts";
import type { Window } from "../../../text/window.ts";
import type { Line } from "../../cursor.ts";
import { type NotedKeys, noteNumbers, numberNames } from "../number_keys.ts";
import { isNumberType, NATIVE_NUMBER_TYPES } from "../numbers.ts";
import { Settings } from "../settings.ts";
import { readerOf } from "./field_reader.ts";
import { typeByRules } from "./identify.ts";
import { type Conversion, conversionOf, type FixedType, INVALID_SPEC, type Options } from "./spec.ts";
import type { FixedLengthRecord } from "./types.ts";

/** Takes the line, its window, and where it begins there. */
type Read = (line: string, window: Window, at: number) => unknown;

interface Prepared {
  readonly fields: { name: string; read: Read }[];
  readonly blank: Record<string, null>;
  readonly numbers: NotedKeys;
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

  parse(current: Line<unknown>): FixedLengthRecord | undefined {
    const line = current.text;
    const located = current.locate();
    if (line === "" || !located || (located[0].irregular && /[\ud800-\udfff]/.test(line))) return undefined;
    const type = (this.#hasRules ? typeByRules(this.#types, line) : undefined) ?? this.#byLength.get(line.length);
    if (!type) return undefined;
    const { fields, blank, numbers } = this.#prepared.get(type) ?? this.#prepare(type);
    const record = { ...blank };
    try {
      for (let n = 0; n < fields.length; n++) {
        const { name, read } = fields[n]!;
        assign(record, n, name, read(line, located[0], located[1]));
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
    const prepared = { fields, blank: blankRecord(fields), numbers: numberNames(type.fields) };
    this.#prepared.set(type, prepared);
    return prepared;
  }
}

function readerAt(field: Conversion, start: number, end: number): Read {
  const read = readerOf(field);
  const trimmed = (line: string) => trimmedSlice(line, start, Math.min(end, line.length));
  if (field.type === "string" && field.tabWidth === undefined) {
    return (line, window, at) => (end <= line.length && fastText(TEXT, window, at + start, at + end)) || trimmed(line);
  }
  if (!isNumberType(field.type)) return (line) => read(line.slice(start, end));
  if (field.numberFormat) return (line) => read(trimmed(line));
  const plain = { type: NATIVE_NUMBER_TYPES[field.type] };
  return (line, { codes }, at) =>
    (end <= line.length ? fastNumber(plain, codes, at + start, at + end, POINT) : undefined) ?? read(trimmed(line));
}

const TEXT = { optional: false };
