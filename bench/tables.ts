// CSV as people have it: short and long cells, some quoted, some accented, few columns and many.

import type { LayoutSpec } from "../mod.ts";
import type { Random } from "./random.ts";
import type { Workload } from "./workloads.ts";

const WORDS = "order shipped to the north warehouse and was signed for by a customer on time".split(" ");
const ACCENTED = ["Zoë", "José", "Müller", "São Paulo", "Łódź", "Besançon"];

type Cell = (random: Random) => string;

const code: Cell = (random) => random.letters(2, 8);
const figure: Cell = (random) => `${random.below(100_000) / 100}`;
const day: Cell = (random) => random.instant().toISOString().slice(0, 10);
const name: Cell = (random) => random.below(10) ? random.letters(4, 14) : ACCENTED[random.below(ACCENTED.length)]!;
const sometimes: Cell = (random) => random.below(4) ? random.digits(3) : "";

function sentence(random: Random): string {
  const text = Array.from({ length: 6 + random.below(20) }, () => WORDS[random.below(WORDS.length)]).join(" ");
  return [`"${text}, again"`, `"${text} ""as agreed"""`][random.below(8)] ?? text;
}

const ANSWERS = ["Yes", "No", "A few times a month", '"No, not at all"', "Somewhat important", ""];
const answer: Cell = (random) => ANSWERS[random.below(ANSWERS.length)]!;
const remark: Cell = (random) => ["Thanks 👍", '"Line one\nline two"', "n/a"][random.below(40)] ?? "";

function tableOf(cells: Cell[], rowsForEach: number): Workload {
  return {
    spec: { format: "csv" },
    *make(random, size) {
      yield cells.map((_, n) => `column${n + 1}`).join();
      for (let n = 0; n < size * rowsForEach; n++) yield cells.map((cell) => cell(random)).join();
    },
  };
}

export const TABLES = {
  short: tableOf([code, figure, day, sometimes, code], 1),
  long: tableOf([figure, name, sentence, day, sentence], 0.4),
  survey: tableOf([figure, day, ...Array.from({ length: 27 }, () => answer), remark], 0.06),
  hundred: tableOf(Array.from({ length: 100 }, (_, n) => [code, figure, sometimes, day, code][n % 5]!), 0.08),
};

export const TABLE_NAMES: Record<keyof typeof TABLES, string> = {
  short: "5 short columns",
  long: "5 long columns",
  survey: "30 columns of a survey",
  hundred: "100 columns",
};

/** The ledger as a bank file: two kinds of batch whose entries look alike, sums by condition, a hash, and filler. */
export function batchesOf(fields: object): LayoutSpec {
  const of = (kind: string) => [{ start: 1, equals: kind }];
  const money = { width: 16, type: "decimal", impliedDecimals: 2, pad: "0" } as const;
  const title = { start: 2, width: 20 };
  const entry = { match: of("E"), fields: { kind: { width: 1 }, ...fields, amount: { ...money, width: 10 } } };
  const totals = (scope: { over?: string }) => ({
    count: { start: 2, width: 8, type: "int", total: { count: ["entry", "reversal"], ...scope } },
    hash: { width: 10, type: "int", total: { sum: "entry.id", wrap: true, ...scope } },
    active: { ...money, total: { sum: "entry.amount", where: { status: "A" }, ...scope } },
    others: { ...money, total: { sum: "entry.amount", where: { status: ["C", "R"] }, ...scope } },
  } as const);
  const blocks = { width: 8, type: "int", total: { count: "*", per: 10 } } as const;
  return {
    format: "fixed",
    order: "batch:((header entry+ | reversalHeader reversal+) trailer)+ fileControl filler*",
    records: {
      header: { match: of("H"), fields: { title } },
      reversalHeader: { match: of("R"), fields: { title } },
      entry,
      reversal: entry,
      trailer: { match: of("T"), fields: totals({ over: "batch" }) },
      fileControl: { match: of("Z"), fields: { ...totals({}), blocks } },
      filler: { match: of("9"), fields: {} },
    },
  };
}
