// Generates the question whether writing a record's values would give its bytes back.

import type { Line } from "../../read/fixed/line.ts";
import type { Stretch } from "../../read/parts.ts";
import { type Field, isNumberType } from "../../values/field.ts";
import { isUsualForm } from "../../values/usual_form.ts";
import { canGenerate, Program } from "../program.ts";
import { TRIM_END_BY_WORDS } from "./value_code.ts";

const MOST_STRETCHES = 2000;

/** For a line that has every stretch, one index for each position, and no no-break space. */
export function usualRecord(stretches: readonly Stretch[]): ((line: Line) => boolean) | undefined {
  if (!canGenerate() || stretches.length > MOST_STRETCHES) return undefined;
  const program = new Program();
  const steps = stretches.map(({ field, start, end }) => {
    const bounds = `at = start + ${start} | 0; end = start + ${end} | 0;`;
    if (!field) return `${bounds} ${TRIM_END_BY_WORDS} if (end > at) return false;`;
    const ask = `${program.value(isUsualForm)}(${program.value(field)}, window, at, start + ${end})`;
    const trims = field.type === "string" && !field.alignRight && !field.nulls.some(Boolean);
    return `${bounds} ${trims ? TRIM_END_BY_WORDS : ""} if (!(${surelyUsual(field, trims)}) && !${ask}) return false;`;
  });
  return program.compile(`function isUsual({ window, start }) {
    const { codes, words, bytes } = window;
    let at, end;
    ${steps.join("\n")}
    return true;
  }`);
}

function surelyUsual(
  { type, storage, sign, nulls, width, pad, dayLayout, decimals, picture, groupMark }: Field,
  isTrimmed: boolean,
): string {
  const isPrintable = (at: string) => `codes[${at}] - 33 >>> 0 < 94`;
  if (storage === "packed" && isNumberType(type) && !nulls[0]) {
    const nibble = "(bytes[end - 1] & 15)";
    return sign === "none"
      ? `${nibble} === 15`
      : `${nibble} === 12 || (${nibble} === 13 && bytes[end - 1] + bytes[at + ${Math.max(width - 2, 0)}] > 26)`;
  }
  if (storage !== "text" || nulls.some(Boolean)) return "false";
  const hasEdges = `${isPrintable("at")} && ${isPrintable("end - 1")}`;
  if (isTrimmed) return `at === end || (${hasEdges})`;
  if (type === "string") return hasEdges;
  const isDigits = isNumberType(type)
    ? pad === "0" && (sign ?? "none") === "none" && !decimals && !groupMark && !/[^9VP()\d]/i.test(picture ?? "")
    : dayLayout?.length === width;
  if (!isDigits || width > 40) return "false";
  return Array.from({ length: width }, (_, n) => `codes[at + ${n}] - 48 >>> 0 < 10`).join(" && ");
}
