// Under `keepBytes`: the bytes of a record that writing its values would not give back.

import type { FixedPlan } from "../../layout/plan.ts";
import { asFault } from "../../spec/fault.ts";
import { KEPT, type RecordType, someSlot, type Values, varies } from "../../structure/record_type.ts";
import type { EarlierRecords } from "../../structure/references.ts";
import { SPACE } from "../../text/codes.ts";
import { hexOf } from "../../text/show.ts";
import type { Window } from "../../text/window.ts";
import type { Field } from "../../values/field.ts";
import { isUsualForm } from "../../values/usual_form.ts";
import { formatValue } from "../../values/write_value.ts";
import type { FixedReading, Stretch } from "../parts.ts";
import { type FieldPlace, placesOf } from "../slot_reader.ts";
import { gapsOf } from "./gaps.ts";
import type { Line } from "./line.ts";

export class ByteKeeper {
  readonly #plan: FixedPlan;
  readonly #earlier: EarlierRecords | undefined;
  /** By type index, where they are the same in every record. */
  readonly #stretches: Stretch[][] = [];

  /** By type index: true for a line that surely needs nothing kept. */
  readonly #fastChecks: (((line: Line) => boolean) | undefined)[] = [];
  readonly #fast: FixedReading["fast"];
  #window: Window | undefined;
  #hasNoBreakSpace = false;

  constructor({ plan, queue, options, fast }: FixedReading) {
    this.#plan = plan;
    this.#earlier = queue.order?.earlier;
    this.#fast = options.jit === false ? undefined : fast;
  }

  /** Gives the record that was read from the line its `$kept`, if it needs one: `cp037 12:00C5 40:0F =64`. */
  keep(type: RecordType, line: Line, record: Values): void {
    const { window } = line;
    if (window !== this.#window) {
      this.#window = window;
      this.#hasNoBreakSpace = window.text.includes("\xa0") || window.text.includes("\u2007") ||
        window.text.includes("\u202f");
    }
    const mayBeFast = line.length === type.length && !line.units && !this.#hasNoBreakSpace;
    if (!(mayBeFast && this.#fastChecks[type.index]?.(line))) this.#keepByTable(type, line, record);
  }

  #keepByTable(type: RecordType, line: Line, record: Values): void {
    const { window, window: { text } } = line;
    const stretches = this.#stretches[type.index] ?? this.#stretchesOf(type, line);
    let kept = "";
    for (let n = 0; n < stretches.length; n++) {
      const { field, whole, start: position, end: endPosition } = stretches[n]!;
      const start = line.index(position);
      let end = line.index(endPosition);
      if (!field) { while (end > start && text.charCodeAt(end - 1) === SPACE) end--; }
      if (start === end) continue;
      if (whole ? areUsualParts(line, whole) : field && isUsualForm(field, window, start, end)) continue;
      kept += ` ${position + 1}:${hexOf(window.bytes, window.byteAt(start), window.byteAt(end))}`;
    }
    const isOtherLength = this.#plan.framing === "rdw" && !type.shrinks && line.length !== type.length;
    if (isOtherLength && type.length < Infinity) kept += ` =${line.length}`;
    if (kept) record[KEPT] = window.encoding.name + kept;
  }

  #stretchesOf(type: RecordType, line: Line): Stretch[] {
    const { strict, refusedCharacters } = this.#plan;
    const hasOnlySpaces = !!refusedCharacters && "\0\t\xa0".replace(refusedCharacters, "") === "";
    const isAlwaysUsual = ({ type, storage, nulls, alignRight, trimStart, trimEnd }: Field) =>
      (storage === "binary" && nulls.length < 2) ||
      (storage === "text" && type === "string" && hasOnlySpaces && !nulls.some(Boolean) &&
        !(alignRight ? trimEnd : trimStart));
    const ofPlace = ({ slot, slot: { field, parts, width }, position }: FieldPlace): Stretch[] =>
      (parts ?? (isAlwaysUsual(field!) ? [] : [{ start: 0, width }])).map(({ start, width }) => ({
        field,
        whole: parts && { slot, position },
        start: position + start,
        end: position + start + width,
      }));
    const stretches: Stretch[] = [
      ...placesOf(type, line, this.#earlier).flatMap(ofPlace),
      ...strict ? [] : gapsOf(type, line, this.#earlier).map(([start, end]) => ({ field: undefined, start, end })),
    ];
    if (someSlot(type, varies)) return stretches;
    if (type.length < Infinity && !stretches.some(({ whole }) => whole)) {
      this.#fastChecks[type.index] = this.#fast?.usualRecord(stretches);
    }
    return this.#stretches[type.index] = stretches;
  }
}

/** Whether writing would spread the value over its parts as the line has it. */
function areUsualParts(line: Line, { slot, slot: { field, parts, join }, position }: FieldPlace): boolean {
  const { alignRight, pad, width } = field!;
  const found = parts!.map(({ start, width }) =>
    line.window.slice(line.index(position + start), line.index(position + start + width)).padEnd(width)
  );
  try {
    const value = line.value(slot, position);
    const text = formatValue(field!, value);
    const padded = (word = "", width: number) =>
      word[alignRight ? "padStart" : "padEnd"](width, value === null ? " " : pad);
    if (join === "") return found.join("") === padded(text, width);
    return found.every((part, n) => part === padded(text.split(join)[n], part.length));
  } catch (caught) {
    return !asFault(caught);
  }
}
