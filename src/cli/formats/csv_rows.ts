// The rows that `write` takes from CSV. The input is read with a layout derived from the one to be
// written, so cells get that layout's types and the spellings that any CSV layout accepts.

import type { LayoutSpec } from "../../../mod.ts";
import { type Member, membersOf, pathOfItem } from "../../layout/members.ts";
import { layoutOf } from "../../print/any_layout.ts";
import { type FlatColumn, type FlatTable, tableOf, type TypedRow } from "../../print/table.ts";
import { valueAt } from "../../structure/record_type.ts";
import { showChoices } from "../../text/show.ts";
import type { Field } from "../../values/field.ts";
import { BAD_DATA, Failure } from "../failure.ts";
import { type Contents, flatContents } from "../files/contents.ts";
import { type ColumnNames, findColumns, folded } from "./csv_columns.ts";
import type { InputRow, Intake } from "./json_rows.ts";
import { isSlipFor, misspelling, sayLeftOut } from "./unknown_names.ts";

/** With a `workbook`, the rows are those of its sheet. */
export async function* csvRows(intake: Intake, workbook?: Pick<Contents, "feed">): AsyncGenerator<InputRow> {
  const { plan, encoding, options } = intake;
  const base = { format: "csv", ...encoding && { encoding } } as const;
  const table = tableOf(plan);
  let from: LayoutSpec = plan.format === "csv" && plan.header === false ? { ...base, header: false } : base;
  const { first, again } = workbook ? { first: workbook, again: workbook } : readTwice(intake.chunks);
  let columns: InputRow["columns"];
  if (table) {
    const headers = await headersOf(first, base);
    if (!headers) return;
    const names = findColumns(plan, table, headers);
    from = { ...base, ...typedColumns(intake, table, headers, names) };
    columns = new Map(
      [...names].map(([leaf, header]) => [pathOfItem(leaf), { header, cell: headers.indexOf(header) + 1 }]),
    );
  }
  const feed = again.feed(layoutOf(from), { ...options, onWarning() {} });
  const members = new Map(plan.types.map((type) => [type.name, membersOf(type)]));
  try {
    for (let batch; (batch = await feed.next());) {
      for (let n = 0; n < batch.length; n++) {
        let row = batch.rows[n];
        if (plan.tagged) {
          const { type, record } = row as TypedRow;
          row = { type, record: nested(members.get(type)!, record) };
        } else if (table) row = nested(members.get(undefined)!, row);
        yield { row, line: batch.line(n), text: batch.text(n), columns };
      }
    }
  } finally {
    await feed.close();
  }
}

/** What the first reading takes is kept for the second. */
function readTwice(chunks: AsyncIterable<Uint8Array>): Record<"first" | "again", Pick<Contents, "feed">> {
  const rest = chunks[Symbol.asyncIterator]();
  const seen: Uint8Array[] = [];
  async function* pull(keep: boolean): AsyncGenerator<Uint8Array> {
    if (!keep) yield* seen.splice(0);
    for (let next = await rest.next(); !next.done; next = await rest.next()) {
      if (keep) seen.push(next.value);
      yield next.value;
    }
  }
  return { first: flatContents(pull(true)), again: flatContents(pull(false)) };
}

async function headersOf(contents: Pick<Contents, "feed">, base: LayoutSpec): Promise<readonly string[] | undefined> {
  const layout = layoutOf({ ...base, duplicateHeaders: "rename" } as LayoutSpec);
  const feed = contents.feed(layout, { onError() {}, onWarning() {} });
  await feed.next();
  await feed.close();
  return feed.decoder.status.headers;
}

/** The keys that read the columns which the file has. The writer fills in or refuses the others. */
function typedColumns(
  { refusesSlips, ignored = [] }: Intake,
  table: FlatTable,
  headers: readonly string[],
  columns: ColumnNames,
): object {
  const { typeColumn, leaves } = table;
  const refusal = (problem: string) => new Failure(`Cannot read the CSV input: ${problem}`, BAD_DATA);
  if (typeColumn ? !headers.map(folded).includes(typeColumn) : columns.size === 0) {
    const expected = showChoices(typeColumn ? [typeColumn] : table.columns);
    throw refusal(`expected a header with ${expected}, found ${showChoices(headers, "and")}`);
  }
  const known = new Set([...columns.values(), ...ignored, typeColumn ?? "", ""].map(folded));
  const unknown = headers.filter((name) => !known.has(folded(name)));
  for (const leaf of refusesSlips ? [...leaves.values()].flat().filter((leaf) => !columns.has(leaf)) : []) {
    const names = [leaf.name, leaf.slot.header ?? [], leaf.slot.aliases].flat();
    const slip = unknown.find((header) => names.some((name) => isSlipFor(header, name)));
    if (slip !== undefined) throw refusal(misspelling(slip, leaf.name));
  }
  sayLeftOut(unknown);

  const fieldsOf = (all: FlatColumn[]) =>
    Object.fromEntries(
      all.filter((leaf) => columns.has(leaf))
        .map((leaf) => [leaf.name, { ...cellField(leaf.slot.field!), optional: true, header: columns.get(leaf) }]),
    );
  if (!typeColumn) return { fields: fieldsOf(leaves.get("")!) };
  const records = [...leaves].map(([type, all]) => {
    return [type, { match: [{ field: typeColumn, equals: type }], fields: { [typeColumn]: {}, ...fieldsOf(all) } }];
  });
  return { header: true, records: Object.fromEntries(records) };
}

function cellField({ type, trimStart, trimEnd, as, zone, disambiguation, endOfDay }: Field): object {
  if (type === "string") return trimStart && trimEnd ? {} : { trim: trimStart ? "start" : trimEnd ? "end" : "none" };
  // The layout that is written says whether it takes an infinity.
  if (type === "float") return { type, nonFinite: true };
  if (type === "time" && endOfDay) return { type, endOfDay };
  if (type !== "datetime") return { type };
  if (as === "local") return { type, as };
  return as === "epoch" ? { type: "float" } : { type, as: "string", timeZone: zone.name, disambiguation };
}

/** The record whose values `cells` holds by their paths. */
function nested(members: readonly Member[], cells: unknown): Record<string, unknown> {
  let filled = 0;

  function group(members: readonly Member[], prefix: string, outer: unknown[]): Record<string, unknown> {
    const record: Record<string, unknown> = Object.create(null);
    const scopes = [record, ...outer];
    for (const member of members) {
      const { name, repeat } = member.slot;
      const value = (repeat === undefined ? item : list)(member, prefix + name, scopes);
      if (value !== undefined) record[name] = value;
    }
    return record;
  }

  /** Under `repeatFrom`, blank items past the count are not there. */
  function list(member: Member, path: string, scopes: unknown[]): unknown[] {
    const { count, repeat } = member.slot;
    let length = Number(count ? "up" in count && (valueAt(scopes[count.up], count.names) ?? 0) : repeat);
    return Array.from({ length: repeat! }, (_, index) => {
      const before = filled;
      const value = item(member, `${path}_${index + 1}`, scopes);
      if (filled > before) length = Math.max(length, index + 1);
      return value;
    }).slice(0, Math.max(length, 0));
  }

  function item({ slot: { field, total, sequence }, members }: Member, path: string, scopes: unknown[]): unknown {
    if (members) return group(members, `${path}.`, scopes);
    if (!Object.hasOwn(cells as object, path)) return undefined;
    const value = valueAt(cells, [path]);
    if (value !== null) return filled++, value;
    if (total ?? sequence) return undefined;
    return field!.optional || field!.nulls.length > 0 ? null : field!.type === "string" ? "" : undefined;
  }
  return group(members, "", []);
}
