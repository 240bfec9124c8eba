// Offers 1 GB that is all one record, and prints the error's code and how many bytes were taken.

import { defineLayout, read } from "../../../mod.ts";

const cases = {
  fixed: [{ format: "fixed", fields: { a: { width: "rest" } } }, "", "x"],
  csv: [{ format: "csv" }, "", "x"],
  cells: [{ format: "csv" }, "a,b\n1,2\n", "x,"],
  quote: [{ format: "csv", fields: { a: {}, b: {} } }, 'a,b\n1,"', "2,ok\n"],
  "untyped quote": [{ format: "csv" }, 'a,b\n1,"', "2,ok\n"],
};
const [spec, head, body] = cases[Deno.args[0]];
let taken = 0;

function* chunks() {
  const chunk = new TextEncoder().encode(body.repeat(65_536 / body.length));
  yield new TextEncoder().encode(head);
  for (; taken < 1e9; taken += chunk.length) yield chunk;
}

const error = await Array.fromAsync(read(chunks(), defineLayout(spec))).catch((error) => error);
console.log(JSON.stringify({ code: error.code, taken }));
