// Generates a function that scans lines and reads their values in one go. It takes the common row alone: one
// line with just the expected cells. Values that need the table path wait until the row is known to be such.

import { PLAIN, QUOTED_WITH_BLANKS, QUOTED_WITH_ESCAPES } from "../../read/csv/cells.ts";
import type { Row } from "../../read/csv/row.ts";
import type { CsvReading } from "../../read/parts.ts";
import { isFlat, type Shape } from "../../structure/record_type.ts";
import { CR, isBlank, LF, skipBlanks } from "../../text/codes.ts";
import type { Field } from "../../values/field.ts";
import { isFastField } from "../keys.ts";
import { isUnset, type Program, unsetFor } from "../program.ts";
import { cellNumberCode } from "./number_code.ts";
import { type Access, type Destination, programFor, recordCode } from "./record_code.ts";
import { dayCode, sliceCode, textChecks, textCode, valueCall } from "./value_code.ts";

/** The search for a cell's end may look this far past the line's. */
export const LOOK_PAST = 8;

/**
 * Up to so many cells, each has code of its own. An engine takes long to optimize more, and then does it badly. Texts
 * alone all share one loop, so they gain less.
 */
const MOST_INLINE_CELLS = 20;
const MOST_INLINE_TEXTS = 10;

export interface LineShape {
  /** Codes of ASCII characters; -1 for no quote. */
  readonly delimiter: number;
  readonly quote: number;
  readonly cellCount: number;
  /** LF, CRLF or CR. */
  readonly lineEnd: string;
  /** A quote inside a cell is an error. */
  readonly strict: boolean;
  /** Under a header, the cell of each position. */
  readonly cells: readonly number[] | undefined;
  /** A row is an array of its values, which have no names. */
  readonly isArray: boolean;
}

/**
 * Queues the rows from `row.start` on that begin before `stop`, and leaves `row.start` at the first that it did not
 * take. Each of them must have a CR or LF ahead, since nothing else ends a search. Throws a Fault.
 */
export type TakeRows = (row: Row, stop: number, reading: CsvReading) => void;

const SHARED = "raw, codes, words, text, bytes, marks";

/** Undefined for a shape that is nested, or reads a cell twice. */
export function compileRows(shape: Shape, line: LineShape, into: Destination): TakeRows | undefined {
  const { cellCount, delimiter, lineEnd } = line;
  const cellOf = (position: number) => line.cells?.[position] ?? position;
  const fields = new Map(shape.slots.map((slot) => [cellOf(slot.start), slot.field!]));
  if (!isFlat(shape) || fields.size < shape.slots.length) return undefined;

  const program = programFor(into);
  const isAllText = shape.slots.every(({ field }) => field!.type === "string");
  const isInline = cellCount <= (isAllText ? MOST_INLINE_TEXTS : MOST_INLINE_CELLS);
  const steps = Array.from({ length: cellCount }, (_, cell) => {
    const endsAt = (index: string) =>
      cell < cellCount - 1 ? `codes[${index}] === ${delimiter}` : lineEndsAt(index, lineEnd);
    const code = readCell(fields.get(cell), isInline ? `${cell}` : "cell", line, program, endsAt);
    return isInline
      ? `let cell${cell}; { let value = ${unsetFor(fields.get(cell))}; ${code} cell${cell} = value; next++; }`
      : fields.has(cell)
      ? code
      : `${code} value = null;`;
  });
  const access: Access = {
    byteView: false,
    bounds: () => undefined,
    fallback({ field, start }) {
      const cell = cellOf(start);
      if (cell >= cellCount) return "null";
      if (!isInline) return `values[${cell}]`;
      return `${isUnset(`cell${cell}`, field)} ? raw.read(${program.value(field)}, ${cell}) : cell${cell}`;
    },
  };
  const [statements, record] = line.isArray && typeof into === "string"
    ? ["", isInline ? `[${shape.slots.map((slot) => access.fallback(slot, ""))}]` : "values"]
    : recordCode(shape, program, access, into);
  const finished = isInline ? record : `${program.helper(`(values) => { ${statements} return ${record}; }`)}(values)`;
  const present = [...fields].filter(([cell]) => cell < cellCount);
  // An array is the caller's to keep. Otherwise one serves all rows.
  const makeValues = `values ${line.isArray ? "=" : "??="} new Array(${cellCount});`;
  const readCells = isInline ? steps.join("\n") : makeValues + inRuns(steps, program);
  const readOthers = isInline
    ? statements
    : `if (values.includes(undefined)) ${program.value(readTheRest)}(raw, ${program.value(present)}, values);`;
  const hasNoText = `${program.value(isBlankRow)}(codes, start, end, ${delimiter})`;
  return program.compile(`function takeRows(raw, stop, { cursor, queue, filter }) {
    const { codes, words, text, bytes } = raw.window, { marks } = raw.conventions;
    const { safeSpan } = cursor, { initials } = filter;
    raw.length = ${cellCount};
    let values;
    for (let next = raw.start | 0; next < stop; raw.start = next += ${lineEnd.length - 1}) {
      const start = next;
      ${readCells}
      const end = raw.end = next - 1, first = codes[start];
      if (end - start > safeSpan || (initials[first] === 1 && !filter.isPlain(start, end))) return;
      if ((first <= 32 || first === ${delimiter}) && ${hasNoText}) return;
      ${readOthers}
      queue.add(${finished}, start, end);
      cursor.advance(1);
    }
  }`);
}

function lineEndsAt(index: string, lineEnd: string): string {
  const first = `codes[${index}] === ${lineEnd.charCodeAt(0)}`;
  return lineEnd === "\n" ? first : `${first} && codes[${index} + 1] ${lineEnd === "\r" ? "!==" : "==="} ${LF}`;
}

/** Code that fills `values`. Neighbors that are read alike share a loop, and all such loops one function. */
function inRuns(steps: readonly string[], program: Program): string {
  let from = 0;
  const calls = steps.map((code, cell) => {
    if (code === steps[cell + 1]) return "";
    const helper = program.helper(`(${SHARED}, values, next, cell, last) => {
      for (; cell <= last; cell++, next++) { let value; ${code} values[cell] = value; }
      return next;
    }`);
    const call = `if ((next = ${helper}(${SHARED}, values, next, ${from}, ${cell})) === undefined) return;`;
    from = cell + 1;
    return call;
  });
  return calls.join("");
}

function readTheRest(row: Row, fields: readonly [cell: number, Field][], values: unknown[]): void {
  for (let n = 0; n < fields.length; n++) {
    const cell = fields[n]![0];
    if (values[cell] === undefined) values[cell] = row.read(fields[n]![1], cell);
  }
}

function isBlankRow(codes: Uint8Array, at: number, end: number, delimiter: number): boolean {
  while (at < end && (codes[at] === delimiter || isBlank(codes[at]!))) at++;
  return at === end;
}

/** Code that moves `end` to the next such code, CR or LF. It looks at four codes at a time. */
function seek(code: number): string {
  return `for (;;) {
    const word = words.getInt32(end, true), unlike = word ^ ${code * 0x01010101};
    const hits = (unlike - 0x01010101 | word - ${(CR + 1) * 0x01010101}) & ~word & 0x80808080;
    if (hits === 0) { end = end + 4 | 0; continue; }
    const hit = codes[end = end + (31 - Math.clz32(hits & 0 - hits) >> 3) | 0];
    if (hit === ${code} || hit === ${LF} || hit === ${CR}) break;
    end++;
  }`;
}

/** Code that takes the cell at `next`, leaves `next` at its end, and sets `value` or else notes the cell's place. */
function readCell(
  field: Field | undefined,
  cell: string,
  { delimiter, quote, strict }: LineShape,
  program: Program,
  endsAt: (index: string) => string,
): string {
  const isFast = field && isFastField(field, "read");
  const isText = isFast && field.type === "string";
  const inlineText = isText && textCode(field, program, false);
  const call = field && !isText && valueCall(field, program, false, "at, end");
  const note = (kind: string | number) =>
    field
      ? `if ${
        isUnset("value", field)
      } { raw.starts[${cell}] = from; raw.ends[${cell}] = to; raw.kinds[${cell}] = ${kind}; }`
      : "";

  const quoted = `const from = ++at;
    ${isText ? 'let before = "";' : ""}
    for (end = at;; end++) {
      ${seek(quote)}
      if (codes[end] !== ${quote}) return;
      if (codes[end + 1] !== ${quote}) break;
      ${isText ? "before += text.slice(at, end);" : ""}
      at = ++end;
    }
    const to = end, escaped = at > from;
    next = end + 1;
    if (!(${endsAt("next")})) return;
    ${isText ? quotedText(field, program) : call ? `if (!escaped) value = ${call};` : ""}
    ${note(`escaped ? ${QUOTED_WITH_ESCAPES} : ${QUOTED_WITH_BLANKS}`)}`;

  const plain = `${seek(delimiter)}
    if (!(${endsAt("end")})) return;
    if (codes[at] <= 32 && codes[${program.value(skipBlanks)}(codes, at, end)] === ${quote}) return;
    ${strict && quote >= 0 ? "if (raw.nextQuote(at) < end) return;" : ""}
    const from = at, to = next = end;
    ${inlineText || (call ? `value = ${call};` : "")}
    ${note(PLAIN)}`;

  return `${isFast ? guess(field, program, endsAt, delimiter) : ""}
    if ${isUnset("value", field)} {
      let at = next, end = at;
      ${quote < 0 ? "" : `if (codes[at] === ${quote}) { ${quoted} } else`} { ${plain} }
    }`;
}

function quotedText(field: Field, program: Program): string {
  const text = `escaped ? before + text.slice(at, end) : ${sliceCode(field, program)}`;
  return `value = ${field.optional ? "from === to ? null : " : ""}${text}; ${textChecks(field, program)}`;
}

/** Code that reads a number or a day without first looking for the cell's end. */
function guess(field: Field, program: Program, endsAt: (index: string) => string, delimiter: number): string {
  const { dayLayout } = field;
  if (dayLayout && !dayLayout.separators.some((code, n) => n % 2 === 1 && code === delimiter)) {
    return `{
      const at = next, end = at + ${dayLayout.length};
      if (${endsAt("end")}) { ${dayCode(field, dayLayout, program)} }
      if (!${isUnset("value", field)}) next = end;
    }`;
  }
  const number = cellNumberCode(field, program, endsAt("at"), delimiter);
  return number ? `{ let at = next; ${number} if (!${isUnset("value", field)}) next = at; }` : "";
}
