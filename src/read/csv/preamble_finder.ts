// Reads the preamble of a CSV file: `sep=`, the delimiter, title lines and the header. It looks at a set
// number of rows, so what it finds does not depend on how much of the input has arrived.

import { Fault } from "../../spec/fault.ts";
import { countValues, type RecordType } from "../../structure/record_type.ts";
import { skipBlanks } from "../../text/codes.ts";
import { showChoices } from "../../text/show.ts";
import { HEAD_ROWS } from "../../values/conventions.ts";
import { isNumberType } from "../../values/field.ts";
import { UNFINISHED } from "../lines.ts";
import type { CsvReading, Reading } from "../parts.ts";
import {
  freeDelimiters,
  headerIndex,
  likeliestDelimiters,
  MOST_TITLE_LINES,
  NO_DELIMITER,
  type Sampled,
  SAMPLED_ROWS,
} from "./dialect.ts";
import { type Heading, headingsOf, matchHeader, renameRepeats } from "./header_match.ts";
import { PLAIN } from "./cells.ts";
import type { Row } from "./row.ts";

/** In a sample, a quote that is open after so many lines is taken for a sign of the wrong delimiter. */
const MOST_SAMPLED_BREAKS = 200;

export interface Preamble {
  delimiter: string;
  /** Where the header line, or else the first row, begins; and the lines before it. */
  start: number;
  lines: number;
  fault?: Fault;
  /** The first line that was passed over as a title, and whether that is a guess. */
  title?: { start: number; lines: number; isGuess: boolean } | undefined;
  /** Where no field names vouch for the header: it, and the rows below it. */
  sample?: Sampled[];
}

/** The window ends before the head is known. */
class NeedsMore {}

export class PreambleFinder {
  readonly #reading: CsvReading;
  readonly #row: Row;
  readonly #headings: readonly (readonly Heading[])[];
  readonly #candidates: readonly string[];
  /** The first line is the header, though it has nothing but delimiters. */
  readonly #beginsWithHeader: boolean;

  constructor(reading: CsvReading, row: Row, declared: string | undefined, beginsWithHeader: boolean) {
    this.#beginsWithHeader = beginsWithHeader;
    this.#reading = reading;
    this.#row = row;
    this.#headings = reading.plan.header === true ? reading.plan.types.map((type) => headingsOf(type)) : [];
    this.#candidates = declared ? [declared] : freeDelimiters(reading.plan);
  }

  /** Undefined until more input has come. With `fitsNames`, the sample shows which columns the rows use. */
  find(from: number, fitsNames: boolean): Preamble | undefined {
    const { header, types } = this.#reading.plan;
    const named = this.#headings.some((ofType) => ofType.some((heading) => heading.column === undefined));
    try {
      if (header === true && named) return this.#byNames(from);
      const head = this.#byAgreement(from);
      if (header !== true || head.fault) return head;
      const sample = this.#sample(head.start, head.delimiter, 2);
      const [names, first] = sample;
      const needsMore = fitsNames && types.length === 0 && first &&
        Math.max(names!.cells.length, first.cells.length) > names!.used;
      return { ...head, sample: needsMore ? this.#sample(head.start, head.delimiter, HEAD_ROWS) : sample };
    } catch (caught) {
      if (caught instanceof NeedsMore) return undefined;
      throw caught;
    }
  }

  /** Scans the row at `start`. False if it is too large to look at. */
  #scan(start: number): boolean {
    const row = this.#row;
    const finished = row.scan(start, MOST_SAMPLED_BREAKS);
    if (this.#reading.cursor.isTooLarge(start, finished ? row.end : row.window.text.length)) return false;
    if (!finished) throw new NeedsMore();
    return true;
  }

  #hasRowAt(start: number): boolean {
    if (start < this.#reading.cursor.lines.stop) return true;
    if (!this.#row.window.last) throw new NeedsMore();
    return false;
  }

  /** The header is the first line in which some delimiter finds every field. */
  #byNames(from: number): Preamble {
    const { plan, cursor: { lines: finder } } = this.#reading;
    const row = this.#row;
    let best: Preamble = { delimiter: this.#candidates[0]!, start: from, lines: 0 };
    let bestScore = -1;
    let title: Preamble["title"];
    /** The cells of the lines so far, by the delimiter that cut them. */
    const widths = new Set<string>();
    for (let start = from, lines = 0, titles = 0; titles <= MOST_TITLE_LINES && this.#hasRowAt(start); lines++) {
      let complete = false;
      const passedOver = isPassedOver(this.#reading, start) && !(start === from && this.#beginsWithHeader);
      for (const delimiter of passedOver ? [] : this.#candidates) {
        row.delimiter = delimiter;
        if (!this.#scan(start)) continue;
        const names = row.whole();
        const { found, misses } = matchHeader(this.#headings, plan.renameDuplicates ? renameRepeats(names) : names);
        const isHeader = misses.length === 0 && !row.fault;
        const score = (found + (isHeader ? 1 : 0)) * 2 ** 20 + (titles === 0 || found ? row.length : 0);
        complete ||= isHeader;
        const shape = `${delimiter}${row.usedLength()}`;
        // A line above the header that is as wide as the table may be a row of it.
        const isGuess = row.usedLength() > 2 && widths.has(shape);
        widths.add(shape);
        if (score <= bestScore) continue;
        bestScore = score;
        best = {
          delimiter: row.length === 1 ? this.#forOneColumn() : delimiter,
          start,
          lines,
          title: title && { ...title, isGuess },
        };
      }
      const end = finder.find(start);
      if (this.#beginsWithHeader) break;
      if (complete || this.#reading.cursor.isTooLarge(start, end === UNFINISHED ? finder.stop : end)) break;
      if (end === UNFINISHED) throw new NeedsMore();
      if (!passedOver) title ??= { start, lines, isGuess: false };
      start = finder.next;
      if (!passedOver) titles++;
      else if (lines > MOST_SAMPLED_BREAKS) break;
    }
    return best;
  }

  #forOneColumn(): string {
    const { fields, escape, types } = this.#reading.plan;
    const isNumber = fields.length === 1 && isNumberType(fields[0]!.type) && countValues(types[0]!) === 1;
    return isNumber && !escape && this.#candidates.length > 1 ? NO_DELIMITER : this.#candidates[0]!;
  }

  #byAgreement(from: number): Preamble {
    const { header, types } = this.#reading.plan;
    const candidates = this.#candidates;
    const lengths = Array.isArray(header) ? [header.length] : header ? [] : types.map((type) => type.length);
    const plain = { start: from, lines: 0 };
    if (header !== true && candidates.length === 1) return { ...plain, delimiter: candidates[0]! };
    if (lengths.length > 0 && lengths.every((length) => length === 1)) {
      const hasOnlyPadding = (mark: string) =>
        this.#sample(from, mark, 1).some((row) => row.cells.length > 1 && row.used <= 1);
      return { ...plain, delimiter: candidates.find(hasOnlyPadding) ?? this.#forOneColumn() };
    }

    // A clean file shows its delimiter at once, and its rows need not wait for a full sample.
    const firstRows = this.#samples(from, lengths.length > 0 ? 1 : 2);
    const [only, ...others] = [...firstRows].filter(([, rows]) => rows.some((row) => row.cells.length > 1));
    const isClean = (row: Sampled) =>
      !row.faulty && !row.afterBlank && !/, /.test(row.text) && row.cells.length === only![1][0]!.used &&
      (lengths.length === 0 || lengths.includes(row.cells.length));
    if (only && others.length === 0 && only[1].every(isClean)) return { ...plain, delimiter: only[0] };

    const fits = ({ cells, used }: Sampled) =>
      lengths.some((length, n) => length > 1 && used <= length && length <= cells.length && mayMatch(types[n], cells));
    const samples = this.#samples(from, SAMPLED_ROWS);
    const [delimiter = candidates[0]!, ...rivals] = likeliestDelimiters(samples, fits);
    if (rivals.length > 0) {
      return {
        ...plain,
        delimiter,
        fault: new Fault("delimiter", `found rows that ${showChoices([delimiter, ...rivals])} would cut equally well`)
          .advise('set "delimiter"', { delimiter: undefined }),
      };
    }
    const rows = samples.get(delimiter)!;
    const first = header === true ? rows[this.#reading.plan.guessesTitles ? headerIndex(rows) : 0] : undefined;
    if (!first) return { ...plain, delimiter };
    const title = first === rows[0] ? undefined : { start: rows[0]!.start, lines: rows[0]!.lines, isGuess: true };
    return {
      start: first.start,
      lines: first.lines,
      title,
      delimiter: first.cells.length > 1 ? delimiter : candidates[0]!,
    };
  }

  /** A quote right after another candidate is a sign that that one is the delimiter. */
  #opensQuote(cell: string): boolean {
    const { quote } = this.#reading.plan;
    return quote !== "" && this.#candidates.some((mark) => cell.includes(mark + quote));
  }

  #samples(from: number, count: number): Map<string, Sampled[]> {
    return new Map(this.#candidates.map((delimiter) => [delimiter, this.#sample(from, delimiter, count)]));
  }

  #sample(from: number, delimiter: string, count: number): Sampled[] {
    const row = this.#row;
    const finder = this.#reading.cursor.lines;
    const rows: Sampled[] = [];
    row.delimiter = delimiter;
    let afterBlank = false;
    for (let start = from, lines = 0, passed = 0; rows.length < count && this.#hasRowAt(start); lines++) {
      if (isPassedOver(this.#reading, start) && !(start === from && this.#beginsWithHeader)) {
        afterBlank = true;
        start = finder.next;
        if (++passed > MOST_SAMPLED_BREAKS) break;
        continue;
      }
      if (!this.#scan(start = this.#reading.filter.afterMark(start))) break;
      const text = row.window.text.slice(start, row.end);
      const cells = row.whole();
      const faulty = !!row.fault || cells.some((cell, n) => row.kinds[n] === PLAIN && this.#opensQuote(cell));
      rows.push({ start, lines, cells, used: row.usedLength(), faulty, afterBlank, text });
      afterBlank = false;
      start = row.next;
      lines += row.breaks;
    }
    return rows;
  }
}

function mayMatch(type: RecordType | undefined, cells: readonly string[]): boolean {
  return type?.tests.every(({ target, position, equals }) => target ?? equals?.includes(cells[position]) ?? true) ??
    true;
}

/** Whether the line is finished, and one to pass over or nothing but blanks and delimiters. Finds its end. */
export function isPassedOver({ cursor: { lines, window }, filter }: Reading, start: number): boolean {
  const end = lines.find(start);
  if (end === UNFINISHED) return false;
  if (filter.passesOver(start, end, true)) return true;
  return skipBlanks(window.codes, start, end) === end || /^[,;|\t ]+$/.test(window.text.slice(start, end));
}
