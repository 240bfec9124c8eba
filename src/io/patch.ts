import { csvPatcher } from "../write/csv/patch.ts";
import { encodeOrRefuse } from "../write/encoder.ts";
import { applyChanges } from "../write/patch.ts";
import { fixedPatcher } from "../write/fixed/patch.ts";
import { planOf } from "../layout/define.ts";
import type { Plan } from "../layout/plan.ts";
import { asFault, Fault, recordError } from "../spec/errors.ts";
import type { Layout } from "../spec/layout.ts";
import { UNMAPPED } from "../text/code_pages.ts";
import { utf8 } from "../text/encoding.ts";
import { show } from "../text/show.ts";

/**
 * Some of the fields of a row, or of any of its record types. Nested objects and arrays may be partial too.
 *
 * @typeParam Input The rows that a layout writes.
 */
export type Changes<Input> = Input extends { type: string; record: infer Fields } ? Changes<Fields>
  : Input extends Date ? Input
  : Input extends readonly (infer Item)[] ? readonly (Changes<Item> | undefined)[]
  : Input extends object ? { [Name in keyof Input]?: Changes<Input[Name]> }
  : Input;

/** Options of {@linkcode patch}. */
export interface PatchOptions {
  /** CSV: the file's header, as a reader's `headers` gives it. Default: the fields in the layout's order. */
  readonly headers?: readonly string[] | undefined;
}

/**
 * Replaces some fields of one record and keeps every other character, a line end included. Totals that the
 * change touches are not brought up to date.
 *
 * @typeParam Line Text, or bytes in the layout's encoding.
 * @typeParam Input The rows that the layout writes.
 * @param line One record. A layout with binary fields needs bytes.
 * @param layout A layout with `fields` or `records`.
 * @param changes The new values.
 * @param options See {@linkcode PatchOptions}.
 * @returns The changed record.
 * @throws {RecordError} For a value that would not read back, or that would change the record's type.
 *
 * @example Changing one field
 * ```ts
 * import { defineLayout, patch } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * const layout = defineLayout({ format: "fixed", length: 12, fields: { count: { start: 5, width: 3, type: "int" } } });
 * assertEquals(patch("bolt  7 note", layout, { count: 12 }), "bolt 12 note");
 * ```
 */
export function patch<Line extends string | Uint8Array, Input>(
  line: Line,
  layout: Layout<unknown, Input>,
  changes: NoInfer<Changes<Input>>,
  options: PatchOptions = {},
): Line extends string ? string : Uint8Array {
  const plan = planOf(layout);
  const isBinary = plan.format === "fixed" && plan.binary;
  if (plan.types.length === 0) throw new TypeError('Cannot patch with a layout that has no "fields" or "records"');
  if (!(line instanceof Uint8Array) && (isBinary || typeof line !== "string")) {
    throw new TypeError(`Cannot patch ${show(line)}: pass the record as ${isBinary ? "" : "text or "}bytes`);
  }
  const encoding = plan.encoding ?? utf8();
  const { decode } = encoding;
  try {
    let patched: string | Uint8Array;
    if (typeof line === "string") patched = patchText(line, plan, changes, options);
    else if (plan.format === "fixed" && (isBinary || !plan.hasLines)) {
      patched = applyChanges(plan, fixedPatcher(plan, line), changes);
    } else {
      if (decode(line).includes(UNMAPPED)) throw new Fault("encoding", 'found invalid bytes; see "encoding"');
      patched = encodeOrRefuse(patchText(decode(line), plan, changes, options), encoding);
    }
    return patched as Line extends string ? string : Uint8Array;
  } catch (caught) {
    const fault = asFault(caught);
    const text = typeof line === "string" ? line : decode(line);
    throw recordError("patch", fault, { words: "in the line", line: 1, column: (fault.position ?? 0) + 1, text });
  }
}

function patchText(line: string, plan: Plan, changes: unknown, { headers }: PatchOptions): string {
  const ends = !plan.hasLines ? [] : plan.eol === undefined ? ["\r\n", "\n", "\r"] : [plan.eol];
  const lineEnd = ends.find((end) => line.endsWith(end)) ?? "";
  const text = line.slice(0, line.length - lineEnd.length);
  const encoding = plan.encoding ?? utf8();
  const bytes = encodeOrRefuse(text, encoding);
  if (plan.format === "fixed" && ends.some((end) => text.includes(end))) {
    throw new Fault("length", "expected one line, found several");
  }
  if (plan.format === "fixed" && plan.tabStops && text.includes("\t")) {
    throw new Fault("value", "found a tab, which stands for positions that cannot be changed one by one");
  }
  const patcher = plan.format === "fixed" ? fixedPatcher(plan, bytes) : csvPatcher(plan, text, headers);
  return encoding.decode(applyChanges(plan, patcher, changes)) + lineEnd;
}
