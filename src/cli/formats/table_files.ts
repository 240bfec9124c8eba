// `read --to arrow` and `--to parquet`: takes pieces, and writes each table to its file.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { deserialize } from "node:v8";
import { planOf } from "../../layout/define.ts";
import { ArrowWriter } from "../../tables/arrow_writer.ts";
import { Gatherer, heaviestIfFull } from "../../tables/gatherer.ts";
import { ParquetWriter } from "../../tables/parquet_writer.ts";
import { type Table, tablesOf, type TableWriter, textTable } from "../../tables/table.ts";
import { show, showChoices } from "../../text/show.ts";
import { BAD_DATA, Failure, showPath, systemFailure } from "../failure.ts";
import { openOutput, type Output } from "../files/output.ts";
import { library } from "../library.ts";
import type { Piece, TablePiece } from "../pieces.ts";
import type { Headers, Reading } from "./output_format.ts";

type WriterOf = (table: Table) => TableWriter;

export async function loadWriter(to: string, path: string | undefined): Promise<WriterOf> {
  if (to === "parquet") {
    const parquet = await library("hyparquet-writer", "write Parquet", () => import("hyparquet-writer"));
    return (table) => new ParquetWriter(parquet, table);
  }
  const arrow = await library("@uwdata/flechette", "write Arrow", () => import("@uwdata/flechette"));
  return (table) => new ArrowWriter(arrow, table, (path ?? "-") === "-" ? "stream" : "file");
}

export function checkedTables(reading: Reading, path: string | undefined): Table[] {
  let tables;
  try {
    tables = tablesOf(planOf(reading.spec), reading);
  } catch (thrown) {
    throw new Failure((thrown as Error).message);
  }
  if (tables.length <= 1 || !/^-$|\.(arrow|feather|parquet|gz)$/i.test(path ?? "-")) return tables;
  const names = showChoices(tables.map(({ name }) => name));
  throw new Failure(`Cannot put several record types in one table; name a folder with -o, or set --type to ${names}`);
}

/** A type's name may hold anything, and some file systems ignore case. */
export function openFolder(folder: string, tables: readonly Table[], extension: string): Output[] {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (thrown) {
    throw systemFailure(`make the folder ${showPath(folder)}`, thrown);
  }
  const taken = new Set<string>();
  return tables.map(({ name }) => {
    let stem = name!.replace(/[^\p{L}\p{N}_-]/gu, "_").slice(0, 60);
    while (taken.has(stem.toLowerCase())) stem += "_";
    taken.add(stem.toLowerCase());
    return openOutput(join(folder, `${stem}.${extension}`));
  });
}

export class TableFiles {
  headers: Headers;
  readonly #outputs: readonly Output[];
  readonly #writerOf: WriterOf;
  #gatherers: Gatherer[];

  constructor(tables: readonly Table[], outputs: readonly Output[], writerOf: WriterOf) {
    if (outputs[0]!.isTerminal) throw new Failure("Cannot print Arrow or Parquet on a terminal; add -o FILE");
    [this.#outputs, this.#writerOf] = [outputs, writerOf];
    this.#gatherers = tables.map((table) => new Gatherer(writerOf(table)));
  }

  async add({ bytes, tables, linesBefore = 0 }: Piece): Promise<void> {
    const { rows, textColumns, hasLines } = tables ?? deserialize(bytes.slice()) as TablePiece;
    if (textColumns) this.#useColumns(textColumns);
    for (const [n, some] of rows.entries()) {
      const [lines] = hasLines && linesBefore > 0 ? some.columns : [];
      if (lines?.form === "numbers") {
        lines.values = (lines.values as BigInt64Array).map((line) => line + BigInt(linesBefore));
      }
      await this.#write(n, this.#gatherers[n]!.add(some));
    }
    const heaviest = heaviestIfFull(this.#gatherers);
    if (heaviest !== undefined) await this.#write(heaviest, this.#gatherers[heaviest]!.flush());
  }

  /** Without fields, the first file or range has the say. */
  #useColumns(names: readonly string[]): void {
    if (!this.headers) this.#gatherers = [new Gatherer(this.#writerOf(textTable(this.headers = names)))];
    if (names.length === this.headers.length && names.every((name, n) => name === this.headers![n])) return;
    throw new Failure(
      `Cannot add the columns ${show(names.join())} to a table of ${show(this.headers.join())}`,
      BAD_DATA,
    );
  }

  async #write(table: number, bytes: Uint8Array): Promise<void> {
    if (bytes.length > 0) await this.#outputs[table]!.write(bytes);
  }

  /** After a failure no table is ended. */
  async during(work: () => Promise<void>): Promise<void> {
    await work();
    if (this.#gatherers.length === 0) this.#useColumns(["column1"]);
    for (const [n, gatherer] of this.#gatherers.entries()) {
      for (const bytes of gatherer.end()) await this.#write(n, bytes);
    }
  }
}
