// What `check` counts: good records and errors, in all and by record type.

import type { BatchFeed } from "../io/batch_feed.ts";
import type { Plan } from "../layout/plan.ts";
import type { Batch } from "../read/batch.ts";
import { RecordError } from "../spec/errors.ts";
import type { TypedRow } from "./table.ts";

export interface Counts {
  good: number;
  errors: number;
}

export class Tally implements Counts {
  good = 0;
  errors = 0;
  /** Errors that may be no more than the result of an earlier one. They are neither counted nor reported. */
  followers = 0;
  readonly byType: ReadonlyMap<string, Counts>;

  constructor({ types }: Plan) {
    this.byType = new Map(types.flatMap(({ name }) => name === undefined ? [] : [[name, { good: 0, errors: 0 }]]));
  }

  /** Reads to the end, and reports each error once it is counted. False if the last one left no way to go on. */
  async read(
    open: (onError: (error: RecordError) => unknown) => BatchFeed | Promise<BatchFeed>,
    report: (error: RecordError, isLast: boolean) => unknown,
    take?: (batch: Batch) => unknown,
  ): Promise<boolean> {
    const count = (error: RecordError, isLast = false): unknown => {
      if (error.cause instanceof RecordError) return void this.followers++;
      if (error.recordType !== undefined) this.byType.get(error.recordType)!.errors++;
      this.errors++;
      return report(error, isLast);
    };
    try {
      const feed = await open((error) => count(error));
      for (let batch = await feed.next(); batch; batch = await feed.next()) {
        const { rows } = batch;
        this.good += rows.length;
        if (feed.decoder.plan.tagged) { for (const row of rows) this.byType.get((row as TypedRow).type)!.good++; }
        if (take) await take(batch);
      }
      return true;
    } catch (thrown) {
      if (!(thrown instanceof RecordError)) throw thrown;
      await count(thrown, true);
      return false;
    }
  }
}
