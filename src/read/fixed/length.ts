// Checks a line's length, and says what may be behind a wrong one.

import type { FixedPlan } from "../../layout/plan.ts";
import { Fault, type Hint } from "../../spec/fault.ts";
import type { RecordType } from "../../structure/record_type.ts";
import { isBlank, skipBlanks } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import type { FixedReading } from "../parts.ts";
import type { Line } from "./line.ts";

/** Every record has the same length. */
export function isUniform({ types, lengthFrom }: FixedPlan): boolean {
  return !lengthFrom && types.every((type) => type.length === types[0]!.length && !type.shrinks);
}

/** `expected` is the type's length with its arrays as long as they are. */
export function lengthFault(reading: FixedReading, line: Line, type: RecordType, expected: number): Fault | undefined {
  const { cursor, plan } = reading;
  const tabAt = cursor.hasLines && !plan.binary && !plan.tabStops ? cursor.lines.nextTab(line.start) : Infinity;
  const { length } = line;
  const least = expected === Infinity ? type.leastLength : expected;
  if (length < least && tabAt < line.end) {
    return new Fault("tab", `found a tab in a line of length ${length}, short of ${least}`, line.positionOf(tabAt))
      .advise('"tabStops" would expand it', { tabStops: undefined });
  }
  if (length < least && !plan.unitDeclared && isPaddedByBytes(line, type, least)) {
    return new Fault("too-short", [`${least} characters`, `${length} in ${least} bytes`], length).advise(
      'set "unit" to "byte", or to "char" if characters are meant',
      { unit: undefined },
    );
  }
  if (plan.lengthCheck === "none" || (length >= least && length <= expected)) return undefined;
  // No sender strips blanks from a record whose length follows from its counts.
  const isExact = plan.lengthCheck === "exact" ||
    ((plan.framing === "rdw" || !!plan.lengthFrom) && type.shrinks && length < least);
  if (!isExact && (length < least || line.usedLength() <= expected)) return undefined;

  const extraAt = isExact ? line.index(expected) : skipBlanks(line.window.codes, line.index(expected), line.end);
  const extra = length > expected ? `, with the extra ${show(line.window.excerpt(extraAt, line.end))}` : "";
  const units = { char: "characters", byte: "bytes", grapheme: "graphemes" }[plan.unit];
  const fault = new Fault(
    length > expected ? "too-long" : "too-short",
    [`${least} ${units}`, `${length}${extra}`],
    line.positionOf(extraAt),
  );
  return fault.with(lengthHint(plan, line, expected));
}

function lengthHint({ framing, unit }: FixedPlan, line: Line, expected: number): Hint {
  const { length } = line;
  const text = line.whole();
  if (unit === "byte" && /[^\0-\x7f]/.test(text) && line.window.encoding.kind !== "single-byte") {
    return ['"unit": "char" would count characters', { unit: "char" }];
  }
  if (length <= expected) return ["the line may be damaged"];
  if (unit === "char" && /[\p{M}\u200d]/u.test(text)) {
    return ['"unit": "grapheme" would count a letter and its accents as one', { unit: "grapheme" }];
  }
  if (framing === "lines" && (length >= expected * 2 || length % expected === 0)) {
    return ['"framing": "fixed" would read records that have no line breaks', { framing: "fixed" }];
  }
  return ['the line may be damaged, or the layout needs a field or a larger "length"', { length: undefined }];
}

/**
 * A short line whose bytes are just enough was either padded by bytes or lost its last blanks.
 * It is the first if blanks still end it, or if counting bytes cuts through fewer words.
 */
function isPaddedByBytes({ window, start, end }: Line, type: RecordType, length: number): boolean {
  if (window.text.length === window.bytes.length || window.encoding.kind === "utf-16") return false;
  const firstByte = window.byteAt(start);
  if (window.byteAt(end) - firstByte !== length) return false;
  const { codes } = window;
  const cutsWord = (index: number) => index < end && !isBlank(codes[index - 1]!) && !isBlank(codes[index]!) ? 1 : 0;
  let moved = false;
  let wordsSaved = 0;
  let index = start;
  for (const position of type.slots.map((slot) => slot.start).filter(Boolean).sort((a, b) => a - b)) {
    while (index < end && window.byteAt(index) - firstByte < position) index++;
    moved ||= index !== start + position;
    wordsSaved += cutsWord(start + position) - cutsWord(index);
  }
  return moved && (wordsSaved > 0 || isBlank(codes[end - 1]!));
}
