// Goes through the preamble of a CSV file: `sep=`, titles, the header and the lines right after it.

import { Fault } from "../../spec/fault.ts";
import { detach, show, showChoices } from "../../text/show.ts";
import { UNFINISHED } from "../lines.ts";
import type { CsvReading, Progress } from "../parts.ts";
import { PLAIN } from "./cells.ts";
import { fittedHeader, numberEmpty } from "./column_names.ts";
import { isFigure, isYear, type Sampled, SEP_LINE } from "./dialect.ts";
import { headerDoubt, remarkHint, USE_INFER } from "./header_doubts.ts";
import { headingsOf, renameRepeats } from "./header_match.ts";
import { isPassedOver, type Preamble, PreambleFinder } from "./preamble_finder.ts";
import type { CsvRecordReader } from "./record_reader.ts";
import type { Row } from "./row.ts";

export class PreambleReader {
  readonly #reading: CsvReading;
  readonly #row: Row;
  readonly #records: CsvRecordReader;
  readonly #namesColumns: boolean;
  /** What `delimiter` or a `sep=` line says. */
  #declared: string | undefined;
  #atFirstLine = true;
  /** Undefined until the header has been read. */
  #linesToSkip: number | undefined;
  #passedEmptyNames = false;

  constructor(reading: CsvReading, row: Row, records: CsvRecordReader, namesColumns: boolean) {
    [this.#reading, this.#row, this.#records, this.#namesColumns] = [reading, row, records, namesColumns];
    this.#declared = reading.plan.delimiter;
  }

  get done(): boolean {
    return this.#linesToSkip === 0;
  }

  /** Gives where the first row begins; or, until it is `done`, where to go on later. */
  read(from: number, until: number): Progress {
    const { cursor, cursor: { lines }, filter } = this.#reading;
    const progress = this.#linesToSkip === undefined ? this.#readHeader(from, until) : { at: from };
    if (!this.#linesToSkip) return progress;
    let { at } = progress;
    for (let end; this.#linesToSkip > 0 && at < lines.stop && (end = lines.find(at)) !== UNFINISHED; at = lines.next) {
      cursor.checkSize(at, end);
      filter.remember(at, end);
      cursor.advance(1);
      this.#linesToSkip--;
    }
    return { at };
  }

  #readHeader(at: number, until: number): Progress {
    const { plan, cursor, cursor: { lines } } = this.#reading;
    const row = this.#row;
    let kind: LineKind | undefined;
    for (; at < Math.min(until, lines.stop) && (kind = this.#kindOf(at)) === "preamble"; at = lines.next) {
      cursor.advance(1);
    }
    if (at >= Math.min(until, lines.stop) || lines.find(at) === UNFINISHED) return { at };
    if (!kind) return { at, looksAhead: true };
    const finder = new PreambleFinder(this.#reading, row, this.#declared, kind === "empty names");
    const head = finder.find(at, this.#namesColumns || plan.numbersEmptyHeaders);
    if (!head) return { at, looksAhead: true };
    row.delimiter = head.delimiter;
    if (head.fault) cursor.failAt(at, lines.find(at), head.fault);
    if (plan.header === true && !row.scan(head.start)) return { at };

    if (head.title) this.#tellOfTitle(head, head.title);
    cursor.advance(head.lines);
    this.#linesToSkip = plan.skipLinesAfterHeader;
    if (plan.header === true) return { at: this.#takeHeader(head) };
    cursor.begin(head.start, head.start);
    row.length = row.breaks = 0;
    if (plan.header) this.#records.useHeader(plan.header);
    const names = plan.header ||
      (plan.tagged ? [] : plan.types.flatMap((type) => headingsOf(type)).map(({ names }) => names[0]!));
    if (names.length > 1) this.#reading.filter.rememberNames(names, head.delimiter, plan.quote);
    return { at: head.start };
  }

  /** Gives where the line after it begins. */
  #takeHeader({ start, sample = [], delimiter }: Preamble): number {
    const { plan, cursor, filter, queue } = this.#reading;
    const row = this.#row;
    row.scan(start);
    cursor.begin(start, row.end);
    this.#records.checkText();
    if (row.fault) queue.fail(row.fault);
    const given = row.whole().map(detach);
    const doubt = sample.length > 0
      ? headerDoubt(given, sample[1]?.cells, plan.keys, row.kinds[0] !== PLAIN)
      : undefined;
    if (doubt) this.#guess(doubt);
    else if (this.#passedEmptyNames && !plan.keys.includes("skipLines")) {
      this.#guess(
        new Fault("header", "took this line for the header, and not the one of empty names above it").advise(
          '"skipLines" says which',
          { skipLines: undefined },
        ),
      );
    }
    if (plan.types.length > 0 || sample.length === 0) this.#records.useHeader(given);
    else this.#useOwnNames(given, sample);
    if (!doubt || plan.skipRepeatedHeaders) {
      filter.remember(start, row.end);
      filter.rememberNames(given, delimiter, plan.quote);
    }
    this.#records.noteLineEnd();
    cursor.advance(row.breaks + 1);
    return row.next;
  }

  /** Without fields, the header's names are the keys. */
  #useOwnNames(given: string[], [header, ...rows]: Sampled[]): void {
    const { plan } = this.#reading;
    const fitted = this.#namesColumns || plan.numbersEmptyHeaders ? fittedHeader(header!, rows, plan.quote) : given;
    const isRefused = fitted.length > Math.max(header!.used, 1) || new Set(fitted).size < fitted.length;
    if (!plan.numbersEmptyHeaders && !(this.#namesColumns && isRefused)) return this.#records.useHeader(given);
    const numbered = numberEmpty(plan.numbersEmptyHeaders && fitted.length < given.length ? given : fitted).map(detach);
    const names = this.#namesColumns ? renameRepeats(numbered) : numbered;
    if (this.#namesColumns || fitted.length > given.length) {
      const made = showChoices(names.filter((name, cell) => name !== fitted[cell]), "and");
      this.#guess(
        new Fault("column-names", `found columns without a name of their own, and named them ${made}`).with(USE_INFER),
      );
    }
    this.#records.useHeader([...names, ...given.slice(names.length)]);
  }

  #guess(doubt: Fault): void {
    const refusal = this.#reading.queue.guess(doubt);
    if (refusal) this.#reading.queue.fail(refusal);
  }

  #tellOfTitle(head: Preamble, { start, lines: above, isGuess }: NonNullable<Preamble["title"]>): void {
    const { plan, cursor, cursor: { lines, window }, queue } = this.#reading;
    if (!isGuess && !plan.strict) return;
    const end = lines.find(start);
    const line = cursor.line + above;
    const text = window.excerpt(start, end);
    const skipLines = cursor.line - (this.#reading.options.firstLine ?? 1) + head.lines;
    const doubt = new Fault(
      "title",
      `took the lines from ${show(text)} up to line ${cursor.line + head.lines} for a title`,
    );
    const refusal = queue.guess(
      doubt.advise(`"skipLines": ${skipLines} says so`, { skipLines }).with(remarkHint(text)),
      line,
    );
    if (refusal) cursor.failAt(start, end, refusal);
  }

  /** Takes a `sep=` line, or a comment or blank line above the header or the first row. Undefined needs more input. */
  #kindOf(start: number): LineKind | undefined {
    const { plan, cursor, filter } = this.#reading;
    const end = cursor.lines.find(start);
    if (end === UNFINISHED) return undefined;
    cursor.checkSize(start, end);
    const line = cursor.window.text.slice(start, end);
    const separator = this.#atFirstLine ? SEP_LINE.exec(line)?.[2] : undefined;
    this.#atFirstLine = false;
    this.#declared ??= separator;
    if (separator !== undefined || filter.passesOver(start, end)) return "preamble";
    if (plan.header !== true) return plan.skipBlankLines && line === "" && !plan.strict ? "preamble" : "content";
    if (!isPassedOver(this.#reading, start)) return "content";
    return /[^ ]/.test(line) && plan.types.length > 0 ? this.#kindOfEmptyNames(line, end) : "preamble";
  }

  /** A line of only delimiters is the header if the layout asks for no other names, and data follows. */
  #kindOfEmptyNames(line: string, end: number): LineKind | undefined {
    const { plan, cursor: { lines, window } } = this.#reading;
    const headings = plan.types.flatMap((type) => headingsOf(type));
    if (headings.some(({ column, names }) => column === undefined && names[0] !== "")) return "preamble";
    if (
      plan.keys.includes("skipLines") && plan.skipLines === 0 || headings.some(({ column }) => column === undefined)
    ) return "empty names";
    const next = end + lines.lineEndAt(end).length;
    const nextEnd = next < lines.stop || !window.last ? lines.find(next) : next;
    lines.find(end);
    if (nextEnd === UNFINISHED) return undefined;
    const cells = window.text.slice(next, nextEnd).split(line.trim()[0] ?? "\t");
    if (cells.some((cell) => isFigure(cell) && !isYear(cell))) return "empty names";
    this.#passedEmptyNames = true;
    return "preamble";
  }
}

type LineKind = "preamble" | "empty names" | "content";
