import { suggestColumns } from "./mapping.ts";
import { fileOf, open } from "./open.ts";
import { targetOf } from "./target.ts";
import type { ImportField, ImportOptions, ImportTarget, Mapping, Upload } from "./types.ts";

/**
 * What {@linkcode inspect} found.
 *
 * @typeParam Field The names of the target's fields.
 */
export interface Inspection<Field extends string = string> {
  /** The header's cells as they were typed, empty and repeated ones too. */
  headers: string[];
  /** The first ten rows below it, as text. */
  rows: string[][];
  /** The fields that have a column of their name. A column is its header, or its number where that is not its own. */
  mapping: Mapping<Field>;
  /** For other fields, a column that resembles them. None is applied unless it is put in the mapping. */
  suggestions: Mapping<Field>;
  /** The required fields that are not in `mapping`. */
  missing: Field[];
}

/**
 * Looks at an upload before it is imported. Of CSV it reads only the first MiB.
 *
 * Of CSV, only the first MiB is read.
 *
 * @typeParam Target The schema's or the layout's type.
 * @param file CSV in any dialect and encoding, or an xlsx workbook.
 * @param target A schema with a Standard JSON Schema, or a CSV layout. Without one, nothing is mapped.
 * @param options Those of `importRows`, such as `sheet` or `encoding`.
 * @returns The headers, the first rows, and which column each field would get.
 * @throws {RecordError} If the file is empty, or neither text nor a workbook.
 *
 * @example A header that only resembles its field
 * ```ts
 * import { inspect } from "@flatrec/flatrec/import";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const file = new Blob(["First Name,Email address\nAda,ada@example.com\n"]);
 * const { mapping, suggestions, missing } = await inspect(file, z.object({ firstName: z.string(), email: z.email() }));
 *
 * assertEquals([mapping, suggestions, missing], [{ firstName: "First Name" }, { email: "Email address" }, ["email"]]);
 * ```
 */
export async function inspect<const Target extends ImportTarget = ImportTarget>(
  file: Upload,
  target?: Target,
  options: ImportOptions<NoInfer<ImportField<Target>>> = {},
): Promise<Inspection<ImportField<Target>>> {
  const given = targetOf(target ?? { format: "csv" }, options as ImportOptions);
  const { head: { headers, rows, warnings }, target: found, columns } = await open(fileOf(file), given, false);
  for (const warning of warnings) await options.onWarning?.(warning);
  if (!target) return { headers, rows, mapping: {}, suggestions: {}, missing: [] };

  const isOwn = (name: string) => name !== "" && headers.indexOf(name) === headers.lastIndexOf(name);
  const asMapping = (cells: Iterable<readonly [string, number]>) =>
    Object.fromEntries([...cells].map(([path, cell]) => [path, isOwn(headers[cell]!) ? headers[cell] : cell + 1]));
  const mapped = new Map([...columns].flatMap(([path, cells]) => cells.length === 1 ? [[path, cells[0]!]] : []));
  return {
    headers,
    rows,
    mapping: asMapping(mapped),
    suggestions: asMapping(suggestColumns(found, headers, columns)),
    missing: [...found.leaves].flatMap(([path, { slot }]) => mapped.has(path) || slot.field!.mayBeAbsent ? [] : path),
  } as Inspection<ImportField<Target>>;
}
