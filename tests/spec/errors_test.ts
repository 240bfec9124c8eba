import { assertEquals, assertThrows } from "@std/assert";
import { z } from "zod";
import { parse, RecordError, stringify } from "../../mod.ts";
import { assertUnreadable, assertUnwritable, csv, fixed, outcome, warningsOf } from "../support/reading.ts";

const pick = (keys) => (issue) => keys.map((key) => issue[key]);
const issuesOf = (data, layout, keys, options) =>
  outcome(data, layout, options).errors.map((error) => error.issues.map(pick(keys)));

const contact = csv({ name: { header: "Name" }, age: { type: "int", header: "Age" }, born: { type: "date" } });

Deno.test("an error has the halves of its message, and its column in the file", () => {
  assertUnreadable("born,Name,Age\n2000-01-02,Ada,4x\n", contact, {
    code: "value",
    reason: "type",
    field: "age",
    header: "Age",
    cell: 3,
    column: 16,
    found: "4x",
    advice: [],
  });
  const [error] = outcome("born,Name,Age\n2000-01-02,Ada,4x\n", contact).errors;
  assertEquals(error.message.includes(`: expected ${error.expected}, found "4x"`), true, error.message);
  assertEquals(JSON.parse(JSON.stringify(error)).issues, JSON.parse(JSON.stringify(error.issues)));
  assertEquals(error.issues.map(pick(["message"])), [[error.message]]);
});

Deno.test("each kind of fault has its reason", () => {
  const cases = [
    ["required", "value", "  \n", { type: "int" }, { skipBlankLines: false }],
    ["values", "value", "XX", { values: ["AB"] }],
    ["type", "value", "1x", { type: "int" }],
    ["precision", "value", ".5", { type: "int" }],
    ["max", "value", "12", { type: "int", max: 9 }],
    ["min", "value", "02", { type: "int", min: 9 }],
    ["regex", "value", "ab", { regex: "\\d+" }],
    ["checkDigit", "value", "19", { checkDigit: { method: "luhn" } }],
    ["threw", "value", "ab", { decode: () => JSON.parse("{") }],
    ["too-long", "length", "abc", {}],
    ["too-short", "length", "a", {}, { lengthCheck: "exact" }],
    ["encoding", "encoding", Uint8Array.of(0x61, 0xff, 0x0a), {}],
  ];
  for (const [reason, code, data, field, keys] of cases) {
    assertUnreadable(data, fixed({ a: { width: 2, ...field } }, keys), { reason, code });
  }
  assertUnreadable('a\n"x\n', csv({ a: {} }), { reason: "unclosed-quote", code: "quote" });
  assertUnreadable("a\n1\na\n", csv({ a: {} }, { strict: true }), { reason: "repeated-header" });
  assertUnwritable([{ a: "abc" }], fixed({ a: { width: 2 } }), { reason: "overflow", found: "abc" });
});

Deno.test("issues has every bad field of a record, and onError hears of the record once", () => {
  assertEquals(
    issuesOf("Name,born,Age\nAda,soon,4x\nBob,2000-01-02,7\n", contact, ["field", "cell", "column", "found"]),
    [
      [["age", 3, 10, "4x"], ["born", 2, 5, "soon"]],
    ],
  );
  const days = fixed({ id: { width: 1, type: "int" }, days: { repeat: 3, fields: { mm: { width: 2, type: "int" } } } });
  assertEquals(issuesOf("x01ab?3", days, ["field", "column"]), [[["id", 1], ["days[1].mm", 4], ["days[2].mm", 6]]]);
});

Deno.test("issues has the broken rules beside the fields that fail their type", () => {
  const layout = csv({
    a: { type: "int", max: 5 },
    b: { type: "int" },
    c: { regex: "[a-z]+" },
    d: { type: "int", min: 1 },
  });
  assertEquals(issuesOf("a,b,c,d\n9,x,Q,y\n9,1,Q,1\n", layout, ["field", "reason"]), [
    [["b", "type"], ["a", "max"], ["c", "regex"], ["d", "type"]],
    [["a", "max"], ["c", "regex"]],
  ]);
});

Deno.test("issues ends at 100", () => {
  const [[...issues]] = issuesOf("x".repeat(500), fixed({ n: { width: 1, type: "int", repeat: 500 } }), ["column"]);
  assertEquals([issues.length, issues.at(-1)], [100, [100]]);
});

Deno.test("issues has every column that a header lacks", () => {
  const { issues } = assertThrows(() => parse("Name,x\nAda,1\n", contact), RecordError);
  assertEquals(issues.map(pick(["reason", "field", "header"])), [
    ["missing-column", "age", "Age"],
    ["missing-column", "born", "born"],
  ]);
});

Deno.test("issues has every value that cannot be written", () => {
  for (
    const layout of [
      contact,
      fixed({ name: { width: 3 }, age: { width: 2, type: "int" }, born: { width: 10, type: "date" } }),
    ]
  ) {
    const { issues } = assertThrows(() => stringify([{ name: "Ada", age: "old", born: "soon" }], layout), RecordError);
    assertEquals(issues.map(pick(["field", "found"])), [["age", "old"], ["born", "soon"]]);
  }
});

Deno.test("a schema's issues are each at their own cell", () => {
  const schema = z.object({ name: z.string().min(4), age: z.number().max(3), born: z.string() });
  assertEquals(
    issuesOf("born,Age,Name\n2000-01-02,40,Ada\n", contact, ["reason", "field", "header", "column", "found"], {
      schema,
    }),
    [
      [["schema", "name", "Name", 15, "Ada"], ["schema", "age", "Age", 12, "40"]],
    ],
  );
});

Deno.test("no decode and no schema runs for a record that has failed", () => {
  const seen = [];
  const note = (value) => (seen.push(value), value);
  const layout = csv({ a: { type: "int" }, b: { decode: note } }, {});
  const schema = z.any().transform(note);
  assertEquals(outcome("a,b\nx,1\n", layout, { schema }).errors.length, 1);
  assertEquals(seen, []);
});

Deno.test("advice names a key's path, and its value gives the right row", () => {
  const cases = [
    [{ type: "int" }, "1.5", "1.5"],
    [{ type: "int" }, "9007199254740993", 9007199254740993n],
    [{ type: "int" }, "", null],
    [{ type: "date", pattern: "yyyyMMdd" }, "00000000", null],
    [{ type: "datetime" }, "2024-01-02T03:04:05.000001Z", "2024-01-02T03:04:05.000001Z"],
  ];
  for (const [field, cell, value] of cases) {
    const spec = { format: "csv", header: false, records: { only: { fields: { id: {}, n: field } } }, delimiter: ";" };
    const [{ advice: [{ path, value: setting }] }] = outcome(`a;${cell}\n`, spec).errors;
    const steps = path.split(".");
    const mended = structuredClone(spec);
    steps.slice(0, -1).reduce((inner, step) => inner[step], mended)[steps.at(-1)] = setting;
    assertEquals(parse(`a;${cell}\n`, mended)[0].record.n, value, path);
  }
});

Deno.test("a warning has advice", async () => {
  const warnings = await warningsOf("d\n31/12/99\n", { format: "csv", fields: { d: { type: "date" } } });
  assertEquals(warnings.map(({ code, advice }) => [code, advice.map(({ path }) => path)]), [["century", [
    "fields.d.pivot",
  ]]]);
});

Deno.test("an error that a program makes has an issue of its own", () => {
  const error = new RecordError("No", { code: "value", line: 3 });
  assertEquals(error.issues.map(pick(["reason", "line", "message"])), [["other", 3, "No"]]);
});

Deno.test("the manual explains every reason", () => {
  const text = (path) => Deno.readTextFileSync(new URL(`../../${path}`, import.meta.url));
  const reasons = text("src/spec/reasons.ts").matchAll(/^ {2}\| "([\w-]+)"/gm).map(([, reason]) => reason).toArray();
  assertEquals([
    reasons.includes("required"),
    reasons.filter((reason) => !text("docs/errors.md").includes(`\`${reason}\``)),
  ], [true, []]);
});

Deno.test("rules compare instants beyond the millisecond", () => {
  const at = (digits) => `2024-01-02T03:04:05.${digits}Z`;
  const layout = csv({ t: { type: "datetime", as: "string", max: at("0005") } });
  assertEquals(outcome(`t\n${at("0004")}\n${at("0006")}\n`, layout).errors.map(pick(["line", "reason"])), [[3, "max"]]);
});
