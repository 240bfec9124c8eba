// Keeps the fields of a CSV layout on their columns while the settings change what the header says.

import { planOf } from "../../src/layout/define.ts";
import { headingsOf, matchHeader } from "../../src/read/csv/header_match.ts";
import { type Change, type Draft, specOf } from "./draft.ts";
import { entriesOf } from "./entries.ts";
import { setKeys } from "./field_edits.ts";
import { renameField } from "./rename.ts";
import { type DataFile, sampleOf } from "./sample.ts";
import { type Fields, freeName, hasHeader, layoutOf, Refusal, type Spec, withKeys } from "./spec.ts";

function firstRow(data: DataFile, spec: Spec): readonly string[] | undefined {
  const bare = { fields: undefined, rules: undefined, defaults: undefined, skipLinesAfterHeader: undefined };
  return sampleOf(data, withKeys(spec, { ...bare, header: false }), 1).rows[0] as string[] | undefined;
}

/** The header's cells, or without a header those of the first row. */
function firstCells(data: DataFile, spec: Spec): readonly string[] | undefined {
  return sampleOf(data, spec, 1).headers ?? firstRow(data, spec);
}

/** One cell for each field, so that they can be matched in order. */
export function hasPlainColumns(spec: Spec): boolean {
  return spec.format === "csv" && !spec.records && !Array.isArray(spec.header) &&
    Object.values(spec.fields ?? {}).every((field) => !field.fields && !field.repeat);
}

/** The cell's text, if a field could be bound by it. */
function soleCell(cells: readonly string[], index: number): string | undefined {
  const text = cells[index];
  return text?.trim() && cells.indexOf(text) === cells.lastIndexOf(text) ? text : undefined;
}

/** By field, the index of its cell, if it has one. */
function cellsOfFields(spec: Spec, cells: readonly string[] = []): (number | undefined)[] {
  if (!hasHeader(spec)) return entriesOf(spec, "").map(({ start }) => start && start - 1);
  const layout = layoutOf(spec);
  if (!layout || !spec.fields) return [];
  const headings = headingsOf(planOf(layout).types[0]!);
  const { cellsByType: [found], misses } = matchHeader([headings], cells, true);
  const missing = new Set(misses.map(([heading]) => heading));
  return headings.map((heading, n) => missing.has(heading) ? undefined : found![n]);
}

/** A field for each column. Those of `spec` that have a column stay as they are. */
export function withHeaderFields(data: DataFile, spec: Spec, cells = firstCells(data, spec)): Spec {
  if (!cells) throw new Refusal("The file's first line cannot be read with these settings");
  const bound = cellsOfFields(spec, cells);
  const known = Object.entries(spec.fields ?? {});
  const taken: Fields = Object.assign(Object.create(null), spec.fields);
  const fields = cells.map((cell, n) => {
    if (bound.includes(n)) return known[bound.indexOf(n)]!;
    const isOwn = hasHeader(spec) && soleCell(cells, n) !== undefined;
    const name = isOwn && /\D/.test(cell) && !taken[cell] ? cell : freeName(taken, "column", n + 1);
    return [name, taken[name] = name === cell || !hasHeader(spec) ? {} : isOwn ? { header: cell } : { column: n + 1 }];
  });
  return { ...spec, fields: Object.fromEntries(fields) };
}

/** `next` is the draft's spec with another setting. Only fields that are still a guess are ever dropped. */
export function followingHeader({ spec, guessedFields }: Draft, next: Spec, data: DataFile | undefined): Change {
  if (!data || !next.fields || !hasPlainColumns(next)) return next;
  const before = firstCells(data, spec);
  // With fewer lines to skip, the reader would still find the old header, and take those above it for a title.
  const after = next.skipLines === spec.skipLines ? firstCells(data, next) : firstRow(data, next);
  if (!after) return next;
  const names = Object.keys(next.fields);
  const oldCells = cellsOfFields(spec, before);
  const wasBound = oldCells.length > 0 && !oldCells.includes(undefined);
  const keepsColumns = after.length === (wasBound && before ? before.length : names.length);
  if (guessedFields && (!keepsColumns || hasHeader(next) !== hasHeader(spec))) {
    const fields = hasHeader(next) || keepsColumns ? guessedFields : {};
    return { spec: withHeaderFields(data, { ...next, fields }, after), guessedFields };
  }
  if (!keepsColumns) return next;
  const newCells = cellsOfFields(next, after);
  const hadHeader = hasHeader(spec);
  const followed = names.reduce((spec, name, n) => {
    const cell = wasBound ? oldCells[n]! : n;
    if (hasHeader(next)) {
      return newCells[n] === undefined ? boundTo(spec, name, soleCell(after, cell), hadHeader) : spec;
    }
    return newCells.every((one, n) => one === oldCells[n])
      ? spec
      : setKeys({ spec, type: "" }, [name], { column: cell + 1 });
  }, next);
  return { spec: followed, guessedFields };
}

/** A field that is named as its column is renamed with it. Any other keeps its name. */
function boundTo(spec: Spec, name: string, header: string | undefined, hadHeader: boolean): Spec {
  if (header === undefined) return spec;
  const bound = setKeys({ spec, type: "" }, [name], { header: header === name ? undefined : header });
  try {
    const isNamedAsColumn = hadHeader && spec.fields![name]!.header === undefined;
    return isNamedAsColumn ? specOf(renameField(bound, { type: "", names: [name] }, header)) : bound;
  } catch (thrown) {
    if (thrown instanceof Refusal) return bound;
    throw thrown;
  }
}
