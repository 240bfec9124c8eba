import { asFault } from "../../spec/fault.ts";
import { recordError } from "../../spec/messages.ts";
import { type CompatSource, Cursor, isRereadable, type Line, lineLayout } from "../cursor.ts";
import { codePointsOf, utf8BytesOf } from "../positions.ts";
import { chooseMapper, compileMapping, type Mapping } from "./mapper.ts";
import { recordOf } from "./record.ts";
import type { FixedWidthParserOptions, MappedRecord } from "./types.ts";

/** Where each stream has been read to. Like a Perl handle, a stream may pass from one parser to another. */
const streamCursors = new WeakMap<object, Cursor<unknown>>();

/**
 * Perl's Text::FixedWidth::Parser. Positions count bytes in a source of bytes, as on a raw handle, and code points in
 * a source of strings or with the option `encoding`.
 *
 * A stream's place is shared by all parsers, as a handle's is. In a string, bytes or a Blob, each parser has its own
 * place from its first `read` until `close`; equal strings are one source.
 *
 * A rule may have these parts:
 *
 * | Kind, tightest first | Supported |
 * | --- | --- |
 * | Operands | Numbers, `'text'`, `"text"` with escapes, `Var`, `$Var`, `( )` |
 * | Functions | `abs`, `int`, `round`, `strlen`, `aindex`, `defined` |
 * | Unary | `-` `+` `!` `~` |
 * | Arithmetic | `**`; then `*` `/` `%`; then `+` `-` |
 * | Join | `.` |
 * | Compare | `==` `!=` `<>` `<` `<=` `>` `>=`, `eq` `ne` `lt` `le` `gt` `ge` |
 * | Logic | `&&`; then `\|\|`; then `? :` |
 * | Others | `,` `;` `if` |
 *
 * Assignment (`:=`, `++`, `--`), arrays (`x[i]`, `count`, `split`, `join`, `push`, `pop`, `shift`, `unshift`) and time
 * (`mktime`, `strftime`, `localtime`, `_TIME`) are a `LayoutError`. So is an expression of more than 64 levels or
 * 100,000 characters.
 *
 * @example A rule and a nested record
 * ```ts
 * import { FixedWidthParser } from "@flatrec/flatrec/compat";
 * import { assertEquals } from "@std/assert";
 *
 * const parser = new FixedWidthParser({
 *   StringMapper: { Rule: { Kind: [1, 1], Expression: "Kind eq 'P'" }, Part: { Name: [2, 5], Size: [7, 2] } },
 * });
 * assertEquals(await parser.readAll("Pbolt 08\n# note\n"), [{ Part: { Name: "bolt", Size: "08" } }]);
 * ```
 */
export class FixedWidthParser {
  #mapping: Mapping;
  /** Rule variables stay set from one line to the next. */
  readonly #variables = new Map<string, string | undefined>();
  /** Where `read` is in each source that could also be read from its start. */
  readonly #dataCursors = new WeakMap<object, Cursor<unknown>>();
  readonly #stringCursors = new Map<string, Cursor<unknown>>();

  /** Checks the mappers, with their rules, patterns and zones. The setters do so again. */
  constructor(options: FixedWidthParserOptions) {
    this.#mapping = compileMapping(options);
  }

  /** The source's next record, or null at its end. Blank lines and lines that no mapper takes are passed over. */
  async read(source: CompatSource): Promise<MappedRecord | null> {
    const cursor = this.#cursorOf(source, true);
    return this.#nextAtOnce(cursor) ?? await this.#next(cursor);
  }

  /** The source's records, from where `read` stopped. */
  async readAll(source: CompatSource): Promise<MappedRecord[]> {
    const cursor = this.#cursorOf(source, !isRereadable(source));
    const records: MappedRecord[] = [];
    try {
      for (let record; (record = this.#nextAtOnce(cursor) ?? await this.#next(cursor));) records.push(record);
    } finally {
      await cursor.close();
    }
    return records;
  }

  /** Releases a source that `read` has not finished, and forgets its place in a string, bytes or a Blob. */
  async close(source: CompatSource): Promise<void> {
    const cursor = this.#cursorOf(source, true);
    if (isRereadable(source)) this.#cursorsFor(source).delete(source as never);
    await cursor.close();
  }

  /** The `StringMapper` option. */
  getStringMapper(): FixedWidthParserOptions["StringMapper"] {
    return this.#mapping.options.StringMapper;
  }

  /** Sets the `StringMapper` option. */
  setStringMapper(mapper: FixedWidthParserOptions["StringMapper"]): void {
    this.#set({ StringMapper: mapper });
  }

  /** The `ConcateString` option. */
  getConcateString(): string {
    return this.#mapping.options.ConcateString;
  }

  /** Sets the `ConcateString` option. */
  setConcateString(text: string): void {
    this.#set({ ConcateString: text });
  }

  /** The `EmptyAsUndef` option. */
  isEmptyUndef(): boolean {
    return !!this.#mapping.options.EmptyAsUndef;
  }

  /** Sets the `EmptyAsUndef` option. */
  setEmptyUndef(enabled: boolean | number): void {
    this.#set({ EmptyAsUndef: enabled });
  }

  /** The `TimestampToEpochFields` option. */
  getTimestampToEpochFields(): string[] {
    return [...this.#mapping.options.TimestampToEpochFields];
  }

  /** Sets the `TimestampToEpochFields` option. */
  setTimestampToEpochFields(names: readonly string[]): void {
    this.#set({ TimestampToEpochFields: names });
  }

  /** Adds to the `TimestampToEpochFields` option. */
  addTimestampToEpochFields(names: readonly string[]): void {
    this.setTimestampToEpochFields(this.getTimestampToEpochFields().concat(names));
  }

  /** The `DefaultDatePattern` option. */
  getDefaultDatePattern(): string {
    return this.#mapping.options.DefaultDatePattern;
  }

  /** Sets the `DefaultDatePattern` option. */
  setDefaultDatePattern(pattern: string): void {
    this.#set({ DefaultDatePattern: pattern });
  }

  /** The `DefaultTimezone` option. */
  getDefaultTimezone(): string {
    return this.#mapping.options.DefaultTimezone;
  }

  /** Sets the `DefaultTimezone` option. */
  setDefaultTimezone(zone: string): void {
    this.#set({ DefaultTimezone: zone });
  }

  #set(changes: Partial<FixedWidthParserOptions>): void {
    this.#mapping = compileMapping({ ...this.#mapping.options, ...changes });
  }

  #cursorsFor(source: CompatSource): WeakMap<object, Cursor<unknown>> | Map<string, Cursor<unknown>> {
    return typeof source === "string" ? this.#stringCursors : isRereadable(source) ? this.#dataCursors : streamCursors;
  }

  #cursorOf(source: CompatSource, keep: boolean): Cursor<unknown> {
    const cursors = this.#cursorsFor(source);
    const known = cursors.get(source as never);
    if (known) return known;
    const { encoding, lines } = this.#mapping.options;
    const cursor = new Cursor(source, lineLayout(undefined, encoding), lines);
    if (keep) cursors.set(source as never, cursor);
    return cursor;
  }

  async #next(cursor: Cursor<unknown>): Promise<MappedRecord | null> {
    for (let line; (line = await cursor.next());) {
      const record = this.#recordIn(line, cursor.isText);
      if (record) return record;
    }
    return null;
  }

  /** Null if the lines that are loaded hold no record. */
  #nextAtOnce(cursor: Cursor<unknown>): MappedRecord | null {
    for (let line; (line = cursor.take());) {
      const record = this.#recordIn(line, cursor.isText);
      if (record) return record;
    }
    return null;
  }

  #recordIn(line: Line<unknown>, isText: boolean): MappedRecord | null {
    const { text } = line;
    if (text.trimStart() === "") return null;
    const { mappers, options } = this.#mapping;
    const positions = isText || options.encoding ? codePointsOf(text) : utf8BytesOf(text);
    try {
      const mapper = mappers[chooseMapper(mappers, positions, this.#variables)];
      return mapper ? recordOf(mapper.fields, positions, options) : null;
    } catch (caught) {
      const fault = asFault(caught);
      const column = fault.position === undefined ? undefined : fault.position + 1;
      throw recordError("parse", fault, { ...line.place(), column });
    }
  }
}
