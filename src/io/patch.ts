import { planOf } from "../layout/define.ts";
import type { Plan } from "../layout/plan.ts";
import { asFault, Fault } from "../spec/fault.ts";
import type { Layout } from "../spec/layout.ts";
import type { LayoutArgument, TypesOf } from "../spec/layout_like.ts";
import { recordError } from "../spec/messages.ts";
import type { WriteOptions } from "../spec/options.ts";
import { detect } from "../text/detect.ts";
import { type Encoding, utf8, withNewLineAsLineFeed } from "../text/encoding.ts";
import { show } from "../text/show.ts";
import { csvPatcher } from "../write/csv/patch.ts";
import { encodeOrRefuse } from "../write/encode_text.ts";
import { fixedPatcher } from "../write/fixed/patch.ts";
import { Output } from "../write/output.ts";
import { applyChanges } from "../write/patch.ts";
import { checkRecordSizes } from "../write/size.ts";
import { readAlone } from "./read_alone.ts";
import { warnOfLayout } from "./warnings.ts";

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
export interface PatchOptions extends Pick<WriteOptions, "onWarning"> {
  /** CSV: the file's header, as a reader's `headers` gives it. Default: the fields in the layout's order. */
  readonly headers?: readonly string[] | undefined;
}

/**
 * Replaces some fields of one record and keeps every other byte, a line end included. Totals that the
 * change touches are not brought up to date.
 *
 * The line is cut as `read` cuts it, but the values of the other fields are not checked. Only ISO-2022-JP is encoded
 * again. A change is refused if it would change the record's type or hide the line from a reader. A number keeps the
 * decimal mark of the cell that it replaces; where the line leaves that or the delimiter unclear, it is an error.
 *
 * @typeParam Line Text, or bytes in the layout's encoding.
 * @typeParam Input The rows that the layout writes.
 * @typeParam Given The plain spec, if one is given in place of a layout.
 * @param line One record. A layout with binary fields needs bytes.
 * @param layout A layout with `fields` or `records`.
 * @param changes The new values.
 * @param options See {@linkcode PatchOptions}.
 * @returns The changed record.
 * @throws {RecordError} For a line that `read` refuses, and for a change that would not read back.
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
export function patch<Line extends string | Uint8Array, Input = object, const Given = unknown>(
  line: Line,
  layout: LayoutArgument<Layout<unknown, Input>, Given>,
  changes: NoInfer<Changes<TypesOf<Given, Input>["input"]>>,
  options: PatchOptions = {},
): Line extends string ? string : Uint8Array {
  const plan = planOf(layout);
  const isBinary = plan.format === "fixed" && plan.binary;
  if (plan.types.length === 0) throw new TypeError('Cannot patch with a layout that has no "fields" or "records"');
  if (plan.format === "csv" && plan.hasParts) {
    throw new TypeError(
      'Cannot patch with a "terminator", a "continuation" or a "width" of "rest": read and write the row',
    );
  }
  if (!(line instanceof Uint8Array) && (isBinary || typeof line !== "string")) {
    throw new TypeError(`Cannot patch ${show(line)}: pass the record as ${isBinary ? "" : "text or "}bytes`);
  }
  warnOfLayout(plan, layout, options.onWarning);
  const encoding = plan.encoding ?? utf8();
  try {
    checkRecordSizes(plan);
    const change = (bytes: Uint8Array, encoding: Encoding) => {
      const own = { ...plan, encoding };
      const patcher = own.format === "fixed" ? fixedPatcher(own, bytes) : csvPatcher(own, bytes, options.headers);
      return applyChanges(patcher, bytes, changes, readAlone);
    };
    let patched: string | Uint8Array;
    if (typeof line === "string") {
      const mark = plan.hasLines && line.startsWith("\ufeff") ? "\ufeff" : "";
      const end = line.length - lineEndOf(line, plan).length;
      const bytes = change(encodeOrRefuse(line.slice(mark.length, end), encoding), encoding);
      patched = mark + encoding.decode(bytes) + line.slice(end);
    } else patched = isBinary || !plan.hasLines ? change(line, encoding) : patchLine(line, plan, change);
    return patched as Line extends string ? string : Uint8Array;
  } catch (caught) {
    const fault = asFault(caught);
    const text = typeof line === "string" ? line : encoding.decode(line);
    throw recordError(
      "patch",
      fault,
      ({ position = 0 }) => ({ words: "in the line", line: 1, column: position + 1, text }),
    );
  }
}

/** Changes what stands between a byte-order mark and the line end. Throws a Fault. */
function patchLine(line: Uint8Array, plan: Plan, change: (bytes: Uint8Array, as: Encoding) => Uint8Array): Uint8Array {
  const { encoding, markLength, foreign } = detect(line, true, plan.encoding)!;
  if (foreign) throw new Fault("encoding", ["text", foreign]);
  if (encoding.kind === "utf-16" && plan.format === "fixed" && plan.unit === "byte") {
    throw new Fault("encoding", 'found UTF-16 text, where "unit": "byte" means nothing');
  }
  const text = (encoding.ebcdic ? withNewLineAsLineFeed(encoding) : encoding).decode(line);
  const end = line.length - encodeOrRefuse(lineEndOf(text, plan), encoding).length;
  const output = new Output();
  output.append(line.subarray(0, markLength));
  output.append(change(line.subarray(markLength, end), encoding));
  output.append(line.subarray(end));
  return output.take();
}

/** With the Ctrl-Z that may end a file. */
function lineEndOf(text: string, { hasLines, eol }: Plan): string {
  if (!hasLines) return "";
  let end = text.length;
  while (text[end - 1] === "\x1a") end--;
  const lineEnd = (eol === undefined ? ["\r\n", "\n", "\r"] : [eol]).find((one) => text.endsWith(one, end)) ?? "";
  return text.slice(end - lineEnd.length);
}
