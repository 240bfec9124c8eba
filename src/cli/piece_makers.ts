// From batches to pieces of finished output, for each kind of output.

import type { Converter } from "../fast/convert/converter.ts";
import type { Plan } from "../layout/plan.ts";
import { extraColumn, type Headers, type ReadRequest } from "../print/output_format.ts";
import type { TypedRow } from "../print/table.ts";
import type { Batch } from "../read/batch.ts";
import type { RecordError } from "../spec/errors.ts";
import { KEPT, type Values } from "../structure/record_type.ts";
import { GroupCounter } from "../tables/group_counter.ts";
import { joinBytes } from "../tables/join_bytes.ts";
import { placeColumns, tablesOf, type TableWriter } from "../tables/table.ts";
import { reportAll, Tabulator } from "../tables/tabulator.ts";
import type { TableOutput, TextOutput } from "./formats/catalog.ts";

export interface Piece {
  /** Valid until the next piece is asked for. */
  bytes: Uint8Array;
  /** The rows that were taken for it. A table holds them back until it has enough. */
  rowCount: number;
  headers: Headers;
  /** For Arrow and Parquet. */
  tables?: TablePiece | undefined;
  /** Under `sortsTypes`, in place of the bytes: the rows of each table. They never pass between threads. */
  sorted?: { rows: unknown[]; lines: number[] }[];
}

export interface TablePiece {
  /** The record batches or row groups that follow each other in the bytes. */
  parts: { table: number; size: number; outline: unknown }[];
  /** For CSV without fields. */
  textColumns: string[] | undefined;
}

/** How many rows to pass over and then to give, and who hears of one that the output cannot hold. */
interface Wanted {
  skip: number;
  limit: number;
  onError: ((error: RecordError) => unknown) | undefined;
}

type Made = [piece: Piece, skipped: number];

export interface PieceMaker {
  /** Call before each source. */
  begin(): { tracksGroups?: boolean; converter?: Converter | undefined };
  make(batch: Batch, headers: Headers, wanted: Wanted): Promise<Made> | Made;
  /** After a source, which may have had a header and no rows. */
  last?(headers: Headers): Piece;
  /** What has been held back. */
  rest?(): Piece;
}

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export function textMaker(request: ReadRequest, to: TextOutput): PieceMaker {
  const prepare = () => {
    const format = to.formatOf(request);
    return { format, converter: format.converter?.(), firstHeaders: request.firstHeaders };
  };
  let printing = prepare();

  function print(rows: unknown[], headers: Headers): Uint8Array {
    const { format, converter } = printing;
    if (!converter) return format.rows(rows, headers);
    // Refuses a header that the output cannot take.
    format.rows([], headers);
    return converter.bytesOf(rows, (others) => format.rows(others, headers));
  }
  return {
    begin: () => printing = printing.firstHeaders === request.firstHeaders ? printing : prepare(),
    make(batch, headers, { skip, limit }) {
      if (skip > 0) print(batch.rows.slice(0, skip), headers);
      const rows = skip > 0 || batch.length > limit ? batch.rows.slice(skip, skip + limit) : batch.rows;
      return [{ bytes: print(rows, headers), rowCount: rows.length, headers }, Math.min(skip, batch.length)];
    },
  };
}

export function sortingMaker(request: ReadRequest, plan: Plan): PieceMaker {
  const tables = tablesOf(plan, request);
  const byType = new Map(tables.map((table, index) => [table.name, { ...table, index, places: placeColumns(table) }]));
  const counter = new GroupCounter();

  function flat(record: Values, { places, groups }: { places: string[]; groups: string[] }, line: number): Values {
    const place: Values = { [places[0]!]: line };
    for (const [n, group] of groups.entries()) place[places[n + 1]!] = counter.numberOf(group);
    const row = { ...place, ...record };
    if (KEPT in row) delete row[KEPT];
    return row;
  }
  return {
    begin: () => ({ tracksGroups: tables.some(({ groups }) => groups.length > 0) }),
    make(batch, headers, { limit }) {
      const sorted = Array.from(
        { length: tables.length || 1 },
        () => ({ rows: [] as unknown[], lines: [] as number[] }),
      );
      let rowCount = 0;
      for (let n = 0; n < batch.length && rowCount < limit; n++) {
        const row = batch.rows[n] as TypedRow;
        counter.enter(batch, n);
        const table = plan.tagged ? byType.get(row.type) : undefined;
        if (plan.tagged && !table) continue;
        const { rows, lines } = sorted[table?.index ?? 0]!;
        rows.push(table ? flat(row.record, table, batch.line(n)) : row);
        lines.push(batch.line(n));
        rowCount++;
      }
      return [{ bytes: NO_BYTES, rowCount, headers, sorted }, 0];
    },
  };
}

export async function tableMaker(request: ReadRequest, plan: Plan, to: TableOutput): Promise<PieceMaker> {
  const writerOf = await to.loadWriter(false);
  const tabulator = new Tabulator(plan, request);
  const writers: TableWriter[] = [];

  function pieceOf(rowCount: number, headers: Headers, isEnd = false): Piece {
    const all: Uint8Array[] = [];
    const parts: TablePiece["parts"] = [];
    for (const [table, rows] of tabulator.due(isEnd)) {
      const { bytes, outline } = (writers[table] ??= writerOf(tabulator.tables[table]!)).encode(rows);
      parts.push({ table, size: bytes.length, outline });
      all.push(bytes);
    }
    const textColumns = plan.types.length > 0 ? undefined : tabulator.tables[0]?.columns.map(({ name }) => name);
    return {
      bytes: all.length > 1 ? joinBytes(all) : all[0] ?? NO_BYTES,
      rowCount,
      headers,
      tables: { parts, textColumns },
    };
  }
  return {
    begin() {
      if (request.firstHeaders) tabulator.learn(request.firstHeaders);
      return tabulator;
    },
    async make(batch, headers, { skip, limit, onError }) {
      const extra = !request.select && headers?.find((name) => request.firstHeaders?.includes(name) === false);
      if (extra) throw extraColumn(extra);
      tabulator.learn(headers, batch.rows[0]);
      const { taken, errors, skipped } = tabulator.take(batch, { skip, limit, stops: !onError });
      await reportAll(errors, onError);
      return [pieceOf(taken, headers), skipped];
    },
    last(headers) {
      tabulator.learn(headers);
      return pieceOf(0, headers);
    },
    rest: () => pieceOf(0, undefined, true),
  };
}
