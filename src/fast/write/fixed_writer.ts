// Writes the fixed-width rows that need no closer look, and keeps the checker in step.

import type { FixedPlan } from "../../layout/plan.ts";
import { asFault } from "../../spec/fault.ts";
import { allowedTwin, chooseType } from "../../structure/choose.ts";
import { KEPT, type RecordType, someSlot, type Values } from "../../structure/record_type.ts";
import { FORM_FEED, OTHER, SPACE } from "../../text/codes.ts";
import type { Encoding } from "../../text/encoding.ts";
import { encodeOrRefuse } from "../../write/encode_text.ts";
import type { FastWriter } from "../../write/encoder.ts";
import type { FixedEncoder } from "../../write/fixed/encoder.ts";
import { isRow } from "../../write/prepare.ts";
import { FastRecordWriter } from "./fixed_record.ts";
import { PlainType } from "./plain_type.ts";
import { readBack } from "./read_back.ts";
import { WrittenLine } from "./written_line.ts";

/** Null where only the table path can write the type. Both are kept with the layout, so a second file starts warm. */
const recordWriters = new WeakMap<FixedPlan, (FastRecordWriter | null | undefined)[]>();
const compiledTypes = new WeakMap<FixedPlan, Map<unknown, PlainType | null>>();

/** With `readsBack`, generated code reads the records back too. */
export function fastFixedWriter(encoder: FixedEncoder, readsBack: boolean): FastWriter {
  const { plan, options, output, encoding, eol, lineCheck, checker } = encoder;
  const { types, tagged, framing, hasLines, comment, refusedCharacters } = plan;
  const jit = options.jit !== false;
  const writers = recordWriters.get(plan) ?? [];
  recordWriters.set(plan, writers);
  const plainTypes = (jit && compiledTypes.get(plan)) || new Map<unknown, PlainType | null>();
  if (jit) compiledTypes.set(plan, plainTypes);
  const lineEnd = encodeOrRefuse(hasLines ? eol : "", encoding);
  const allowed = refusedCharacters && allowedBytes(refusedCharacters, encoding);
  const values = readsBack ? readBack : undefined;
  let written: WrittenLine | undefined;

  function record(type: RecordType, values: unknown): boolean {
    if (plan.isNarrow) return false;
    if (plan.keepBytes && (values as Values | undefined)?.[KEPT] !== undefined) return false;
    if (writers[type.index] === undefined) writers[type.index] = FastRecordWriter.create(plan, type);
    return writers[type.index]?.write(values, output, lineEnd.length, jit) ?? false;
  }

  /** The line is not blank, and does not begin as a comment, a page break or a byte-order mark does. */
  function isSurelyData(bytes: Uint8Array, start: number, end: number): boolean {
    if (bytes[start] === FORM_FEED || (bytes[start] === 0xef && bytes[start + 1] === 0xbb)) return false;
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
    if ((hasLines && !isSurelyData(bytes, start, end)) || (allowed && !areAllowed(allowed, bytes, start, end))) {
      output.cutTo(start);
      return false;
    }
    for (let i = 0; i < lineEnd.length; i++) bytes[end + i] = lineEnd[i]!;
    output.length = end + lineEnd.length;
    return true;
  }

  function plainTypeNamed(name: unknown): PlainType | null {
    const type = types.find((type) => type.name === name);
    if (type) plainTypes.set(name, PlainType.create(plan, type, !!checker?.values, jit));
    return plainTypes.get(name) ?? null;
  }

  /** The record that has just been appended. */
  function lineFrom(start: number, { length }: RecordType): WrittenLine {
    (written ??= new WrittenLine(plan)).set(output.bytes, start, output.length - lineEnd.length, length);
    return written;
  }

  function typeSeen({ type, rivals, isToldByStamps }: PlainType, start: number): RecordType {
    return isToldByStamps ? allowedTwin(rivals[0]!, checker) : chooseType(plan, lineFrom(start, type), checker, rivals);
  }

  /** Appends the record, and gives what the checker is to see of it. Undefined if it is in doubt. Throws a Fault. */
  function soundRecord(plain: PlainType, given: Values): Values | undefined {
    const { type } = plain;
    const start = output.length;
    const completed = plain.completed(given, checker);
    if (!line(type, completed)) return undefined;
    if (tagged && typeSeen(plain, start) !== type) return undefined;
    const seen = plain.foresee(completed) ?? values?.(type, lineFrom(start, type).decoded);
    return seen && !checker?.judge(type, seen) ? seen : undefined;
  }

  function checkedRow(row: unknown): boolean {
    if (!isRow(row)) return false;
    const name = tagged ? row.type : undefined;
    const known = plainTypes.get(name);
    const plain = known === undefined ? plainTypeNamed(name) : known;
    const given = tagged ? row.record : row;
    if (!plain || !isRow(given) || (plan.keepBytes && given[KEPT] !== undefined)) return false;
    const { type } = plain;
    if (checker && (checker.values?.awaited ? checker.orderFault(type) : !checker.allows(type))) return false;
    const start = output.length;
    let seen: Values | undefined;
    try {
      seen = soundRecord(plain, given);
    } catch (caught) {
      asFault(caught);
    }
    if (!seen) {
      output.cutTo(start);
      return false;
    }
    if (checker && !checker.enterPlainly(type)) checker.enter(type);
    checker?.count(type, seen);
    return true;
  }

  // A callback must hear of each record only once.
  const callsBack = plan.checkTransition ?? plan.identify;
  const hasPlainLines = !plan.trimLines && !plan.lengthFrom && framing !== "rdw" && /^[\r\n]+$/.test(eol) &&
    !lineCheck.isNeeded;
  if (!hasPlainLines || callsBack) return { row: () => false, record, values };
  const isBare = !tagged && !checker && !someSlot(types[0]!, (slot) => slot.encode ?? slot.decode);
  return { row: isBare ? (row) => line(types[0]!, row) : checkedRow, record, values };
}

/** 1 for each byte that is surely a character that the layout allows. */
function allowedBytes(refused: RegExp, { page }: Encoding): Uint8Array {
  return new Uint8Array(256).map((_, byte) => {
    const char = page ? page[byte]! : String.fromCharCode(byte);
    return Number(char < "\x7f" && char.search(refused) < 0);
  });
}

function areAllowed(allowed: Uint8Array, bytes: Uint8Array, start: number, end: number): boolean {
  let all = 1;
  for (let at = start; at < end; at++) all &= allowed[bytes[at]!]!;
  return all === 1;
}
