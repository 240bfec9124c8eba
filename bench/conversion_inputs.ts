// The files that conversions are timed on: the ledger, and its variants.

import { CSV_FIELDS, CSV_HEADER, csvLine, entry, FIXED_FIELDS } from "./ledger.ts";
import { bytesOf, type Workload, WORKLOADS } from "./workloads.ts";

export interface ConversionInput {
  workload: Workload;
  /** The name and text of a layout file, in place of the workload's own spec. Null for no layout. */
  layout?: [extension: string, text: string] | null;
  flags?: string[];
}

const exact = (fields: typeof FIXED_FIELDS | typeof CSV_FIELDS) => ({
  ...fields,
  amount: { ...fields.amount, type: "decimal" },
  rate: { ...fields.rate, type: "decimal" },
} as const);

const OPTIONAL: Workload = {
  spec: { format: "csv", defaults: { optional: true }, fields: CSV_FIELDS },
  *make(random, size) {
    yield CSV_HEADER;
    for (let n = 0; n < size; n++) {
      yield csvLine(entry(random, n)).split(",").map((cell, at) => at > 0 && random.below(5) === 0 ? "" : cell).join();
    }
  },
};

const COPYBOOK = `       01  ENTRY-RECORD.
           05  ENTRY-ID PIC 9(9).
           05  ACCOUNT  PIC X(12).
           05  HOLDER   PIC X(26).
           05  CITY     PIC X(18).
           05  STATE    PIC X(2).
           05  QTY      PIC S9(9) COMP.
           05  AMOUNT   PIC S9(9)V99 COMP-3.
           05  RATE     PIC S9(3)V9(4) COMP-3.
           05  BOOKED   PIC 9(8).
           05  STANDING PIC X.
`;

export const FIXED: ConversionInput = { workload: WORKLOADS.ledger };
export const CSV: ConversionInput = { workload: WORKLOADS.csv };

export const VARIANTS: Record<string, ConversionInput> = {
  "Fixed-width with accents": { workload: WORKLOADS.accents },
  "Quoted cells": { workload: WORKLOADS.quoted },
  "Optional fields, a fifth empty": { workload: OPTIONAL },
  "Fixed-width with exact decimals": {
    ...FIXED,
    layout: ["json", JSON.stringify({ format: "fixed", fields: exact(FIXED_FIELDS) })],
  },
  "CSV with exact decimals": { ...CSV, layout: ["json", JSON.stringify({ format: "csv", fields: exact(CSV_FIELDS) })] },
  "`--select` of four fields": { ...CSV, flags: ["--select", "booked,name,id,amount"] },
  "CSV with no layout": { ...CSV, layout: null },
  "A copybook's EBCDIC file": { workload: WORKLOADS.ebcdic, layout: ["cpy", COPYBOOK], flags: ["--encoding", "cp037"] },
};

export interface Saved {
  data: string;
  /** Empty for none. */
  layout: string;
  /** What follows `flatrec read`. */
  args: string[];
}

/** It takes the place of the input that was saved before. */
export async function save(
  { workload, layout, flags = [] }: ConversionInput,
  folder: string,
  rows: number,
): Promise<Saved> {
  const data = `${folder}/input`;
  await Deno.writeFile(data, ReadableStream.from(bytesOf(workload, rows)));
  using file = await Deno.open(data);
  await file.sync();
  if (layout === null) return { data, layout: "", args: [data, ...flags] };
  const [extension, text] = layout ?? ["json", JSON.stringify(workload.spec)];
  const path = `${folder}/layout.${extension}`;
  Deno.writeTextFileSync(path, text);
  return { data, layout: path, args: [data, "--layout", path, ...flags] };
}
