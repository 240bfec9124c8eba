import { assert, assertEquals, assertLess, assertRejects, assertThrows } from "@std/assert";
import { open } from "node:fs/promises";
import { byteRange, defineLayout, LayoutError, read, readColumns } from "../../mod.ts";
import { bytesOf, csv, fixed, transcript } from "../support/reading.ts";

const layout = csv({ n: { type: "int" }, price: { type: "float" } }, { multiline: false });
const count = 30_000;
const bytes = bytesOf(`n;price\n0;0,5\n${Array.from({ length: count - 1 }, (_, n) => `${n + 1};1,234\n`).join("")}`);
const cuts = [0, 3, 100_000, 200_001, bytes.length];

async function assertTiles(file) {
  const parts = cuts.slice(1).map((end, n) => Array.fromAsync(read(byteRange(file, cuts[n], end), layout)));
  const rows = (await Promise.all(parts)).flat();
  assertEquals(rows.length, count);
  assert(rows.every((row, n) => row.n === n && row.price === (n ? 1.234 : 0.5)));
}

Deno.test("ranges of a Blob and of open files give each record once, with the head's conventions", async () => {
  await assertTiles(new Blob([bytes]));
  const path = await Deno.makeTempFile();
  await Deno.writeFile(path, bytes);
  const [denoFile, nodeFile] = [await Deno.open(path), await open(path)];
  try {
    await assertTiles(denoFile);
    await assertTiles(nodeFile);
  } finally {
    denoFile.close();
    await nodeFile.close();
    await Deno.remove(path);
  }
});

Deno.test("ranges of a URL use range requests, and a server that ignores them is refused", async () => {
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    if (request.url.endsWith("whole")) return new Response("n;price\n");
    const [first, last] = request.headers.get("range").slice(6).split("-").map((n) => Number(n || Infinity));
    if (first >= bytes.length) return new Response(null, { status: 416 });
    const body = bytes.subarray(first, last + 1);
    const headers = { "content-range": `bytes ${first}-${first + body.length - 1}/${bytes.length}` };
    return new Response(body, { status: 206, headers });
  });
  const url = new URL(`http://127.0.0.1:${server.addr.port}/`);
  await assertTiles(url);
  await assertRejects(() => read(byteRange(new URL("whole", url), 5), layout).next(), TypeError, "206");
});

Deno.test("a range reads the head and itself, and little else", async () => {
  let taken = 0;
  const large = bytesOf("ab\n".repeat(2_000_000));
  const readAt = (at, length) => Promise.resolve(large.subarray(at, at + (taken += length, length)));
  const batches = await Array.fromAsync(readColumns(byteRange({ readAt }, 3e6, 3e6 + 30), fixed({ a: { width: 2 } })));
  assertEquals(batches.map((batch) => batch.length), [10]);
  assertLess(taken, 200_000);
});

Deno.test("errors in a range have the file's byte offsets, and lines from firstLine", async () => {
  const range = byteRange(new Blob(["1\n2\nx\n"]), 2);
  const [, error] = await transcript(range, fixed({ n: { width: 1, type: "int" } }), { firstLine: 2 });
  assertEquals([error.line, error.byteOffset], [3, 4]);
});

Deno.test("a layout that cannot be split is refused with the reason", () => {
  const fields = { a: { width: 1, type: "int" } };
  const cases = [
    [csv({ a: {} }), "multiline"],
    [fixed(fields, { framing: "rdw" }), "framing"],
    [fixed(fields, { framing: "fixed" }), "unit"],
    [fixed({ a: { ...fields.a, sequence: true } }), "sequence"],
    [defineLayout({ format: "fixed", records: { a: { fields } }, order: "a*" }), "order"],
    [
      defineLayout({ format: "fixed", records: { a: { fields: { n: { ...fields.a, total: { count: "a" } } } } } }),
      "total",
    ],
  ];
  for (const [layout, key] of cases) {
    assertEquals(assertThrows(() => read(byteRange(new Blob([]), 0), layout), LayoutError).path, key);
  }
  assertThrows(() => byteRange(new Blob([]), 5, 4), RangeError);
});
