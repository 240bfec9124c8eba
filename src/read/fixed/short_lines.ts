// A short line has usually lost only the blanks at its end. Here are the signs that it lost something else.

import { extentOf } from "../../layout/slots.ts";
import { Fault } from "../../spec/fault.ts";
import type { RecordType } from "../../structure/record_type.ts";
import { isBlank } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import type { FixedReading, ShortLineTally } from "../parts.ts";

/** Short lines are in doubt where at most one in so many of their type is short. */
export const RARE = 20;
const MOST_LISTED = 10_000;

export function addTallies(sums: ShortLineTally[], tallies: readonly ShortLineTally[], linesBefore: number): void {
  tallies.forEach(({ records, count, listed }, type) => {
    const sum = sums[type] ??= { records: 0, count: 0, listed: [] };
    sum.records += records;
    sum.count += count;
    for (const [line, ...sizes] of listed.slice(0, MOST_LISTED - sum.listed.length)) {
      sum.listed.push([line + linesBefore, ...sizes]);
    }
  });
}

export function rareShortLines(tallies: readonly ShortLineTally[]): [doubt: Fault, line: number][] {
  const lines = tallies.flatMap(({ records, count, listed }) => count * RARE <= records ? listed : []);
  return lines.sort((a, b) => a[0] - b[0]).map((
    [line, ...sizes],
  ) => [shortLine(...sizes, "nearly all others are whole"), line]);
}

function shortLine(length: number, expected: number, why: string): Fault {
  return new Fault("short-line", `found a line of length ${length}, not ${expected}, and ${why}`)
    .advise('it may be damaged, and its fields moved. "lengthCheck": "exact" refuses such lines', {
      lengthCheck: "exact",
    });
}

export class ShortLines {
  readonly #reading: FixedReading;
  readonly #isSettled: boolean;
  readonly #tallies: ShortLineTally[];
  /** The last line that was noted, and how the one before it ended. */
  #last = { line: 0, length: 0, lineEnd: "", lineEndBefore: "" };

  constructor(reading: FixedReading) {
    this.#reading = reading;
    this.#tallies = reading.plan.types.map(() => ({ records: 0, count: 0, listed: [] }));
    this.#isSettled = reading.plan.keys.includes("lengthCheck") || reading.plan.trimLines;
  }

  get tallies(): ShortLineTally[] {
    const { plan, queue } = this.#reading;
    return plan.tagged ? this.#tallies : [{ ...this.#tallies[0]!, records: queue.rowCount }];
  }

  /** Call for each record of a layout with several types. */
  count(type: RecordType, records: number): void {
    this.#tallies[type.index]!.records += records;
  }

  /** Takes the current record, which was read though it has only `length` of the `expected` positions. */
  note(type: RecordType, length: number, expected: number): void {
    const { cursor: { line, window, record, hasLines }, queue, plan } = this.#reading;
    if (this.#isSettled || !hasLines || expected === Infinity) return;
    // One `length` may stand for several types, of which some are always shorter.
    const mayBeWhole = plan.tagged && length === extentOf(type);
    if (length > 0 && isBlank(window.codes[record.end - 1]!) && !mayBeWhole) {
      return queue.warn(shortLine(length, expected, "it was not stripped of its blanks"));
    }
    const tally = this.#tallies[type.index]!;
    if (tally.count++ < MOST_LISTED) tally.listed.push([line, length, expected]);
  }

  /** Notices that the current line and the one before may be one record, with a bare line end inside a field. */
  checkLineEnd(length: number, expected: number): Fault | undefined {
    const { cursor: { line, lines, record }, queue, plan } = this.#reading;
    if (plan.eol !== undefined || plan.framing !== "lines" || plan.binary) return undefined;
    const first = this.#last;
    const follows = first.line === line - 1;
    const lineEnd = lines.lineEndAt(record.end);
    this.#last = { line, length, lineEnd, lineEndBefore: follows ? first.lineEnd : "" };
    const fits = expected < Infinity ? first.length + 1 + length <= expected : first.lineEndBefore === lineEnd;
    if (!follows || !fits || first.lineEnd.length !== 1 || lineEnd === "" || lineEnd === first.lineEnd) {
      return undefined;
    }
    const doubt = new Fault("line-end", `found the line end ${show(first.lineEnd)}, unlike the next`)
      .advise(`if it is inside a field, "eol": ${show(lineEnd)} reads the two lines as one record`, { eol: lineEnd });
    return queue.guess(doubt, first.line);
  }
}
