import { assertEquals, assertLess } from "@std/assert";

Deno.test("read() refuses a gigabyte of one record early, under a heap of 256 MB", async () => {
  const { stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-check", "--v8-flags=--max-old-space-size=256", import.meta.resolve("./read_gigabyte.ts")],
    stderr: "inherit",
  }).output();
  const outcomes = JSON.parse(new TextDecoder().decode(stdout));
  assertEquals(outcomes.length, 5);
  for (const { name, code, pulled } of outcomes) {
    assertEquals(code, "limit", name);
    assertLess(pulled, 40 * 2 ** 20, name);
  }
});
