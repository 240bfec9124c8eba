// The files that the benchmark reads. Each is about 100 bytes for every row that the ledger has.

import { nacha } from "../src/formats/mod.ts";
import { defineLayout, type Fields, type LayoutSpec, write } from "../mod.ts";
import { CONTACTS } from "./import_contenders.ts";
import { CSV_FIELDS, CSV_HEADER, csvLine, entry, FIXED_FIELDS, fixedLine, quotedLine } from "./ledger.ts";
import { batchesOf, TABLES } from "./tables.ts";
import { Random } from "./random.ts";

export interface Workload {
  readonly spec: LayoutSpec;
  make(
    random: Random,
    size: number,
  ): Iterable<string> | Iterable<Record<string, unknown>>;
  /** `make` gives rows for flatrec to write, and not lines. */
  readonly written?: true;
}

function* times<Item>(
  count: number,
  item: (index: number) => Item,
): Generator<Item> {
  for (let index = 0; index < count; index++) yield item(index);
}

function ledger(spec: LayoutSpec, line: typeof fixedLine): Workload {
  return {
    spec,
    *make(random, size) {
      if (spec.format === "csv") yield CSV_HEADER;
      yield* times(size, (index) => line(entry(random, index)));
    },
  };
}

const FIXED: LayoutSpec = { format: "fixed", fields: FIXED_FIELDS };
const CSV: LayoutSpec = { format: "csv", fields: CSV_FIELDS };

const WIDE_KINDS = [
  [{ width: 12 }, (random: Random) => random.letters(4, 12).padEnd(12)],
  [
    { width: 8, type: "int" },
    (random: Random) => `${random.below(1e6)}`.padStart(8),
  ],
  [
    { width: 10, type: "float", impliedDecimals: 2 },
    (random: Random) => `00${random.digits(8)}`,
  ],
  [{ width: 10 }, (random: Random) => random.digits(10)],
] as const;

function* nachaRows(
  random: Random,
  size: number,
): Generator<Record<string, unknown>> {
  const batch = {
    serviceClass: "200",
    companyId: "1999999999",
    originatingBank: "99999999",
  };
  const company = {
    ...batch,
    companyName: "EXAMPLE CO",
    secCode: "PPD",
    entryDescription: "PAYROLL",
    effectiveDate: "2027-01-29",
  };
  const file = {
    immediateDestination: "999999992",
    immediateOrigin: "1999999999",
    creationDate: "2027-01-29",
  };
  const payment = () => ({
    transactionCode: `2${random.of("27", 1)}`,
    receivingBank: random.digits(8),
    account: random.digits(10),
    amount: (1 + random.below(300_000)) / 100,
    identification: random.digits(6),
    name: `${random.letters(3, 9)} ${random.letters(4, 12)}`,
  });
  yield { type: "fileHeader", record: file };
  for (let rows = 0; rows < size; rows += 200) {
    yield { type: "batchHeader", record: company };
    yield* times(198, () => ({ type: "entry", record: payment() }));
    yield { type: "batchControl", record: {} };
  }
  yield { type: "fileControl", record: {} };
}

function* batchRows(random: Random, size: number): Generator<Record<string, unknown>> {
  for (let done = 0; done < size; done += 200) {
    yield { type: "header", record: { title: random.letters(8, 20) } };
    yield* times(198, (index) => ({ type: "entry", record: { kind: "E", ...entry(random, done + index) } }));
    yield { type: "trailer", record: {} };
  }
  yield { type: "fileControl", record: {} };
}

function exact(as: "date" | "epoch"): Workload {
  const zoned = { pattern: "yyyyMMddHHmmss", timeZone: "Europe/Paris", disambiguation: "earlier" } as const;
  const fields = {
    ...FIXED_FIELDS,
    amount: { ...FIXED_FIELDS.amount, type: "decimal" },
    rate: { ...FIXED_FIELDS.rate, type: "decimal" },
    booked: { width: 14, type: "datetime", as, ...zoned },
  } as Fields;
  const stamp = (random: Random) => random.instant().toISOString().slice(0, 19).replace(/\D/g, "");
  return {
    spec: { format: "fixed", fields },
    make: (random, size) => times(size, (index) => fixedLine({ ...entry(random, index), booked: stamp(random) })),
  };
}

export const WORKLOADS = {
  ledger: ledger(FIXED, fixedLine),
  csv: ledger(CSV, (row) => csvLine(row)),
  quoted: ledger(CSV, quotedLine),
  accents: ledger(
    FIXED,
    (row) => fixedLine(row.id % 10 ? row : { ...row, name: `É${row.name.slice(1)}` }),
  ),
  ...TABLES,
  batches: { spec: batchesOf(FIXED_FIELDS), make: batchRows, written: true },
  payroll: { spec: nacha.spec, make: (random, size) => nachaRows(random, size / 10), written: true },
  nacha: { spec: nacha.spec, make: nachaRows, written: true },
  ghcn: {
    spec: {
      format: "fixed",
      defaults: { optional: true },
      fields: {
        id: { width: 11 },
        year: { width: 4, type: "int" },
        month: { width: 2, type: "int" },
        element: { width: 4 },
        days: {
          repeat: 31,
          fields: {
            value: { width: 5, type: "int", nulls: ["-9999"] },
            measurement: { width: 1 },
            quality: { width: 1 },
            source: { width: 1 },
          },
        },
      },
    },
    make(random, size) {
      const day = () => random.below(5) ? `${random.below(700) - 200}`.padStart(5) + "  6" : "-9999   ";
      return times(
        size * 0.37,
        () => `USC${random.digits(8)}${1900 + random.below(125)}07TMAX${[...times(31, day)].join("")}`,
      );
    },
  },
  contacts: CONTACTS,
  exact: exact("date"),
  epoch: exact("epoch"),
  wide: {
    spec: {
      format: "fixed",
      fields: Object.fromEntries(
        times(200, (n) => [`f${n}`, WIDE_KINDS[n % 4]![0]]),
      ) as Fields,
    },
    make: (random, size) =>
      times(
        size / 20,
        () => [...times(200, (n) => WIDE_KINDS[n % 4]![1](random))].join(""),
      ),
  },
  ebcdic: {
    spec: {
      format: "fixed",
      encoding: "cp037",
      unit: "byte",
      framing: "fixed",
      fields: {
        ...FIXED_FIELDS,
        qty: { width: 4, type: "int", storage: "binary" },
        amount: {
          width: 6,
          type: "decimal",
          impliedDecimals: 2,
          storage: "packed",
        },
        rate: {
          width: 4,
          type: "decimal",
          impliedDecimals: 4,
          storage: "packed",
        },
      },
    },
    make: (random, size) => times(size, (index) => ({ ...entry(random, index) })),
    written: true,
  },
} as const satisfies Record<string, Workload>;

export type WorkloadName = keyof typeof WORKLOADS;

export async function* bytesOf(
  { spec, make, written }: Workload,
  size: number,
): AsyncGenerator<Uint8Array> {
  const made = make(new Random(), size);
  if (written) {
    return yield* write(
      made as Iterable<Record<string, unknown>>,
      defineLayout(spec),
    );
  }
  let text = "";
  for (const line of made) {
    if ((text += `${line}\n`).length < 65_536) continue;
    yield new TextEncoder().encode(text);
    text = "";
  }
  yield new TextEncoder().encode(text);
}
