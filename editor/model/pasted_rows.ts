// Cuts pasted lines into a name, numbers and other words, and works out which of the numbers place the field.

import { typeOf } from "./pasted_types.ts";

/** What the numbers of a row stand for. */
export type Numbers = "start width" | "start end" | "width";

export type Place = [start: number | undefined, width: number];

export interface SpecRow {
  name: string;
  numbers: number[];
  /** The index of the first number after the name, and how many follow each other there. */
  run: [at: number, length: number];
  /** The first `12-20` of the row. */
  range: Place | undefined;
  words: string[];
}

const RANGE = /(?<![\w(.-])(\d+) *(?:[-–—:]|\.\.|to|thru) *(\d+)(?![\w)-])/g;
const DELIMITER = /[\t;|]|,(?![^(]*\))/;
/** Without delimiters: two blanks, or one beside a number or after a one-letter type that follows a number. */
const BLANKS = /\t| {2,}|(?<=^\d+|\s\d+|\s\d+ (?:A|N|AN|X)) | (?=\d+(?:\s|$))/;
const MOST_NUMBERS = 5;

const isNumber = (cell: string) => /^\d{1,7}$/.test(cell);
const median = (numbers: number[]) => numbers.sort((a, b) => a - b)[numbers.length >> 1]!;

function rowOf(line: string, hasCells: boolean): SpecRow | undefined {
  const cells = line.replace(RANGE, "$1\t$2").split(hasCells ? DELIMITER : BLANKS).map((cell) => cell.trim()).filter(
    Boolean,
  );
  const named = cells.findIndex((cell, n) => /\p{L}/u.test(cell) && (n === 0 || cell.length > 2 || !typeOf(cell)));
  const at = named < 0 ? cells.findIndex((cell) => /\p{L}/u.test(cell)) : named;
  const numbers = cells.filter(isNumber).map(Number);
  if (at < 0 || numbers.length === 0) return undefined;
  const [[, first, last] = []] = line.matchAll(RANGE);
  return {
    name: cells[at]!,
    numbers,
    run: [
      cells.slice(0, at).filter(isNumber).length,
      [...cells.slice(at + 1), ""].findIndex((cell) => !isNumber(cell)),
    ],
    range: first ? [+first, +last! - +first + 1] : undefined,
    words: cells.filter((cell, n) => n !== at && !isNumber(cell)),
  };
}

/** Undefined for a line that is no field. */
export function rowsOf(lines: readonly string[]): (SpecRow | undefined)[] {
  const hasCells = lines.filter((line) => DELIMITER.test(line)).length > lines.length * 0.6;
  const rows = lines.map((line) => rowOf(line.trim(), hasCells));
  const usualRun = median(rows.flatMap((row) => row?.run[1] ?? []));
  return rows.map((row) => {
    if (!row || hasCells || row.run[1] !== usualRun + 1 || row.range) return row;
    // A name may end in a number, as "Address 2" does.
    return { ...row, name: `${row.name} ${row.numbers[row.run[0]]}`, numbers: row.numbers.toSpliced(row.run[0], 1) };
  });
}

/** A single position is its own end. */
function placeOf({ numbers }: SpecRow, kind: Numbers, first: number, second: number): Place {
  const start = numbers[first] ?? numbers.at(-1)!;
  return [start, kind === "start end" ? (numbers[second] ?? start) - start + 1 : numbers[second] ?? 1];
}

/** Higher where more fields follow each other. */
function scoreOf(places: readonly Place[]): number {
  return places.reduce((score, [start, width], n) => {
    const next = n === 0 ? Math.min(start!, 1) : places[n - 1]![0]! + places[n - 1]![1];
    return score + (width < 1 || start! < next ? -1 : start === next ? 1 : 0.5);
  }, 0);
}

export function placesOf(rows: readonly SpecRow[], wanted: Numbers | undefined): [Numbers, Place[]] {
  const count = Math.min(median(rows.map(({ numbers }) => numbers.length)), MOST_NUMBERS);
  const numbersRows = (n: number) =>
    count > 1 && rows.length > 2 && rows.every(({ numbers }, row) => numbers[n] === row + 1);
  const columns = Array.from({ length: count }, (_, n) => n).filter((n) => n > 0 || !numbersRows(n));
  const ranged = rows.filter(({ range }) => range);
  if ((wanted ?? "start end") === "start end" && ranged.length * 3 >= rows.length) {
    const at = median(ranged.map(({ numbers, range }) => numbers.indexOf(range![0]!)));
    return ["start end", rows.map(({ range, numbers }) => range ?? [numbers[at] ?? numbers.at(-1), 1])];
  }
  const pairs = columns.flatMap((first) => columns.filter((n) => n !== first).map((second) => [first, second] as const))
    .sort(([a, b], [c, d]) => +(a > b) - +(c > d));
  const [best] = (["start width", "start end"] as const).filter((kind) => (wanted ?? kind) === kind)
    .flatMap((kind) =>
      pairs.map(([first, second]) => ({ kind, places: rows.map((row) => placeOf(row, kind, first, second)) }))
    )
    .sort((a, b) => scoreOf(b.places) - scoreOf(a.places));
  if (best && (wanted || scoreOf(best.places) > 0)) return [best.kind, best.places];
  return ["width", rows.map(({ numbers }) => [undefined, numbers[columns[0]!] ?? 0])];
}

/** A line of prose may have numbers too. It goes backwards, or stands between two fields that follow each other. */
export function isAstray(places: readonly Place[], index: number, last: Place | undefined): boolean {
  const [start] = places[index]!;
  const next = last ? last[0]! + last[1] : 1;
  if (start === undefined || start === next || start === 0) return false;
  return start < (last?.[0] ?? 0) || places.slice(index + 1, index + 9).some(([later]) => later === next);
}
