import type { FixedPlan } from "../../layout/plan.ts";
import { hasRules } from "../../structure/checker.ts";
import { KEPT, type RecordType, someSlot, type Values } from "../../structure/record_type.ts";
import { OTHER, SPACE } from "../../text/codes.ts";
import { encodeOrRefuse, type FastWriter } from "../../write/encoder.ts";
import type { FixedEncoder } from "../../write/fixed/encoder.ts";
import { FastRecordWriter } from "./fixed_record.ts";

/** By type index; null where only the table path can write it. Kept with the layout, so a second file starts warm. */
const recordWriters = new WeakMap<FixedPlan, (FastRecordWriter | null | undefined)[]>();

export function fastFixedWriter({ plan, options, output, encoding, eol, lineCheck }: FixedEncoder): FastWriter {
  const { types, tagged, framing, hasLines, comment } = plan;
  const writers = recordWriters.get(plan) ?? [];
  recordWriters.set(plan, writers);
  const lineEnd = encodeOrRefuse(hasLines ? eol : "", encoding);
  const jit = options.jit !== false;
  const needsNoPreparing = !tagged && !hasRules(plan) && !plan.refusedCharacters && !plan.trimLines &&
    !plan.lengthFrom &&
    framing !== "rdw" && /^[\r\n]+$/.test(eol) &&
    !lineCheck.isNeeded && !someSlot(types[0]!, (slot) => slot.encode ?? slot.decode);

  function record(type: RecordType, values: unknown): boolean {
    if (plan.keepBytes && (values as Values | undefined)?.[KEPT] !== undefined) return false;
    if (writers[type.index] === undefined) writers[type.index] = FastRecordWriter.create(plan, type);
    return writers[type.index]?.write(values, output, lineEnd.length, jit) ?? false;
  }

  /** The line is not blank, and does not begin as a comment or a byte-order mark does. */
  function isSurelyData(bytes: Uint8Array, start: number, end: number): boolean {
    if (bytes[start] === 0xef && bytes[start + 1] === 0xbb) return false;
    if (bytes[start] === 0x84 && bytes[start + 1] === 0x31) return false;
    for (let at = start; at < end; at++) {
      const code = encoding.ebcdic ? encoding.page.charCodeAt(bytes[at]!) : bytes[at]!;
      if (at === start && comment !== undefined && (code >= OTHER || code === comment.charCodeAt(0))) return false;
      if (code > SPACE && code < OTHER) return true;
    }
    return false;
  }

  function row(values: unknown): boolean {
    const start = output.length;
    if (!needsNoPreparing || !record(types[0]!, values)) return false;
    const { bytes, length: end } = output;
    if (hasLines && !isSurelyData(bytes, start, end)) {
      output.cutTo(start);
      return false;
    }
    for (let i = 0; i < lineEnd.length; i++) bytes[end + i] = lineEnd[i]!;
    output.length = end + lineEnd.length;
    return true;
  }

  return { row, record };
}
