// Generates a function that scans a line and reads its values in one go. It takes the common row alone: one
// line with just the expected cells. Values that need the table path wait until the row is known to be such.

import { PLAIN, QUOTED_WITH_BLANKS, QUOTED_WITH_ESCAPES, type Row } from "../../read/csv/row.ts";
import type { FastRecord } from "../../read/parts.ts";
import { isFlat, type Shape } from "../../structure/record_type.ts";
import { skipBlanks } from "../../text/codes.ts";
import type { Field } from "../../values/field.ts";
import { isFastField } from "../keys.ts";
import { Program } from "../program.ts";
import { cellNumberCode } from "./number_code.ts";
import { type Access, MOST_INLINE, recordCode } from "./record_code.ts";
import { dayCode, textChecks, textCode, valueCall } from "./value_code.ts";

/** The search for a cell's end may look this far past the line's. */
export const LOOK_PAST = 8;

const MOST_CELLS = 2000;
/** As `raw.next`, it is past any line's end. */
const FAILED = 2 ** 30 - 1;

export interface LineShape {
  /** Codes of ASCII characters; -1 for no quote. */
  readonly delimiter: number;
  readonly quote: number;
  readonly cellCount: number;
  /** A quote inside a cell is an error. */
  readonly strict: boolean;
  /** Under a header, the cell of each position. */
  readonly cells: readonly number[] | undefined;
}

/** The function reads from `row.start` to `row.end`. Undefined for a shape that is nested or too wide. */
export function compileLine(shape: Shape, line: LineShape, intoColumns: boolean): FastRecord<Row> | undefined {
  const cellOf = (position: number) => line.cells?.[position] ?? position;
  const fields = new Map(shape.slots.map((slot) => [cellOf(slot.start), slot.field!]));
  if (!isFlat(shape) || fields.size < shape.slots.length || line.cellCount > MOST_CELLS) return undefined;

  const program = new Program();
  const isInline = line.cellCount <= MOST_INLINE;
  const steps = Array.from({ length: line.cellCount }, (_, cell) => {
    const isLast = cell === line.cellCount - 1;
    const endsAt = (index: string) =>
      isLast ? `${index} === lineEnd` : `${index} < lineEnd && codes[${index}] === ${line.delimiter}`;
    const code = readCell(fields.get(cell), isInline ? `${cell}` : "cell", line, program, endsAt);
    if (isInline) return `let cell${cell}; { let value; ${code} cell${cell} = value; next++; }`;
    // Columns that are read alike share one function.
    const shared = "raw, codes, words, text, bytes, marks, lineEnd";
    const helper = program.helper(`(${shared}, cell) => {
      let value, next = raw.next;
      raw.next = ${FAILED};
      if (next > lineEnd) return;
      ${code}
      raw.next = next + 1;
      return value;
    }`);
    return `const cell${cell} = ${helper}(${shared}, ${cell});`;
  });
  const prelude = `const { window, end: lineEnd } = raw, { marks } = raw.conventions;
    const { codes, words, text, bytes } = window;
    ${isInline ? "let next" : "raw.next"} = raw.start;
    ${steps.join("\n")}
    ${isInline ? "" : `if (raw.next === ${FAILED}) return;`}
    raw.length = ${line.cellCount};`;
  const access: Access = {
    byteView: false,
    bounds: () => undefined,
    fallback({ field, start }) {
      const cell = cellOf(start);
      if (cell >= line.cellCount) return "null";
      return `cell${cell} !== undefined ? cell${cell} : raw.read(${program.value(field)}, ${cell})`;
    },
  };
  const [statements, record] = recordCode(shape, program, access, intoColumns);
  return program.compile(`function build(raw, columns) { ${prelude} ${statements} return ${record}; }`);
}

/** Code that moves `end` to the next such code, or past the line's end, looking at four codes at a time. */
function seek(code: number): string {
  return `for (;; end += 4) {
    const word = words.getInt32(end, true) ^ ${code * 0x01010101};
    const zeros = word - 0x01010101 & ~word & 0x80808080;
    if (zeros !== 0) { end += 31 - Math.clz32(zeros & ~(zeros - 1)) >> 3; break; }
    if (end >= lineEnd) break;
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
      ? `if (value === undefined) { raw.starts[${cell}] = from; raw.ends[${cell}] = to; raw.kinds[${cell}] = ${kind}; }`
      : "";

  const quoted = `const from = ++at;
    ${isText ? 'let before = "";' : ""}
    for (end = at;; end++) {
      ${seek(quote)}
      if (end >= lineEnd) return;
      if (codes[end + 1] !== ${quote}) break;
      ${isText ? "before += text.slice(at, end);" : ""}
      at = ++end;
    }
    const to = end, escaped = at > from;
    next = end + 1;
    if (!(${endsAt("next")})) return;
    ${isText ? `value = ${field.optional ? "from === to ? null : " : ""}before + text.slice(at, end);` : ""}
    ${isText ? textChecks(field, program) : call ? `if (!escaped) value = ${call};` : ""}
    ${note(`escaped ? ${QUOTED_WITH_ESCAPES} : ${QUOTED_WITH_BLANKS}`)}`;

  const plain = `${seek(delimiter)}
    if (end > lineEnd) end = lineEnd;
    if (!(${endsAt("end")})) return;
    if (codes[at] <= 32 && codes[${program.value(skipBlanks)}(codes, at, end)] === ${quote}) return;
    ${strict && quote >= 0 ? "if (raw.nextQuote(at) < end) return;" : ""}
    const from = at, to = next = end;
    ${inlineText || (call ? `value = ${call};` : "")}
    ${note(PLAIN)}`;

  return `${isFast ? guess(field, program, endsAt, delimiter) : ""}
    if (value === undefined) {
      let at = next, end = at;
      ${quote < 0 ? "" : `if (codes[at] === ${quote}) { ${quoted} } else`} { ${plain} }
    }`;
}

/** Code that reads a number or a day without first looking for the cell's end. */
function guess(field: Field, program: Program, endsAt: (index: string) => string, delimiter: number): string {
  const { dayLayout } = field;
  if (dayLayout && !dayLayout.separators.some((code, n) => n % 2 === 1 && code === delimiter)) {
    return `{
      const at = next, end = at + ${dayLayout.length};
      if (${endsAt("end")}) { ${dayCode(field, dayLayout, program)} }
      if (value !== undefined) next = end;
    }`;
  }
  const number = cellNumberCode(field, program, endsAt("at"), delimiter);
  return number ? `{ let at = next; ${number} if (value !== undefined) next = at; }` : "";
}
