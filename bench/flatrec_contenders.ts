import { defineLayout, type Layout, parse, read, readBatches, readColumns, type ReadOptions, write } from "../mod.ts";
import { Buffer } from "node:buffer";
import { arriving, type Contender, type Pass } from "./contender.ts";
import { type Entry, FIXED_FIELDS } from "./ledger.ts";
import { type WorkloadName, WORKLOADS } from "./workloads.ts";

function layoutOf(workload: WorkloadName): Layout<Entry> {
  return defineLayout(WORKLOADS[workload].spec) as unknown as Layout<Entry>;
}

function inBatches(
  layout: Layout<Entry>,
  options: ReadOptions<readonly (keyof Entry)[]> = {},
): Pass {
  return async (chunks, take) => {
    for await (const rows of readBatches(arriving(chunks), layout, options)) {
      for (let i = 0; i < rows.length; i++) take(rows[i] as Entry);
    }
  };
}

function batches(
  workload: WorkloadName,
  gives?: "other rows",
  options?: ReadOptions<readonly (keyof Entry)[]>,
): Contender {
  return {
    workload,
    ...gives && { gives },
    prepare: () => inBatches(layoutOf(workload), options),
  };
}

function rowByRow(workload: WorkloadName): Contender {
  const layout = () => layoutOf(workload);
  return {
    workload,
    prepare(_, ledger = layout()) {
      return async (chunks, take) => {
        for await (const row of read(arriving(chunks), ledger)) take(row);
      };
    },
  };
}

export function ledgerRows(chunks: Uint8Array[]): Entry[] {
  // Through JSON, so that the strings are ordinary ones and not slices of the input.
  return JSON.parse(
    JSON.stringify(parse(Buffer.concat(chunks), layoutOf("ledger"))),
  );
}

/** The ledger, after nine other layouts of other shapes have been through the same engine. */
async function amongTenLayouts(chunks: Uint8Array[]): Promise<Pass> {
  const fields = Object.entries(FIXED_FIELDS);
  for (let other = 1; other < 10; other++) {
    const renamed = fields.map(([name, field], n) => {
      const type = "type" in field && field.type !== "date" ? (["float", "decimal"] as const)[other % 2] : undefined;
      return [`${name}${other}`, {
        ...field,
        ...type && { type },
        optional: n === other,
      }];
    });
    const layout = defineLayout({
      format: "fixed",
      fields: Object.fromEntries(renamed),
    });
    await inBatches(layout as unknown as Layout<Entry>)(chunks, () => {});
  }
  return inBatches(layoutOf("ledger"));
}

export const FLATREC: Record<string, Contender> = {
  "flatrec readBatches": batches("ledger"),
  "flatrec for await": rowByRow("ledger"),
  "flatrec jit: false": batches("ledger", undefined, { jit: false }),
  "flatrec select of two numbers": {
    ...batches("ledger", undefined, { select: ["qty", "amount"] }),
    gives: "nothing",
  },
  "flatrec readColumns": {
    workload: "ledger",
    gives: "nothing",
    prepare(_, layout = layoutOf("ledger")) {
      return async (chunks, take) => {
        for await (const batch of readColumns(arriving(chunks), layout)) {
          take(batch as unknown as Entry);
        }
      };
    },
  },
  "flatrec among ten layouts": { workload: "ledger", prepare: amongTenLayouts },
  "flatrec CSV readBatches": batches("csv"),
  "flatrec CSV for await": rowByRow("csv"),
  "flatrec CSV jit: false": batches("csv", undefined, { jit: false }),
  "flatrec quoted CSV": batches("quoted"),
  "flatrec accented names": batches("accents"),
  "flatrec NACHA with order and totals": batches("nacha", "other rows"),
  "flatrec GHCN, 31 groups": batches("ghcn", "other rows"),
  "flatrec decimals and zoned datetimes": batches("exact", "other rows"),
  "flatrec the same, as epoch seconds": batches("epoch", "other rows"),
  "flatrec 200 columns": batches("wide", "other rows"),
  "flatrec EBCDIC with packed fields": batches("ebcdic", "other rows"),
  "flatrec write": {
    workload: "ledger",
    gives: "bytes",
    prepare(chunks, rows = ledgerRows(chunks), layout = layoutOf("ledger")) {
      return async (_, take) => {
        for await (const bytes of write(rows, layout)) {
          take(bytes as unknown as Entry);
        }
      };
    },
  },
};
