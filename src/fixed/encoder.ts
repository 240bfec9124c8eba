// Writes fixed-width records, with their line ends or descriptors.

import { Encoder } from "../engine/encoder.ts";
import { eachValue } from "../engine/prepare.ts";
import { isObject } from "../layout/keys.ts";
import type { FixedPlan } from "../layout/plan.ts";
import { endOf } from "../layout/slots.ts";
import { Fault } from "../spec/errors.ts";
import type { WriteOptions } from "../spec/options.ts";
import type { RawRecord } from "../structure/choose.ts";
import type { RecordType, Shape, Values } from "../structure/record_type.ts";
import { skipBlanks, SPACE } from "../text/codes.ts";
import { show } from "../text/show.ts";
import { Canvas, type Piece } from "./canvas.ts";
import { DESCRIPTOR_SIZE } from "./decoder.ts";
import type { Line } from "./line.ts";
import { type QuickRecord, quickRecord } from "./quick_record.ts";

export class FixedEncoder extends Encoder<FixedPlan> {
  readonly #canvas: Canvas;
  readonly #hasLines: boolean;
  /** By type index: some value shares positions with another, or is made of parts. */
  readonly #entangled: boolean[];
  readonly #quick: QuickRecord | undefined;
  #lineEnd: Uint8Array | undefined;
  #line: Line | undefined;

  constructor(plan: FixedPlan, options: WriteOptions) {
    super(plan, options);
    const { framing, types, tagged, sequences } = plan;
    this.#canvas = new Canvas(plan);
    this.#hasLines = framing === "lines" || framing === "auto";
    this.#entangled = types.map(isEntangled);
    const keepsAscii = !this.encoding.ebcdic && this.encoding.kind !== "utf-16" && /^[\r\n]+$/.test(this.eol);
    if (keepsAscii && !tagged && sequences.length === 0 && framing !== "rdw" && !this.#entangled[0]) {
      this.#quick = quickRecord(types[0]!, options.jit !== false);
    }
  }

  protected override get writesMark(): boolean {
    return this.#hasLines && super.writesMark;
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
    this.#lineEnd = this.encoded(this.#hasLines ? this.eol : "");
  }

  protected override renderQuickly(row: unknown): boolean {
    const { output, plan } = this;
    // What begins the file needs a closer look.
    if (!this.#quick || output.length + output.taken === 0 || !isObject(row)) return false;
    const { length } = plan.types[0]!;
    const lineEnd = this.#lineEnd!;
    output.reserve(length + lineEnd.length);
    const { bytes, length: at } = output;
    const end = at + length;
    const written = this.#quick(row, output) && (bytes[at] !== SPACE || skipBlanks(bytes, at, end) < end) &&
      (plan.comment === undefined || bytes[at] !== plan.comment.charCodeAt(0));
    if (!written) {
      output.cutTo(at, length);
      return false;
    }
    for (let i = 0; i < lineEnd.length; i++) bytes[end + i] = lineEnd[i]!;
    output.length = end + lineEnd.length;
    return true;
  }

  protected override render(type: RecordType, record: Values): void {
    const canvas = this.#canvas;
    canvas.units = [];
    const stamps = this.#stampsOf(type);
    for (const stamp of stamps) canvas.draw(stamp, false);
    const extent = eachValue(type, record, (slot, position, given) => {
      if (given === undefined && stamps.some((stamp) => stamp.position === position)) return;
      const value = given === undefined ? slot.field!.default : given;
      for (const piece of canvas.piecesOf(slot, position, value)) canvas.draw(piece, slot.field!.storage === "text");
    });
    canvas.padTo(type.shrinks && extent < Infinity ? extent : type.shrinks ? 0 : type.leastLength);

    const bytes = canvas.bytes();
    const line = this.#line = canvas.lineOf(bytes);
    if (this.#entangled[type.index] || stamps.length > 0) {
      eachValue(type, record, (slot, position, value) => {
        const isStamped = (stamp: Piece) =>
          stamp.position < position + slot.width && position < stamp.position + stamp.units.length;
        if (value === undefined || !(this.#entangled[type.index] || stamps.some(isStamped))) return;
        canvas.verify(slot, position, value, line);
      });
    }
    if (line.length !== canvas.units.length) throw new Fault("value", "found two fields that join into one grapheme");
    if (this.#hasLines) this.#checkLine(line, bytes);
    else if (this.plan.framing === "rdw") this.output.append(this.#descriptor(bytes.length));
    this.output.append(bytes);
    this.output.append(this.#lineEnd!);
  }

  protected override readBack(): RawRecord {
    return this.#line!;
  }

  #stampsOf({ tests }: RecordType): Piece[] {
    return tests.filter((test) => !test.target && test.equals?.length === 1)
      .map(({ position, equals }) => ({ position, units: this.#canvas.unitsOf(equals![0] as string) }));
  }

  /** Refuses a line that a reader would pass over or cut elsewhere. */
  #checkLine(line: Line, bytes: Uint8Array): void {
    const { binary, skipBlankLines, comment } = this.plan;
    if (binary) return;
    const text = line.whole();
    let problem: string | undefined;
    if (skipBlankLines && line.usedLength() === 0) problem = 'is blank; "skipBlankLines": false would accept it';
    else if (comment !== undefined && text.startsWith(comment)) problem = 'would be read as a "comment"';
    else if ((text + this.eol).indexOf(this.eol) < text.length) problem = 'holds the line end that "eol" gives';
    else if (this.misleads(bytes)) problem = 'would make the file look like another kind or "encoding"';
    if (problem) throw new Fault("value", `found the line ${show(text)}, which ${problem}`);
  }

  #descriptor(length: number): Uint8Array {
    const { lengthStart, byteOrder, includesHeader } = this.plan.rdw;
    const stated = length + (includesHeader ? DESCRIPTOR_SIZE : 0);
    if (stated > 0xffff) {
      throw new Fault("overflow", `expected a length that a record descriptor holds, found ${stated}`);
    }
    const view = new DataView(new ArrayBuffer(DESCRIPTOR_SIZE));
    view.setUint16(lengthStart - 1, stated, byteOrder === "little");
    return new Uint8Array(view.buffer);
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
