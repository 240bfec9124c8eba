// Cuts a line into a mapper's fields.

import { assign } from "../../read/assign.ts";
import { Fault } from "../../spec/fault.ts";
import { blankRecord } from "../../structure/record_type.ts";
import type { Positions } from "../positions.ts";
import { cutPiece, type MappedField, type Mapping, type Piece } from "./mapper.ts";
import type { MappedRecord } from "./types.ts";

type Options = Mapping["options"];

const blanks = /* @__PURE__ */ new WeakMap<readonly MappedField[], Record<string, null>>();

/** A mapper without fields gives no record. Throws a Fault. */
export function recordOf(fields: readonly MappedField[], line: Positions, options: Options): MappedRecord | null {
  if (fields.length === 0) return null;
  let blank = blanks.get(fields);
  if (!blank) blanks.set(fields, blank = blankRecord(fields));
  const record = { ...blank };
  for (let n = 0; n < fields.length; n++) {
    const field = fields[n]!;
    try {
      assign(record, n, field.name, valueOf(field, line, options));
    } catch (caught) {
      if (!(caught instanceof Fault)) throw caught;
      if ("pieces" in field) caught.position ??= Math.max(field.pieces[0]!.start - 1, 0);
      throw caught.within(field.name);
    }
  }
  return record;
}

function valueOf(field: MappedField, line: Positions, options: Options): MappedRecord[string] {
  if ("fields" in field) return recordOf(field.fields, line, options);
  const { pieces, epoch } = field;
  const text = pieces.length === 1 ? cutPiece(line, pieces[0]!) : joined(pieces, line, options.ConcateString);
  if (text === undefined) return null;
  if (text === "") return options.EmptyAsUndef || epoch ? null : "";
  return epoch ? epoch.read(text) : text;
}

/** Undefined if all pieces lie outside the line, and empty if all the others are. */
function joined(pieces: readonly Piece[], line: Positions, between: string): string | undefined {
  const texts = pieces.map((piece) => cutPiece(line, piece)).filter((text) => text !== undefined);
  return texts.some((text) => text !== "") ? texts.join(between) : texts[0];
}
