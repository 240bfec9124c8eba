// Each class against the layout that its from… function makes. Where they differ, the module's guide must say so.

import { assert, assertEquals, assertLess } from "@std/assert";
import { inspect, isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { LayoutError, parse, RecordError, stringify } from "../../mod.ts";
import {
  CsvDataIterator,
  CsvStringWriter,
  FixedLengthDataIterator,
  FixedLengthDataWriter,
  FixedWidthParser,
  fromCsvSpec,
  fromFixedLengthSpec,
  fromStringMapper,
} from "../../src/compat/mod.ts";
import { csvFiles, csvRows, fixedFiles, fixedRows, perlFiles } from "./arbitraries.ts";
import { collect } from "./support.ts";

const settings = { seed: Number(Deno.env.get("SEED") ?? 1), numRuns: Number(Deno.env.get("RUNS") ?? 2000) };
const guide = await Deno.readTextFile(new URL("../../src/compat/mod.ts", import.meta.url));

async function outcome(action) {
  try {
    return { value: await action() };
  } catch (error) {
    if (error instanceof RecordError || error instanceof LayoutError) return { error };
    throw error;
  }
}

/** `topics` has, for rows of the guide's table, a test of whether the row explains a case. Each must be needed. */
function compare(name, cases, byClass, byLayout, topics) {
  Deno.test(`${name} and its layout differ only as the guide says`, async () => {
    const unused = new Set(Object.keys(topics));
    for (const topic of unused) assert(guide.includes(`\n * | ${topic} `), `the guide has no row "${topic}"`);
    let same = 0;
    for (const one of fc.sample(cases, settings)) {
      const [old, native] = [await outcome(() => byClass(one)), await outcome(() => byLayout(one))];
      if (old.error && native.error) continue;
      if (isDeepStrictEqual(old, native)) same++;
      else {
        const topic = Object.keys(topics).find((topic) => topics[topic](one, old, native));
        const results = [old, native].map(({ value, error }) => error?.message ?? value);
        assert(topic, inspect([one, ...results], { depth: 6, breakLength: 200 }));
        unused.delete(topic);
      }
    }
    assertEquals([...unused], []);
    assertLess(settings.numRuns / 4, same, "agreement must be common");
  });
}

const holds = (value, text) => JSON.stringify(value).includes(text);
const refuses = (...codes) => (one, _, native) => !one.isUsual && codes.includes(native.error?.code);

/** Whether the results are the same once each value in them has been changed so. */
const sameAfter = (change) => (_, old, native) => {
  const changed = (value) =>
    value?.constructor === Object || Array.isArray(value)
      ? Object.entries(value).map(([key, inner]) => [key, changed(inner)])
      : change(value);
  return !old.error && !native.error && isDeepStrictEqual(changed(old.value), changed(native.value));
};
const onText = (change) => (value) => typeof value === "string" ? change(value) : value;
const blankAsNull = onText((text) => text.trim() ? text : null);

const READING_QORE = {
  "A mask of only a time": (one) => holds(one, '"HH:mm"'),
  "A local time that the clocks skip": (_, old) => old.error?.message.includes("skipped"),
  "Negative numbers": (_, old) => /found " *(5-|\(5\)) *"/.test(old.error?.message),
  "Blanks before a date": (_, old) => /expected a date as .*, found " +\d/.test(old.error?.message),
  "Bad and blank values": refuses("value", "overflow"),
  "Line lengths": (one, old, native) =>
    refuses("length")(one, old, native) || /expected \d+( or \d+)? cells|the length of/.test(old.error?.message),
};

compare(
  "CsvIterator",
  csvFiles,
  ({ settings, text }) => collect(new CsvDataIterator(text, ...settings)),
  ({ settings, text }) => parse(text, fromCsvSpec(...settings)),
  {
    "CSV columns": sameAfter((value) => value),
    "Blank lines": ({ line }, _, native) => /^[ ;\n]*$|^\n/.test(line) && !native.error,
    "A blank beside a quote": ({ line }) => /(^|;|\n) "|" (;|$)/.test(line),
    "An empty cell": (one, old, native) =>
      sameAfter(blankAsNull)(one, old, native) || /found " +"/.test(old.error?.message) ||
      (/(^|;) +(;|$)/.test(one.line) && holds(one, "*bool") && !native.error),
    "Reading CSV dates without a mask": (_, old) => /ISO 8601, found " *31\/01/.test(old.error?.message),
    "A line break in quotes": sameAfter((value) => blankAsNull(onText((text) => text.replace("\r\n", "\n"))(value))),
    "A line of no type": (_, old, native) =>
      holds(old.value?.map((row) => row.type) ?? "", "<unknown>") && native.error,
    ...READING_QORE,
  },
);

compare(
  "FixedLengthIterator",
  fixedFiles,
  ({ spec, options, text }) => collect(new FixedLengthDataIterator(text, spec, options)),
  ({ spec, options, text }) => parse(text, fromFixedLengthSpec(spec, options)),
  {
    "Blank lines": ({ line, options }, old, native) =>
      !line.trim() && (options.ignore_empty === false ? old.error : native.value?.length === 0),
    "`padding_char`": (one, old, native) =>
      sameAfter(onText((text) => text.replace(/^0+|0+$/g, "")))(one, old, native) ||
      Object.values(one.spec.t).some(({ padding_char, format, length }) =>
          padding_char === "0" && length > format?.length
        ) && native.error,
    "No native form": ({ spec }, _, native) =>
      holds(spec, '"padding":"right","padding_char":"0"') && native.error instanceof LayoutError,
    ...READING_QORE,
  },
);

/** Whether some field and its value pass the test. */
const anyField = (test) => ({ spec, options, row }) =>
  Object.entries(spec?.t ?? options.fields).some(([name, field]) => test(field, row[name], options));
const bothWrite = (test) => (one, old, native) => !old.error && !native.error && anyField(test)(one);
const layoutRefuses = (test) => (one, _, native) => native.error && anyField(test)(one);

const WRITING_QORE = {
  "A mask of only a time": layoutRefuses((field) => field.format === "HH:mm"),
  "Writing null or blanks": layoutRefuses((_, value) => value === null || value === "" || value === " a"),
  "Writing `hh` without `P`": bothWrite((field) => field.format?.includes("hh")),
  "Writing a date without a mask": anyField((field, value, options) =>
    value instanceof Date && !field.format && !options.date_format
  ),
  "Writing a `float`": anyField((_, value) => value === 1e-7 || value === 1 / 3),
};

compare(
  "CsvStringWriter",
  csvRows,
  ({ options: { header_names: _, ...options }, write_headers, row }) =>
    new CsvStringWriter({ ...options, write_headers }).write([row]),
  ({ options, row }) => stringify([row], fromCsvSpec(options)),
  {
    "Writing a header": ({ options, write_headers }, _, native) =>
      write_headers && !options.header_names && !native.error,
    "Writing CSV text": ({ row }, old, native) =>
      sameAfter((text) => text.replaceAll("'=", "=").replaceAll('" a"', " a").replace(/^""(?=,|;|$)/m, ""))(
        row,
        old,
        native,
      ),
    "Writing an `int` in CSV": bothWrite((field, _, options) =>
      field.type.endsWith("int") && options.number_format === "?.2"
    ),
    ...WRITING_QORE,
  },
);

compare(
  "FixedLengthDataWriter",
  fixedRows,
  ({ spec, options, row }) => new FixedLengthDataWriter(spec, options).write({ type: "t", record: row }),
  ({ spec, options, row }) => stringify([{ type: "t", record: row }], fromFixedLengthSpec(spec, options)),
  {
    ...WRITING_QORE,
    "`padding_char`": layoutRefuses((field) =>
      field.padding_char === "0" && (field.padding === "right" || /date|string/.test(field.type))
    ),
    "`truncate`": layoutRefuses((field, _, options) => options.truncate && field.type !== "string"),
  },
);

compare(
  "FixedWidthParser",
  perlFiles,
  ({ options, text }) => new FixedWidthParser(options).readAll(text),
  ({ options, text }) => parse(text, fromStringMapper(options)).map((row) => row.record ?? row),
  {
    "A line of no type": (_, old, native) => old.value.length === 0 && native.error?.code === "no-match",
    "Perl's joined pieces": sameAfter(onText((text) => text.trim())),
    "Perl's year `69`": ({ text, options }) => text.startsWith("69") && options.TimestampToEpochFields,
    "Bad and blank values": (_, __, native) => native.error?.field === "Day",
    "Perl positions": ({ text }, old, native) =>
      (text.includes("\t") && native.error) ||
      (text.length < 19 && sameAfter(onText((text) => text.replace(/^[ -]+|[ -]+$/g, "") || null))(text, old, native)),
  },
);
