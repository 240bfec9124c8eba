// Generates a function that writes objects with certain keys as JSON, with a loop of its own for each key.

import { canGenerate, Program } from "../fast/program.ts";
import { MOST_INLINE } from "../fast/read/record_code.ts";
import { CELL_MARGIN, NOT_COMMON } from "../fast/write/csv_cell.ts";
import { putShortest } from "../fast/write/csv_number.ts";
import type { Output } from "../write/output.ts";
import { fixedCode, type FixedText } from "./fixed_text.ts";

export type WriteObject = (object: Record<string, unknown>) => void;

export interface JsonKey {
  readonly name: string;
  /** `{"name":` or `,"name":`. */
  readonly text: FixedText;
}

/** `other` appends any value but a plain text or a short number. */
export function compileObject(
  keys: readonly JsonKey[],
  output: Output,
  other: (value: unknown) => void,
): WriteObject | undefined {
  if (keys.length === 0 || keys.length > MOST_INLINE || !canGenerate()) return undefined;
  const program = new Program();
  const loads = keys.map(({ name }, n) =>
    `const value${n} = object[${JSON.stringify(name)}];
    if (typeof value${n} === "string") room += value${n}.length;`
  );
  const members = keys.map(({ text }, n) =>
    `${fixedCode(text, "words", "at")}
    end = ${NOT_COMMON};
    if (typeof value${n} === "string") { ${plainText(`value${n}`)} }
    else if (typeof value${n} === "number") end = ${program.value(putShortest)}(bytes, at, value${n});
    if (end !== ${NOT_COMMON}) at = end;
    else {
      output.length = at;
      ${program.value(other)}(value${n});
      output.reserve(room);
      ({ bytes, words, length: at } = output);
    }`
  );
  return program.compile(`function writeObject(object) {
    const output = ${program.value(output)};
    let room = ${keys.reduce((sum, { text }) => sum + text.length + CELL_MARGIN, 0)}, end;
    ${loads.join("\n")}
    output.reserve(room);
    let { bytes, words, length: at } = output;
    ${members.join("\n")}
    bytes[at] = 0x7d;
    output.length = at + 1;
  }`);
}

function plainText(text: string): string {
  return `const { length } = ${text};
    let i = 0, code;
    while (i < length && (code = ${text}.charCodeAt(i)) - 32 >>> 0 < 96 && code !== 34 && code !== 92) {
      bytes[at + ++i | 0] = code;
    }
    if (i === length) {
      end = at + length + 2 | 0;
      bytes[at] = bytes[end - 1] = 34;
    }`;
}
