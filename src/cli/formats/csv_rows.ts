// The rows that `write` takes from CSV. The input is read with a layout derived from the one to be
// written, so cells get that layout's types and the spellings that any CSV layout accepts.

import { type Fields, type FieldSpec, type LayoutSpec, read } from "../../../mod.ts";
import { valueAt } from "../../structure/record_type.ts";
import { showChoices } from "../../text/show.ts";
import { layoutOf } from "../any_layout.ts";
import { type Leaf, type Table, tableOf, type TypedRow } from "./table.ts";
import { BAD_DATA, Failure } from "../failure.ts";
import { type InputRow, type Intake, sayLeftOut } from "./json_rows.ts";

export async function* csvRows({ chunks, spec, encoding, options }: Intake): AsyncGenerator<InputRow> {
  const base = { format: "csv", ...encoding && { encoding } } as const;
  const table = tableOf(spec);
  let from: LayoutSpec = spec.format === "csv" && spec.header === false ? { ...base, header: false } : base;
  if (table) {
    const peek = await peekHeaders(chunks, base);
    chunks = peek.chunks;
    if (!peek.headers) return;
    from = { ...base, ...typedColumns(spec, table, peek.headers) };
  }
  const reader = read(chunks, layoutOf(from), options);
  for await (const cells of reader) {
    let row = cells;
    if (spec.fields) row = nested(spec.fields, cells, spec);
    else if (spec.records) {
      const { type, record } = cells as TypedRow;
      row = { type, record: nested(spec.records[type]!.fields, record, spec) };
    }
    yield { row, line: reader.line, text: reader.text };
  }
}

/** The header, and the input from its start again. */
async function peekHeaders(chunks: AsyncIterable<Uint8Array>, base: LayoutSpec) {
  const rest = chunks[Symbol.asyncIterator]();
  const seen: Uint8Array[] = [];
  async function* pull(keep: boolean): AsyncGenerator<Uint8Array> {
    if (!keep) yield* seen.splice(0);
    for (let next = await rest.next(); !next.done; next = await rest.next()) {
      if (keep) seen.push(next.value);
      yield next.value;
    }
  }
  const reader = read(pull(true), layoutOf({ ...base, duplicateHeaders: "rename" } as LayoutSpec), { onError() {} });
  for await (const _ of reader) break;
  return { headers: reader.headers, chunks: pull(false) };
}

/** The keys that read the columns which the file has. The writer fills in or refuses the others. */
function typedColumns(spec: LayoutSpec, { typeColumn, columns, leaves }: Table, headers: readonly string[]): object {
  const folded = (name: string) => name.trim().normalize().toLowerCase();
  const present = new Set(headers.map(folded));
  const known = new Set([...columns, typeColumn ?? "", ""].map(folded));
  const expected = typeColumn ? [typeColumn] : columns;
  if (!expected.some((name) => present.has(folded(name)))) {
    const problem = `expected a header with ${showChoices(expected)}, found ${showChoices(headers, "and")}`;
    throw new Failure(`Cannot read the CSV input: ${problem}`, BAD_DATA);
  }
  sayLeftOut(headers.filter((name) => !known.has(folded(name))));

  const fieldsOf = (all: Leaf[]) =>
    Object.fromEntries(
      all.filter(({ name }) => present.has(folded(name))).map(({ name, spec: field }) => {
        return [name, cellField({ ...spec.defaults, ...field } as Record<string, unknown>)];
      }),
    );
  if (!typeColumn) return { fields: fieldsOf(leaves.get("")!) };
  const records = [...leaves].map(([type, all]) => {
    return [type, { match: [{ field: typeColumn, equals: type }], fields: { [typeColumn]: {}, ...fieldsOf(all) } }];
  });
  return { header: true, records: Object.fromEntries(records) };
}

function cellField({ type = "string", trim, as, timeZone, disambiguation, endOfDay }: Record<string, unknown>): object {
  if (type === "string") return { optional: true, ...trim !== undefined && { trim } };
  // The layout that is written says whether it takes an infinity.
  if (type === "float") return { type, optional: true, nonFinite: true };
  if (type === "time" && endOfDay) return { type, optional: true, endOfDay };
  if (type !== "datetime") return { type, optional: true };
  if (as === "epoch") return { type: "float", optional: true };
  const zone = Object.entries({ timeZone, disambiguation }).filter(([, value]) => value !== undefined);
  return { type, optional: true, as: "string", ...Object.fromEntries(zone) };
}

/** The record whose values `cells` holds by their paths. */
function nested(fields: Fields, cells: unknown, spec: LayoutSpec): Record<string, unknown> {
  let filled = 0;

  function group(fields: Fields, prefix: string, outer: unknown[]): Record<string, unknown> {
    const record: Record<string, unknown> = Object.create(null);
    const scopes = [record, ...outer];
    for (const [key, field] of Object.entries(fields)) {
      const value = field.repeat === undefined ? item(field, prefix + key, scopes) : list(field, prefix + key, scopes);
      if (value !== undefined) record[key] = value;
    }
    return record;
  }

  /** Under `repeatFrom`, blank items past the count are not there. */
  function list(field: FieldSpec, path: string, scopes: unknown[]): unknown[] {
    const steps = field.repeatFrom?.split(".");
    const counts = steps ? scopes.map((scope) => valueAt(scope, steps)) : [field.repeat];
    let length = Number(counts.find((count) => count !== undefined) ?? 0);
    return Array.from({ length: field.repeat! }, (_, index) => {
      const before = filled;
      const value = item(field, `${path}_${index + 1}`, scopes);
      if (filled > before) length = Math.max(length, index + 1);
      return value;
    }).slice(0, Math.max(length, 0));
  }

  function item(field: FieldSpec, path: string, scopes: unknown[]): unknown {
    if (field.fields) return group(field.fields, `${path}.`, scopes);
    if (!Object.hasOwn(cells as object, path)) return undefined;
    const value = valueAt(cells, [path]);
    if (value !== null) return filled++, value;
    const { type = "string", optional, nulls } = { ...spec.defaults, ...field };
    if ("total" in field || "sequence" in field) return undefined;
    return optional || nulls?.length ? null : type === "string" ? "" : undefined;
  }
  return group(fields, "", []);
}
