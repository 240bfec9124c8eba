// A blank line that is passed over may have been a record with nothing in it.

import { Fault, type Hint } from "../spec/fault.ts";
import { type RecordType, someSlot } from "../structure/record_type.ts";
import { type Field, isNullable } from "../values/field.ts";
import type { Reading } from "./parts.ts";

const SETTLE: Hint = ['"skipBlankLines" says which it is', { skipBlankLines: undefined }];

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
    if (this.#isSettled || !queue.reportsWarnings) return;
    if (plan.strict) {
      return queue.reject(new Fault("blank-line", "found a blank line that may be a record").with(SETTLE));
    }
    const expectsBlank = (field: Field) => isNullable(field) || field.blank !== undefined;
    const takesBlank = (field: Field) => expectsBlank(field) || (field.type === "string" && !field.values);
    const allFields = (type: RecordType, test: typeof takesBlank) =>
      !someSlot(type, ({ field }) => field && !test(field));
    const mayBe = (type: RecordType) => {
      if (plan.tagged) {
        return plan.order && type.tests.length === 0 && queue.order!.allows(type) && allFields(type, takesBlank);
      }
      if (plan.format === "csv" && hasShape(type) && type.length === 1) return allFields(type, takesBlank);
      return (hasShape(type) || (plan.format === "fixed" && plan.fields.length === 1)) && allFields(type, expectsBlank);
    };
    if (this.#waiting === undefined && types.some(mayBe)) this.#waiting = cursor.line;
  }

  /** Call when a record follows. */
  tell(): void {
    if (this.#waiting !== undefined) {
      this.#reading.queue.warn(
        new Fault("blank-line", "skipped a blank line that may be a record").with(SETTLE),
        this.#waiting,
      );
    }
    this.#waiting = undefined;
  }
}
