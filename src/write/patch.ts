import { Fault } from "../spec/errors.ts";
import { type Choices, chooseType, type RawRecord } from "../structure/choose.ts";
import type { RecordType, Values } from "../structure/record_type.ts";
import { show } from "../text/show.ts";
import { prepare } from "./prepare.ts";
import { countsOnly } from "../read/selection.ts";
import { SlotReader } from "../read/slot_reader.ts";

/** One record of either format, ready to be changed. */
export interface Patcher {
  readonly raw: RawRecord;
  /** Replaces the values that are not undefined. Throws a Fault. */
  apply(type: RecordType, changes: Values): { bytes: Uint8Array; raw: RawRecord };
}

/** The patched record, which must keep its type. Throws a Fault. */
export function applyChanges(choices: Choices & { tagged: boolean }, patcher: Patcher, changes: unknown): Uint8Array {
  const typeOf = (raw: RawRecord) => choices.tagged ? chooseType(choices, raw, undefined) : choices.types[0]!;
  const type = typeOf(patcher.raw);
  const existing = new SlotReader(patcher.raw).read(type, countsOnly(type));
  const { bytes, raw } = patcher.apply(type, prepare(type, changes, existing));
  const after = typeOf(raw);
  if (after === type) return bytes;
  throw new Fault("no-match", `found changes that would make a ${show(after.name)} of a ${show(type.name)} record`);
}
