// The originals' own results, from ../shared/older-systems/cases.json.
// deno-lint-ignore-file no-explicit-any

import { assert, assertEquals } from "@std/assert";
import {
  CsvDataIterator,
  CsvStringWriter,
  FixedLengthDataIterator,
  FixedLengthDataWriter,
  FixedWidthParser,
} from "../../src/compat/mod.ts";
import { LayoutError, RecordError } from "../../src/spec/errors.ts";
import { splice } from "../../src/compat/raku/splice.ts";
import { applyFields } from "../../src/compat/raku/string_fields.ts";
import { sharedPath, sharedTest } from "../support/shared.ts";
import { collect } from "./support.ts";

const CASES = "older-systems/cases.json";

const RUNNERS: Record<string, (one: any) => unknown> = {
  "String::Splice": ({ input, args: [start, ...rest] }) =>
    splice(input, typeof start === "string" ? (length) => length + Number(start.slice(1)) : start, ...rest as [number]),

  "String::Fields"({ input, spec, op, args }) {
    const fields = applyFields(input, ...spec as number[]);
    return op === "list" ? [...fields] : op === "join" ? fields.join(args[0]) : fields[args[0]];
  },

  async "Text::FixedWidth::Parser"({ input, spec, options, op, calls, handle }) {
    const parser = new FixedWidthParser({ StringMapper: spec, ...options });
    const source = handle === "utf8" ? input : new Blob([input]).stream();
    if (op === "read_all") return await parser.readAll(source);
    const records = [];
    while (records.length < calls) records.push(await parser.read(source));
    return records;
  },

  async FixedLengthUtil({ input, spec, options, op }) {
    if (op === "write") return new FixedLengthDataWriter(spec, options).write(input);
    const lines = await collect(new FixedLengthDataIterator(input, spec, options));
    // JSON has no exact decimals.
    for (const { type, record } of lines) {
      for (const name in record) if (spec[type][name].type === "number") record[name] = Number(record[name]);
    }
    return lines;
  },

  async CsvUtil({ input, spec, options, op }) {
    const settings = (spec ? [spec, options] : [options]) as [any];
    if (op === "write") return new CsvStringWriter(...settings).write(input);
    const iterator = new CsvDataIterator(input, ...settings);
    const rows = [];
    while (await iterator.next()) rows.push(op === "read" ? iterator.getValue() : iterator.getRecordList());
    return rows;
  },
};

const REFUSED = Symbol("refused");
const AS_ORIGINAL = Symbol("as the original");

/** What we do with each quirk that names no intended result. docs/migrating.md gives the reasons. */
const QUIRKS: Record<string, unknown> = {
  "from-end before start, replace": "Zbc",
  "from-end one before start, replace": "Zbc",
  "index past last field": undefined,
  "start 0 is the last character": REFUSED,
  "negative start counts the newline": [{ A: "ef" }, { A: "ef" }],
  "negative length counts the newline": [{ A: "bcde" }, { A: "bcde" }],
  "read: blank, unmatched, end": [{ L: "A1" }, { L: "A3" }, null, null, null],
  "Expression: T == 'A'": REFUSED,
  "Expression: T eq 'A' and N == 7": REFUSED,
  "Expression: T =~ /A/": REFUSED,
  "Expression: T = 'A'": REFUSED,
  "rule variables leak to later mappers": AS_ORIGINAL,
  "epoch: %Y%m%d on '22870101'": [{ D: Date.UTC(2287, 0, 1) / 1000 }],
  "empty line without ignore_empty": REFUSED,
  "rule of another length beats an exact rule-less length": AS_ORIGINAL,
  "integer value does not match leading spaces": AS_ORIGINAL,
  "string value is compared untrimmed": AS_ORIGINAL,
  "int: junk is accepted": REFUSED,
  "length counted in bytes": [{ type: "t", record: { v: "aéb" } }],
  "date: all spaces": AS_ORIGINAL,
  "date: separators are not checked": AS_ORIGINAL,
  "date: microseconds": REFUSED,
  "date: lower-case ss is not seconds": [{ type: "t", record: { v: new Date("2021-03-05T14:30:15Z") } }],
  "date: absent on a short line": [{ type: "t", record: { k: "K", d: null } }],
  "global truncate cuts numbers too": REFUSED,
  "int field is not validated": REFUSED,
  "two-character format drops decimals": REFUSED,
  "timezone is ignored on write": "2330\n",
  "value is not written by itself; extra keys ignored": "HDx \n",
  "duplicate header: last column wins": REFUSED,
  "space before a quote disables quoting": AS_ORIGINAL,
  "backslash before the closing quote, last field": REFUSED,
  "backslash before the closing quote, earlier field": AS_ORIGINAL,
  "empty required date": REFUSED,
  "default date mask is 12-hour": "05/03/2021 14:30:15\n",
  "missing optional bool": "x,\n",
};

function outcomeOf(one: any): { value: unknown } | { error: string | undefined } {
  if ("intended" in one) return { value: one.intended };
  assert(!one.quirk || one.name in QUIRKS, "a quirk with no decision");
  const decided = one.quirk ? QUIRKS[one.name] : AS_ORIGINAL;
  if (decided === REFUSED) return { error: undefined };
  if (decided !== AS_ORIGINAL) return { value: decided };
  return "error" in one ? { error: /^[A-Z-]+$/.test(one.error) ? one.error : undefined } : { value: one.expected };
}

for (const [system, run] of Object.entries(RUNNERS)) {
  sharedTest(`compat gives the results of ${system}`, CASES, async (t) => {
    const text = await Deno.readTextFile(sharedPath(CASES));
    const all = JSON.parse(text, (_, value) => value?.$date ? new Date(value.$date) : value);
    const cases = all.filter((one: any) => one.system === system);
    assert(cases.length > 0);
    for (const one of cases) {
      await t.step(`${one.op}: ${one.name}`, async () => {
        const wanted = outcomeOf(one);
        if ("value" in wanted) return assertEquals(await run(one), wanted.value);
        const error: any = await (async () => await run(one))().then((value) => ({ value }), (error) => error);
        const classes = system.startsWith("String::") ? [RangeError, TypeError] : [LayoutError, RecordError];
        assert(classes.some((type) => error instanceof type), `expected an error, found ${Deno.inspect(error)}`);
        if (wanted.error) assertEquals(error.code, wanted.error, error.message);
      });
    }
  });
}
