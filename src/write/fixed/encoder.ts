// Writes fixed-width records, with their line ends or descriptors.

import type { FixedPlan } from "../../layout/plan.ts";
import { endOf } from "../../layout/slots.ts";
import { CharacterCheck } from "../../read/fixed/characters.ts";
import { DESCRIPTOR_SIZE } from "../../read/fixed/descriptor_framing.ts";
import type { Line } from "../../read/fixed/line.ts";
import { Fault } from "../../spec/errors.ts";
import type { WriteOptions } from "../../spec/options.ts";
import type { RawRecord } from "../../structure/choose.ts";
import { KEPT, type RecordType, type Shape, type Values } from "../../structure/record_type.ts";
import { show } from "../../text/show.ts";
import { splitUnits } from "../../text/units.ts";
import { Encoder } from "../encoder.ts";
import { eachValue } from "../prepare.ts";
import { checkSize } from "../size.ts";
import { keptPieces, restore } from "./kept_bytes.ts";
import { LineBuffer, type Piece } from "./line_buffer.ts";

export class FixedEncoder extends Encoder<FixedPlan> {
  readonly #buffer: LineBuffer;
  readonly #entangled: boolean[];
  readonly #characters: CharacterCheck | undefined;
  #lineEnd: Uint8Array | undefined;
  #line: Line | undefined;
  /** Where nothing parts records that count graphemes: the last one written. */
  #lastGrapheme = "";

  constructor(plan: FixedPlan, options: WriteOptions) {
    super(plan, options);
    this.#buffer = new LineBuffer(plan);
    this.#characters = plan.refusedCharacters && new CharacterCheck(plan.refusedCharacters);
    this.#entangled = plan.types.map(isEntangled);
  }

  protected override get writesMark(): boolean {
    return this.plan.hasLines && super.writesMark;
  }

  protected override writeEdge(edge: "prologue" | "epilogue"): void {
    const { skipBytes, skipTrailingBytes } = this.plan;
    const given = this.options[edge];
    checkSize(edge === "prologue" ? skipBytes : skipTrailingBytes, "skipped bytes");
    const blank = this.encoded(" ")[0]!;
    const bytes = given instanceof Uint8Array
      ? given
      : new Uint8Array(edge === "prologue" ? skipBytes : skipTrailingBytes).fill(blank);
    if (edge === "prologue") this.output.append(bytes);
    super.writeEdge(edge);
    if (edge === "epilogue") this.output.append(bytes);
    this.#lineEnd = this.encoded(this.plan.hasLines ? this.eol : "");
  }

  protected override write(row: unknown): void {
    super.write(row);
    if (this.#touchesNext) this.#lastGrapheme = `${this.#buffer.units.at(-1) ?? this.#lastGrapheme}`;
  }

  get #touchesNext(): boolean {
    return !this.plan.hasLines && this.plan.unit === "grapheme";
  }

  protected override render(type: RecordType, record: Values): void {
    const { output, plan } = this;
    const mark = output.length;
    const isRdw = plan.framing === "rdw";
    if (isRdw) output.append(new Uint8Array(DESCRIPTOR_SIZE));
    const start = output.length;
    if (!this.fast?.record?.(type, record)) output.append(this.#draw(type, record));
    if (plan.trimLines) this.#trim(start);
    const bytes = output.bytes.subarray(start, output.length);
    const line = this.#line = this.#buffer.lineOf(bytes);
    if (this.plan.hasLines) this.#checkLine(line, mark + output.taken === plan.skipBytes && this.misleads(bytes));
    const refused = this.#characters?.fault(line, type);
    if (refused) throw refused;
    if (this.#touchesNext) this.#refuseJoining(`${this.#buffer.units[0] ?? ""}`);
    if (isRdw) this.#describe(mark, bytes.length);
    output.append(this.#lineEnd!);
  }

  /** Takes the blanks off the end of the line that begins there. */
  #trim(start: number): void {
    const { output, output: { bytes } } = this;
    const blank = this.encoded(" ");
    let end = output.length;
    while (end > start && blank.every((byte, n) => bytes[end - blank.length + n] === byte)) end -= blank.length;
    output.cutTo(end);
  }

  #draw(type: RecordType, record: Values): Uint8Array {
    const buffer = this.#buffer;
    buffer.units = [];
    const stamps = buffer.stampsOf(type);
    for (const stamp of stamps) buffer.draw(stamp, false);
    const extent = eachValue(type, record, (slot, position, given) => {
      if (given === undefined && stamps.some((stamp) => stamp.position === position)) return;
      const value = given === undefined ? slot.field!.default : given;
      for (const piece of buffer.piecesOf(slot, position, value)) buffer.draw(piece, slot.field!.storage === "text");
    });
    buffer.padTo(!type.shrinks ? type.leastLength : extent < Infinity ? extent : 0);

    const bytes = buffer.bytes();
    const line = buffer.drawnLine(bytes);
    eachValue(type, record, (slot, position, value) => {
      const isStamped = (stamp: Piece) =>
        stamp.position < position + slot.width && position < stamp.position + stamp.units.length;
      if (!this.#entangled[type.index] && !stamps.some(isStamped)) return;
      if (value === undefined && !stamps.some((stamp) => stamp.position === position)) value = slot.field!.default;
      // What was left out takes whatever the others wrote there, as long as that can be read.
      if (value === undefined) line.value(slot, position);
      else buffer.verify(slot, position, value, line);
    });
    if (!this.plan.keepBytes || record[KEPT] === undefined) return bytes;
    restore(keptPieces(record[KEPT], this.encoding, buffer), type, buffer, this.earlier);
    return buffer.bytes();
  }

  protected override readBack(): RawRecord {
    return this.#line!;
  }

  /** Refuses a line that a reader would pass over or cut elsewhere. */
  #checkLine(line: Line, misleads: boolean): void {
    const { binary, skipBlankLines, comment } = this.plan;
    if (binary) return;
    const text = line.whole();
    let problem: string | undefined;
    if (skipBlankLines && line.usedLength() === 0) problem = 'is blank; "skipBlankLines": false would accept it';
    else if (comment !== undefined && text.startsWith(comment)) problem = 'would be read as a "comment"';
    else if ((text + this.eol).indexOf(this.eol) < text.length) problem = 'holds the line end that "eol" gives';
    else if (misleads) problem = 'would make the file look like another kind or "encoding"';
    if (problem) throw new Fault("value", `found the line ${show(text)}, which ${problem}`);
    this.#buffer.refuseMark(line);
    this.lineCheck.check(text);
  }

  #refuseJoining(first: string): void {
    if (!first || !this.#lastGrapheme || splitUnits(this.#lastGrapheme + first, "grapheme")[1] === first) return;
    throw new Fault("value", `found ${show(first)}, which would join the last grapheme of the record before it`);
  }

  /** Fills in the descriptor at this place of the output. */
  #describe(at: number, length: number): void {
    const { lengthStart, byteOrder, includesHeader } = this.plan.rdw;
    const stated = length + (includesHeader ? DESCRIPTOR_SIZE : 0);
    if (stated > 0xffff) {
      throw new Fault("overflow", `expected a length that a record descriptor holds, found ${stated}`);
    }
    this.output.words.setUint16(at + lengthStart - 1, stated, byteOrder === "little");
  }
}

/** Some value shares positions with another, or is made of parts. */
export function isEntangled({ slots }: Shape): boolean {
  let end = 0;
  return slots.toSorted((a, b) => a.start - b.start).some((slot) => {
    const overlaps = slot.start < end;
    end = Math.max(end, endOf(slot));
    return overlaps || slot.parts || (slot.shape && isEntangled(slot.shape));
  });
}
