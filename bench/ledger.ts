// The headline workload: rows of 100 characters with ten fields. Its files are made without flatrec.

import type { Random } from "./random.ts";

export interface Entry {
  id: number;
  account: string;
  name: string;
  city: string;
  state: string;
  qty: number;
  amount: number;
  rate: number;
  booked: string;
  status: string;
}

export const FIXED_FIELDS = {
  id: { width: 9, type: "int", pad: "0" },
  account: { width: 12 },
  name: { width: 26 },
  city: { width: 18 },
  state: { width: 2 },
  qty: { width: 6, type: "int" },
  amount: { width: 10, type: "float", impliedDecimals: 2, pad: "0" },
  rate: { width: 8, type: "float", decimals: 4 },
  booked: { width: 8, type: "date", pattern: "yyyyMMdd" },
  status: { width: 1 },
} as const;

export const CSV_FIELDS = {
  id: { type: "int" },
  account: {},
  name: {},
  city: {},
  state: {},
  qty: { type: "int" },
  amount: { type: "float", decimals: 2 },
  rate: { type: "float", decimals: 4 },
  booked: { type: "date" },
  status: {},
} as const;

export const CSV_HEADER = Object.keys(CSV_FIELDS).join();

export function entry(random: Random, index: number): Entry {
  return {
    id: index + 1,
    account: `1${random.digits(11)}`,
    name: `${random.letters(3, 9)} ${random.letters(4, 12)}`,
    city: random.letters(5, 16),
    state: random.letters(2),
    qty: random.below(100_000),
    amount: random.below(100_000_000) / 100,
    rate: random.below(1_000_000) / 10_000,
    booked: random.instant().toISOString().slice(0, 10),
    status: random.of("ACR", 1),
  };
}

export function fixedLine(row: Entry): string {
  return `${row.id}`.padStart(9, "0") + row.account + row.name.padEnd(26) +
    row.city.padEnd(18) + row.state +
    `${row.qty}`.padStart(6) +
    `${Math.round(row.amount * 100)}`.padStart(10, "0") +
    row.rate.toFixed(4).padStart(8) +
    row.booked.replaceAll("-", "") + row.status;
}

export function csvLine(
  row: Entry,
  text: (cell: string) => string = (cell) => cell,
): string {
  const { id, account, name, city, state, qty, amount, rate, booked, status } = row;
  const texts = [account, name, city, state].map(text);
  return [
    id,
    ...texts,
    qty,
    amount.toFixed(2),
    rate.toFixed(4),
    booked,
    text(status),
  ].join();
}

/** Every text is quoted; one name in three holds quotes, and one a comma. */
export function quotedLine(row: Entry): string {
  const name = row.name.replace(" ", [" ", ' "J" ', ", "][row.id % 3]!);
  return csvLine({ ...row, name }, (cell) => `"${cell.replaceAll('"', '""')}"`);
}

/** Touches every field, so that no contender can leave one undone. */
export function weigh(row: Entry): number {
  return row.id + row.qty + row.amount + row.rate + row.account.length +
    row.name.length + row.city.length +
    row.state.length + row.booked.length + row.status.length;
}
