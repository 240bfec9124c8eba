// `read --type` and `-o folder/` in a text format: takes sorted pieces, and prints each type's rows by themselves.

import type { Headers, TextFormat } from "../../print/output_format.ts";
import { Printer } from "../../print/printer.ts";
import type { Output } from "../files/output.ts";
import type { Piece } from "../piece_makers.ts";

export class TypeFiles {
  /** Every type has fields. */
  readonly headers: Headers = undefined;
  readonly #files: { format: TextFormat; printer: Printer }[];

  /** Both are in the order of the tables. */
  constructor(formats: readonly TextFormat[], outputs: readonly Output[]) {
    this.#files = formats.map((format, n) => ({ format, printer: new Printer(format, outputs[n]!) }));
  }

  async add({ sorted = [], headers }: Piece): Promise<void> {
    for (const [n, { rows }] of sorted.entries()) {
      const { format, printer } = this.#files[n]!;
      // The opening is made in the buffer that the rows are in.
      if (rows.length > 0) {
        await printer.add({ bytes: format.rows(rows, headers).slice(), rowCount: rows.length, headers });
      }
    }
  }

  during(work: () => Promise<void>): Promise<void> {
    return this.#files.reduce((inner, { printer }) => () => printer.during(inner), work)();
  }
}
