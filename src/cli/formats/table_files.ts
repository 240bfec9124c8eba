// `read --to arrow` and `--to parquet`: takes pieces, and writes each table to its file.

import type { Headers } from "../../print/output_format.ts";
import { type Table, type TableWriter, textTable } from "../../tables/table.ts";
import { show } from "../../text/show.ts";
import { BAD_DATA, Failure } from "../failure.ts";
import type { Output } from "../files/output.ts";
import type { Piece } from "../piece_makers.ts";

type WriterOf = (table: Table) => TableWriter;

export class TableFiles {
  headers: Headers;
  readonly #outputs: readonly Output[];
  readonly #writerOf: WriterOf;
  #writers: TableWriter[];

  constructor(tables: readonly Table[], outputs: readonly Output[], writerOf: WriterOf) {
    if (outputs[0]!.isTerminal) throw new Failure("Cannot print Arrow or Parquet on a terminal; add -o FILE");
    [this.#outputs, this.#writerOf] = [outputs, writerOf];
    this.#writers = tables.map(writerOf);
  }

  async add({ bytes, tables }: Piece): Promise<void> {
    if (tables?.textColumns) this.#useColumns(tables.textColumns);
    let at = 0;
    for (const { table, size, outline } of tables?.parts ?? []) {
      await this.#write(table, this.#writers[table]!.add({ bytes: bytes.subarray(at, at += size), outline }));
    }
  }

  /** Without fields, the first file or range has the say. */
  #useColumns(names: readonly string[]): void {
    if (!this.headers) this.#writers = [this.#writerOf(textTable(this.headers = names))];
    if (names.length === this.headers.length && names.every((name, n) => name === this.headers![n])) return;
    throw new Failure(
      `Cannot add the columns ${show(names.join())} to a table of ${show(this.headers.join())}`,
      BAD_DATA,
    );
  }

  async #write(table: number, parts: readonly Uint8Array[]): Promise<void> {
    for (const bytes of parts) if (bytes.length > 0) await this.#outputs[table]!.write(bytes);
  }

  /** After a failure no table is ended. */
  async during(work: () => Promise<void>): Promise<void> {
    await work();
    if (this.#writers.length === 0) this.#useColumns(["column1"]);
    for (const [n, writer] of this.#writers.entries()) await this.#write(n, writer.end());
  }
}
