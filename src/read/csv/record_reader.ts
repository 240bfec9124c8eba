// Reads the record of one scanned row.

import { asFault, Fault, type Hint } from "../../spec/fault.ts";
import { chooseType } from "../../structure/choose.ts";
import { KEPT, type RecordType, someSlot, type Values } from "../../structure/record_type.ts";
import { detach, show } from "../../text/show.ts";
import { IF_FOOTER } from "../../values/advice.ts";
import type { BlankLines } from "../blank_lines.ts";
import { repeatedHeader } from "../line_filter.ts";
import { lineEndFault } from "../lines.ts";
import type { CsvReading, FastLoop } from "../parts.ts";
import { encodingFault } from "../text_faults.ts";
import { TypeReader } from "../type_reader.ts";
import { PLAIN } from "./cells.ts";
import type { PartScanner } from "./continued.ts";
import { innerDelimiter, looksLikeData, remarkHint, USE_INFER, WRAPPED_LINES } from "./header_doubts.ts";
import { ABSENT, headerFault, headingsOf, matchHeader, renameRepeats, repeatFault } from "./header_match.ts";
import type { Row } from "./row.ts";
import { checkRow } from "./row_doubts.ts";

/** Arrays may have any length. This row is taken to be past the titles, and to have the usual one. */
const USUAL_ROW = 50;

export class CsvRecordReader {
  readonly #reading: CsvReading;
  readonly #row: Row;
  readonly #readers: (TypeReader<Row> | undefined)[] = [];
  #types: readonly RecordType[];
  #headers: readonly string[] | undefined;
  /** Under a header, the cells that a row must have and may have. */
  #width: [least: number, most: number] | undefined;
  #headerCells = 0;
  /** The last line that ended unlike the first. */
  #oddLine = -1;

  constructor(reading: CsvReading, row: Row) {
    this.#reading = reading;
    this.#row = row;
    this.#types = reading.plan.types;
  }

  get headers(): readonly string[] | undefined {
    return this.#headers;
  }

  /** Those of the layout, or the one that the header gives. */
  get types(): readonly RecordType[] {
    return this.#types;
  }

  get givesArrays(): boolean {
    return this.#types.length === 0;
  }

  useHeader(given: readonly string[]): void {
    const { plan, queue, options: { select } } = this.#reading;
    const named = given.slice(0, Math.max(given.findLastIndex((name) => name !== "") + 1, 1));
    const names = this.#headers = plan.renameDuplicates ? renameRepeats(named) : named;
    const untyped = this.#types.length === 0;
    const repeated = untyped && repeatFault(names);
    if (repeated && plan.header === true && looksLikeData(names, undefined)) {
      const problem = `found the header ${show(names.join())}, which looks like data`;
      queue.fail(new Fault("header", problem, repeated.position).advise('"header": false says so', { header: false }));
    }
    if (repeated) queue.fail(repeated);
    if (untyped) this.#types = [plan.typeOfNames(names)];
    const all = untyped ? names : [...names, ...given.slice(names.length)];
    const { cellsByType, misses } = matchHeader(this.#types.map((type) => headingsOf(type)), all);
    const unknown = untyped ? select?.find((name) => !names.includes(name)) : undefined;
    if (misses.length > 0) queue.fail(this.#isWrapped ? new Fault("dialect", WRAPPED_LINES) : headerFault(misses, all));
    if (unknown !== undefined) queue.fail(new Fault("missing-column", `found no column ${show(unknown)} for "select"`));
    this.#row.cellsByType = cellsByType;
    this.#headerCells = given.length;
    const least = cellsByType.flat().reduce(
      (most, cell) => cell === ABSENT ? most : Math.max(most, cell + 1),
      names.length,
    );
    this.#width = [least, untyped && plan.lengthCheck !== "exact" ? least : given.length];
  }

  /** Null where there can be none, and undefined if it is too early to say. */
  fastLoop(): FastLoop | null | undefined {
    const { plan, queue, fast } = this.#reading;
    const [type] = this.#types;
    if (!fast || plan.tagged) return null;
    if (!type) return queue.rowCount < USUAL_ROW ? undefined : fast.csvArrayLoop(this.#reading, this.#row) ?? null;
    const { selection } = this.#readerOf(type);
    return fast.csvLoop(this.#reading, selection, this.#row, this.#width?.[1] ?? type.length) ?? null;
  }

  /** The row's type, unless it will be rejected. Throws a Fault. */
  soundType(): RecordType | undefined {
    const type = this.#chooseType();
    return this.#row.fault ?? this.#lengthFault(type) ? undefined : type;
  }

  passOverBlank(blankLines: BlankLines): void {
    blankLines.passOver(this.#types, (type) => this.#row.length === (this.#width?.[0] ?? type.length));
  }

  /** Call for each line. True if this one is the first of some that end in a bare LF or CR, unlike the first line. */
  noteLineEnd(): boolean {
    const { cursor: { lines, line }, plan } = this.#reading;
    if (plan.eol !== undefined || plan.hasParts) return false;
    const lineEnd = lines.lineEndAt(this.#row.end);
    if (lineEnd === (this.#row.lineEnd ||= lineEnd) || lineEnd.length !== 1) return false;
    const isFirst = this.#oddLine !== line - 1;
    this.#oddLine = line + this.#row.breaks;
    return isFirst;
  }

  /** Warns of each doubt about the row. Under `strict`, gives the fault of the first. */
  #doubt(endsOddly: boolean): Fault | undefined {
    const { filter, queue, plan } = this.#reading;
    const row = this.#row;
    const copy = filter.headerCopy(row.start, row.end);
    if (copy === "reordered" && plan.skipRepeatedHeaders) queue.fail(repeatedHeader(copy).as("header"));
    if (!queue.reportsWarnings) return undefined;
    if (copy) return queue.guess(repeatedHeader(copy));
    const fault = checkRow(this.#reading, row);
    if (fault || !endsOddly) return fault;
    // Elsewhere a row that is cut in two has too few cells.
    if (!this.givesArrays && /blanks|exact/.test(plan.lengthCheck) && row.length > 1) return undefined;
    return queue.guess(new Fault("line-end", "found a line that ends unlike the first").with(this.#lineEndHint));
  }

  get #lineEndHint(): Hint {
    const eol = this.#row.lineEnd;
    return [`if the line break is inside a cell, "eol": ${show(eol)} keeps it there`, { eol }];
  }

  /** Puts a likelier cause in place of a fault. */
  #explained(fault: Fault): Fault {
    const copy = this.#reading.filter.headerCopy(this.#row.start, this.#row.end);
    return copy ? repeatedHeader(copy).as(fault.code) : fault;
  }

  read(): void {
    const { cursor, queue, options } = this.#reading;
    const row = this.#row;
    this.checkText();
    const endsOddly = this.noteLineEnd();
    if (this.givesArrays) {
      const fault = row.fault ?? this.#doubt(endsOddly);
      if (fault) queue.reject(fault);
      else if (!queue.muted) queue.add(options.copyStrings ? row.whole().map(detach) : row.whole(), row.start, row.end);
      return;
    }
    let type: RecordType;
    try {
      cursor.identify(type = this.#chooseType());
    } catch (caught) {
      return queue.rejectUnknown(this.#explained(row.fault ?? asFault(caught)));
    }
    const reader = this.#readerOf(type);
    let result = row.fault ?? this.#lengthFault(type) ?? this.#doubt(endsOddly) ??
      reader.read(row.length >= (this.#width?.[0] ?? type.leastLength));
    if (row.parts && !(result instanceof Fault)) result = this.#withParts(row.parts, result);
    queue.deliver(reader.selection, result instanceof Fault ? this.#explained(result) : result, row.start, row.end);
  }

  #withParts({ bareLine, kept }: PartScanner, record: Values): Values | Fault {
    const { queue, options } = this.#reading;
    if (kept && !options.select) record[KEPT] = kept;
    if (!bareLine) return record;
    const problem = 'found a line that begins with neither a record type nor the "continuation"';
    if (bareLine === "astray") return new Fault("no-match", problem);
    return queue.guess(
      new Fault("line-end", `${problem}, and took it for more of the text before it`).as("no-match"),
    ) ?? record;
  }

  /** Gives the row a fault for invalid bytes or a stray line end, which outranks any other. */
  checkText(): void {
    const { cursor, plan } = this.#reading;
    const row = this.#row;
    if (plan.eol !== undefined && !row.fault && row.kinds[row.length - 1] === PLAIN) {
      row.fault = lineEndFault(cursor.lines, row.starts[row.length - 1]!, row.end);
      row.faultAt = row.start;
    }
    const invalidAt = row.end > cursor.validUntil(row.start) ? row.window.findInvalid(row.start, row.end) : -1;
    if (invalidAt < 0) return;
    row.fault = encodingFault(this.#reading, invalidAt);
    row.faultAt = invalidAt;
  }

  #chooseType(): RecordType {
    const { plan, queue } = this.#reading;
    return plan.tagged ? chooseType(plan, this.#row, queue.order) : this.#types[0]!;
  }

  #readerOf(type: RecordType): TypeReader<Row> {
    return this.#readers[type.index] ?? this.#addReader(type);
  }

  #addReader(type: RecordType): TypeReader<Row> {
    const [reading, row] = [this.#reading, this.#row];
    const reader = new TypeReader(reading, type, row, (chosen) => reading.fast?.csvRecord(reading, chosen, row));
    return this.#readers[type.index] = reader;
  }

  #lengthFault(type: RecordType): Fault | undefined {
    const row = this.#row;
    const { lengthCheck } = this.#reading.plan;
    let least = this.#width?.[0] ?? type.leastLength;
    let most = this.#width?.[1] ?? type.length;
    if ((row.length === least && !type.shrinks) || lengthCheck === "none") return undefined;
    try {
      if (type.shrinks) least = most = this.#readerOf(type).expectedLength();
    } catch (caught) {
      return asFault(caught);
    }
    const expected = least;
    if (row.parts && someSlot(type, (slot) => slot.takesRest)) [least, most] = [least - 1, Infinity];
    if (lengthCheck === "at-most" || (row.isTerminated && lengthCheck !== "exact")) least = 0;
    const used = lengthCheck === "exact" || row.length <= most ? row.length : row.usedLength();
    if (row.length >= least && used <= most) return undefined;
    row.fault = new Fault(used > most ? "too-long" : "too-short", [
      `${expected} cell${expected === 1 ? "" : "s"}`,
      `${used}`,
    ]).with(
      ...this.#lengthHints(used, most),
    );
    row.faultAt = row.indexOf(most);
    return row.fault;
  }

  /** The scanned row is one cell in quotes, which looks like a whole row. */
  get #isWrapped(): boolean {
    const row = this.#row;
    return row.usedLength() === 1 && row.indexOf(0) < row.starts[0]! && !!innerDelimiter(row.typedAt(0));
  }

  #lengthHints(used: number, most: number): (Hint | false | undefined)[] {
    const { plan, cursor: { line } } = this.#reading;
    const row = this.#row;
    const remark = remarkHint(row.window.text.slice(row.start, row.start + 2));
    if (used < most && this.#oddLine >= line - 1) return [this.#lineEndHint];
    if (remark) return [remark];
    if (used < most) {
      if (this.#isWrapped) return [[WRAPPED_LINES]];
      const delimiter = used === 1 && innerDelimiter(row.typedAt(0));
      if (delimiter) return [[`the row may be cut short, or have the "delimiter" ${show(delimiter)}`, { delimiter }]];
      return [["the row may be cut short"], used === 1 && IF_FOOTER];
    }
    if (used <= this.#headerCells) {
      return [['the header has no name for the last, and "emptyHeaders": "number" gives it one', {
        emptyHeaders: "number",
      }]];
    }
    return [
      row.splitHint,
      most === 1 && this.#width &&
      ['or the header may be a title that "skipLines" skips', { skipLines: undefined }],
      plan.types.length === 0 && USE_INFER,
    ];
  }
}
