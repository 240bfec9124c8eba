// The builders of days and instants.

import { Fault } from "../spec/fault.ts";
import { show } from "../text/show.ts";
import type { Window } from "../text/window.ts";
import type { Codec, Field } from "../values/field.ts";
import { readText } from "../values/read_value.ts";
import { compilePattern, dayLayoutOf, ISO_DAY, patternProblem, unswapped } from "../values/time/pattern.ts";
import { readDay, scanMoment, temporalValue } from "../values/time/read.ts";
import { UTC } from "../values/time/zone.ts";
import { build, type Kind } from "./field.ts";
import { integer, isText } from "./keys.ts";
import type { Built, CommonKeys, Only, TimeKeys } from "./types.ts";

/** A day, as text such as `"2027-01-31"`. Without a `pattern`, it is read as ISO 8601. */
export function date<const Keys extends TimeKeys = CommonKeys & object>(
  keys?: Only<Keys, TimeKeys>,
): Built<"date", Keys> {
  return build("date", keys, timeKind());
}

/** An instant, as a `Date`. A time without an offset is in UTC. */
export function datetime<const Keys extends TimeKeys = CommonKeys & object>(
  keys?: Only<Keys, TimeKeys>,
): Built<"datetime", Keys> {
  return build("datetime", keys, timeKind());
}

/** The writer adds `format`, so that a reader does not carry it. */
const CODEC = {
  read(field, window, start, end, quoted) {
    const { dayLayout } = field;
    const isPlain = dayLayout?.length === end - start && field.nulls.length === 0 && !field.stripsPad;
    return (isPlain ? readDay(dayLayout, window.codes, start, field.pivot) : undefined) ??
      readText(field, window, start, end, quoted);
  },
  parse: scanned,
} as Codec;

function scanned(field: Field, window: Window, start: number, end: number): unknown {
  const scanner = scanMoment(field, window, start, end, field.spellings);
  const found = () => show(window.slice(start, end));
  if (scanner.result) return temporalValue(field, scanner.moment, () => `found ${found()}`);
  const form = field.pattern ? `as ${show(field.pattern.source)}` : "in ISO 8601";
  const fault = new Fault("type", [`a ${field.type} ${form}`, found()]);
  throw scanner.failed ? fault.see("field.pattern") : fault;
}

function timeKind(): Kind {
  return {
    rules: { pattern: isText, pivot: integer(0, 9900) },
    settle({ type, pattern: source, pivot = 1969 }, refuse, path) {
      const pattern = source === undefined ? undefined : compilePattern(source, `${path}.pattern`);
      if (pattern && (patternProblem(pattern, type) || unswapped(pattern))) refuse("pattern");
      const dayLayout = type !== "date" ? undefined : pattern ? dayLayoutOf(pattern) : ISO_DAY;
      return { codec: CODEC, pattern, dayLayout, pivot, zone: UTC, as: "date", disambiguation: "reject" };
    },
  };
}
