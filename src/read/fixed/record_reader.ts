// Reads one fixed-width record whose bounds are known.

import { Decoder } from "../decoder.ts";
import { TextSearch } from "../lines.ts";
import { countsOnly } from "../selection.ts";
import { SlotReader } from "../slot_reader.ts";
import { TypeReader } from "../type_reader.ts";
import type { FixedPlan } from "../../layout/plan.ts";
import { asFault, Fault } from "../../spec/errors.ts";
import type { RecordType, Values } from "../../structure/record_type.ts";
import type { Window } from "../../text/window.ts";
import { lineBuilders } from "../../fast/read/fixed_record.ts";
import { lengthFault } from "./length.ts";
import { Line } from "./line.ts";
import { expandTabs } from "./tabs.ts";
import { TypeIndex } from "../../fast/read/type_index.ts";

/** Bytes in the longest byte-order mark. */
const LONGEST_MARK = 3;

export abstract class FixedRecordDecoder extends Decoder<FixedPlan> {
  protected readonly current: Line = new Line();
  /** No code from the last line up to here is irregular. */
  protected regularUntil = 0;
  readonly #table = new SlotReader(this.current);
  readonly #tabs = new TextSearch("\t");
  readonly #readers: (TypeReader<Line> | undefined)[] = [];
  readonly #index = new TypeIndex(this.plan);

  protected override watch(window: Window): void {
    this.regularUntil = window.nextIrregular(0);
    this.#tabs.watch(window.text);
  }

  protected override locate(position = 0): [index: number, line: number, column: number] {
    const { current, emitter } = this;
    return [current.window === this.window ? current.index(position) : emitter.start, emitter.line, position + 1];
  }

  /** Makes the stretch between two indexes the current line. */
  protected frame(start: number, end: number): Line {
    const { current, window, plan } = this;
    current.set(window, start, end);
    if (end > this.regularUntil) {
      if (start > this.regularUntil) this.regularUntil = window.nextIrregular(start);
      if (end > this.regularUntil && plan.unit !== "byte") current.measure(plan.unit);
    }
    return current;
  }

  /** The type of the current line. Throws a Fault. */
  protected choose(): RecordType {
    return this.plan.tagged ? this.#index.choose(this.current, this.emitter.checker) : this.plan.types[0]!;
  }

  /** How long the current line should be, with its arrays as long as its counts say. Throws a Fault. */
  protected expectedLength(type: RecordType): number {
    if (!type.shrinks) return type.length;
    this.#table.read(type, countsOnly(type));
    return this.#table.extent;
  }

  protected readerOf(type: RecordType): TypeReader<Line> {
    return this.#readers[type.index] ??= new TypeReader(type, this, lineBuilders(this.window.byteView));
  }

  /** Reads the record between two indexes. The framing may know its type, or a fault, already. */
  protected take(start: number, end: number, type?: RecordType, fault?: Fault): void {
    const { emitter, plan } = this;
    this.begin(start, end);
    const line = this.frame(start, end);
    if (end > this.regularUntil) fault = this.#invalidBytes(line) ?? fault;
    if (plan.tabStops && this.#tabs.next(start) < end) this.#expandTabs(plan.tabStops);
    try {
      type ??= this.choose();
    } catch (caught) {
      return emitter.rejectUnknown(fault ?? this.#explained(asFault(caught)));
    }
    const reader = this.readerOf(type);
    if (line.length !== type.length || type.shrinks) fault ??= this.#lengthFault(type);
    const result: Values | Fault = fault ?? reader.read(line, this.#table, !line.units);
    emitter.deliver(type, reader, result instanceof Fault ? this.#explained(result) : result);
  }

  #invalidBytes(line: Line): Fault | undefined {
    const index = this.window.findInvalid(line.start, line.end);
    return index < 0 ? undefined : Object.assign(this.encodingFault(index), { position: line.positionOf(index) });
  }

  #expandTabs(stops: number): void {
    const { current, plan: { unit } } = this;
    const window = expandTabs(current, stops, unit === "grapheme");
    current.set(window, 0, window.text.length);
    if (window.irregular && unit !== "byte") current.measure(unit);
  }

  #lengthFault(type: RecordType): Fault | undefined {
    const { current, plan } = this;
    const tabsMatter = this.hasLines && !plan.binary && !plan.tabStops;
    try {
      const tabAt = tabsMatter ? this.#tabs.next(current.start) : Infinity;
      return lengthFault(plan, current, type, this.expectedLength(type), tabAt);
    } catch (caught) {
      return asFault(caught);
    }
  }

  /** Adds a likelier cause: EBCDIC that is read as something else, or a title in the file's first line. */
  #explained(fault: Fault): Fault {
    const { plan, window, emitter } = this;
    const isFirstLine = this.hasLines && plan.skipLines === 0 && window.base + emitter.start <= LONGEST_MARK &&
      emitter.line === (this.options.firstLine ?? 1);
    const mayBeTitle = isFirstLine && fault.code !== "encoding" && /\p{L}{2}/u.test(this.current.whole());
    const hint = this.ebcdicHint() ?? (mayBeTitle ? '"skipLines" would pass over a title or header' : undefined);
    if (!hint || fault.problem.includes(hint)) return fault;
    return Object.assign(new Fault(fault.code, `${fault.problem}; ${hint}`, fault.position), { field: fault.field });
  }
}
