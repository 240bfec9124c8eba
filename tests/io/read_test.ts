import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import * as v from "valibot";
import { z } from "zod";
import { defineLayout, parse, ParseStream, read, readBatches, readColumns, RecordError } from "../../mod.ts";
import { assertUnreadable, bytesOf, csv, cut, endless, fixed, outcome, rowsOf } from "../support/reading.ts";

const layout = fixed({ name: { width: 2 }, n: { width: 2, type: "int" } });
const text = "ab 1\ncd 2\n";
const rows = [{ name: "ab", n: 1 }, { name: "cd", n: 2 }];

Deno.test("read takes every kind of source", async () => {
  const bytes = bytesOf(text);
  async function* later() {
    yield* cut(bytes, [3]);
  }
  const sources = [
    bytes,
    bytes.buffer,
    [text],
    [bytes.subarray(0, 3), text.slice(3)],
    later(),
    ReadableStream.from([text]),
    new Blob([text]),
    new Response(text),
    { readable: new Blob([text]).stream() },
  ];
  for (const source of sources) assertEquals(await Array.fromAsync(read(source, layout)), rows);
  assertEquals(await Array.fromAsync(read(new Response(null), layout)), []);
});

Deno.test("read refuses a bare string, a promise and a failed response", async () => {
  assertThrows(() => read("data.txt", layout), TypeError, "parse()");
  assertThrows(() => read(Promise.resolve(), layout), TypeError, "await");
  assertThrows(() => read([], layout, { onErorr() {} }), TypeError, '"onError"');
  await assertRejects(() => read(new Response("gone", { status: 404 }), layout).next(), TypeError, "404");
  await assertRejects(() => read([42], layout).next(), TypeError, "chunk");
});

Deno.test("a source may reuse its buffer", async () => {
  function* reusing() {
    const buffer = new Uint8Array(1);
    for (buffer[0] of bytesOf(text)) yield buffer;
  }
  assertEquals(await Array.fromAsync(read(reusing(), layout)), rows);
});

Deno.test("a reader knows the line, index and text of its row, and the headers", async () => {
  const reader = read(["A,b\n\n1,x\n2,y\n"], csv({ a: { type: "int" } }));
  const seen = [];
  for await (const _ of reader) seen.push([reader.line, reader.index, reader.text]);
  assertEquals(seen, [[3, 0, "1,x"], [4, 1, "2,y"]]);
  assertEquals([reader.headers, reader.lineCount, reader.text], [["A", "b"], 4, "2,y"]);
});

Deno.test("a row comes as soon as its line has ended", async () => {
  const cases = [[layout, "ab 1\n"], [csv({ n: { type: "int" } }), "n,m\n1,2\n"], [csv(undefined), "n,m\n1,2\n"]];
  for (const [layout, chunk] of cases) {
    const reader = read(new ReadableStream({ start: (controller) => controller.enqueue(chunk) }), layout);
    assertEquals(Number((await reader.next()).value.n), 1);
    await reader.return();
  }
});

Deno.test("calls to next that overlap get the rows in order", async () => {
  const reader = read(cut(bytesOf(text), [2]), layout);
  const steps = await Promise.all([reader.next(), reader.next(), reader.next(), reader.next()]);
  assertEquals(steps.map((step) => step.value), [...rows, undefined, undefined]);
});

Deno.test("the first error is thrown after the rows before it, and ends the reader", async () => {
  const reader = read(["ab 1\ncd?2\nef 3\n"], layout);
  assertEquals((await reader.next()).value, rows[0]);
  const error = await assertRejects(() => reader.next(), RecordError);
  const issue = {
    code: "value",
    reason: "type",
    line: 2,
    column: 3,
    field: "n",
    header: undefined,
    cell: undefined,
    expected: "a whole number",
    found: "?2",
    advice: [],
    message: 'Cannot parse field "n" at line 2, column 3: expected a whole number, found "?2"',
  };
  assertEquals(error.toJSON(), { ...issue, byteOffset: 7, recordType: undefined, text: "cd?2", issues: [issue] });
  assert(error instanceof SyntaxError && (await reader.next()).done);
});

Deno.test("onError is awaited between the rows around it, and may stop the reading", async () => {
  const seen = [];
  const onError = async ({ line }) => seen.push(await Promise.resolve(line));
  for await (const row of read(["ab 1\ncd?2\nef 3\n"], layout, { onError })) seen.push(row.name);
  assertEquals(seen, ["ab", 2, "ef"]);
  const { stream, counts } = endless("??\n");
  const stop = () => Promise.reject(new RangeError());
  await assertRejects(() => read(stream, layout, { onError: stop }).next(), RangeError);
  assertEquals(counts.cancels, 1);
});

Deno.test("a signal stops a reader that has rows in hand, and one that waits", async () => {
  for (const chunks of [[text], []]) {
    const controller = new AbortController();
    let cancelled = 0;
    const stream = new ReadableStream({ start: (c) => chunks.forEach((x) => c.enqueue(x)), cancel: () => cancelled++ });
    const reader = read(stream, layout, { signal: controller.signal });
    if (chunks.length > 0) await reader.next();
    else setTimeout(() => controller.abort(new RangeError()));
    if (chunks.length > 0) controller.abort(new RangeError());
    await assertRejects(() => reader.next(), RangeError);
    assertEquals(cancelled, 1);
  }
});

Deno.test("readBatches cuts one large chunk into windows", async () => {
  const batches = await Array.fromAsync(readBatches(bytesOf(text.repeat(50_000)), layout));
  assertEquals(batches.flat().length, 100_000);
  assert(batches.length >= 7 && batches.every((batch) => batch.length > 0));
});

Deno.test("ParseStream gives the rows before an error, and cancels its input", async () => {
  const { stream, counts } = endless("????\n", text);
  const seen = [];
  await assertRejects(async () => {
    for await (const row of stream.pipeThrough(new ParseStream(layout))) seen.push(row);
  }, RecordError);
  await new Promise((resolve) => setTimeout(resolve));
  assertEquals([seen, counts.cancels], [rows, 1]);
});

Deno.test("select decodes only some fields, in its order", () => {
  assertEquals(rowsOf("ab??", layout, { select: ["name"] }), [{ name: "ab" }]);
  assertEquals(Object.keys(rowsOf(text, layout, { select: ["n", "name"] })[0]), ["n", "name"]);
  assertEquals(rowsOf("a,b\n1,2", csv(undefined), { select: ["b"] }), [{ b: "2" }]);
  assertThrows(() => parse(text, layout, { select: ["nme"] }), TypeError, '"name"');
  assertUnreadable("a,b\n1,2", csv(undefined), { code: "header" }, { select: ["c"] });
  const sliding = fixed({
    n: { width: 1, type: "int" },
    xs: { width: 1, repeat: 3, repeatFrom: "n" },
    z: { width: 1 },
  });
  assertEquals(rowsOf("2abz", sliding, { select: ["z"] }), [{ z: "z" }]);
});

Deno.test("decode runs once for each value that is not null, and its errors have a place", () => {
  let calls = 0;
  const decode = (value) => value === "x" ? JSON.parse(value) : ++calls;
  const decoding = fixed({ a: { width: 1, repeat: 2, optional: true, decode }, n: { width: 1, type: "int" } });
  assertEquals(parse("a 1\naa?", decoding, { onError() {} }), [{ a: [1, null], n: 1 }]);
  assertEquals(calls, 1);
  assertUnreadable(" x1", decoding, { code: "value", field: "a[1]", column: 2, says: '"decode"' });
});

Deno.test("generated code is used unless jit is false, and names stay text in it", () => {
  const original = globalThis.Function;
  let compiled = 0;
  globalThis.Function = new Proxy(original, { construct: (target, args) => (compiled++, new target(...args)) });
  try {
    const name = '"]}); throw 1; //\u2028${x}';
    const odd = fixed({ [name]: { width: 1 }, ["__proto__"]: { width: 1 } });
    assertEquals(Object.entries(parse("ab", odd, { jit: false })[0]), [[name, "a"], ["__proto__", "b"]]);
    assertEquals(compiled, 0);
    assertEquals(Object.entries(parse("ab", odd)[0]), [[name, "a"], ["__proto__", "b"]]);
    assert(compiled > 0);
  } finally {
    globalThis.Function = original;
  }
});

Deno.test("a schema's failures are RecordErrors with their line, and its output is the row", async () => {
  const schemas = [
    z.object({ n: z.number().max(1).transform(String) }),
    v.object({ n: v.pipe(v.number(), v.maxValue(1), v.transform(String)) }),
  ];
  for (const schema of schemas) {
    const { rows, errors } = outcome(text + text, layout, { schema });
    assertEquals(rows, [{ n: "1" }, { n: "1" }]);
    assertEquals(errors.map(({ line, field, text }) => [line, field, text]), [[2, "n", "cd 2"], [4, "n", "cd 2"]]);
  }
  const schema = z.object({ n: z.number().refine((n) => Promise.resolve(n < 2)) });
  const reader = read([text], layout, { schema });
  assertEquals((await reader.next()).value, { n: 1 });
  assertEquals((await assertRejects(() => reader.next(), RecordError)).line, 2);
  assertThrows(() => parse(text, layout, { schema }), TypeError, "asynchronous");
});

Deno.test("readColumns gives typed arrays and null masks, around errors too", async () => {
  const fields = {
    name: { width: 2 },
    n: { width: 2, type: "int", optional: true },
    big: { width: 1, type: "bigint" },
  };
  for (const jit of [true, false]) {
    const source = ["ab 11\ncd  2\nef??3\n😀g 44\n"];
    assertEquals(await Array.fromAsync(readColumns(source, fixed(fields), { jit, onError() {} })), [
      {
        length: 2,
        columns: { name: ["ab", "cd"], n: Float64Array.of(1, NaN), big: [1n, 2n] },
        nulls: { n: Uint8Array.of(0, 1) },
      },
      { length: 1, columns: { name: ["😀g"], n: Float64Array.of(4), big: [4n] }, nulls: { n: Uint8Array.of(0) } },
    ]);
  }
  const many = await Array.fromAsync(readColumns([text.repeat(20_000)], layout, { select: ["n"] }));
  assertEquals(many.flatMap(({ columns }) => [...columns.n]).reduce((sum, n) => sum + n), 60_000);
  const tagged = defineLayout({ format: "csv", records: { a: { fields: {} } } });
  assertThrows(() => readColumns([], tagged), TypeError, '"fields"');
});

Deno.test("readColumns leaves out the values of a record that is refused after they were read", async () => {
  const spec = { format: "fixed", strict: true, length: 5, fields: { a: { width: 2 }, n: { width: 2, type: "int" } } };
  const batches = await Array.fromAsync(readColumns(["ab 1 \ncd 2X\nef 3 \n"], spec, { onError() {} }));
  assertEquals(batches.map(({ columns: { a, n } }) => [...a, ...n]), [["ab", 1], ["ef", 3]]);
});
