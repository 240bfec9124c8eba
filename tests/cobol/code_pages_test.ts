import { assertEquals } from "@std/assert";
import { defineLayout, parse } from "../../mod.ts";
import { written } from "./io.ts";
import { hex, inTempDir, run, testWithProgram } from "./support.ts";

const PAGES = ["037", "273", "500", "1047", "1140"];
const EVERY_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => byte);

for (const page of PAGES) {
  const spec = { format: "fixed", encoding: `cp${page}`, framing: "fixed" } as const;

  testWithProgram(
    `cp${page} agrees with iconv on every byte, both ways`,
    "iconv",
    () =>
      inTempDir(async (directory) => {
        await Deno.writeFile(`${directory}/bytes`, EVERY_BYTE);
        const text = run("iconv", ["-f", `IBM${page}`, "-t", "UTF-8", `${directory}/bytes`]);
        const layout = defineLayout({ ...spec, fields: { text: { width: 256, trim: "none" } } });
        assertEquals(parse(EVERY_BYTE, layout), [{ text }]);
        assertEquals(await written([{ text }], layout), EVERY_BYTE);
      }),
  );

  Deno.test(`cp${page} takes zoned signs from the zone nibble`, async () => {
    const layout = defineLayout({ ...spec, fields: { n: { width: 2, type: "int", sign: "overpunch", pad: "0" } } });
    const rows = [10, -10, 19, -19].map((n) => ({ n }));
    assertEquals(parse(hex("F1C0 F1D0 F1C9 F1D9"), layout), rows);
    assertEquals(parse(hex("F1F0 F1B0 F1A9 F1B9"), layout), rows);
    assertEquals(await written(rows, layout), hex("F1C0 F1D0 F1C9 F1D9"));
  });
}
