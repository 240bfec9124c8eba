// Writes fixed-width records, with their line ends or descriptors.

import { Encoder } from "../encoder.ts";
import { eachValue } from "../prepare.ts";
import type { FixedPlan } from "../../layout/plan.ts";
import { endOf } from "../../layout/slots.ts";
import { Fault } from "../../spec/errors.ts";
import type { WriteOptions } from "../../spec/options.ts";
import type { RawRecord } from "../../structure/choose.ts";
import { type RecordType, type Shape, someSlot, type Values } from "../../structure/record_type.ts";
import { OTHER, SPACE } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { LineBuffer, type Piece } from "./line_buffer.ts";
import { DESCRIPTOR_SIZE } from "../../read/fixed/scanner.ts";
import type { Line } from "../../read/fixed/line.ts";
import { QuickRecord } from "../../fast/write/fixed_record.ts";

/** Kept with their layout, so that a second file starts warm. */
const quickRecords = new WeakMap<FixedPlan, (QuickRecord | null | undefined)[]>();

export class FixedEncoder extends Encoder<FixedPlan> {
  readonly #canvas: LineBuffer;
  /** By type index: some value shares positions with another, or is made of parts. */
  readonly #entangled: boolean[];
  /** By type index, once asked for; null for a type that only the canvas can write. */
  readonly #quick: (QuickRecord | null | undefined)[];
  /** Rows need no preparing and no reading back. */
  readonly #isPlain: boolean;
  #lineEnd: Uint8Array | undefined;
  #line: Line | undefined;

  constructor(plan: FixedPlan, options: WriteOptions) {
    super(plan, options);
    const { framing, types, tagged, sequences } = plan;
    this.#canvas = new LineBuffer(plan);
    this.#entangled = types.map(isEntangled);
    this.#quick = quickRecords.get(plan) ?? [];
    quickRecords.set(plan, this.#quick);
    this.#isPlain = !tagged && sequences.length === 0 && framing !== "rdw" && /^[\r\n]+$/.test(this.eol) &&
      !someSlot(types[0]!, (slot) => slot.encode ?? slot.decode);
  }

  protected override get writesMark(): boolean {
    return this.plan.hasLines && super.writesMark;
  }

  protected override writeEdge(edge: "prologue" | "epilogue"): void {
    const { skipBytes, skipTrailingBytes } = this.plan;
    const given = this.options[edge];
    const blank = this.encoded(" ")[0]!;
    const bytes = given instanceof Uint8Array
      ? given
      : new Uint8Array(edge === "prologue" ? skipBytes : skipTrailingBytes).fill(blank);
    if (edge === "prologue") this.output.append(bytes);
    super.writeEdge(edge);
    if (edge === "epilogue") this.output.append(bytes);
    this.#lineEnd = this.encoded(this.plan.hasLines ? this.eol : "");
  }

  #writeQuickly(type: RecordType, record: unknown): boolean {
    let quick = this.#quick[type.index];
    if (quick === undefined) {
      const stamps = this.#stampsOf(type);
      const suits = !this.#entangled[type.index] && QuickRecord.suits(this.plan, type, stamps);
      quick = this.#quick[type.index] = suits ? new QuickRecord(this.plan, type, stamps) : null;
    }
    return !!quick && quick.write(record, this.output, this.#lineEnd!.length, this.options.jit !== false);
  }

  protected override renderQuickly(row: unknown): boolean {
    const { output, plan } = this;
    const at = output.length;
    // What begins the file needs a closer look.
    if (!this.#isPlain || at + output.taken === plan.skipBytes || !this.#writeQuickly(plan.types[0]!, row)) {
      return false;
    }
    const { bytes, length: end } = output;
    if (this.plan.hasLines && !this.#isSurelyData(bytes, at, end)) {
      output.cutTo(at);
      return false;
    }
    const lineEnd = this.#lineEnd!;
    for (let i = 0; i < lineEnd.length; i++) bytes[end + i] = lineEnd[i]!;
    output.length = end + lineEnd.length;
    return true;
  }

  /** The line is not blank, and does not begin as a comment does. */
  #isSurelyData(bytes: Uint8Array, start: number, end: number): boolean {
    const { page, ebcdic } = this.encoding;
    const { comment } = this.plan;
    for (let at = start; at < end; at++) {
      const code = ebcdic ? page.charCodeAt(bytes[at]!) : bytes[at]!;
      if (at === start && comment !== undefined && (code >= OTHER || code === comment.charCodeAt(0))) return false;
      if (code > SPACE && code < OTHER) return true;
    }
    return false;
  }

  protected override render(type: RecordType, record: Values): void {
    const { output, plan } = this;
    const mark = output.length;
    const isRdw = plan.framing === "rdw";
    if (isRdw) output.append(new Uint8Array(DESCRIPTOR_SIZE));
    const start = output.length;
    if (!this.#writeQuickly(type, record)) output.append(this.#paint(type, record));
    const bytes = output.bytes.subarray(start, output.length);
    const line = this.#line = this.#canvas.lineOf(bytes);
    if (this.plan.hasLines) this.#checkLine(line, mark + output.taken === plan.skipBytes && this.misleads(bytes));
    if (isRdw) this.#describe(mark, bytes.length);
    output.append(this.#lineEnd!);
  }

  #paint(type: RecordType, record: Values): Uint8Array {
    const canvas = this.#canvas;
    canvas.units = [];
    const stamps = this.#stampsOf(type);
    for (const stamp of stamps) canvas.draw(stamp, false);
    const extent = eachValue(type, record, (slot, position, given) => {
      if (given === undefined && stamps.some((stamp) => stamp.position === position)) return;
      const value = given === undefined ? slot.field!.default : given;
      for (const piece of canvas.piecesOf(slot, position, value)) canvas.draw(piece, slot.field!.storage === "text");
    });
    canvas.padTo(!type.shrinks ? type.leastLength : extent < Infinity ? extent : 0);

    const bytes = canvas.bytes();
    const line = canvas.lineOf(bytes);
    if (line.length !== canvas.units.length) throw new Fault("value", "found two fields that join into one grapheme");
    eachValue(type, record, (slot, position, value) => {
      const isStamped = (stamp: Piece) =>
        stamp.position < position + slot.width && position < stamp.position + stamp.units.length;
      if (!this.#entangled[type.index] && !stamps.some(isStamped)) return;
      if (value === undefined && !stamps.some((stamp) => stamp.position === position)) value = slot.field!.default;
      // What was left out takes whatever the others wrote there, as long as that can be read.
      if (value === undefined) line.value(slot, position);
      else canvas.verify(slot, position, value, line);
    });
    return bytes;
  }

  protected override readBack(): RawRecord {
    return this.#line!;
  }

  #stampsOf({ tests }: RecordType): Piece[] {
    return tests.filter((test) => !test.target && test.equals?.length === 1)
      .map(({ position, equals }) => ({ position, units: this.#canvas.unitsOf(equals![0] as string) }));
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

function isEntangled({ slots }: Shape): boolean {
  let end = 0;
  return slots.toSorted((a, b) => a.start - b.start).some((slot) => {
    const overlaps = slot.start < end;
    end = Math.max(end, endOf(slot));
    return overlaps || slot.parts || (slot.shape && isEntangled(slot.shape));
  });
}
