// A blank line that is passed over may have been a record with nothing in it.

import { Fault } from "../spec/errors.ts";
import { lineWarning } from "../spec/warnings.ts";
import { type RecordType, someSlot } from "../structure/record_type.ts";
import type { Field } from "../values/field.ts";
import type { Reading } from "./parts.ts";

const PROBLEM = 'passed over a blank line that may be a record; "skipBlankLines" says which it is';

export class BlankLines {
  readonly #reading: Reading;
  readonly #isSettled: boolean;
  /** The first since the last record that is in doubt. Those at the very end never are. */
  #waiting: number | undefined;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#isSettled = reading.plan.keys.includes("skipBlankLines");
  }

  get isWaiting(): boolean {
    return this.#waiting !== undefined;
  }

  /** Takes the current record, which is blank. `hasShape` if it is as long as a record, or has as many cells. */
  passOver(types: readonly RecordType[], hasShape: (type: RecordType) => boolean): void {
    const { plan, cursor, queue } = this.#reading;
    if (this.#isSettled || !queue.mindsGuesses) return;
    if (plan.strict) return queue.reject(new Fault("length", 'found a blank line; "skipBlankLines" says what it is'));
    const isNullable = (field: Field) => field.optional || field.nulls.includes("");
    const takesBlank = (field: Field) => isNullable(field) || (field.type === "string" && !field.values);
    const allFields = (type: RecordType, test: typeof takesBlank) =>
      !someSlot(type, ({ field }) => field && !test(field));
    const mayBe = (type: RecordType) => {
      if (plan.tagged) {
        return plan.order && type.tests.length === 0 && queue.order!.allows(type) && allFields(type, takesBlank);
      }
      if (plan.format === "csv" && hasShape(type) && type.length === 1) return allFields(type, takesBlank);
      return (hasShape(type) || (plan.format === "fixed" && plan.fields.length === 1)) && allFields(type, isNullable);
    };
    if (this.#waiting === undefined && types.some(mayBe)) this.#waiting = cursor.line;
  }

  /** Call when a record follows. */
  tell(): void {
    if (this.#waiting !== undefined) this.#reading.queue.warn(lineWarning("blank-line", this.#waiting, PROBLEM));
    this.#waiting = undefined;
  }
}
