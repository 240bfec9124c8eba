import { assertEquals, assertThrows } from "@std/assert";
import * as flatrec from "../../mod.ts";

const { defineLayout, parse, patch, read, stringify } = flatrec;
const spec = { format: "csv", eol: "\n", fields: { id: { type: "int" }, name: {} } };
const [text, rows] = ["id,name\n1,Zoë\n", [{ id: 1, name: "Zoë" }]];

Deno.test("every function takes a plain spec", async () => {
  assertEquals(parse(text, spec), rows);
  assertEquals(stringify(rows, spec), text);
  assertEquals(await read([text], spec).toArray(), rows);
  assertEquals((await Array.fromAsync(flatrec.readBatches([text], spec))).flat(), rows);
  assertEquals(await Array.fromAsync(new Response(text).body.pipeThrough(new flatrec.ParseStream(spec))), rows);
  assertEquals(await new Response(flatrec.write(rows, spec)).text(), text);
  assertEquals([...(await Array.fromAsync(flatrec.readColumns([text], spec)))[0].columns.id], [1]);
  assertThrows(() => parse(text, { ...spec, delimeter: ";" }), flatrec.LayoutError, '"delimiter"');
});

Deno.test("no layout is CSV with a header", async () => {
  assertEquals(parse(text), [{ id: "1", name: "Zoë" }]);
  assertEquals(await read([text]).toArray(), [{ id: "1", name: "Zoë" }]);
  assertEquals(stringify(rows), text);
});

Deno.test("toArray gives the rows that are left", async () => {
  const reader = read(["a\n1\n2\n3\n"]);
  await reader.next();
  assertEquals(await reader.toArray(), [{ a: "2" }, { a: "3" }]);
});

const people = defineLayout({
  format: "csv",
  eol: "\n",
  fields: {
    zip: { aliases: ["Postcode", "PLZ"] },
    age: { type: "int", optional: true, mayBeAbsent: true },
    land: { mayBeAbsent: true },
  },
});

for (const jit of [true, false]) {
  Deno.test(`a column may have other names, or be absent (jit: ${jit})`, () => {
    const many = (header, line) => parse(header + line.repeat(3000), people, { jit }).at(-1);
    assertEquals(many("land,PLZ,age\n", "AT,1010,30\n"), { zip: "1010", age: 30, land: "AT" });
    assertEquals(many("x,postcode\n", "9,01067\n"), { zip: "01067", age: null, land: null });
    assertEquals(many("PLZ,zip\n", "1,2\n").zip, "2");
    assertThrows(() => many("age,land\n", "1,AT\n"), flatrec.RecordError, "PLZ");
  });
}

Deno.test("such columns are written under their own names", () => {
  assertEquals(stringify([{ zip: "1", age: null, land: "DE" }], people), "zip,age,land\n1,,DE\n");
  assertEquals(patch("1,2,AT", people, { age: 3 }), "1,3,AT");
});
