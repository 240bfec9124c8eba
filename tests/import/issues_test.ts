import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { z } from "zod";
import { RecordError } from "../../mod.ts";
import { importRows } from "../../src/import/mod.ts";
import { fileOf, imported } from "./support.ts";

const Contact = z.object({
  email: z.email().toLowerCase(),
  age: z.int().min(0),
  code: z.string().min(3).regex(/^[A-Z]+$/),
  born: z.date().optional(),
});

Deno.test("every bad cell is reported once, at its own place, as it was typed", async () => {
  const file = fileOf("Born;Note;Code;Age;E-Mail", '31.02.2024;"two\nlines";a;4x;"no ""mail"""', ";;ABC;-1;a@b.co");
  for (const jit of [true, false]) {
    const { errors, issues } = await imported(file, Contact, { jit });
    assertEquals(errors.map(({ field }) => field), ["born", "age"]);
    assertEquals(
      issues.map((
        { line, column, cell, header, field, found, reason },
      ) => [line, column, cell, header, field, found, reason])
        .toSorted((a, b) => a[0] - b[0] || a[1] - b[1]),
      [
        [2, 1, 1, "Born", "born", "31.02.2024", "type"],
        [3, 8, 3, "Code", "code", "a", "schema"],
        [3, 10, 4, "Age", "age", "4x", "type"],
        [3, 13, 5, "E-Mail", "email", 'no "mail"', "schema"],
        [4, 7, 4, "Age", "age", "-1", "schema"],
      ],
    );
  }
});

Deno.test("each item of an array is a cell of its own", async () => {
  const [Row, fields] = [z.object({ n: z.array(z.int().min(0)) }), { n: { type: "int", repeat: 3 } }];
  const { marks } = await imported(fileOf("n_1,n_2,n_3", "-1,x,-3"), Row, { fields });
  assertEquals(marks.toSorted(), ["2:1 n[0] schema", "2:2 n[1] type", "2:3 n[2] schema"]);
});

Deno.test("a cell that cannot be read does not make a check across fields fail", async () => {
  const Row = z.object({ from: z.int().optional(), to: z.int() }).refine(({ from, to }) => from <= to, {
    path: ["to"],
  });
  assertEquals((await imported(fileOf("from,to", "x,1", "2,1", "1,2"), Row)).marks, ["2:1 from type", "3:2 to schema"]);
});

Deno.test("an asynchronous schema, and one that throws, judge each row in its turn", async () => {
  const Row = z.object({
    user: z.string().refine((name) => Promise.resolve(name !== "root")),
    data: z.string().transform((text) => JSON.parse(text)),
    age: z.int(),
  });
  const { rows, marks } = await imported(fileOf("user,data,age", "root,1,x", "al,{,1", "al,{,x", "bo,2,3"), Row);
  assertEquals(rows, [{ user: "bo", data: 2, age: 3 }]);
  assertEquals(marks, ["2:1 user schema", "2:3 age type", "3:undefined undefined threw", "4:3 age type"]);
});

Deno.test("`unique` reports a repeat with the line of the first", async () => {
  const file = fileOf(
    "email,age,code,born",
    "a@b.co,1,AAA,",
    "B@b.co,x,BBB,2024-01-01",
    "A@B.co,1,CCC,",
    "B@b.co,1,DDD,1 Jan 2024",
    "a@b.co,x,EEE,",
    "no,1,FFF,",
    "no,1,GGG,",
  );
  const { rows, issues } = await imported(file, Contact, { unique: ["email", "born"] });
  const repeats = issues.filter(({ reason }) => reason === "unique");
  assertEquals(rows.length, 1);
  assertEquals(repeats.map(({ line, cell, found, firstLine }) => [line, cell, found, firstLine]), [
    [4, 1, "A@B.co", 2],
    [5, 1, "B@b.co", 3],
    [5, 4, "1 Jan 2024", 3],
    [6, 1, "a@b.co", 2],
  ]);
  assertStringIncludes(repeats[0].message, "which line 2 has too");
});

Deno.test("without onError, the first bad row throws after the rows before it", async () => {
  const rows = importRows(fileOf("email,age,code", "a@b.co,1,ABC", "no,x,ABC"), Contact);
  assertEquals([(await rows.next()).value.age, rows.line, rows.headers], [1, 2, ["email", "age", "code"]]);
  assertEquals((await assertRejects(() => rows.next(), RecordError)).issues.length, 2);
});
