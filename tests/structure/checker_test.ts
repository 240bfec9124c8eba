import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import fc from "fast-check";
import { defineLayout, readGroups, RecordError, stringify, write } from "../../mod.ts";
import { assertUnreadable, assertUnwritable, fixed, outcome, rowsOf } from "../support/reading.ts";

const type = (equals, fields = {}) => ({ match: [{ start: 1, equals }], fields });
const number = (keys) => ({ start: 2, width: 4, type: "int", ...keys });
const lettered = (order, keys) =>
  defineLayout({ format: "fixed", records: { a: type("a"), b: type("b"), c: type("c") }, order, ...keys });
const lines = (letters) => [...letters].join("\n");
const faultsOf = (text, layout) => outcome(text, layout).errors.map(({ code, line }) => `${code} ${line}`);

Deno.test("an order accepts what the same regular expression does", () => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.array(fc.array(tie("item"), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((options) => options.map((items) => items.join(" ")).join(" | ")),
    item: fc.tuple(
      fc.oneof({ maxDepth: 2 }, fc.constantFrom("a", "b", "c"), tie("expression").map((inner) => `(${inner})`)),
      fc.constantFrom("", "", "?", "*", "+", "{2}", "{0,2}", "{2,}"),
    ).map((parts) => parts.join("")),
  }));
  const words = fc.array(fc.string({ unit: fc.constantFrom("a", "b", "c"), maxLength: 5 }), { minLength: 15 });
  fc.assert(
    fc.property(expression, words, (order, words) => {
      const layout = lettered(order);
      const regex = new RegExp(`^(${order.replaceAll(" ", "")})$`);
      for (const word of words) assertEquals(faultsOf(lines(word), layout).length === 0, regex.test(word), word);
    }),
    { seed: 3, numRuns: 150 },
  );
});

Deno.test("an order error names what was found and what could come next", () => {
  const layout = lettered("a b* c");
  assertUnreadable(lines("aba"), layout, { code: "order", line: 3, says: '"b" or "c" after "b", found "a"' });
  assertUnreadable(lines("ab"), layout, { code: "order", line: 2, says: "the end of the input" });
  assertUnreadable("", layout, { code: "order" });
  const rows = (letters) => [...letters].map((type) => ({ type, record: {} }));
  assertUnwritable(rows("ba"), layout, { code: "order", line: 1 });
  assertUnwritable(rows("ab"), layout, { code: "order", says: '"c"' });
});

Deno.test("a lost or stray record gives one order error", () => {
  assertEquals(faultsOf(lines("abcbbcabc"), lettered("(a b+ c)*")), ["order 4"]);
  assertEquals(faultsOf(lines("abbac"), lettered("a b+ c")), ["order 4"]);
});

Deno.test("between types with the same match, the order decides", () => {
  const records = { a: type("a"), b: type("b"), afterA: type("x"), afterB: type("x") };
  const layout = defineLayout({ format: "fixed", records, order: "(a afterA | b afterB)*" });
  assertEquals(rowsOf(lines("bxax"), layout).map((row) => row.type), ["b", "afterB", "a", "afterA"]);
});

Deno.test("checkTransition sees each step, with null at both ends", () => {
  const steps = [];
  stringify([{ type: "a", record: {} }], lettered(undefined, { checkTransition: (...step) => steps.push(step) }));
  assertEquals(steps, [[null, "a"], ["a", null]]);
  const layout = lettered(undefined, { checkTransition: (previous, next) => previous !== next });
  assertUnreadable(lines("abb"), layout, { code: "order", line: 3, says: '"checkTransition"' });
});

const money = (keys) => ({ start: 3, width: 24, type: "decimal", decimals: 2, ...keys });
const ledger = defineLayout({
  format: "fixed",
  order: "head batch:(item+ control)*",
  records: {
    head: type("H", { items: number({ total: { count: "item" } }) }),
    item: type("I", { side: { start: 2, width: 1 }, amount: money() }),
    control: type("C", { debit: money({ total: { sum: "item.amount", where: { side: "D" }, over: "batch" } }) }),
  },
});
const item = (side, amount) => ({ type: "item", record: { side, amount } });
const control = { type: "control", record: {} };
const ledgerRows = [
  { type: "head", record: {} },
  ...[item("D", 0.1), item("D", 0.2), item("C", 5), control],
  ...[item("D", "99999999999999999999.99"), item("D", "0.02"), control],
];

Deno.test("totals are filled in exactly, those in a header from an array", () => {
  const rows = rowsOf(stringify(ledgerRows, ledger), ledger);
  const stated = rows.filter((row) => row.type !== "item").map((row) => Object.values(row.record)[0]);
  assertEquals(stated, [5, "0.30", "100000000000000000000.01"]);
});

Deno.test("a stream of rows cannot fill in a header's total, and a wrong total is refused", async () => {
  await assertRejects(() => new Response(write(ledgerRows.values(), ledger)).text(), RecordError, "as an array");
  const wrong = ledgerRows.with(4, { type: "control", record: { debit: "0.31" } });
  assertUnwritable(wrong, ledger, { code: "total", line: 5, field: "debit", says: ["0.30", "0.31"] });
  assertUnwritable(ledgerRows.with(0, { type: "head", record: { items: 4 } }), ledger, { code: "total", line: 1 });
});

Deno.test("a header's total is checked when its scope ends, and is reported at the header", () => {
  const text = stringify(ledgerRows, ledger).replace("H   5", "H   6");
  const { rows, errors } = outcome(text, ledger);
  assertEquals([rows.length, errors.map(({ line, field, text }) => [line, field, text])], [8, [[1, "items", "H   6"]]]);
});

Deno.test("a rejected record is counted, and a sum that lacks it is not checked", () => {
  const { errors } = outcome(stringify(ledgerRows, ledger).replace("0.20", "0.2x"), ledger);
  assertEquals(errors.map(({ code, line }) => [code, line]), [["value", 3], ["total", 5]]);
  assertEquals(errors[1].message.includes("not checked"), true);
});

Deno.test("a long file is added up the same by generated code", () => {
  const items = Array.from({ length: 600 }, (_, n) => item(n % 3 ? "D" : "C", n / 4));
  const text = stringify([ledgerRows[0], ...items, control, ...items, control], ledger);
  assertEquals(rowsOf(text, ledger).at(-1).record.debit, "30000.00");
  assertEquals(faultsOf(text.replace(/149.75(?=\n.*\n$)/, "149.76"), ledger), ["total 1203"]);
});

Deno.test("totals are checked under select too", () => {
  const text = stringify(ledgerRows, ledger).replace("0.20", "0.21");
  assertUnreadable(text, ledger, { code: "total", line: 5 }, { select: ["side"] });
});

Deno.test("a sequence is filled in, restarts with its group, and reports a gap once", () => {
  const records = { a: type("a"), b: type("b", { n: number({ sequence: { over: "run" } }) }) };
  const layout = defineLayout({ format: "fixed", records, order: "run:(a b*)*" });
  const text = stringify([..."abbab"].map((type) => ({ type, record: {} })), layout);
  assertEquals(text, "a\nb   1\nb   2\na\nb   1\n");
  const plain = fixed({ n: { width: 1, type: "int", sequence: true } });
  assertEquals(faultsOf(lines("1245"), plain), ["total 3"]);
  assertEquals(faultsOf(lines("1294"), plain), ["total 3"]);
  assertUnwritable([{}, { n: 3 }], plain, { code: "total", line: 2 });
});

Deno.test("a record that would read back as another type is refused", () => {
  const records = { note: type("N"), free: { fields: { text: { width: 3 } } } };
  const rows = [{ type: "free", record: { text: "No" } }];
  assertUnwritable(rows, defineLayout({ format: "fixed", records }), { code: "no-match", says: '"note"' });
});

Deno.test("readGroups gives a tree for each group", async () => {
  const layout = lettered("c? outer:(a inner:(b c?)*)*");
  const shape = (node) => node.group ? `${node.group}(${node.children.map(shape).join(" ")})` : node.type;
  const trees = async (name) => (await Array.fromAsync(readGroups([lines("cabcbaab")], layout, name))).map(shape);
  assertEquals(await trees("outer"), ["outer(a inner(b c) inner(b))", "outer(a)", "outer(a inner(b))"]);
  assertEquals(await trees("inner"), ["inner(b c)", "inner(b)", "inner(b)"]);
  assertThrows(() => readGroups([], layout, "batch"), TypeError, '"outer" and "inner"');
});

Deno.test("a total that covers its own record adds up what is written", () => {
  const v = { start: 6, width: 1, type: "int", default: 2 };
  const records = { d: type("d", { v }), t: type("t", { sum: number({ total: { sum: ["d.v", "t.v"] } }), v }) };
  const rows = [..."dt"].map((type) => ({ type, record: {} }));
  assertEquals(stringify(rows, defineLayout({ format: "fixed", records, order: "d* t" })), "d    2\nt   42\n");
});

Deno.test("a record of unknown type still counts among all records", () => {
  const records = { a: type("a"), end: type("e", { n: number({ total: { count: "*" } }) }) };
  assertEquals(faultsOf("a\n?\ne   3", defineLayout({ format: "fixed", records })), ["no-match 2"]);
});
