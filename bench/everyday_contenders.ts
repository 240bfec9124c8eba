// Untyped CSV, writing CSV, and writing totals.

import { Buffer } from "node:buffer";
import { defineLayout, type LayoutSpec, parse, readBatches, stringify, write } from "../mod.ts";
import { arriving, type Contender, load, type Pass } from "./contender.ts";
import { ledgerRows } from "./flatrec_contenders.ts";
import { CSV_FIELDS } from "./ledger.ts";
import { TABLE_NAMES } from "./tables.ts";
import { type WorkloadName, WORKLOADS } from "./workloads.ts";

type Take = (item: unknown) => void;
type Prepare = (chunks: Uint8Array[]) => Promise<(take: Take) => unknown> | ((take: Take) => unknown);

function contender(workload: WorkloadName, gives: "other rows" | "bytes" | "text", prepare: Prepare): Contender {
  return {
    workload,
    gives,
    async prepare(chunks): Promise<Pass> {
      const run = await prepare(chunks);
      return async (_, take) => void await run(take as Take);
    },
  };
}

const textOf = (chunks: Uint8Array[]) => new TextDecoder().decode(Buffer.concat(chunks));
/** Through JSON, so that the strings are ordinary ones and not slices of the input. */
const rowsOf = (chunks: Uint8Array[], spec: LayoutSpec = { format: "csv" }): never[] =>
  JSON.parse(JSON.stringify(parse(Buffer.concat(chunks), spec)));

function takeAll(rows: unknown[], take: Take): void {
  for (let n = 0; n < rows.length; n++) take(rows[n]);
}

/** Engines put off joining a text's pieces until it is first read. */
function flattened(text: string): string {
  return text.charCodeAt(text.length >> 1) >= 0 ? text : "";
}

function csvWriters(
  workload: WorkloadName,
  name: string,
  rowsIn: (chunks: Uint8Array[]) => never[],
  spec?: LayoutSpec,
) {
  return {
    [`flatrec stringify, ${name}`]: contender(workload, "text", (chunks, rows = rowsIn(chunks)) => {
      const layout = spec && defineLayout(spec);
      return (take) => take(flattened(stringify(rows, layout)));
    }),
    [`d3-dsv csvFormat, ${name}`]: contender(workload, "text", async (chunks, rows = rowsIn(chunks)) => {
      const { csvFormat } = await load("d3-dsv");
      return (take) => take(`${flattened(csvFormat(rows))}\n`);
    }),
  };
}

function untyped(workload: WorkloadName, name: string): Record<string, Contender> {
  return {
    [`flatrec parse, ${name}`]: contender(workload, "other rows", (chunks, text = textOf(chunks)) => {
      return (take) => takeAll(parse(text), take);
    }),
    [`uDSV stringObjs, ${name}`]: contender(workload, "other rows", async (chunks, text = textOf(chunks)) => {
      const { inferSchema, initParser } = await load("udsv");
      return (take) => takeAll(initParser(inferSchema(text)).stringObjs(text), take);
    }),
    [`flatrec readBatches, ${name}`]: contender(workload, "other rows", (chunks) => async (take) => {
      for await (const rows of readBatches(arriving(chunks))) takeAll(rows, take);
    }),
    [`uDSV chunk, ${name}`]: contender(workload, "other rows", async (chunks) => {
      const { inferSchema, initParser } = await load("udsv");
      return async (take) => {
        const decoder = new TextDecoder();
        let parser;
        for await (const chunk of arriving(chunks)) {
          const text = decoder.decode(chunk, { stream: true });
          parser ??= initParser(inferSchema(text));
          parser.chunk(text, parser.stringObjs, take);
        }
        parser.end();
      };
    }),
    ...csvWriters(workload, name, rowsOf),
  };
}

/** Totals are left out of the rows, for the writer to fill in. */
function totalsWriter(workload: "batches" | "payroll"): Contender {
  return contender(workload, "bytes", (chunks) => {
    const layout = defineLayout<LayoutSpec>(WORKLOADS[workload].spec);
    const rows = rowsOf(chunks, layout.spec)
      .map(({ type, record }) => ({ type, record: /trailer|Control/.test(type) ? {} : record }));
    return async (take) => {
      for await (const bytes of write(rows, layout)) take(bytes);
    };
  });
}

const typedFields = { ...CSV_FIELDS, amount: { type: "float" }, rate: { type: "float" } } as const;

const UNTYPED: Record<string, Contender> = Object.assign(
  {},
  ...Object.entries(TABLE_NAMES).map(([workload, name]) => untyped(workload as WorkloadName, name)),
);

export const EVERYDAY: Record<string, Contender> = {
  ...UNTYPED,
  "flatrec parse, first call": { ...UNTYPED[`flatrec parse, ${TABLE_NAMES.survey}`]!, isCold: true },
  "uDSV stringObjs, first call": { ...UNTYPED[`uDSV stringObjs, ${TABLE_NAMES.survey}`]!, isCold: true },
  ...csvWriters("ledger", "typed", ledgerRows as never, { format: "csv", fields: typedFields }),
  "flatrec write with types and totals": totalsWriter("batches"),
  "flatrec write NACHA": totalsWriter("payroll"),
};
