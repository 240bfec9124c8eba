// Reads one fixed-width record whose bounds are known.

import { asFault, Fault } from "../../spec/errors.ts";
import { chooseType, type Expectation } from "../../structure/choose.ts";
import type { RecordType } from "../../structure/record_type.ts";
import type { Spot } from "../cursor.ts";
import type { FastLoop, FixedReading } from "../parts.ts";
import { ebcdicHint, encodingFault } from "../text_faults.ts";
import { TypeReader } from "../type_reader.ts";
import { lengthFault } from "./length.ts";
import { Line } from "./line.ts";
import { expandTabs } from "./tabs.ts";

/** Bytes in the longest byte-order mark. */
const LONGEST_MARK = 3;

export class FixedRecordReader {
  readonly #reading: FixedReading;
  readonly #line = new Line();
  readonly #readers: (TypeReader<Line> | undefined)[] = [];
  readonly #chooseType: (line: Line, order: Expectation | undefined) => RecordType;
  #loop: FastLoop | undefined;

  constructor(reading: FixedReading) {
    const { plan, fast } = this.#reading = reading;
    if (!plan.tagged) this.#chooseType = () => plan.types[0]!;
    else this.#chooseType = fast?.fixedType(plan) ?? ((line, order) => chooseType(plan, line, order));
  }

  /** Undefined where every record needs a look of its own. */
  fastLoop(): FastLoop | undefined {
    const { plan, queue, fast } = this.#reading;
    if (plan.tagged || queue.muted) return undefined;
    return this.#loop ??= fast?.fixedLoop(this.#reading, this.#readerOf(plan.types[0]!).selection);
  }

  locate(position = 0): Spot {
    const { window, record, line } = this.#reading.cursor;
    return [this.#line.window === window ? this.#line.index(position) : record.start, line, position + 1];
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
    const { cursor, queue } = this.#reading;
    try {
      const type = this.#chooseType(this.begin(start, end), queue.order);
      cursor.identify(type);
      return [type, Math.max(this.#readerOf(type).expectedLength(), 1)];
    } catch (caught) {
      return queue.fail(asFault(caught));
    }
  }

  /** Reads the record between two indexes. The framing may know its type, or a fault, already. */
  read(start: number, end: number, type?: RecordType, fault?: Fault): void {
    const { cursor, queue, plan: { tabStops, unit } } = this.#reading;
    const line = this.begin(start, end);
    if (end > cursor.regularUntil(start)) fault = this.#invalidBytes(line) ?? fault;
    if (tabStops && cursor.lines.nextTab(start) < end) {
      const window = expandTabs(line, tabStops, unit === "grapheme");
      line.set(window, 0, window.text.length);
      if (window.irregular && unit !== "byte") line.measure(unit);
    }
    try {
      cursor.identify(type ??= this.#chooseType(line, queue.order));
    } catch (caught) {
      queue.rejectUnknown(fault ?? this.#explained(asFault(caught)));
      return queue.endRecord(line);
    }
    const reader = this.#readerOf(type);
    if (line.length !== type.length || type.shrinks) fault ??= this.#lengthFault(reader);
    const result = fault ?? reader.read(!line.units);
    queue.deliver(reader.selection, result instanceof Fault ? this.#explained(result) : result, start, end);
    queue.endRecord(line);
  }

  #readerOf(type: RecordType): TypeReader<Line> {
    return this.#readers[type.index] ?? this.#addReader(type);
  }

  #addReader(type: RecordType): TypeReader<Line> {
    const reading = this.#reading;
    const reader = new TypeReader(reading, type, this.#line, (chosen) => reading.fast?.fixedRecord(reading, chosen));
    return this.#readers[type.index] = reader;
  }

  #invalidBytes(line: Line): Fault | undefined {
    const index = line.window.findInvalid(line.start, line.end);
    if (index < 0) return undefined;
    return Object.assign(encodingFault(this.#reading.cursor, index), { position: line.positionOf(index) });
  }

  #lengthFault(reader: TypeReader<Line>): Fault | undefined {
    try {
      return lengthFault(this.#reading, this.#line, reader.selection.type, reader.expectedLength());
    } catch (caught) {
      return asFault(caught);
    }
  }

  /** Adds a likelier cause: EBCDIC that is read as something else, or a title in the file's first line. */
  #explained(fault: Fault): Fault {
    const { plan, options, cursor, cursor: { window, record } } = this.#reading;
    const isFirstLine = cursor.hasLines && plan.skipLines === 0 && window.base + record.start <= LONGEST_MARK &&
      cursor.line === (options.firstLine ?? 1);
    const mayBeTitle = isFirstLine && fault.code !== "encoding" && /\p{L}{2}/u.test(this.#line.whole());
    const hint = ebcdicHint(cursor) ?? (mayBeTitle ? '"skipLines" would pass over a title or header' : undefined);
    if (!hint || fault.problem.includes(hint)) return fault;
    return Object.assign(new Fault(fault.code, `${fault.problem}; ${hint}`, fault.position), { field: fault.field });
  }
}
