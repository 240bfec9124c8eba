// What patching a record is in either format.

import type { Plan } from "../layout/plan.ts";
import { CharacterCheck } from "../read/fixed/characters.ts";
import type { Line } from "../read/fixed/line.ts";
import { countsOnly } from "../read/selection.ts";
import { SlotReader } from "../read/slot_reader.ts";
import { Fault } from "../spec/fault.ts";
import { wordsOf } from "../spec/messages.ts";
import { chooseType, type RawRecord } from "../structure/choose.ts";
import { applyDerived } from "../structure/derived.ts";
import { type RecordType, setValueAt, valueAt, type Values } from "../structure/record_type.ts";
import { RuleChecker } from "../structure/rules.ts";
import { show } from "../text/show.ts";
import type { Window } from "../text/window.ts";
import { encodeOrRefuse } from "./encode_text.ts";
import type { WriterParts } from "./encoder.ts";
import { splitDerived } from "./filled_values.ts";
import { Output } from "./output.ts";
import { prepare } from "./prepare.ts";

/** One record of either format, ready to be changed. */
export interface Patcher {
  /** The layout, with what the record has shown of its dialect. */
  readonly plan: Plan;
  readonly raw: RawRecord;
  /** Replaces the values that are not undefined. Throws a Fault. */
  apply(type: RecordType, changes: Values): { bytes: Uint8Array; raw: RawRecord };
}

/** The text that takes the place of what stands between two indexes. */
export type Edit = [start: number, end: number, text: string];

/** The patched record, which must still be one, and of its type. Throws a Fault. */
export function applyChanges(
  patcher: Patcher,
  original: Uint8Array,
  changes: unknown,
  readAlone: WriterParts["readAlone"],
): Uint8Array {
  const { plan } = patcher;
  const isLine = plan.format === "csv" || (plan.hasLines && !plan.binary);
  const before = isLine && readAlone!(plan, original);
  if (before instanceof Fault) throw before;

  const typeOf = (raw: RawRecord) => plan.tagged ? chooseType(plan, raw, undefined) : plan.types[0]!;
  const type = typeOf(patcher.raw);
  const existing = new SlotReader(patcher.raw).read(type, countsOnly(type));
  const prepared = prepare(type, changes, existing);
  splitChanged(type, prepared, patcher.raw);
  const { bytes, raw } = patcher.apply(type, prepared);
  const newType = typeOf(raw);
  if (newType !== type) {
    throw new Fault("no-match", `found changes that would make a ${show(newType.name)} of a ${show(type.name)} record`);
  }
  const broken = brokenRule(plan, type, raw);
  if (broken) throw broken;
  // An empty line is only one with its line end.
  const after = !isLine ? 1 : bytes.length === 0 ? Number(!plan.skipBlankLines) : readAlone!(plan, bytes);
  if (after === 1) return bytes;
  const why = after instanceof Fault ? `not read: ${wordsOf(after)}` : after ? "be several" : "be skipped";
  throw new Fault("read-back", `found changes after which the line would ${why}`);
}

/** A changed number keeps the decimals that the line gives it, and changes its sign field. Throws a Fault. */
function splitChanged(type: RecordType, changes: Values, raw: RawRecord): void {
  const derived = type.derived.filter(({ target }) => valueAt(changes, target.names) !== undefined);
  for (const { decimals } of derived) {
    if (!decimals || valueAt(changes, decimals.names) !== undefined) continue;
    setValueAt(changes, decimals.names, raw.value(decimals.slot, decimals.position, type));
  }
  splitDerived({ ...type, derived }, changes);
}

/** Of the rules that need no other record, the first that this one breaks. Throws a Fault. */
function brokenRule(plan: Plan, type: RecordType, raw: RawRecord): Fault | undefined {
  const refused = plan.format === "fixed" && plan.refusedCharacters;
  const fault = refused ? new CharacterCheck(refused).fault(raw as Line, type) : undefined;
  if (fault || !plan.valueRules[type.index]?.length) return fault;
  const record = new SlotReader(raw).read(type, type);
  return new RuleChecker(plan).judge(type, record, undefined, false, applyDerived(type, record));
}

/** The window's bytes with these edits, which are in order. Throws a Fault. */
export function edited(window: Window, edits: readonly Edit[]): Uint8Array {
  const { bytes, text, encoding } = window;
  const output = new Output();
  // Bytes after a shift mean nothing on their own, so such a line is encoded anew.
  const kept = (start: number, end: number) =>
    encoding.name === "iso-2022-jp"
      ? encodeOrRefuse(text.slice(start, end), encoding)
      : bytes.subarray(window.byteAt(start), window.byteAt(end));
  let from = 0;
  for (const [start, end, replacement] of edits) {
    output.append(kept(from, start));
    output.append(encodeOrRefuse(replacement, encoding));
    from = end;
  }
  output.append(kept(from, text.length));
  const result = output.take();
  return encoding.name === "iso-2022-jp" ? encodeOrRefuse(encoding.decode(result), encoding) : result;
}
