// Puts back the bytes that a row's `$kept` holds.

import type { Line } from "../../read/fixed/line.ts";
import { placesOf } from "../../read/slot_reader.ts";
import { asFault, Fault } from "../../spec/fault.ts";
import { shortestForm } from "../../structure/compare.ts";
import { KEPT, type RecordType, type Slot } from "../../structure/record_type.ts";
import type { EarlierRecords } from "../../structure/references.ts";
import type { Encoding } from "../../text/encoding.ts";
import { show } from "../../text/show.ts";
import type { LineBuffer, Piece } from "./line_buffer.ts";

const LENGTH = / =(\d{1,8})$/;

/** The length that the record's descriptor gave it, if that was not its type's. */
export function keptLength(kept: unknown): number | undefined {
  const digits = LENGTH.exec(`${kept}`)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Bytes of another encoding than the one being written mean nothing here, and give none. Throws a Fault. */
export function keptPieces(kept: unknown, encoding: Encoding, buffer: LineBuffer): Piece[] {
  const [name, ...entries] = `${kept}`.replace(LENGTH, "").split(" ");
  const matches = entries.map((entry) => /^([1-9]\d{0,8}):([0-9A-F]+)$/.exec(entry));
  if ((entries.length === 0 && !LENGTH.test(`${kept}`)) || matches.some((match) => !match || match[2]!.length % 2)) {
    throw new Fault("type", ["what reading put there", show(kept)]).within(KEPT);
  }
  return name !== encoding.name ? [] : matches.map((match) => ({
    position: Number(match![1]) - 1,
    units: buffer.unitsOfBytes(Uint8Array.from(match![2]!.match(/../g)!, (pair) => parseInt(pair, 16))),
  }));
}

/** Lays each piece over the drawn record, unless that would change a value: then the row has been edited. */
export function restore(
  pieces: readonly Piece[],
  type: RecordType,
  buffer: LineBuffer,
  earlier?: EarlierRecords,
): void {
  const lineNow = () => buffer.lineOf(buffer.bytes());
  const drawn = buffer.units;
  const before = lineNow();
  const touches = ({ position, units }: Piece, start: number, { width }: Slot) =>
    position < start + width && start < position + units.length;
  const places = placesOf(type, before, earlier)
    .filter(({ slot, position }) => pieces.some((piece) => touches(piece, position, slot)))
    .map((place) => ({ ...place, value: valueIn(before, place.slot, place.position) }));

  const lay = (chosen: readonly Piece[]) => {
    buffer.units = [...drawn];
    for (const piece of chosen) buffer.draw(piece, false);
  };
  const room = type.shrinks || type.length < Infinity ? drawn.length : Infinity;
  let fitting = pieces.filter(({ position, units }) => position + units.length <= room);
  for (;;) {
    lay(fitting);
    const line = lineNow();
    const changed = places.filter(({ slot, position, value }) => !Object.is(valueIn(line, slot, position), value));
    const others = fitting.filter((piece) => !changed.some(({ slot, position }) => touches(piece, position, slot)));
    if (others.length === fitting.length) break;
    fitting = others;
  }
}

function valueIn(line: Line, slot: Slot, position: number): unknown {
  try {
    const value = line.value(slot, position);
    const { type, decimals, impliedDecimals } = slot.field!;
    // Writing gives a decimal the scale of its field.
    if (type === "decimal" && (decimals ?? impliedDecimals) !== undefined) return shortestForm(value);
    return value instanceof Date ? +value : value;
  } catch (caught) {
    return asFault(caught);
  }
}
