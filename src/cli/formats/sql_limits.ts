// The tables that a database cannot hold.

import type { ColumnType } from "../../tables/column_type.ts";
import { Failure } from "../failure.ts";
import { grouped } from "../terminal/screen.ts";
import { say } from "../terminal/status.ts";

const MOST_COLUMNS = { postgresql: 1600, sqlite: 2000 };
/** A row of PostgreSQL fits one page. */
const MOST_ROW_BYTES = 8160;
const ROW_HEADER_BYTES = 24;
/** What stays in the row of a longer text or decimal. */
const POINTER_BYTES = 18;
const BYTES: Partial<Record<ColumnType["kind"], number>> = { boolean: 1, date: 4 };
const ADVICE = '"read --to parquet" has no such limit';

export type SqlDialect = "postgresql" | "sqlite" | "duckdb" | undefined;

/** Without a dialect it only warns, since DuckDB takes any number. */
export function checkColumnCount(count: number, dialect: SqlDialect): void {
  const over = (["postgresql", "sqlite"] as const)
    .filter((name) => (dialect ?? name) === name && count > MOST_COLUMNS[name])
    .map((name) => `${name === "sqlite" ? "SQLite" : "PostgreSQL"} takes at most ${grouped(MOST_COLUMNS[name])}`);
  if (over.length === 0) return;
  const problem = `${grouped(count)} columns, but ${over.join(" and ")}; DuckDB or ${ADVICE}`;
  if (dialect) throw new Failure(`Cannot make a table of ${problem}`);
  say(`warning: the table has ${problem}`);
}

/** Each row is the columns that one record type fills. `width` is its field's, or Infinity. */
export function doubtRowSize(rows: { type: ColumnType; width: number }[][], count: number, dialect: SqlDialect): void {
  if ((dialect ?? "postgresql") !== "postgresql" || count > MOST_COLUMNS.postgresql) return;
  const sizes = rows.map((row) => row.reduce((sum, { type, width }) => sum + bytesOf(type, width), ROW_HEADER_BYTES));
  if (sizes.every((size) => size + count / 8 <= MOST_ROW_BYTES)) return;
  say(`warning: PostgreSQL refuses a row of over ${grouped(MOST_ROW_BYTES)} bytes, as a full one may be; ${ADVICE}`);
}

function bytesOf({ kind }: ColumnType, width: number): number {
  if (kind === "text") return Math.min(width + 1, POINTER_BYTES);
  return kind === "decimal" ? Math.min(5 + Math.ceil(width / 2), POINTER_BYTES) : BYTES[kind] ?? 8;
}
