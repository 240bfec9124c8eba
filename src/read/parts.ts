// What the parts of a decoder know of each other.

import type { CsvPlan, FixedPlan, Plan } from "../layout/plan.ts";
import type { Hint } from "../spec/fault.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import type { Expectation, RawRecord } from "../structure/choose.ts";
import type { RecordType, Values } from "../structure/record_type.ts";
import type { JudgeMaker } from "../structure/rules.ts";
import type { Adder, Share } from "../structure/totals.ts";
import type { WindowDecoder } from "../text/decode.ts";
import type { encodeText } from "../text/encode.ts";
import type { Window } from "../text/window.ts";
import type { Field } from "../values/field.ts";
import type { Row } from "./csv/row.ts";
import type { Cursor, Spot } from "./cursor.ts";
import type { Line } from "./fixed/line.ts";
import type { LineFilter } from "./line_filter.ts";
import type { RowQueue } from "./row_queue.ts";
import type { Selection } from "./selection.ts";
import type { FieldPlace } from "./slot_reader.ts";

/** What all the parts are handed. */
export interface Reading<FormatPlan extends Plan = Plan> {
  readonly plan: FormatPlan;
  readonly options: AnyReadOptions;
  readonly cursor: Cursor;
  readonly filter: LineFilter;
  readonly queue: RowQueue;
  readonly encodings: LegacyEncodings | undefined;
  readonly fast: FastReading | undefined;
}

/** What reading needs beyond Unicode, and for positions that count bytes. */
export interface LegacyEncodings {
  readonly Decoder: typeof WindowDecoder;
  readonly encode: typeof encodeText;
  /** Advice, if the current record looks like another encoding. */
  hint(cursor: Cursor): Hint | undefined;
  /** Makes what stands before a scanner, and notices bytes that are in another encoding than the layout says. */
  watcher(): { scan(reading: Reading, scanner: Scanner, from: number, until: number): Progress };
}

export type FixedReading = Reading<FixedPlan>;
export type CsvReading = Reading<CsvPlan>;

/** How far a scan came. */
export interface Progress {
  /** Where the first unread record begins. */
  readonly at: number;
  /** It stopped for the sake of later records, so what it left is not one record. */
  readonly looksAhead?: boolean;
}

/** Finds the records of one format in the cursor's window, and puts their rows in the queue. */
export interface Scanner {
  /** What the file's head says is known, so that any record can be read. */
  readonly ready: boolean;
  /** A record may end without a line end. */
  readonly endsAnywhere: boolean;
  readonly headers?: readonly string[] | undefined;
  /** Reads the whole records that begin from `from` up to `until`. */
  scan(from: number, until: number): Progress;
  /** The current record. */
  readonly raw: RawRecord;
  /** Makes a record of this window, and of the type with this index, the current one again. */
  revisit(start: number, end: number, type: number): void;
  /** With a `width`, a field is there. */
  locate(position: number | undefined, width: number | undefined): Spot;
  /** Tells of what has waited. A byte range `isCutOff` if more input follows it, and may leave its `findings` to others. */
  endRecords(isCutOff: boolean, sharesFindings: boolean): void;
  readonly findings: Findings;
}

/** What only the whole input can judge. It is plain data, and the tallies of byte ranges add up. */
export interface ShortLineTally {
  records: number;
  count: number;
  listed: [line: number, length: number, expected: number][];
}

/** What the records so far have shown, as plain data. With it, byte ranges can be judged as one file. */
export interface Findings {
  /** By type index. */
  readonly shortLines?: readonly ShortLineTally[];
  /** CSV: by field, the conventions that its values allow. */
  readonly conventions?: readonly number[] | undefined;
}

/**
 * Leaves a record to the table path by giving undefined or throwing a Fault. It fills no columns, since the
 * record may yet be refused.
 */
export type FastRecord<Raw> = (raw: Raw) => Values | undefined;

/** Queues records from `from` for as long as nothing is unusual about them, and gives where it stopped. */
export type FastLoop = (from: number, until: number) => number;

/** A field's place in a record, or without a field a gap. */
export interface Stretch {
  readonly field: Field | undefined;
  /** Set for one of a field's `parts`. */
  readonly whole?: FieldPlace | undefined;
  readonly start: number;
  readonly end: number;
}

/** What a loop over many fixed-width records has to ask about them. */
export interface LoopParts {
  readonly keeper: { keep(type: RecordType, line: Line, record: Values): void } | undefined;
  readonly characters: { allowedUntil(window: Window, from: number): number } | undefined;
  /** Undefined in a layout with one type. */
  readonly isOfType: ((line: Line) => boolean) | undefined;
}

/** The fast paths, which only ever save time. Each gives undefined for what it does not take. */
export interface FastReading {
  fixedRecord(reading: Reading, selection: Selection): FastRecord<Line> | undefined;
  fixedLoop(reading: FixedReading, selection: Selection, parts: LoopParts): FastLoop | undefined;
  fixedType(plan: FixedPlan): (line: Line, order: Expectation | undefined) => RecordType;
  csvRecord(reading: Reading, selection: Selection, row: Row): FastRecord<Row> | undefined;
  csvLoop(reading: CsvReading, selection: Selection, row: Row, cellCount: number): FastLoop | undefined;
  csvArrayLoop(reading: CsvReading, row: Row): FastLoop | undefined;
  adder(shares: readonly Share[]): Adder | undefined;
  readonly judge: JudgeMaker;
  usualRecord(stretches: readonly Stretch[]): ((line: Line) => boolean) | undefined;
}
