// Reads one fixed-width record whose bounds are known.

import { asFault, Fault, type Hint } from "../../spec/fault.ts";
import { chooseType, type Expectation } from "../../structure/choose.ts";
import { type RecordType, someSlot, varies } from "../../structure/record_type.ts";
import { FORM_FEED, trimBlanks } from "../../text/codes.ts";
import { WindowDecoder } from "../../text/decode.ts";
import { FOOTER, IF_FOOTER } from "../../values/advice.ts";
import type { BlankLines } from "../blank_lines.ts";
import type { Spot } from "../cursor.ts";
import { repeatedHeader } from "../line_filter.ts";
import type { FastLoop, FixedReading, ShortLineTally } from "../parts.ts";
import { ebcdicHint, encodingFault } from "../text_faults.ts";
import { TypeReader } from "../type_reader.ts";
import { CharacterCheck } from "./characters.ts";
import { gapFault, gapsOf } from "./gaps.ts";
import { ByteKeeper } from "./kept_bytes.ts";
import { lengthFault } from "./length.ts";
import { Line } from "./line.ts";
import { firstRecordFault, framingHint, startsWithDescriptor, tailFault } from "./misfit.ts";
import { ShortLines } from "./short_lines.ts";
import { expandTabs } from "./tabs.ts";

/** Bytes in the longest byte-order mark. */
const LONGEST_MARK = 3;

const TITLE: Hint = ['if the line is a title or header, "skipLines" skips it', { skipLines: undefined }];
const BY_BYTES: Hint = ['the line has the right length in bytes, which "unit": "byte" counts', { unit: "byte" }];

export class FixedRecordReader {
  readonly #reading: FixedReading;
  readonly #line = new Line();
  readonly #readers: (TypeReader<Line> | undefined)[] = [];
  readonly #chooseType: (line: Line, order: Expectation | undefined) => RecordType;
  readonly #shortLines: ShortLines;
  readonly #checksGaps: boolean;
  readonly #characters: CharacterCheck | undefined;
  readonly #keeper: ByteKeeper | undefined;
  /** By type index. */
  readonly #isGapless: boolean[] = [];
  /** By type index; null where there can be none. */
  readonly #loops: (FastLoop | null)[] = [];
  /** Only in EBCDIC and under descriptors does the first record need a look of its own. */
  #hadDescriptor = false;
  #isFirst: boolean;
  #lastType: RecordType | undefined;
  /** The type of the last two records, if they had the same. */
  #repeated: RecordType | undefined;

  constructor(reading: FixedReading) {
    const { plan, options, queue, fast } = this.#reading = reading;
    // Some fields alone, or columns, are not written back.
    if (plan.keepBytes && !options.select && !queue.columns) this.#keeper = new ByteKeeper(reading);
    this.#shortLines = new ShortLines(reading);
    this.#characters = plan.refusedCharacters && new CharacterCheck(plan.refusedCharacters);
    this.#isFirst = !!plan.encoding?.ebcdic || plan.framing === "rdw";
    // What `identify` looks at may be in no field.
    this.#checksGaps = plan.strict && !plan.identify;
    if (!plan.tagged) this.#chooseType = () => plan.types[0]!;
    else this.#chooseType = fast?.fixedType(plan) ?? ((line, order) => chooseType(plan, line, order));
  }

  get shortLines(): ShortLineTally[] {
    return this.#shortLines.tallies;
  }

  /** Takes records of the type that came last, or of the only one. Undefined where each needs a look of its own. */
  fastLoop(): FastLoop | undefined {
    const { plan, queue, fast } = this.#reading;
    if (!fast || queue.muted || plan.identify) return undefined;
    if (!plan.tagged && !this.#isFirst) return this.#loopOf(plan.types[0]!) ?? undefined;
    return (from, until) => {
      const type = plan.tagged ? this.#repeated : this.#lastType;
      if (!type) return from;
      const before = queue.rowCount;
      const at = this.#loopOf(type)?.(from, until) ?? from;
      this.#shortLines.count(type, queue.rowCount - before);
      return at;
    };
  }

  #loopOf(type: RecordType): FastLoop | null {
    const known = this.#loops[type.index];
    if (known !== undefined) return known;
    const { plan, queue, fast } = this.#reading;
    const { selection } = this.#readerOf(type);
    if (this.#checksGaps && !this.#isGapless[type.index]) return this.#loops[type.index] = null;
    const isOfType = (line: Line) => {
      try {
        return this.#chooseType(line, queue.order) === type;
      } catch (caught) {
        return !asFault(caught);
      }
    };
    const parts = { keeper: this.#keeper, characters: this.#characters, isOfType: plan.tagged ? isOfType : undefined };
    return this.#loops[type.index] = fast!.fixedLoop(this.#reading, selection, parts) ?? null;
  }

  get line(): Line {
    return this.#line;
  }

  locate(position = 0, width = 0): Spot {
    const { window, record, line } = this.#reading.cursor;
    const own = this.#line;
    const found = width ? trimBlanks(own.window.excerpt(own.index(position), own.index(position + width))) : undefined;
    return { index: own.window === window ? own.index(position) : record.start, line, column: position + 1, found };
  }

  revisit(start: number, end: number, type: number): void {
    const { cursor, plan: { types, unit } } = this.#reading;
    if (unit !== "byte") this.begin(start, end).measure(unit);
    else this.begin(start, end);
    cursor.identify(types[type]);
  }

  /** Makes the stretch between two indexes the current record. */
  begin(start: number, end: number): Line {
    const { cursor, plan: { unit } } = this.#reading;
    cursor.begin(start, end);
    this.#line.set(cursor.window, start, end);
    if (end > cursor.regularUntil(start) && unit !== "byte") this.#line.measure(unit);
    return this.#line;
  }

  /** The type and length of the record that begins at `start`. Without them, the next cannot be found. */
  measure(start: number, end: number): [type: RecordType, length: number] {
    const { cursor, queue, plan } = this.#reading;
    try {
      const type = this.#chooseType(this.begin(start, end), queue.order);
      cursor.identify(type);
      return [type, plan.lengthFrom ? this.#statedLength(type) : Math.max(this.#readerOf(type).expectedLength(), 1)];
    } catch (caught) {
      return queue.fail(asFault(caught));
    }
  }

  /** Throws a Fault. */
  #statedLength(type: RecordType): number {
    const { targets, plus } = this.#reading.plan.lengthFrom!;
    const { slot, position, names } = targets[type.index]!;
    try {
      const stated = this.#line.value(slot, position) as number;
      if (stated + plus >= position + slot.width) return stated + plus;
      throw new Fault("framing", ["the length of a record that holds this field", `${stated}`]).see("lengthFrom");
    } catch (caught) {
      throw Object.assign(asFault(caught), { position }).within(names.join("."), slot);
    }
  }

  passOverBlank(start: number, end: number, blankLines: BlankLines): void {
    const { queue, plan: { types, strict } } = this.#reading;
    const { length } = this.begin(start, end);
    if (queue.reportsWarnings && !strict) this.#shortLines.checkLineEnd(length, types[0]!.length);
    blankLines.passOver(types, (type) => type.length === length);
  }

  /** Reads the record between two indexes. The framing may know its type, or a fault, already. */
  read(start: number, end: number, type?: RecordType, fault?: Fault): void {
    const { cursor, plan: { tabStops, unit } } = this.#reading;
    const line = this.begin(start, end);
    if (end > cursor.regularUntil(start)) fault = this.#invalidBytes(line) ?? fault;
    if (tabStops && cursor.lines.nextTab(start) < end) {
      const window = expandTabs(line, tabStops, unit === "grapheme");
      line.set(window, 0, window.text.length);
      if (window.irregular && unit !== "byte") line.measure(unit);
    }
    this.#readLine(start, end, type, fault);
  }

  /** Reads a record whose bytes lie in segments between two indexes. */
  readJoined(start: number, end: number, segments: readonly Uint8Array[]): void {
    const { cursor, plan } = this.#reading;
    const bytes = new Uint8Array(segments.reduce((sum, { length }) => sum + length, 0));
    segments.reduce((at, segment) => (bytes.set(segment, at), at + segment.length), 0);
    const window = new WindowDecoder(cursor.window.encoding, true, false, plan).decode(bytes, true);
    this.begin(start, end).set(window, 0, bytes.length);
    this.#readLine(start, end);
  }

  #readLine(start: number, end: number, type?: RecordType, fault?: Fault): void {
    const { cursor, filter, queue, plan } = this.#reading;
    const line = this.#line;
    try {
      cursor.identify(type ??= this.#chooseType(line, queue.order));
    } catch (caught) {
      if (this.#isFirst) this.#checkFirst(undefined);
      queue.rejectUnknown(fault ?? this.#explained(asFault(caught)));
      return queue.endRecord(line);
    }
    if (this.#isFirst) this.#checkFirst(type);
    const reader = this.#readerOf(type);
    this.#repeated = type === this.#lastType ? type : undefined;
    this.#lastType = type;
    if (!queue.muted) this.#shortLines.count(type, 1);
    const isWhole = line.length === type.length && !type.shrinks;
    if (!isWhole) fault ??= this.#lengthFault(reader);
    if (this.#characters) fault ??= this.#characters.fault(line, type);
    if (plan.blankTail && !fault && !type.shrinks) fault = this.#tailFault(type);
    line.doubt = undefined;
    let result = fault ?? reader.read(!line.units);
    const doubt = line.doubt as Line["doubt"];
    if (doubt && queue.reportsWarnings && !(result instanceof Fault)) result = queue.guess(doubt) ?? result;
    const hasGaps = this.#checksGaps && !this.#isGapless[type.index];
    if (queue.reportsWarnings && (!isWhole || hasGaps || filter.initials[line.window.codes[line.start]!])) {
      result = this.#doubt(reader, result instanceof Fault) ?? result;
    }
    if (!(result instanceof Fault)) this.#keeper?.keep(type, line, result);
    queue.deliver(reader.selection, result instanceof Fault ? this.#explained(result) : result, start, end);
    queue.endRecord(line);
  }

  /** What is likely wrong with the framing, given a fault in the current record. */
  framingHint(isShort: boolean): Hint | undefined {
    return framingHint(this.#reading, this.#line, { hadDescriptor: this.#hadDescriptor, isShort });
  }

  #checkFirst(type: RecordType | undefined): void {
    this.#isFirst = false;
    this.#hadDescriptor = startsWithDescriptor(this.#reading, this.#line);
    const fault = firstRecordFault(this.#reading, this.#line, type);
    if (fault) this.#reading.queue.fail(fault);
  }

  #tailFault(type: RecordType): Fault | undefined {
    try {
      return tailFault(type, this.#line, this.#reading.queue.order?.earlier);
    } catch (caught) {
      return asFault(caught);
    }
  }

  /** Warns of each doubt about the current record. Under `strict`, gives the fault of the first. */
  #doubt(reader: TypeReader<Line>, isRejected: boolean): Fault | undefined {
    const { cursor, cursor: { record }, filter, queue } = this.#reading;
    const line = this.#line;
    const { type } = reader.selection;
    const lineEndFault = line.length < type.length
      ? this.#shortLines.checkLineEnd(line.length, type.length)
      : undefined;
    if (isRejected) return undefined;
    if (filter.headerCopy(record.start, record.end)) return queue.guess(repeatedHeader("same"));
    if (line.window.codes[line.start] === FORM_FEED && cursor.hasLines && !type.slots[0]?.field?.values) {
      const doubt = new Fault("page-break", "took a form feed for position 1, though it may be a page break");
      return queue.guess(doubt.advise('"values" can list it', { [`${type.slots[0]?.path}.values`]: undefined })) ??
        lineEndFault;
    }
    const expected = reader.expectedLength();
    if (line.length < expected) this.#shortLines.note(type, line.length, expected);
    return lineEndFault ?? (this.#checksGaps ? gapFault(type, line, queue.order?.earlier) : undefined);
  }

  #readerOf(type: RecordType): TypeReader<Line> {
    return this.#readers[type.index] ?? this.#addReader(type);
  }

  #addReader(type: RecordType): TypeReader<Line> {
    const reading = this.#reading;
    const reader = new TypeReader(reading, type, this.#line, (chosen) => reading.fast?.fixedRecord(reading, chosen));
    this.#isGapless[type.index] = this.#checksGaps && !someSlot(type, varies) && gapsOf(type).length === 0;
    return this.#readers[type.index] = reader;
  }

  #invalidBytes(line: Line): Fault | undefined {
    const index = line.window.findInvalid(line.start, line.end);
    if (index < 0) return undefined;
    return Object.assign(encodingFault(this.#reading, index), { position: line.positionOf(index) });
  }

  #lengthFault(reader: TypeReader<Line>): Fault | undefined {
    try {
      return lengthFault(this.#reading, this.#line, reader.selection.type, reader.expectedLength());
    } catch (caught) {
      return asFault(caught);
    }
  }

  /** Adds a likelier cause: EBCDIC that is read as something else, padding by bytes, or a title in the file's first line. */
  #explained(fault: Fault): Fault {
    const { plan, options, cursor, cursor: { window, record }, filter } = this.#reading;
    if (filter.headerCopy(record.start, record.end)) return repeatedHeader("same").as(fault.code);
    const isFirstLine = cursor.hasLines && plan.skipLines === 0 && window.base + record.start <= LONGEST_MARK &&
      cursor.line === (options.firstLine ?? 1);
    const mayBeTitle = isFirstLine && fault.code !== "encoding" && /\p{L}{2}/u.test(this.#line.whole());
    const fitsInBytes = !plan.unitDeclared && fault.code === "length" && !this.#line.units &&
      window.byteAt(record.end) - window.byteAt(record.start) === record.type?.length &&
      this.#line.length < record.type.length;
    const hint = ebcdicHint(cursor) ?? this.framingHint(false) ??
      (fitsInBytes ? BY_BYTES : mayBeTitle ? TITLE : cursor.hasLines && FOOTER.test(this.#line.whole()) && IF_FOOTER);
    const names = (keys: Hint[1] = {}) => Object.keys(keys).join();
    const isSaid = hint &&
      fault.hints.some(([words, keys]) => words === hint[0] || (keys && names(keys) === names(hint[1])));
    // These have weighed the framing already.
    const isExplained = !cursor.hasLines && (fault.reason === "framing" || fault.reason === "gap");
    return isSaid || isExplained ? fault : fault.with(hint);
  }
}
