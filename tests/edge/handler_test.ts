import { assertEquals, assertLess, assertStringIncludes } from "@std/assert";
import { uploadHandler } from "../../examples/edge/handler.ts";
import { fixed, int, text } from "../../src/mini/mod.ts";

const layout = fixed({ fields: { code: text({ width: 2 }), count: int({ width: 3 }) } });

/** Posts the chunks, and gives the response with what became of the upload. */
async function post(chunks, { maxBytes = 1000, ...init } = {}) {
  const upload = { pulls: 0, cancels: 0, ends: [] };
  const iterator = chunks[Symbol.asyncIterator]?.() ?? chunks[Symbol.iterator]();
  const body = new ReadableStream({
    async pull(controller) {
      upload.pulls++;
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(new TextEncoder().encode(value));
    },
    cancel: () => void upload.cancels++,
  }, { highWaterMark: 0 });
  const handle = uploadHandler(layout, { maxBytes, onEnd: (summary) => upload.ends.push(summary) });
  return { response: await handle(new Request("http://localhost/", { method: "POST", body, ...init })), upload };
}

async function linesOf(response) {
  return (await response.text()).trimEnd().split("\n").map((line) => JSON.parse(line));
}

function* endless(chunk) {
  for (;;) yield chunk;
}

Deno.test("uploadHandler gives a line for each row", async () => {
  const { response, upload } = await post(["AA0", "01\nBB002\nCC", "003"]);
  assertEquals(response.status, 200);
  assertEquals(await linesOf(response), [{ code: "AA", count: 1 }, { code: "BB", count: 2 }, { code: "CC", count: 3 }]);
  assertEquals(upload.ends, [{ outcome: "done", rows: 3 }]);
});

Deno.test("uploadHandler answers 422 to a bad first record, and stops the upload", async () => {
  const { response, upload } = await post(endless("AA0x1\n"));
  const { error } = await response.json();
  assertEquals([response.status, error.code, error.line, error.field], [422, "value", 1, "count"]);
  assertEquals([upload.cancels, upload.ends], [1, [{ outcome: "bad data", rows: 0 }]]);
});

Deno.test("uploadHandler ends with an error line after the good rows, however the upload is cut", async () => {
  const text = "AA001\nBB002\nCC0x3\nDD004\n";
  for (const chunks of [[text], [...text]]) {
    const { response } = await post(chunks);
    const lines = await linesOf(response);
    assertEquals(response.status, 200);
    assertEquals(lines.map((line) => line.code ?? line.error.line), ["AA", "BB", 3]);
  }
});

Deno.test("uploadHandler refuses what it should not read", async () => {
  for (
    const [status, init] of [
      [405, { method: "PUT" }],
      [413, { headers: { "content-length": "1001" } }],
      [415, { headers: { "content-type": "multipart/form-data; boundary=x" } }],
      [415, { headers: { "content-encoding": "gzip" } }],
    ]
  ) {
    const { response, upload } = await post(["AA001\n"], init);
    assertEquals([response.status, upload.pulls], [status, 0]);
  }
});

Deno.test("uploadHandler answers 400 to an empty upload", async () => {
  assertEquals((await post([])).response.status, 400);
  assertEquals((await post([], { body: null })).response.status, 400);
});

Deno.test("uploadHandler takes an upload of exactly the limit", async () => {
  const { response } = await post(["AA001\n", "BB002\n"], { maxBytes: 12 });
  assertEquals((await linesOf(response)).map((row) => row.code), ["AA", "BB"]);
});

Deno.test("uploadHandler holds an upload of no declared length to the limit", async () => {
  assertEquals((await post(["AA001\n"], { maxBytes: 5 })).response.status, 413);
  const { response, upload } = await post(endless("AA001\n"), { maxBytes: 600 });
  const lines = await linesOf(response);
  assertStringIncludes(lines.pop().error.message, "more than 600 bytes");
  assertEquals([upload.cancels, upload.ends], [1, [{ outcome: "too large", rows: lines.length }]]);
});

Deno.test("uploadHandler does not gather a file without line ends", async () => {
  const { response, upload } = await post(endless("x".repeat(1024)), { maxBytes: 1e9 });
  assertEquals([response.status, (await response.json()).error.code], [422, "limit"]);
  assertLess(upload.pulls, 300);
});

Deno.test("uploadHandler reads no further than the response is read, and stops when it is cancelled", async () => {
  const { response, upload } = await post(endless("AA001\n".repeat(1000)), { maxBytes: 1e8 });
  const reader = response.body.getReader();
  await reader.read();
  await new Promise((resolve) => setTimeout(resolve));
  await reader.cancel();
  assertLess(upload.pulls, 10);
  assertEquals([upload.cancels, upload.ends.map((end) => end.outcome)], [1, ["hung up"]]);
});

Deno.test("uploadHandler takes no row from a record that a broken upload cut short", async () => {
  const { response, upload } = await post((async function* () {
    yield "AA001\nBB002";
    throw new Error("Connection reset");
  })());
  assertEquals((await linesOf(response)).map((line) => line.code ?? "error"), ["AA", "error"]);
  assertEquals(upload.ends, [{ outcome: "hung up", rows: 1 }]);
});
