// Gives each field of a target the column that it has in an upload.

import { Fault, together } from "../spec/fault.ts";
import type { CsvSpec } from "../spec/layout.ts";
import { recordError } from "../spec/messages.ts";
import { show, showChoices } from "../text/show.ts";
import type { Opened } from "./open.ts";
import { changeFields } from "./target.ts";

/** No header has this name, so the field reads as absent. */
const NO_COLUMN = { header: "\0", aliases: undefined, column: undefined };

/** Throws a RecordError with an issue for each field that needs a column and has none, or has several. */
export function placedSpec(opened: Opened): CsvSpec {
  const { head: { spec, headers }, target, columns } = opened;
  if (spec.header === false && !target.schema && !target.options.mapping) return spec;
  const faults = [...columns].flatMap(([path, cells]) => columnFault(opened, path, cells) ?? []);
  if (faults.length > 0) {
    const line = (spec.skipLines ?? 0) + 1;
    throw recordError("parse", faults.reduce(together), ({ position }) => ({
      line,
      ...position !== undefined && { cell: position + 1 },
    }));
  }
  const fields = changeFields(target.spec.fields!, (field, path) => {
    const cells = columns.get(path);
    return { ...field, ...cells && (cells.length > 0 ? { column: cells[0]! + 1 } : NO_COLUMN) };
  });
  // Numbers stand for the names of a file that has none.
  return { ...spec, fields, ...spec.header === false && { header: headers.map((_, cell) => `${cell + 1}`) } };
}

function columnFault({ head: { headers }, target, columns }: Opened, path: string, cells: number[]): Fault | undefined {
  const { slot } = target.leaves.get(path)!;
  const { mapping = {} } = target.options;
  const given = Object.hasOwn(mapping, path) ? mapping[path] ?? undefined : undefined;
  // A file with none of the columns is the wrong file, whatever may be absent.
  const mayLack = slot.field!.mayBeAbsent && given === undefined && [...columns.values()].some(({ length }) => length);
  if (cells.length === 1 || (cells.length === 0 && mayLack)) return undefined;
  const fault = cells.length > 1
    ? new Fault(
      "repeated-column",
      `found columns ${showChoices(cells.map((cell) => cell + 1), "and")} for it`,
      cells[1],
    )
    : new Fault(
      "missing-column",
      `found no column ${show(given ?? slot.header ?? path)} in the header: it has only ${showChoices(headers, "and")}`,
    );
  fault.header = cells.length > 1 ? headers[cells[1]!] : typeof given === "string" ? given : slot.header ?? path;
  return fault.advise('"mapping" says which column holds it', { [`mapping.${path}`]: undefined }).within(path);
}
