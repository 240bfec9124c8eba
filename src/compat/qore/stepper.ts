// Qore's way to iterate: `next` moves, and getters look at the current line.

import { RecordError } from "../../spec/errors.ts";
import type { Layout } from "../../spec/layout.ts";
import { type CompatSource, Cursor, isRereadable, type Line, listenedTo } from "../cursor.ts";
import { type QoreErrorCode, Reporter, withCode } from "./errors.ts";

/** What `getRecordType` gives: the name and Qore's type of each key of a record. */
export type RecordDescription = Record<string, { name: string; type: string }>;

export class Stepper<Row> {
  readonly reporter: Reporter = new Reporter(
    "parse",
    () => this.#current?.place() ?? { line: 0, words: "outside the input" },
  );
  readonly #source: CompatSource;
  readonly #layout: Layout<Row, never>;
  readonly #lines: boolean;
  readonly #splitCode: QoreErrorCode;
  #cursor: Cursor<Row> | undefined;
  #current: Line<Row> | undefined;

  /** `splitCode` is for a bad quote, or a line end that is not the declared one. */
  constructor(source: CompatSource, layout: Layout<Row, never>, lines: boolean, splitCode: QoreErrorCode) {
    this.#splitCode = splitCode;
    this.#source = lines ? listenedTo(source) : source;
    this.#lines = lines;
    this.#layout = layout;
  }

  /** False where the next step reads the source's first line. */
  get started(): boolean {
    return this.#cursor !== undefined;
  }

  get valid(): boolean {
    return this.#current !== undefined;
  }

  get lineNumber(): number {
    return this.#current?.number ?? 0;
  }

  get current(): Line<Row> {
    if (this.#current) return this.#current;
    throw withCode("INVALID-ITERATOR", new TypeError("Cannot get a record as there is no current one: await next()"));
  }

  /** After an error, the next step reports the end. */
  step(skipEmpty: boolean): Promise<boolean> {
    return this.stepAtOnce(skipEmpty) ? Promise.resolve(true) : this.#stepByLoading(skipEmpty);
  }

  /** False if the next line has yet to be loaded. */
  stepAtOnce(skipEmpty: boolean): boolean {
    for (let line; (line = this.#cursor?.take());) {
      this.#current = line;
      if (!skipEmpty || line.text !== "") return true;
    }
    return false;
  }

  async #stepByLoading(skipEmpty: boolean): Promise<boolean> {
    const cursor = this.#open();
    try {
      do this.#current = await cursor.next(); while (skipEmpty && this.#current?.text === "");
    } catch (error) {
      this.#current = undefined;
      const isSplit = error instanceof RecordError && (error.code === "quote" || error.code === "length");
      throw isSplit ? withCode(this.#splitCode, error) : error;
    }
    if (!this.#current) this.#rewind();
    return this.valid;
  }

  /** Releases the source. The next step reports the end. */
  async abandon(): Promise<void> {
    this.#current = undefined;
    await this.#cursor?.close();
  }

  async close(): Promise<void> {
    this.#open();
    await this.abandon();
    this.#rewind();
  }

  #open(): Cursor<Row> {
    return this.#cursor ??= new Cursor(this.#source, this.#layout, this.#lines);
  }

  #rewind(): void {
    if (isRereadable(this.#source)) this.#cursor = undefined;
  }
}
