// What the fuzzer has found, each cut down to a small input.

import { assertEquals } from "@std/assert";
import { defineLayout, type LayoutSpec, parse, read } from "../../mod.ts";
import { infer } from "../../src/infer/mod.ts";

interface Finding {
  spec: LayoutSpec;
  data: string | number[];
  rows: unknown[];
  /** The code, line and byte offset of each error. */
  errors?: [string, number, number][];
}

const FINDINGS: Record<string, Finding> = {
  "keeps its place after a short line with an emoji": {
    spec: {
      format: "fixed",
      fields: { id: { width: 3 }, name: { width: 6 }, sum: { width: 7, type: "int" }, due: { width: 8, type: "date" } },
    },
    data: " 22東京😀   0001999 \n333Bob   000001220241231\n",
    rows: [{ id: "333", name: "Bob", sum: 12, due: "2024-12-31" }],
    errors: [["length", 1, 24]],
  },
  "joins the halves of a Shift_JIS character where no line end follows": {
    spec: { format: "fixed", framing: "auto", encoding: "shift_jis", fields: { city: { width: 2 } } },
    data: Array.from({ length: 6 }, () => [0x93, 0x8c, 0x8b, 0x9e]).flat(),
    rows: Array(6).fill({ city: "東京" }),
  },
};

for (const [name, { spec, data, rows, errors = [] }] of Object.entries(FINDINGS)) {
  Deno.test(`read() ${name}`, async () => {
    const bytes = typeof data === "string" ? new TextEncoder().encode(data) : Uint8Array.from(data);
    for (const chunks of [[bytes], Array.from(bytes, (byte) => Uint8Array.of(byte))]) {
      for (const jit of [true, false]) {
        const heard: unknown[] = [];
        const reader = read(chunks, defineLayout(spec), {
          jit,
          onError: ({ code, line, byteOffset }) => void heard.push([code, line, byteOffset]),
        });
        assertEquals<unknown>([await Array.fromAsync(reader), heard], [rows, errors]);
      }
    }
  });
}

Deno.test("infer() gets through a row of many thousand cells", async () => {
  const { spec } = await infer(["a,b\n1," + "1,234".repeat(20_000) + "\n2,3\n"]);
  assertEquals(Object.keys(spec.fields!), ["a", "b"]);
});

Deno.test("infer() names the lines with stray bytes where it reads lines whole", async () => {
  const bytes = Array.from("  1Zo\xc3\xab  \xca-00004220", (char) => char.charCodeAt(0));
  const { spec, doubts } = await infer([Uint8Array.from(bytes)]);
  assertEquals(Object.keys(spec.fields!), ["line"]);
  assertEquals(doubts.at(-1), "1 row of the sample does not fit, and is an error on reading: line 1");
});

Deno.test("infer() gives no layout whose header the reader would pass over", async () => {
  const text = `a;b;c\n1;2;3;\nx\n${"sep=;\n".repeat(50)};2e3;31.03.2024;c\n`;
  const { spec } = await infer([text]);
  assertEquals(parse(text, spec, { onError() {} }).length > 0, true);
});
