// @std/datetime as an oracle for the pattern tokens that the two share. It knows only the host's zone, so the
// two are compared by the clock's reading: local there, UTC here.

import { assertEquals, assertThrows } from "@std/assert";
import * as std from "@std/datetime";
import fc from "fast-check";
import { defineLayout, parse, RecordError, stringify } from "../../mod.ts";

const RUNS = { seed: 8601, numRuns: 300 };

/** Each with the smallest step that it shows, in milliseconds. */
const PATTERNS = {
  "yyyy-MM-dd HH:mm:ss.SSS": 1,
  "yyyyMMddHHmmss": 1000,
  "yyyy-MM-dd'T'HH:mm": 60_000,
  "d.M.yyyy H:m:s": 1000,
  "MM/dd/yy hh:mm a": 60_000,
  "M/d/yyyy h:mm:ss a": 1000,
  "dd-MM-yyyy": 86_400_000,
};
/** @std/datetime writes these as tenths and hundredths, but reads them as milliseconds. */
const WRITTEN_ONLY = { "yyyy-MM-dd HH:mm:ss.S": 100, "yyyy-MM-dd HH:mm:ss.SS": 10 };

function layoutOf(pattern) {
  return defineLayout({ format: "fixed", fields: { at: { width: "rest", type: "datetime", pattern } } });
}

function readingOf(local) {
  return new Date(local.getTime() - local.getTimezoneOffset() * 60_000);
}

/** Checks local times of the years in which both read a two-digit year alike. */
function forAllTimes(step, check) {
  const times = fc.integer({ min: Date.UTC(2000, 0, 2), max: Date.UTC(2068, 11, 30) });
  fc.assert(
    fc.property(times, (time) => {
      const local = new Date(time - readingOf(new Date(time)) % step);
      fc.pre(readingOf(local) % step === 0);
      check(local);
    }),
    RUNS,
  );
}

for (const [pattern, step] of Object.entries({ ...PATTERNS, ...WRITTEN_ONLY })) {
  const layout = layoutOf(pattern);

  Deno.test(`"${pattern}" is written as @std/datetime writes it, and read back`, () => {
    forAllTimes(step, (local) => {
      const [rows, text] = [[{ at: readingOf(local) }], `${std.format(local, pattern)}\n`];
      assertEquals(stringify(rows, layout), text);
      assertEquals(parse(text, layout), rows);
    });
  });

  if (pattern in WRITTEN_ONLY) continue;

  Deno.test(`"${pattern}" is read as @std/datetime reads it`, () => {
    forAllTimes(step, (local) => {
      // @std/datetime reads 12 AM as noon and 12 PM as midnight; the test above covers those hours.
      fc.pre(!pattern.includes("h") || local.getHours() % 12 !== 0);
      const text = std.format(local, pattern);
      assertEquals(parse(text, layout), [{ at: readingOf(std.parse(text, pattern)) }], text);
    });
  });
}

Deno.test("29 February is read in exactly the years that @std/datetime calls leap years", () => {
  const layout = layoutOf("yyyyMMdd");
  for (let year = 1600; year <= 2400; year++) {
    if (std.isLeap(year)) assertEquals(parse(`${year}0229`, layout), [{ at: new Date(Date.UTC(year, 1, 29)) }]);
    else assertThrows(() => parse(`${year}0229`, layout), RecordError);
  }
});
