import { assertEquals, assertLess, assertRejects } from "@std/assert";
import { z } from "zod";
import { RecordError } from "../../mod.ts";
import { importRows, inspect } from "../../src/import/mod.ts";
import { fileOf, imported } from "./support.ts";

const Contact = z.object({ firstName: z.string(), email: z.string(), phone: z.string().optional() });
const rowsOf = (file, options) => importRows(file, Contact, options).toArray();

Deno.test("case, blanks, underscores and hyphens do not matter in a name", async () => {
  for (const name of ["First Name", "FIRST_NAME", "first-name"]) {
    assertEquals(await inspect(fileOf(`E-Mail;${name};Note`, "a@b.c;Ada; x "), Contact), {
      headers: ["E-Mail", name, "Note"],
      rows: [["a@b.c", "Ada", "x"]],
      mapping: { firstName: name, email: "E-Mail" },
      suggestions: {},
      missing: [],
    });
  }
  const Titled = z.object({ zip: z.string().meta({ title: "Postcode" }) });
  assertEquals((await inspect(fileOf("post code", "1"), Titled)).mapping, { zip: "post code" });
});

Deno.test("a resemblance is suggested, and never applied by itself", async () => {
  const file = fileOf("Frist Name,Email Address,Work phone", "Ada,a@b.c,12");
  const { mapping, suggestions, missing } = await inspect(file, Contact);
  assertEquals([mapping, missing], [{}, ["firstName", "email"]]);
  assertEquals(suggestions, { firstName: "Frist Name", email: "Email Address", phone: "Work phone" });
  const { issues } = await assertRejects(() => rowsOf(file, { mapping: { phone: 3 } }), RecordError);
  assertEquals(issues.map(({ field, reason, advice }) => [field, reason, advice[0].path]), [
    ["firstName", "missing-column", "mapping.firstName"],
    ["email", "missing-column", "mapping.email"],
  ]);
  assertEquals(await rowsOf(file, { mapping: suggestions }), [{ firstName: "Ada", email: "a@b.c", phone: "12" }]);
});

Deno.test("empty and repeated headers are mapped by number", async () => {
  const file = fileOf(",Email,Email,Phone,", "Ada,old@b.c,new@b.c,1,2");
  const { headers, mapping, suggestions, missing } = await inspect(file, Contact);
  assertEquals(headers, ["", "Email", "Email", "Phone", ""]);
  assertEquals([mapping, suggestions, missing], [{ phone: "Phone" }, { email: 2 }, ["firstName", "email"]]);
  assertEquals(await rowsOf(file, { mapping: { firstName: 1, email: 3, phone: 5 } }), [
    { firstName: "Ada", email: "new@b.c", phone: "2" },
  ]);
  const error = await assertRejects(() => rowsOf(file, { mapping: { firstName: 1, email: "Email" } }), RecordError);
  assertEquals([error.reason, error.cell, error.header], ["repeated-column", 3, "Email"]);
});

Deno.test("a mapping outranks the names, and null leaves a field without a column", async () => {
  const file = fileOf("firstName,email,phone", "a,b,c");
  assertEquals(await rowsOf(file, { mapping: { phone: null } }), [{ firstName: "a", email: "b" }]);
  assertEquals(await rowsOf(file, { mapping: { email: "phone" } }), [{ firstName: "a", email: "c" }]);
  for (const mapping of [{ email: null }, { phone: "Mobile" }, { phone: 4 }, { phone: 0 }]) {
    assertEquals((await assertRejects(() => rowsOf(file, { mapping }), RecordError)).reason, "missing-column");
  }
});

Deno.test("a file with none of the columns is refused, though each may be absent", async () => {
  const error = await assertRejects(() => importRows(fileOf("a,b", "1,2"), Contact.partial()).toArray(), RecordError);
  assertEquals(error.reason, "missing-column");
});

Deno.test("titles and a sep= line are passed over, and lines still count from the top", async () => {
  const Row = z.object({ firstName: z.string(), age: z.int() });
  for (const above of [["Contacts, as of March", ""], ["sep=;", "Export;"], [";", ";"]]) {
    const { rows, marks, warnings } = await imported(fileOf(...above, "First Name;Age", "Ada;36", "Bob;x"), Row);
    assertEquals([rows, marks, warnings], [[{ firstName: "Ada", age: 36 }], ["5:2 age type"], []]);
  }
  const { warnings } = await imported(fileOf("Al,1,x", "firstName,age,note", "Ada,36,y"), Row);
  assertEquals(warnings.map(({ code, advice }) => [code, advice]), [["title", [{ path: "skipLines", value: 1 }]]]);
});

Deno.test("a value that is a field's name does not make its row the header", async () => {
  const { headers, rows } = await inspect(fileOf("Vorname;Kontakt", "Ada;email", "Bob;phone"), Contact);
  assertEquals([headers, rows.length], [["Vorname", "Kontakt"], 2]);
  const { warnings } = await imported(fileOf("Kontakt", "phone", "email", "post"), Contact.pick({ email: true }));
  assertEquals(warnings.map(({ code }) => code), ["title"]);
});

Deno.test("one column of decimal commas is one column", async () => {
  const rows = await importRows(fileOf("Amount", "1,5", "22,25"), z.object({ amount: z.number() })).toArray();
  assertEquals(rows, [{ amount: 1.5 }, { amount: 22.25 }]);
});

Deno.test("inspect needs no target, takes bytes, and reads only the head", async () => {
  const bytes = new TextEncoder().encode(`a;b\n${"1;2\n".repeat(1_000_000)}`);
  let read = 0;
  class Watched extends Blob {
    slice(start, end) {
      read += end - start;
      return super.slice(start, end);
    }
  }
  for (const file of [bytes, bytes.buffer, new Watched([bytes])]) {
    const { headers, rows, mapping } = await inspect(file);
    assertEquals([headers, rows.length, rows[9], mapping], [["a", "b"], 10, ["1", "2"], {}]);
  }
  assertLess(read, 1_100_000);
  assertEquals((await inspect(fileOf("a;b"))).headers, ["a", "b"]);
});

Deno.test("a file that is empty or no table says so", async () => {
  await assertRejects(() => inspect(new Blob([])), RecordError, "expected a header");
  await assertRejects(() => rowsOf(fileOf("", " ")), RecordError, "expected a header");
  await assertRejects(() => rowsOf(fileOf("%PDF-1.7")), RecordError, "a PDF document");
  await assertRejects(() => rowsOf(Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1)), RecordError, ".xls");
});
