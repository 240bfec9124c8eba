import { assertEquals, assertThrows } from "@std/assert";
import { z } from "zod";
import { parse, read } from "../../mod.ts";

const TEXT = "a\n1\n{\n3\n";
const parsesJson = z.object({ a: z.string().transform((text) => JSON.parse(text)) });
const throwsAtOnce = { "~standard": { validate: ({ a }) => ({ value: { a: JSON.parse(a) } }) } };

Deno.test("a schema that throws refuses its row, and reading goes on", async () => {
  for (const schema of [parsesJson, throwsAtOnce]) {
    const errors = [];
    const rows = await read([TEXT], undefined, { schema, onError: (error) => errors.push(error) }).toArray();
    assertEquals(rows, [{ a: 1 }, { a: 3 }]);
    assertEquals(errors.map(({ name, line, cause }) => [name, line, cause.name]), [["RecordError", 3, "SyntaxError"]]);
  }
});

Deno.test("parse leaves no rejection unhandled", async () => {
  assertThrows(() => parse(TEXT, undefined, { schema: parsesJson }), TypeError, "threw or is asynchronous");
  assertEquals(parse(TEXT, undefined, { schema: throwsAtOnce, onError() {} }), [{ a: 1 }, { a: 3 }]);
  // One would end the test run.
  await new Promise((resolve) => setTimeout(resolve));
});

Deno.test("a schema is asked once for each row", async () => {
  let calls = 0;
  const validate = (value) => (calls++, Promise.resolve({ value }));
  await read([TEXT], undefined, { schema: { "~standard": { validate } } }).toArray();
  assertEquals(calls, 3);
});

Deno.test("after the first row, Zod runs an asynchronous check once, and what that throws is handled", async () => {
  const asked = [];
  async function lookUp(text) {
    asked.push(text);
    await new Promise((resolve) => setTimeout(resolve));
    if (text === "down") throw new Error("no database");
    return text !== "unknown";
  }
  const errors = [];
  const options = { schema: z.object({ a: z.string().refine(lookUp) }), onError: (error) => errors.push(error) };
  assertEquals(await read(["a\n1\ndown\nunknown\n4\n"], undefined, options).toArray(), [{ a: "1" }, { a: "4" }]);
  assertEquals(asked.slice(2), ["down", "unknown", "4"]);
  assertEquals(errors.map(({ line, field }) => [line, field]), [[3, undefined], [4, "a"]]);
  assertEquals(errors[0].cause.message, "no database");
});
