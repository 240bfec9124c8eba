import { assertEquals } from "@std/assert";
import { onBoth } from "../support/node.ts";

Deno.test("ParseStream reads the right rows from a buffer that is refilled after each write", async () => {
  const results = await onBoth("mod.ts", async ({ defineLayout, ParseStream }) => {
    const stream = new ParseStream(defineLayout({ format: "fixed", fields: { n: { width: 7, type: "int" } } }));
    const writer = stream.writable.getWriter();
    const buffer = new Uint8Array(256 * 1024);
    const writing = (async () => {
      for (let n = 0; n < 3 * 32768;) {
        new TextEncoder().encodeInto(Array.from({ length: 32768 }, () => `${n++}`.padStart(7) + "\n").join(""), buffer);
        await writer.write(buffer);
      }
      await writer.close();
    })();
    let [count, right] = [0, 0];
    for await (const { n } of stream.readable) if (n === count++) right++;
    await writing;
    return [count, right];
  });
  assertEquals(results, [[98304, 98304], [98304, 98304]]);
});

Deno.test("signal and return destroy a stalled Node stream, whether it gives bytes or rows", async () => {
  const results = await onBoth("mod.ts", async ({ defineLayout, read, write }) => {
    const { PassThrough } = await import("node:stream");
    const layout = defineLayout({ format: "csv" });
    const streams = [false, false, true].map((objectMode) => new PassThrough({ objectMode }));
    const stop = new AbortController();
    const { signal } = stop;
    const pending = [
      read(streams[0], layout, { signal }).next(),
      write(streams[2], layout, { signal }).getReader().read(),
    ];
    await read(streams[1], layout).return();
    await new Promise((resolve) => setTimeout(resolve));
    stop.abort();
    const reasons = await Promise.all(pending.map((step) => step.catch((error) => error.name)));
    return [...reasons, ...streams.map((stream) => stream.destroyed)];
  });
  assertEquals(results, new Array(2).fill(["AbortError", "AbortError", true, true, true]));
});

Deno.test("a Response that has been read is an error", async () => {
  const results = await onBoth("mod.ts", async ({ defineLayout, read }) => {
    const outcomes = [];
    for (const body of ["a\n1\n", "a\n1\n2\n"]) {
      const response = new Response(body);
      for await (const _ of read(response, defineLayout({ format: "csv" }))) if (body.length > 4) break;
      outcomes.push(await read(response, defineLayout({ format: "csv" })).next().catch((error) => error.message));
    }
    return outcomes.map((message) => /body has been read/.test(message));
  });
  assertEquals(results, [[true, true], [true, true]]);
});

Deno.test("a Promise and its like are refused as rows", async () => {
  const results = await onBoth("mod.ts", ({ defineLayout, stringify }) => {
    const rows = [{ a: "x" }, Promise.resolve({ a: "y" }), new Set("y"), new Date(0), new Uint8Array(0), { a: "z" }];
    return [
      { format: "fixed", skipBlankLines: false, fields: { a: { width: 1, optional: true } } },
      { format: "csv", header: false, fields: { a: { optional: true } } },
      { format: "csv", header: ["a"] },
    ].map((spec) => {
      const errors = [];
      const text = stringify(rows, defineLayout(spec), { onError: ({ message }) => errors.push(message) });
      return [text, errors.length, errors[0].endsWith("found a Promise")];
    });
  });
  assertEquals(results.flat(), new Array(6).fill(["x\nz\n", 4, true]));
});
