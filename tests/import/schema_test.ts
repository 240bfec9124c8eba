import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import * as v from "valibot";
import { z } from "zod";
import { defineLayout, LayoutError, RecordError } from "../../mod.ts";
import { importRows } from "../../src/import/mod.ts";
import { fileOf, imported } from "./support.ts";

const rowsOf = (file, target, options) => importRows(file, target, options).toArray();

Deno.test("each column gets the type of its property", async () => {
  const Row = z.object({
    amount: z.number(),
    count: z.int(),
    day: z.iso.date(),
    born: z.date(),
    seen: z.iso.datetime(),
    id: z.bigint(),
    active: z.boolean(),
    zip: z.string(),
    size: z.literal([1, 2]),
  });
  const file = fileOf(
    "amount;count;day;born;seen;id;active;zip;size",
    "1.234,50;7;31.03.2024;24.12.1990;31.03.2024 10:00;9007199254740993;yes;00123;2",
  );
  assertEquals(await rowsOf(file, Row), [{
    amount: 1234.5,
    count: 7,
    day: "2024-03-31",
    born: new Date("1990-12-24"),
    seen: "2024-03-31T10:00:00Z",
    id: 9007199254740993n,
    active: true,
    zip: "00123",
    size: 2,
  }]);
});

Deno.test("the row is the schema's output, and a property of no known type gets text", async () => {
  const Row = z.object({
    tags: z.string().transform((text) => text.split("|")),
    any: z.unknown(),
    either: z.union([z.number(), z.string()]),
    custom: z.custom((value) => typeof value === "string"),
  }).transform((row) => ({ ...row, count: row.tags.length }));
  assertEquals(await rowsOf(fileOf("tags,any,either,custom", "a|b,1,2,3"), Row), [
    { tags: ["a", "b"], any: "1", either: "2", custom: "3", count: 2 },
  ]);
});

Deno.test("a blank is left out or null, as the schema wants", async () => {
  const Row = z.object({
    id: z.int(),
    optional: z.number().optional(),
    nullable: z.date().nullable(),
    text: z.string().nullable(),
    email: z.email().optional(),
    preset: z.int().default(5),
    orEmpty: z.int().or(z.literal("")),
    plain: z.string(),
  });
  const row = { id: 1, nullable: null, text: null, preset: 5, orEmpty: "", plain: "" };
  assertEquals(await rowsOf(fileOf(Object.keys(Row.shape), '1,,,"", ,,,'), Row), [row]);
  assertEquals(await rowsOf(fileOf("id,plain", "1,"), Row), [row]);
});

Deno.test("a blank that the schema refuses is `required`, with no advice that the schema would refuse", async () => {
  const Row = z.object({ id: z.int(), name: z.string().min(1, "Who?"), age: z.int() });
  const { marks, issues } = await imported(fileOf("id,name,age", "1,,", "2,Al,N/A"), Row);
  assertEquals(marks, ["2:2 name required", "2:3 age required", "3:3 age type"]);
  assertEquals([issues[0].expected, issues.flatMap(({ advice }) => advice)], ["Who?", []]);
});

Deno.test("`fields` gives a column any key", async () => {
  const Row = z.object({ born: z.date(), price: z.string(), tags: z.array(z.string()), score: z.int().optional() });
  const fields = {
    born: { pattern: "dd/MM/yyyy" },
    price: { type: "decimal", currency: "€" },
    tags: { decode: (text) => JSON.parse(text) },
    score: { nulls: ["n/a"], max: 10 },
  };
  const file = fileOf("born;price;tags;score", '03/04/2024;1,50 €;["a"];n/a', "03/04/2024;2;[;11", "x;2;[1];1");
  const { rows, marks } = await imported(file, Row, { fields });
  assertEquals(rows, [{ born: new Date("2024-04-03"), price: "1.50", tags: ["a"] }]);
  assertEquals(marks, ["3:3 tags threw", "3:4 score max", "4:1 born type", "4:3 tags[0] schema"]);
});

Deno.test("advice names the option that settles a column", async () => {
  const [Row, file] = [z.object({ born: z.iso.date() }), fileOf("born", "03/04/2024")];
  const error = await assertRejects(() => rowsOf(file, Row), RecordError);
  assertEquals([error.reason, error.advice], ["ambiguous", [{ path: "fields.born.pattern" }]]);
});

Deno.test("a nested object has a column for each property, and is left out where all are blank", async () => {
  const Row = z.object({ name: z.string(), address: z.object({ city: z.string(), zip: z.int() }).optional() });
  const file = fileOf("Name,Address City,zip", "a,Graz,8010", "b,,", "c,Linz,", "d,Wien,x");
  const { rows, marks } = await imported(file, Row);
  assertEquals(rows, [{ name: "a", address: { city: "Graz", zip: 8010 } }, { name: "b" }]);
  assertEquals(marks, ["4:3 address.zip required", "5:3 address.zip type"]);
});

Deno.test("unions, intersections, references and recursion give their properties", async () => {
  const amount = z.number().meta({ id: "Amount" });
  const Payment = z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("card"), amount, digits: z.int() }),
    z.object({ kind: z.literal("cash"), amount }),
  ]).and(z.object({ paid: z.boolean() }));
  assertEquals(await rowsOf(fileOf("kind,amount,digits,paid", "card,1.5,42,y", "cash,2,,n"), Payment), [
    { kind: "card", amount: 1.5, digits: 42, paid: true },
    { kind: "cash", amount: 2, paid: false },
  ]);
  const Part = z.object({ id: z.int(), parent: z.lazy(() => Part).optional() });
  assertEquals(await rowsOf(fileOf("id", "1"), Part), [{ id: 1 }]);
});

Deno.test("any validator serves that gives its JSON Schema", async () => {
  const plain = v.object({ age: v.pipe(v.number(), v.minValue(0)), nick: v.nullable(v.string()) });
  const properties = { age: { type: "number" }, nick: { type: ["string", "null"] } };
  const jsonSchema = { input: () => ({ type: "object", properties, required: ["age", "nick"] }) };
  const { rows, marks } = await imported(fileOf("Age,Nick", "3,", "-1,x"), {
    "~standard": { ...plain["~standard"], jsonSchema },
  });
  assertEquals([rows, marks], [[{ age: 3, nick: null }], ["3:1 age schema"]]);
  assertThrows(() => importRows(fileOf("age"), plain), TypeError, "toStandardJsonSchema");
});

Deno.test("a CSV layout serves as the target", async () => {
  const spec = {
    format: "csv",
    fields: {
      itemNo: { type: "int", min: 1 },
      price: { type: "decimal", aliases: ["Preis"] },
      note: { mayBeAbsent: true },
    },
  };
  for (const layout of [spec, defineLayout(spec)]) {
    const file = fileOf("PREIS;Item no", "1,50;7", "x;0", "2;7");
    const { rows, marks } = await imported(file, layout, { unique: ["itemNo"] });
    assertEquals(rows, [{ itemNo: 7, price: "1.50", note: null }]);
    assertEquals(marks, ["3:1 price type", "3:2 itemNo min", "4:2 itemNo unique"]);
  }
  assertEquals(await rowsOf(fileOf("a;b", "1;2"), { format: "csv" }), [{ a: "1", b: "2" }]);
  const bare = { format: "csv", header: false, fields: { a: { type: "int" }, b: {} } };
  assertEquals(await rowsOf(fileOf("1,2"), bare), [{ a: 1, b: "2" }]);
  assertEquals(await rowsOf(fileOf("x,y,3"), bare, { mapping: { a: 3 } }), [{ a: 3, b: "y" }]);
});

Deno.test("a wrong argument or option throws at once", () => {
  const [Row, file] = [z.object({ email: z.string() }), fileOf("email")];
  assertThrows(() => importRows("people.csv", Row), TypeError, "pass a Blob");
  assertThrows(() => importRows(file), TypeError, "pass a schema or a CSV layout");
  assertThrows(() => importRows(file, z.string()), TypeError, "an object with properties");
  assertThrows(() => importRows(file, { format: "fixed", fields: { a: { width: 1 } } }), TypeError, "use read()");
  assertThrows(() => importRows(file, Row, { uniq: [] }), TypeError, '"unique"');
  assertThrows(() => importRows(file, Row, { unique: "email" }), TypeError, "must be a list");
  assertThrows(() => importRows(file, Row, { mapping: { emial: 1 } }), TypeError, 'the nearest is "email"');
  assertThrows(() => importRows(file, Row, { fields: { email: { patern: "" } } }), LayoutError, "fields.email.patern");
});
