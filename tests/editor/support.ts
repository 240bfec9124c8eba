import { parse } from "../../mod.ts";
import { readySpec } from "../../editor/model/guess.ts";

export function dataOf(content) {
  const head = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return { file: new File([head], "data"), head };
}

/** What a file reads as, without any name. */
export function namelessReading({ head }, spec) {
  const faults = [];
  const valuesOf = (value) => typeof value === "object" && value ? Object.values(value).map(valuesOf) : value;
  const onError = ({ issues }) => faults.push(issues.map(({ line, column, reason }) => [line, column, reason]));
  const rows = parse(head, spec, { jit: false, onError, onWarning: ({ line, code }) => faults.push([line, code]) });
  return { rows: rows.map((row) => valuesOf(spec.records ? row.record : row)), faults };
}

const int = (width, keys = {}) => ({ width, type: "int", ...keys });

/** It names a field in each way that a layout can, and its file breaks each rule. */
const LINKED = {
  format: "fixed",
  order: "batch:(head (item | refund)+ foot)+",
  rules: [{ field: "amount", max: 80, when: { "batch.kind": "A" } }, { when: { kind: "Z" }, next: "refund" }],
  records: {
    head: {
      match: [{ field: "tag", equals: "H" }],
      fields: { tag: { width: 1 }, kind: { width: 1 }, slots: int(1) },
    },
    item: {
      match: [{ start: 1, equals: "I" }, { field: "batch.kind", equals: ["A", "Z"] }],
      rules: [{ field: "box.n", min: 1, when: { sign: "-" } }, { field: "copy", sameAs: "head.kind" }],
      fields: {
        number: int(1, { start: 2, sequence: true }),
        sign: { width: 1 },
        amount: int(2, { signFrom: { field: "sign", negative: "-" } }),
        copy: { width: 1, sameAs: "batch.kind" },
        digit: { width: 1, checkDigit: { of: "amount", weights: [1] } },
        box: { fields: { n: int(1), marks: { width: 1, repeat: 2, repeatFrom: "n" } } },
        extra: { width: 1, when: { sign: "-" } },
        more: { width: 1, repeat: 2, repeatFrom: "batch.slots" },
      },
    },
    refund: {
      match: [{ start: 1, equals: "R" }],
      fields: {
        number: int(1, { start: 2, sequence: true }),
        sign: { width: 1 },
        amount: int(2),
        scale: int(1),
        rate: { width: 2, type: "decimal", decimalsFrom: "scale" },
      },
    },
    foot: {
      match: [{ start: 1, equals: "F" }],
      fields: {
        count: int(1, { start: 2, total: { count: ["item", "refund"], over: "batch", where: { sign: "+" } } }),
        sum: int(3, {
          total: { sum: "item.amount", over: "batch", minus: { sum: "refund.amount", where: { sign: "+" } } },
        }),
      },
    },
  },
};
const LINKED_FILE =
  "HA1\nI1+10A91ab\nR2+05112\nF2005\nHA0\nI3+90A10\nI4-10A90x\nI9+10Z90\nI6+10A30\nR7+99112\nF1001\n" +
  "HZ0\nI8+10Z90\nF9010\n";

export const SAMPLES = {
  linked: [LINKED, dataOf(LINKED_FILE)],
  nacha: [
    readySpec("nacha"),
    dataOf(
      Deno.readTextFileSync(new URL("../../examples/payroll.ach", import.meta.url)).replace("0000312000", "0000312001"),
    ),
  ],
  plain: [{
    format: "fixed",
    rules: [{ field: "k", max: 2 }],
    fields: {
      k: int(1),
      note: { gap: 1, end: 5 },
      price: { width: 4, type: "decimal", impliedDecimals: 2 },
      rest: { width: "rest" },
    },
  }, dataOf("1 abc0150xy\n3 def0275z\n")],
  sized: [{
    format: "fixed",
    framing: "fixed",
    lengthFrom: { field: "size" },
    fields: { size: int(1), text: { width: "rest" } },
  }, dataOf("3ab2c")],
  headed: [{
    format: "csv",
    delimiter: ";",
    rules: [{ field: "n", max: 2 }],
    fields: { name: {}, n: { header: "Count", type: "int" }, due: { type: "date", pattern: "dd.MM.yyyy" } },
  }, dataOf("name;Count;due\nbolt;1;01.02.2024\nnut;3;31.12.2024\n")],
  headless: [
    { format: "csv", header: false, fields: { a: {}, b: { type: "int" }, c: { column: 4 } } },
    dataOf("x,1,,p\ny,2,,q\n"),
  ],
};
