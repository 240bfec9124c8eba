// Writes fixed-width records, with their line ends or descriptors.

import type { FixedPlan } from "../../layout/plan.ts";
import { endOf } from "../../layout/slots.ts";
import { CharacterCheck } from "../../read/fixed/characters.ts";
import type { Line } from "../../read/fixed/line.ts";
import { Fault } from "../../spec/fault.ts";
import type { WriteOptions } from "../../spec/options.ts";
import type { RawRecord } from "../../structure/choose.ts";
import { KEPT, type RecordType, setValueAt, type Shape, valueAt, type Values } from "../../structure/record_type.ts";
import { show } from "../../text/show.ts";
import { splitUnits } from "../../text/units.ts";
import { Encoder, type WriterParts } from "../encoder.ts";
import { IF_BLANK_LINES } from "../line_check.ts";
import { eachValue } from "../prepare.ts";
import { checkSize } from "../size.ts";
import { DescriptorWriter } from "./blocks.ts";
import { keptLength, keptPieces, restore } from "./kept_bytes.ts";
import { LineBuffer, type Piece } from "./line_buffer.ts";

export class FixedEncoder extends Encoder<FixedPlan> {
  readonly #buffer: LineBuffer;
  readonly #entangled: boolean[];
  readonly #characters: CharacterCheck | undefined;
  readonly #descriptors: DescriptorWriter | undefined;
  #lineEnd: Uint8Array | undefined;
  #line: Line | undefined;
  /** Where nothing parts records that count graphemes: the last one written. */
  #lastGrapheme = "";

  constructor(plan: FixedPlan, options: WriteOptions, parts: WriterParts) {
    super(plan, options, parts);
    this.#buffer = new LineBuffer(plan, parts.store);
    this.#characters = plan.refusedCharacters && new CharacterCheck(plan.refusedCharacters);
    if (plan.framing === "rdw") this.#descriptors = new DescriptorWriter(plan.rdw, this.output);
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
    else this.#descriptors?.flush();
    super.writeEdge(edge);
    if (edge === "epilogue") this.output.append(bytes);
    this.#lineEnd = this.encoded(this.plan.hasLines ? this.eol : "");
  }

  protected override write(row: unknown): void {
    const { output, output: { length: start } } = this;
    super.write(row);
    if (this.#descriptors) {
      const record = output.bytes.slice(start, output.length);
      output.cutTo(start);
      this.#descriptors.add(record);
    }
    if (this.#touchesNext) this.#lastGrapheme = `${this.#buffer.units.at(-1) ?? this.#lastGrapheme}`;
  }

  get #touchesNext(): boolean {
    return !this.plan.hasLines && this.plan.unit === "grapheme";
  }

  protected override render(type: RecordType, record: Values): void {
    const { output, plan } = this;
    const start = output.length;
    const stated = plan.lengthFrom && this.#statedLength(type, record);
    if (!this.fast?.record?.(type, record)) output.append(this.#draw(type, record));
    if (stated !== undefined && !this.#resize(start, stated)) {
      throw new Fault("overflow", `found data past the length of ${stated} that "lengthFrom" gives`);
    }
    const kept = this.#descriptors && record[KEPT] !== undefined ? keptLength(record[KEPT]) : undefined;
    if (kept !== undefined) this.#resize(start, kept);
    // A tab in a short line may stand for padding, so a reader refuses it.
    if (plan.trimLines && !this.#holdsTab(start)) this.#trim(start);
    const bytes = output.bytes.subarray(start, output.length);
    const line = this.#line = this.#buffer.lineOf(bytes);
    if (this.plan.hasLines) this.#checkLine(line, start + output.taken === plan.skipBytes && this.misleads(bytes));
    const refused = this.#characters?.fault(line, type);
    if (refused) throw refused;
    if (this.#touchesNext) this.#refuseJoining(`${this.#buffer.units[0] ?? ""}`);
    this.#descriptors?.check(bytes.length);
    output.append(this.#lineEnd!);
  }

  /** The length that the record's own field gives it. A field that is left out gets that of the fields. */
  #statedLength(type: RecordType, record: Values): number {
    const { targets, plus } = this.plan.lengthFrom!;
    const { names } = targets[type.index]!;
    if (valueAt(record, names) === undefined) {
      setValueAt(record, names, 0);
      setValueAt(record, names, this.#draw(type, record).length - plus);
    }
    return Number(valueAt(record, names)) + plus;
  }

  /** Adds or drops blanks at the end of the record that begins there. False if it has data past that length. */
  #resize(start: number, length: number): boolean {
    const { output } = this;
    const blank = this.encoded(" ")[0]!;
    checkSize(length, "positions in a record");
    if (length < 0 || output.bytes.subarray(start + length, output.length).some((byte) => byte !== blank)) return false;
    output.append(new Uint8Array(Math.max(start + length - output.length, 0)).fill(blank));
    output.cutTo(start + length);
    return true;
  }

  #holdsTab(start: number): boolean {
    const { bytes, length } = this.output;
    return bytes.subarray(start, length).includes(Math.max(...this.encoded("\t")));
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
    const refuse = (why: string) => new Fault("read-back", `found the line ${show(text)}, which ${why}`);
    if (skipBlankLines && line.usedLength() === 0) throw refuse("is blank").with(IF_BLANK_LINES);
    if (comment !== undefined && text.startsWith(comment)) throw refuse('would be read as a "comment"');
    if ((text + this.eol).indexOf(this.eol) < text.length) throw refuse('holds the line end that "eol" gives');
    if (misleads) throw refuse('would make the file look like another kind or "encoding"');
    this.#buffer.refuseMark(line);
    this.lineCheck.check(text);
  }

  #refuseJoining(first: string): void {
    if (!first || !this.#lastGrapheme || splitUnits(this.#lastGrapheme + first, "grapheme")[1] === first) return;
    throw new Fault("read-back", `found ${show(first)}, which would join the last grapheme of the record before it`);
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
