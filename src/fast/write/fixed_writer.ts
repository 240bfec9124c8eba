import type { FixedPlan } from "../../layout/plan.ts";
import { KEPT, type RecordType, someSlot, type Values } from "../../structure/record_type.ts";
import { OTHER, SPACE } from "../../text/codes.ts";
import { encodeOrRefuse, type FastWriter } from "../../write/encoder.ts";
import type { FixedEncoder } from "../../write/fixed/encoder.ts";
import { isRow } from "../../write/prepare.ts";
import { FastRecordWriter } from "./fixed_record.ts";
import { PlainType } from "./plain_type.ts";
import { readBack } from "./read_back.ts";

/** By type index; null where only the table path can write it. Kept with the layout, so a second file starts warm. */
const recordWriters = new WeakMap<FixedPlan, (FastRecordWriter | null | undefined)[]>();

export function fastFixedWriter(encoder: FixedEncoder): FastWriter {
  const { plan, options, output, encoding, eol, lineCheck, checker } = encoder;
  const { types, tagged, framing, hasLines, comment } = plan;
  const writers = recordWriters.get(plan) ?? [];
  recordWriters.set(plan, writers);
  const lineEnd = encodeOrRefuse(hasLines ? eol : "", encoding);
  const jit = options.jit !== false;
  const hasPlainLines = !plan.refusedCharacters && !plan.trimLines && !plan.lengthFrom && framing !== "rdw" &&
    /^[\r\n]+$/.test(eol) && !lineCheck.isNeeded;
  const isBare = !tagged && !checker && !someSlot(types[0]!, (slot) => slot.encode ?? slot.decode);
  /** By name. Null for a type that needs the table path. */
  const plainTypes = new Map<unknown, PlainType | null>();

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

  function line(type: RecordType, values: unknown): boolean {
    const start = output.length;
    if (!record(type, values)) return false;
    const { bytes, length: end } = output;
    if (hasLines && !isSurelyData(bytes, start, end)) {
      output.cutTo(start);
      return false;
    }
    for (let i = 0; i < lineEnd.length; i++) bytes[end + i] = lineEnd[i]!;
    output.length = end + lineEnd.length;
    return true;
  }

  function plainTypeNamed(name: unknown): PlainType | null {
    const type = types.find((type) => type.name === name);
    const plain = (type && PlainType.create(plan, type)) ?? null;
    if (type) plainTypes.set(name, plain);
    return plain;
  }

  function checkedRow(row: unknown): boolean {
    if (!isRow(row)) return false;
    const name = tagged ? row.type : undefined;
    const known = plainTypes.get(name);
    const plain = known === undefined ? plainTypeNamed(name) : known;
    const given = tagged ? row.record : row;
    if (!plain || !isRow(given) || checker?.allows(plain.type) === false) return false;
    const values = plain.completed(given, checker);
    const seen = values && plain.seenIn(values);
    if (!seen || !line(plain.type, values)) return false;
    if (checker && !checker.enterPlainly(plain.type)) checker.enter(plain.type);
    checker?.count(plain.type, seen);
    return true;
  }

  const values = encoder.generators && readBack;
  if (!hasPlainLines || checker?.values || plan.checkTransition) return { row: () => false, record, values };
  return { row: isBare ? (row) => line(types[0]!, row) : checkedRow, record, values };
}
