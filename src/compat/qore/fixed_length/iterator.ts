import { show, showChoices } from "../../../text/show.ts";
import { type CompatSource, lineLayout } from "../../cursor.ts";
import { isAbsent } from "../../objects.ts";
import { codePointsOf } from "../../positions.ts";
import { type RecordDescription, Stepper } from "../stepper.ts";
import { valuesOf } from "../values_of.ts";
import { noteNumbers, numberNames } from "../number_keys.ts";
import { isNumberType } from "../numbers.ts";
import { Settings, withEncoding } from "../settings.ts";
import { CommonLines } from "./common_lines.ts";
import { readerOf } from "./field_reader.ts";
import { rulesHold, typeByRules, typesByLength } from "./identify.ts";
import { conversionOf, describeRows, type FixedType, INVALID_SPEC, type Options, optionsOf, typesOf } from "./spec.ts";
import type {
  FixedLengthField,
  FixedLengthOptions,
  FixedLengthRecord,
  FixedLengthRule,
  FixedLengthSpec,
} from "./types.ts";

const NON_MATCHING = "FIXED-LENGTH-UTIL-NON-MATCHING-TYPE";

/**
 * Reads lines by a spec of Qore's FixedLengthUtil. Use `for await`, or `await next()` and `getValue()`.
 *
 * @example Two record types, told apart by a rule
 * ```ts
 * import { FixedLengthIterator } from "@flatrec/flatrec/compat";
 * import { assertEquals } from "@std/assert";
 *
 * const lines = new FixedLengthIterator(new Blob(["N042\nTabc\n"]), {
 *   count: { kind: { length: 1, value: "N" }, n: { length: 3, type: "int" } },
 *   text: { kind: { length: 1, value: "T" }, s: { length: 3 } },
 * });
 * const types = [];
 * for await (const { type } of lines) types.push(type);
 * assertEquals(types, ["count", "text"]);
 * ```
 */
export class FixedLengthIterator implements AsyncIterable<FixedLengthRecord> {
  readonly #options: Options;
  readonly #byName: ReadonlyMap<string, FixedType>;
  readonly #types: readonly FixedType[];
  readonly #lines: Stepper<unknown>;
  readonly #readers = new WeakMap<object, (text: string) => unknown>();
  #common: CommonLines | undefined;
  #previousType: string | null = null;
  #value: FixedLengthRecord | undefined;
  #place: { recordType?: string; column?: number } = {};

  /** Checks the spec and the options. The source is first read by `next`. */
  constructor(source: CompatSource, spec: FixedLengthSpec, options?: FixedLengthOptions);
  /** Takes the encoding of the bytes first. It outranks the option. */
  constructor(source: CompatSource, encoding: string | undefined, spec: FixedLengthSpec, options?: FixedLengthOptions);
  constructor(source: CompatSource, ...settings: readonly unknown[]) {
    const hasEncoding = settings.length > 1 && (typeof settings[0] === "string" || isAbsent(settings[0]));
    const [encoding, spec, options] = hasEncoding ? settings : [undefined, ...settings];
    this.#options = optionsOf(withEncoding(options, encoding), "RECORD-ITERATOR-ERROR");
    this.#byName = typesOf(spec, this.#options);
    this.#types = [...this.#byName.values()];
    const layout = lineLayout(this.#options.eol, this.#options.encoding?.name);
    this.#lines = new Stepper(source, layout, this.#options.lines, NON_MATCHING);
  }

  /** Moves to the next line, or gives false at the end. A string, bytes, a Blob or a path then start again. */
  async next(): Promise<boolean> {
    if (!this.#lines.started) this.#previousType = null;
    const found = this.#nextAtOnce() || await this.#lines.step(this.#options.ignoreEmpty ?? false);
    this.#value = undefined;
    return found;
  }

  #nextAtOnce(): boolean {
    this.#value = undefined;
    return this.#lines.stepAtOnce(this.#options.ignoreEmpty ?? false);
  }

  /** Whether there is a current line. */
  valid(): boolean {
    return this.#lines.valid;
  }

  /** The current line's number, from 1; or 0 if there is none. */
  index(): number {
    return this.#lines.lineNumber;
  }

  /** The current line, without its end. */
  getLine(): string {
    return this.#lines.current.text;
  }

  /** The current line as a record. The hooks run on the first call for a line. */
  getValue(): FixedLengthRecord {
    const line = this.getLine();
    return this.#value ??= this.#parse(line);
  }

  /** Describes what `getValue` gives. */
  getRecordType(): RecordDescription {
    return describeRows();
  }

  /** Stops early and releases the source. Leaving a `for await` loop does the same. */
  close(): Promise<void> {
    return this.#lines.close();
  }

  /** The records after the current one. */
  [Symbol.asyncIterator](): AsyncIterator<FixedLengthRecord> {
    return valuesOf(this, () => this.next === OWN_METHODS.next && this.#nextAtOnce());
  }

  /** Hook: the name of a line's record type. It calls `identifyTypeImpl` and checks the answer. */
  identifyType(line: string): string {
    return this.#typeNamed(this.identifyTypeImpl(line), line).name;
  }

  /** Hook: the name of a line's record type by the rules and then by its length, or nothing. */
  identifyTypeImpl(line: string): string | null | undefined {
    const ruled = typeByRules(this.#types, line, (rules) => this.identifyRecord(rules, line));
    if (ruled) return ruled.name;
    const names = typesByLength(this.#types, line).map((type) => type.name);
    if (names.length <= 1) return names[0];
    const problem = `found ${show(line)}, which may be ${showChoices(names)}; "value" or "regex" would tell them apart`;
    throw this.#lines.reporter.error(NON_MATCHING, problem);
  }

  /** Hook: whether all the rules of one record type hold for a line. */
  identifyRecord(rules: readonly FixedLengthRule[], line: string): boolean {
    return rulesHold(rules, line);
  }

  /** Hook: whether a record type may follow another, or null at the start. Any may, unless this is overridden. */
  checkTransition(_previous: string | null, _current: string): boolean {
    return true;
  }

  /** Hook: the value of a field, from its untrimmed text and its spec. */
  transform(text: string, field: FixedLengthField & { readonly name: string }): unknown {
    let read = this.#readers.get(field);
    if (!read) {
      read = readerOf(conversionOf(new Settings(field, field.name, INVALID_SPEC), this.#options));
      this.#readers.set(field, read);
    }
    const { type = "string" } = field;
    const code = type === "date"
      ? "INVALID-DATE"
      : type === "string" || isNumberType(type)
      ? "FIELD-VALUE-ERROR"
      : "FIELD-TYPE-ERROR";
    return this.#lines.reporter.field(code, field.name, this.#place, () => read(`${text ?? ""}`));
  }

  #typeNamed(name: string | null | undefined, line: string): FixedType {
    const type = this.#byName.get(name!);
    if (type) return type;
    const known = this.#types.slice(0, 20).map((type) => `${show(type.name)} (${type.length})`).join(", ");
    const problem = name
      ? `expected the type of ${show(line)} to be in the spec, found ${show(name)}`
      : `expected the rules or the length of one of ${known}, found ${show(line)} (${codePointsOf(line).length})`;
    throw this.#lines.reporter.error(NON_MATCHING, problem);
  }

  /** Undefined if a method is overridden, or the line is unusual. */
  #parseCommon(line: string): FixedLengthRecord | undefined {
    const own = OWN_METHODS;
    const isPlain = this.transform === own.transform && this.identifyType === own.identifyType &&
      this.identifyTypeImpl === own.identifyTypeImpl && this.identifyRecord === own.identifyRecord &&
      this.checkTransition === own.checkTransition && line === this.#lines.current.text;
    const value = isPlain
      ? (this.#common ??= new CommonLines(this.#types, this.#options)).parse(this.#lines.current)
      : undefined;
    if (value) this.#previousType = value.type;
    return value;
  }

  #parse(line: string): FixedLengthRecord {
    const common = this.#parseCommon(line);
    if (common) return common;
    const { reporter } = this.#lines;
    if (line === "") throw reporter.error(NON_MATCHING, 'found an empty line; "ignore_empty" would skip it');
    const { name: type, fields } = this.#typeNamed(this.identifyType(line), line);
    if (!this.checkTransition(this.#previousType, type)) {
      const problem = transitionProblem(this.#previousType);
      throw reporter.error("FIXED-LENGTH-UTIL-INVALID-TRANSITION", problem, { recordType: type });
    }
    this.#previousType = type;
    const positions = codePointsOf(line);
    const entries = fields.map(({ name, start, length, hash }) => {
      this.#place = { recordType: type, column: start + 1 };
      return [name, this.transform(positions.cut(start, start + length), hash)];
    });
    return { type, record: noteNumbers(Object.fromEntries(entries), numberNames(fields)) };
  }
}

/** A {@linkcode FixedLengthIterator} over a string. */
export class FixedLengthDataIterator extends FixedLengthIterator {}

export function transitionProblem(previous: string | null): string {
  return `checkTransition refuses it ${previous === null ? "at the start" : `after ${show(previous)}`}`;
}

/** As they are before a subclass or a caller replaces any. */
const OWN_METHODS = /* @__PURE__ */ ownMethods();

function ownMethods(): Partial<FixedLengthIterator> {
  const { next, transform, identifyType, identifyTypeImpl, identifyRecord, checkTransition } =
    FixedLengthIterator.prototype;
  return { next, transform, identifyType, identifyTypeImpl, identifyRecord, checkTransition };
}
