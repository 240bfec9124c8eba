// Writes the rows that `write` takes, and tells each error by its place in the input.

import { RecordError, type WriteOptions } from "../../../mod.ts";
import { createEncoder } from "../../io/encoder.ts";
import type { AnyLayout } from "../../print/any_layout.ts";
import type { Hint } from "../../spec/fault.ts";
import { errorOf, reportOf } from "../../spec/messages.ts";
import type { Encoder } from "../../write/encoder.ts";
import { NEEDS_ALL_ROWS } from "../../write/record_checks.ts";
import type { Output } from "../files/output.ts";
import { RecomputedFigures } from "../terminal/recomputed.ts";
import type { InputRow } from "./json_rows.ts";
import { atOrigin } from "./origin.ts";

const CHUNK = 64 * 1024;

export class RowWriter {
  readonly recomputed: RecomputedFigures = new RecomputedFigures();
  readonly #encoder: Encoder;
  readonly #layout: AnyLayout;
  readonly #output: Output;
  #latest: InputRow | undefined;
  #count = 0;

  /** With `all` the rows, any total can be filled in. */
  constructor(layout: AnyLayout, output: Output, options: WriteOptions, all: InputRow[] | undefined) {
    const rows = all?.filter((input) => !input.refusal || hasType(input, layout)).map(({ row }) => row);
    this.#encoder = createEncoder(layout, options, rows, undefined, (change) => {
      const line = this.#latest && (this.#latest.line ?? this.#count);
      this.recomputed.add(change, line ? ` at ${this.#latest!.line ? "line" : "record"} ${line}` : "");
    });
    this.#layout = layout;
    this.#output = output;
  }

  /** The next row must wait for a promise that it gives. */
  add(input: InputRow): unknown {
    const encoder = this.#encoder;
    if (input.refusal && !hasType(input, this.#layout)) return this.#report(atOrigin(input.refusal, input), input);
    this.#latest = input;
    this.#count++;
    try {
      encoder.add(input.row);
    } catch (thrown) {
      throw thrown instanceof RecordError ? this.#located(thrown) : thrown;
    }
    return encoder.errors.length > 0 || encoder.output.length >= CHUNK ? this.#passOn() : undefined;
  }

  async end(): Promise<void> {
    this.#latest = undefined;
    this.#encoder.end();
    await this.#passOn();
  }

  flush(): Promise<void> {
    return this.#output.write(this.#encoder.output.take());
  }

  async #passOn(): Promise<void> {
    const { errors, output } = this.#encoder;
    for (const error of errors.splice(0)) await this.#report(this.#located(error), this.#latest);
    if (output.length >= CHUNK) await this.flush();
  }

  #report(error: RecordError, input: InputRow | undefined): unknown {
    const { onError } = this.#encoder.options;
    if (!onError || input?.origin?.isEssential) throw error;
    return onError(error);
  }

  /** The writer counts records; the user has to find the line in the input. */
  #located(error: RecordError): RecordError {
    if (!this.#latest || error.line !== this.#count) return error;
    const { line = this.#count, text, refusal } = this.#latest;
    if (refusal && error.code !== "total") return refusal;
    const told = inCommandWords(error, this.#encoder.options.recompute);
    if (this.#latest.origin) return atOrigin(told, this.#latest);
    const place = line === this.#count ? "" : ` (line ${line} of the input)`;
    const issues = told.issues.map((issue) => ({ ...issue, line, message: issue.message + place }));
    return new RecordError(told.message + place, { ...told.toJSON(), line, text, issues });
  }
}

function inCommandWords(error: RecordError, recomputes: boolean | undefined): RecordError {
  const report = reportOf(error);
  const faults = report.faults.map(([fault, place]) => {
    const hints = fault.hints.map((hint): Hint => hint === NEEDS_ALL_ROWS ? ["give it, or add --in-memory"] : hint);
    const isStale = !recomputes && hints.length === 0 && (fault.reason === "total" || fault.reason === "sequence");
    if (isStale) hints.push(["if you have changed the rows, add --recompute"]);
    return [{ ...fault, hints }, place] as const;
  });
  return errorOf({ ...report, faults });
}

/** Only a bad row of a known type can be a parent. */
function hasType({ refusal }: InputRow, { spec }: AnyLayout): boolean {
  return refusal?.recordType !== undefined && Object.hasOwn(spec.records ?? {}, refusal.recordType);
}
