// The older systems' classes, each beside `read` of the layout that its spec turns into.

import { type Layout, read } from "../mod.ts";
import {
  CsvIterator,
  FixedLengthIterator,
  FixedWidthParser,
  fromCsvSpec,
  fromFixedLengthSpec,
  fromStringMapper,
} from "../src/compat/mod.ts";
import { arriving, type Contender } from "./contender.ts";
import { FIXED_FIELDS } from "./ledger.ts";
import type { WorkloadName } from "./workloads.ts";

type Source = AsyncIterable<Uint8Array>;
type Take = (row: unknown) => void;

function reading(workload: WorkloadName, pass: (source: Source, take: Take) => Promise<void>): Contender {
  return { workload, gives: "nothing", prepare: () => (chunks, take) => pass(arriving(chunks), take as Take) };
}

function stepping(workload: WorkloadName, open: (source: Source) => CsvIterator | FixedLengthIterator): Contender {
  return reading(workload, async (source, take) => {
    const iterator = open(source);
    while (await iterator.next()) take(iterator.getValue());
  });
}

function native(workload: WorkloadName, layout: Layout<unknown, never>): Contender {
  return reading(workload, async (source, take) => {
    for await (const row of read(source, layout)) take(row);
  });
}

let column = 1;
const fields = Object.entries(FIXED_FIELDS).map(([name, field]) => ({
  name,
  start: (column += field.width) - field.width,
  length: field.width,
  type: "type" in field && field.type !== "date" ? field.type : "string" as const,
}));
const byName = <T>(valueOf: (field: typeof fields[number]) => T): Record<string, T> =>
  Object.fromEntries(fields.map((field) => [field.name, valueOf(field)]));

const fixedSpec = { entry: byName(({ length, type }) => ({ length, type })) };
const csvOptions = { header_lines: 1, fields: byName(({ type }) => type) };
const mapper = { StringMapper: byName(({ start, length }) => [start, length]) };

export const COMPAT: Record<string, Contender> = {
  "FixedLengthIterator": stepping("ledger", (source) => new FixedLengthIterator(source, fixedSpec, { eol: "\n" })),
  "flatrec read of its fixed-length spec": native("ledger", fromFixedLengthSpec(fixedSpec, { eol: "\n" })),
  "CsvIterator": stepping("csv", (source) => new CsvIterator(source, csvOptions)),
  "flatrec read of its CSV spec": native("csv", fromCsvSpec(csvOptions)),
  "FixedWidthParser": reading("ledger", async (source, take) => {
    const parser = new FixedWidthParser(mapper);
    for (let record; (record = await parser.read(source));) take(record);
  }),
  "flatrec read of its mapper": native("ledger", fromStringMapper(mapper)),
};
