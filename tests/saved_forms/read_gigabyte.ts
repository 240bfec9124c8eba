// Reads a gigabyte that is all one record, in each format, and prints as JSON how far each read got.

import { defineLayout, type LayoutSpec, read, type RecordError } from "../../mod.ts";

const INPUTS: Record<string, [LayoutSpec, start: string, repeated: string]> = {
  "fixed-width without a line end": [{ format: "fixed", fields: { a: { width: 4 } } }, "", "abcd"],
  "CSV without a line end": [{ format: "csv" }, "", "abc,"],
  "CSV with a header and no other line end": [{ format: "csv", fields: { a: {}, b: {} } }, "a,b\n1,", "abé"],
  "CSV with an unclosed quote": [{ format: "csv" }, 'a,b\n1,"oops\n', "2,x\n"],
  "CSV with an unclosed quote in its header": [{ format: "csv" }, '"a,b\n', "2,x\n"],
};

const outcomes = [];
for (const [name, [spec, start, repeated]] of Object.entries(INPUTS)) {
  const chunk = new TextEncoder().encode(repeated.repeat(16_384));
  let pulled = 0;
  const source = function* () {
    yield new TextEncoder().encode(start);
    for (; pulled < 2 ** 30; pulled += chunk.length) yield chunk;
  };
  const began = performance.now();
  const code = await Array.fromAsync(read(source(), defineLayout(spec))).catch((error: RecordError) => error.code);
  outcomes.push({ name, code, pulled, milliseconds: Math.round(performance.now() - began) });
}
console.log(JSON.stringify(outcomes));
