// The emitter for JSON and JSON Lines. Its bytes are those that `JsonBytes` gives for the row.

import type { RecordCode } from "../fast/convert/converter.ts";
import { PLAIN, SPECIAL } from "../fast/convert/span_copier.ts";
import type { Program } from "../fast/program.ts";
import { KEPT } from "../structure/record_type.ts";
import { JsonBytes, needsEscape, QUOTE } from "./json_bytes.ts";
import { LineConverter } from "./line_converter.ts";

export class JsonConverter extends LineConverter {
  protected readonly takes = { arrays: true, kept: true };
  protected readonly quote = QUOTE;
  protected readonly nullText = "null";
  readonly #json = new JsonBytes(this.output);
  readonly #frame: readonly [before: string, after: string];

  constructor(before: string, after: string) {
    super((code) => needsEscape(code) ? SPECIAL : PLAIN);
    this.#frame = [before, after];
  }

  protected emit({ shape, values, isArray, kept }: RecordCode, program: Program): string {
    const [before, after] = this.#frame;
    const [open, close] = isArray ? "[]" : "{}";
    // An object lists the names that are whole numbers first.
    const members = Object.keys(shape.template).flatMap((name, n) => [
      `${n === 0 ? before + open : ","}${isArray ? "" : `${JSON.stringify(name)}:`}`,
      values.get(name)!,
    ]);
    const rest = kept ? [{ statement: `${program.value(this)}.kept(${kept});` }] : [];
    return this.lineCode([...members, ...rest, close + after], program);
  }

  kept(text: string | undefined): void {
    if (text === undefined) return;
    this.output.appendUtf8(`,"${KEPT}":`);
    this.other(text, "itself");
  }

  protected textEndCode(start: string): string {
    return `if (marks === ${PLAIN}) end = ${start} + size | 0;`;
  }

  protected putOther(value: unknown): void {
    this.#json.value(value);
  }
}
