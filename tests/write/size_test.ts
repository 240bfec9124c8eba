import { assertEquals } from "@std/assert";
import { onBoth } from "../support/node.ts";

Deno.test("a layout that is too large to write loads, and gives a clear error on use", async () => {
  const results = await onBoth("mod.ts", ({ defineLayout, patch, stringify }) => {
    const codeOf = (work) => {
      try {
        work();
      } catch (error) {
        return error.code;
      }
    };
    const fixed = (a, keys) => defineLayout({ format: "fixed", fields: { a }, ...keys });
    return [
      fixed({ width: 1e9 }),
      fixed({ width: 1e9, type: "int", pad: "0" }),
      fixed({ start: 1e9, width: "rest" }),
      fixed({ width: 1 }, { length: 1e9 }),
      ...["skipLines", "skipTrailingLines", "skipBytes"].map((key) => fixed({ width: 1 }, { [key]: 1e9 })),
      defineLayout({ format: "csv", skipLinesAfterHeader: 1e9 }),
    ].map((layout) => codeOf(() => stringify([{ a: "1" }], layout)))
      .concat(codeOf(() => patch("x", fixed({ width: 1e9 }), { a: "1" })));
  });
  assertEquals(results.flat(), new Array(18).fill("limit"));
});

Deno.test("write gives very wide records a few at a time", async () => {
  const results = await onBoth("mod.ts", async ({ defineLayout, write }) => {
    const layout = defineLayout({ format: "fixed", fields: { a: { width: 1, repeat: 100_000 } } });
    const sizes = [];
    for await (const chunk of write(new Array(5).fill({ a: new Array(100_000).fill("x") }), layout)) {
      sizes.push(chunk.length);
    }
    return sizes;
  });
  assertEquals(results.flat(), new Array(10).fill(100_001));
});
