// Reads the record of one scanned row.

import { asFault, Fault } from "../../spec/errors.ts";
import { chooseType } from "../../structure/choose.ts";
import type { RecordType } from "../../structure/record_type.ts";
import { detach, show } from "../../text/show.ts";
import type { CsvReading, FastLoop } from "../parts.ts";
import { encodingFault } from "../text_faults.ts";
import { TypeReader } from "../type_reader.ts";
import { headingsOf, matchHeader, renameRepeats, typeOfNames } from "./header.ts";
import { PLAIN, type Row } from "./row.ts";

export class CsvRecordReader {
  readonly #reading: CsvReading;
  readonly #row: Row;
  readonly #readers: (TypeReader<Row> | undefined)[] = [];
  #types: readonly RecordType[];
  #headers: readonly string[] | undefined;
  /** Under a header, the cells that a row must have and may have. */
  #width: [least: number, most: number] | undefined;

  constructor(reading: CsvReading, row: Row) {
    this.#reading = reading;
    this.#row = row;
    this.#types = reading.plan.types;
  }

  get headers(): readonly string[] | undefined {
    return this.#headers;
  }

  get givesArrays(): boolean {
    return this.#types.length === 0;
  }

  useHeader(given: readonly string[]): void {
    const { plan, queue, options: { select } } = this.#reading;
    const named = given.slice(0, Math.max(given.findLastIndex((name) => name !== "") + 1, 1));
    const names = this.#headers = plan.renameDuplicates ? renameRepeats(named) : named;
    const untyped = this.#types.length === 0;
    try {
      if (untyped) this.#types = [typeOfNames(names, plan)];
    } catch (caught) {
      queue.fail(asFault(caught));
    }
    const all = untyped ? names : [...names, ...given.slice(names.length)];
    const { cellsByType, fault } = matchHeader(this.#types.map((type) => headingsOf(type)), all);
    const unknown = untyped ? select?.find((name) => !names.includes(name)) : undefined;
    if (fault) queue.fail(fault);
    if (unknown !== undefined) queue.fail(new Fault("header", `found no column ${show(unknown)} for "select"`));
    this.#row.cellsByType = cellsByType;
    const least = cellsByType.flat().reduce((most, cell) => Math.max(most, cell + 1), names.length);
    this.#width = [least, untyped && plan.lengthCheck !== "exact" ? least : given.length];
  }

  fastLoop(): FastLoop | undefined {
    const { plan, fast } = this.#reading;
    const [type] = this.#types;
    if (!type || plan.tagged) return undefined;
    return fast?.csvLoop(this.#reading, this.#readerOf(type).selection, this.#row, this.#width?.[1] ?? type.length);
  }

  /** The row's type, unless it will be rejected. Throws a Fault. */
  soundType(): RecordType | undefined {
    const type = this.#chooseType();
    return this.#row.fault ?? this.#lengthFault(type) ? undefined : type;
  }

  read(): void {
    const { cursor, queue, options } = this.#reading;
    const row = this.#row;
    this.checkText();
    if (this.givesArrays) {
      if (row.fault) queue.reject(row.fault);
      else if (!queue.muted) queue.add(options.copyStrings ? row.whole().map(detach) : row.whole(), row.start, row.end);
      return;
    }
    let type: RecordType;
    try {
      cursor.identify(type = this.#chooseType());
    } catch (caught) {
      return queue.rejectUnknown(row.fault ?? asFault(caught));
    }
    const reader = this.#readerOf(type);
    const result = row.fault ?? this.#lengthFault(type) ??
      reader.read(row.length >= (this.#width?.[0] ?? type.leastLength));
    queue.deliver(reader.selection, result, row.start, row.end);
  }

  /** Gives the row a fault for invalid bytes or a stray line end, which outranks any other. */
  checkText(): void {
    const { cursor, plan } = this.#reading;
    const row = this.#row;
    if (plan.eol !== undefined && !row.fault && row.kinds[row.length - 1] === PLAIN) {
      row.fault = cursor.lines.lineEndFault(row.starts[row.length - 1]!, row.end);
      row.faultAt = row.start;
    }
    const invalidAt = row.end > cursor.regularUntil(row.start) ? row.window.findInvalid(row.start, row.end) : -1;
    if (invalidAt < 0) return;
    row.fault = encodingFault(cursor, invalidAt);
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
    const used = lengthCheck === "exact" || row.length <= most ? row.length : row.usedLength();
    if (row.length >= least && used <= most) return undefined;
    const mayBeTitle = most === 1 && this.#width ? ' "skipLines",' : "";
    const hint = used > most ? `a cell that holds ${show(row.delimiter)} needs quotes; see${mayBeTitle}` : "see";
    row.fault = new Fault("length", `expected ${least} cells, found ${used}; ${hint} "delimiter" and "lengthCheck"`);
    row.faultAt = row.indexOf(most);
    return row.fault;
  }
}
