import { assertEquals } from "@std/assert";
import { csv, outcome, warningsOf } from "../support/reading.ts";

/** Each cell's value, or null where it is refused; and the warnings' codes. */
async function column(type, cells, keys = {}) {
  const spec = { format: "csv", fields: { n: { type: "int" }, v: { type } }, ...keys };
  const text = `n,v\n${cells.map((cell, n) => `${n},"${cell}"\n`).join("")}`;
  const { rows } = outcome(text, csv(spec.fields, keys), { onWarning() {} });
  const values = cells.map((_, n) => rows.find((row) => row.n === n)?.v ?? null);
  return [values, (await warningsOf(text, spec)).map(({ code }) => code)];
}

Deno.test("one date in another order settles nothing", async () => {
  assertEquals(
    await column("date", ["03/04/2024", "13/01/2024", "12/25/2024", "11/30/2024", "10/31/2024", "05/06/2024"]),
    [["2024-03-04", null, "2024-12-25", "2024-11-30", "2024-10-31", "2024-05-06"], ["date-order"]],
  );
  assertEquals(
    await column("date", ["25.12.2024", "01.02.2024", "02.13.2024", "14.02.2024"]),
    [["2024-12-25", "2024-02-01", null, "2024-02-14"], ["date-order"]],
  );
});

Deno.test("one number with another decimal mark settles nothing", async () => {
  assertEquals(
    await column("decimal", ["1,250", "3,50", "1,250.00", "9.99", "12.50", "2,500"]),
    [["1250", null, "1250.00", "9.99", "12.50", "2500"], ["decimal-mark"]],
  );
  assertEquals(
    await column("float", ["1.250", "9.99", "3,50", "4,75", "2.500"]),
    [[1250, null, 3.5, 4.75, 2500], ["decimal-mark"]],
  );
});

Deno.test("a typo in the first row costs one error, and turns no value around", async () => {
  const [dates] = await column("date", ["13/01/2024", "12/25/2024", "11/30/2024", "10/31/2024", "05/06/2024"]);
  assertEquals(dates, ["2024-01-13", null, "2024-11-30", "2024-10-31", "2024-05-06"]);
  const [numbers] = await column("float", ["9.99", "1.250", "3,50", "4,75", "2.500"]);
  assertEquals(numbers, [9.99, null, 3.5, 4.75, 2500]);
});

Deno.test("a column that one value sets against the others has a warning", async () => {
  const warned = async (type, ...rows) =>
    (await warningsOf(`a,b\n${rows.join("\n")}\n`, { format: "csv", fields: { a: { type }, b: { type } } }))
      .map(({ code, message }) => `${code} ${/field "(.)"/i.exec(message)[1]}`);
  assertEquals(await warned("decimal", '"1,250",9.99', '"3,50",12.50', '"2,500",4.00'), ["decimal-mark a"]);
  assertEquals(await warned("date", "03/04/2024,12/25/2024", "13/01/2024,11/30/2024"), ["date-order a"]);
  assertEquals(await warned("decimal", '"1,250",9.99', '"3,50",12.50', '"2,5",4.00'), []);
  assertEquals(await warned("date", "03/04/2024,2024-12-25", "13/01/2024,2024-11-30"), []);
  assertEquals(await warned("date", "03/04/2024,25/12/2024", "13/01/2024,30/11/2024"), []);
});

Deno.test("a tie settles nothing, and nor does a majority under strict", async () => {
  assertEquals(await column("date", ["03/04/2024", "13/01/2024", "12/25/2024"]), [[null, "2024-01-13", null], []]);
  const [values] = await column("date", ["03/04/2024", "13/01/2024", "12/25/2024", "11/30/2024"], { strict: true });
  assertEquals(values, [null, null, "2024-12-25", "2024-11-30"]);
});

Deno.test("a column that agrees with itself is read without a warning", async () => {
  assertEquals(await column("date", ["03/04/2024", "12/25/2024"]), [["2024-03-04", "2024-12-25"], []]);
});

Deno.test("a column that a mistyped day makes year first has a warning", async () => {
  const codesOf = async (...days) => (await column("date", days))[1].sort();
  assertEquals(await codesOf("31/03/24", "15/01/24", "30/02/24"), ["century", "date-order"]);
  assertEquals(await codesOf("99/03/24", "98/01/15"), ["century"]);
  assertEquals(await codesOf("31/03/99", "15/01/24"), ["century"]);
});
