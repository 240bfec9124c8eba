// Signs in a file's first records that the layout has the wrong framing or encoding.

import { Fault, type Hint } from "../../spec/fault.ts";
import { type RecordType, someSlot, varies } from "../../structure/record_type.ts";
import type { EarlierRecords } from "../../structure/references.ts";
import { skipBlanks } from "../../text/codes.ts";
import { showBytes } from "../../text/show.ts";
import type { FixedReading } from "../parts.ts";
import { countsOnly } from "../selection.ts";
import { placesOf, SlotReader } from "../slot_reader.ts";
import type { Line } from "./line.ts";

const DESCRIPTORS = "the data seems to have record descriptors";
const RDW: Hint = ['"framing": "rdw" reads them', { framing: "rdw" }];

/** How many record descriptors follow each other from the start, up to an index that the last one ends at. */
function descriptorsIn(bytes: Uint8Array, start: number, end: number): [count: number, end: number] {
  let count = 0;
  for (; start + 4 <= end; count++) {
    const length = bytes[start]! << 8 | bytes[start + 1]!;
    if (length <= 4 || bytes[start + 2]! > 3 || bytes[start + 3] !== 0) break;
    start += length;
  }
  return [count, start];
}

/** For the first record: a fault that would spoil every row, even where they seem to read. */
export function firstRecordFault({ plan }: FixedReading, line: Line, type: RecordType | undefined): Fault | undefined {
  const { window: { bytes, encoding }, start, end, length } = line;
  if (plan.framing === "rdw" && plan.rdw.blocks === undefined && length !== type?.length) {
    const [count, reached] = descriptorsIn(bytes, start, end);
    if (count > 0 && reached === end) {
      return new Fault("framing", "the data seems to have block descriptors").advise(
        '"blocks": true in "rdw" reads them, and false says that it has none',
        { "rdw.blocks": true },
      );
    }
  }
  if (!type || !encoding.ebcdic || line.units) return undefined;
  if (plan.framing === "fixed" && descriptorsIn(bytes, start, start + 4).join() === `1,${start + type.length + 4}`) {
    return new Fault("framing", DESCRIPTORS).with(RDW);
  }
  const places = someSlot(type, varies) ? [] : placesOf(type).filter(({ slot }) => slot.field!.storage === "text");
  const text = places.flatMap(({ slot, position }) =>
    Array.from(bytes.subarray(line.index(position), line.index(position + Math.min(slot.width, 256))))
  );
  // EBCDIC has its letters and digits above 7F, and only punctuation where ASCII has its own.
  const isOdd = (byte: number) => /[\p{L}\p{Cc}]/u.test(encoding.page[byte]!);
  if (
    text.length < 3 || text.some((byte) => byte < 0x20 || byte > 0x7e) || text.filter(isOdd).length * 3 < text.length
  ) {
    return undefined;
  }
  return new Fault("encoding", `found bytes ${showBytes(bytes.subarray(start, end))}`).advise(
    'the data looks like ASCII: set "encoding" to "latin1", or transfer it again in binary mode',
    { encoding: "latin1" },
  );
}

/** Whether a record starts as a record descriptor would. */
export function startsWithDescriptor({ plan: { types } }: FixedReading, { window, start, end }: Line): boolean {
  const first = window.byteAt(start);
  const [count, reached] = descriptorsIn(window.bytes, first, Math.min(first + 4, window.byteAt(end)));
  return count > 0 && types.some(({ length }) => reached - first <= length + 4);
}

/**
 * The likelier cause of a fault in one of the first records of a file without lines, or of a last one that `isShort`.
 * It looks at that record alone, so that the message does not depend on how the input was cut into chunks.
 */
export function framingHint(
  { plan, cursor }: FixedReading,
  { window, start, end }: Line,
  { hadDescriptor, isShort }: { hadDescriptor: boolean; isShort: boolean },
): Hint | undefined {
  const { framing, types, unit } = plan;
  if (framing !== "fixed" || unit !== "byte" || plan.lengthFrom || (cursor.line > 3 && !isShort)) return undefined;
  if (hadDescriptor) return [`${DESCRIPTORS}, and ${RDW[0]}`, RDW[1]];
  // Each earlier line end has pushed this record along.
  const edge = isShort ? window.slice(end - 1, end) : window.slice(start, Math.min(end, start + 2 * cursor.line - 2));
  if (/[\r\n\x85]/.test(edge)) {
    return ['the records seem to have line ends, which "framing": "lines" reads', { framing: "lines" }];
  }
  const mayBeUnpadded = types.some((type) => someSlot(type, varies) && !type.shrinks);
  if (isShort) return mayBeUnpadded ? [`the input may be cut off; ${UNPADDED}`] : undefined;
  if (mayBeUnpadded && cursor.line > 1) return [UNPADDED];
  return cursor.line === 2 ? [LONGER, { length: undefined }] : undefined;
}

const LONGER = 'if all records from the second on are off, they have another "length"';
const UNPADDED = 'if each record ends where its data does, set the copybook option "padded": false';

/** Under `blankTail`: bytes after the end of a record's data may be its own fields, or the next record. */
export function tailFault(type: RecordType, line: Line, earlier: EarlierRecords | undefined): Fault | undefined {
  const reader = new SlotReader(line, earlier);
  reader.read(type, countsOnly(type));
  const { window, end } = line;
  const at = skipBlanks(window.codes, line.index(reader.extent), end);
  if (at === end) return undefined;
  const found = showBytes(window.bytes.subarray(window.byteAt(at), window.byteAt(end)));
  return new Fault("gap", ["blanks after the last field", `bytes ${found}`], line.positionOf(at)).as("length").advise(
    'if fields keep their places after OCCURS DEPENDING ON, set the copybook option "slide": false',
  ).advise(UNPADDED).advise('if these are leftovers, "slide": true');
}
