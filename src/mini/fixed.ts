// Fixed-width lines for ./mini.

import { Positions } from "../read/fixed/positions.ts";
import { RARE } from "../read/fixed/short_lines.ts";
import { UNFINISHED } from "../read/lines.ts";
import type { RecordError } from "../spec/errors.ts";
import { Fault } from "../spec/fault.ts";
import { blankRecord } from "../structure/record_type.ts";
import { FORM_FEED, isBlank, trimBlanks } from "../text/codes.ts";
import { Window } from "../text/window.ts";
import { type Field, isNullable, isNumberType } from "../values/field.ts";
import { readText } from "../values/read_value.ts";
import { type Driver, mixedLineEnds } from "./driver.ts";
import { PLACE_RULES } from "./field.ts";
import { integer, matching, refuse } from "./keys.ts";
import { commonPlan, layoutOf } from "./layout.ts";
import type { FixedKeys, LayoutOf, Only } from "./types.ts";

/** A layout of lines in which each field has a `width`. Positions count characters. */
export function fixed<const Spec extends FixedKeys>(keys: Only<Spec, FixedKeys>): LayoutOf<NoInfer<Spec>> {
  const plan = commonPlan(keys, { length: integer(1), lengthCheck: matching(/^(blanks|exact)$/) }, PLACE_RULES);
  const type = plan.types![0] ?? refuse("", "fields", keys.fields);
  for (const { path, width } of plan.fields) if (width === Infinity) refuse(`${path}.`, "width", undefined);
  const { length = type.length } = keys as FixedKeys;
  if (length < type.length) refuse("", "length", length);
  return layoutOf({ ...plan, types: [{ ...type, length }], format: "fixed", scanner });
}

function scanner(driver: Driver): () => number {
  const { cursor, cursor: { lines }, plan: { fields, types, spec: { lengthCheck } } } = driver;
  const { slots, length: expected } = types[0]!;
  const line = new Positions();
  const template = blankRecord(fields);
  const blankIsRecord = fields.every(isNullable);
  let [records, shortLines] = [0, 0];
  /** For the first short line, in case it turns out to be a rare one. */
  let firstShort: RecordError | undefined;
  /** How the line before ended, if it was short. */
  let shortEnd = "";
  driver.locate = (position = 0) => {
    const [index, width] = [line.index(position), slots.find((slot) => slot.start === position)?.width ?? 0];
    const found = trimBlanks(line.window.excerpt(index, line.index(position + width)));
    return { index, line: cursor.line, column: position + 1, found };
  };

  function valueOf(field: Field, n: number): unknown {
    const { start, width } = slots[n]!;
    const { window } = line;
    const from = line.index(start);
    const missing = Math.min(start + width - line.length, width);
    if (missing <= 0) return field.codec.read(field, window, from, line.index(start + width), false);
    // The positions that the line lacks are blanks, unless they had to be digits.
    const text = window.slice(from, line.end) + " ".repeat(missing);
    const found = trimBlanks(text);
    if (found && isNumberType(field.type) && field.alignRight && !field.nulls.includes(found)) {
      throw new Fault("too-short", [`a number ${width} wide`, "the end of the line"]);
    }
    return readText(field, Window.of(text), 0, text.length, false);
  }

  /** A short line has usually lost only the blanks at its end. These are the signs that it has lost something else. */
  function lengthFault(): Fault | undefined {
    const { window, start, end, length } = line;
    const text = window.slice(start, end);
    const fault = () =>
      new Fault(
        length > expected ? "too-long" : "too-short",
        [`${expected} characters`, `${length}`],
        Math.min(length, expected),
      );
    if (lengthCheck === "exact" || line.usedLength() > expected) return fault();
    if (length > expected) return undefined;
    if (text.includes("\t")) return fault().see("tabStops");
    if (/[^\0-\x7f]/.test(text) && window.byteAt(end) - window.byteAt(start) === expected) return fault().see("unit");
    if (lengthCheck) return undefined;
    const doubt = () =>
      fault().advise('"lengthCheck": "blanks" says that short lines have only lost blanks', { lengthCheck: undefined });
    if (isBlank(window.codes[end - 1]!)) return doubt();
    shortLines++;
    firstShort ??= driver.errorOf(doubt());
  }

  return () => {
    const { window } = cursor;
    let at = 0;
    for (let end; at < lines.stop && (end = lines.find(at)) !== UNFINISHED; at = lines.next, cursor.advance(1)) {
      if (window.text.charCodeAt(at) === 0xfeff) at++;
      line.set(window, at, end);
      if (end > cursor.regularUntil(at)) line.measureBy((text) => text);
      const isEmpty = line.usedLength() === 0;
      const invalidAt = isEmpty ? (cursor.begin(at, end), -1) : driver.begin(at, end);
      const lineEnd = line.length < expected ? lines.lineEndAt(end) : "";
      if (lineEnd && shortEnd && lineEnd !== shortEnd) {
        driver.fail(mixedLineEnds());
      }
      shortEnd = lineEnd;
      if (isEmpty) {
        driver.passBlank(blankIsRecord && (line.length === expected || fields.length === 1));
        continue;
      }
      let fault: Fault | undefined;
      if (invalidAt >= 0) fault = Object.assign(driver.encodingFault(), { position: line.positionOf(invalidAt) });
      else if (window.codes[at] === FORM_FEED) fault = new Fault("page-break", "found a form feed").see("strict");
      else if (line.length !== expected) fault = lengthFault();
      driver.add(fault ?? driver.record(fields, template, valueOf));
      records++;
    }
    if (window.last && firstShort && shortLines * RARE <= records) throw firstShort;
    return at;
  };
}
