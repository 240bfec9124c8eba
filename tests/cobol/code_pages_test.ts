import { assertEquals } from "@std/assert";
import { defineLayout, parse } from "../../mod.ts";
import { fromCopybook } from "../../src/cobol/mod.ts";
import { assertBothWays, written } from "./io.ts";
import { hex, inTempDir, run, testWithProgram } from "./support.ts";

/** With the bytes where glibc departs from IBM's published mapping, which is what we follow. */
const PAGES: Record<string, number[]> = {
  ...Object.fromEntries(
    "037 273 277 280 284 297 500 1025 1047 1140 1141 1142 1143 1144 1145 1146 1147 1148 1149 1160".split(" ")
      .map((page) => [page, []]),
  ),
  278: [0x71, 0xe0],
  285: [0xa1],
  870: [0xb0],
  871: [0x4a, 0xc0],
  875: [0x6a, 0x74, 0xdc, 0xdd, 0xe1, 0xec, 0xed, 0xfc, 0xfd],
  1026: [0x9a, 0x9d, 0xbc],
};
/** Page 1160 has these tone marks twice. */
const REPEATED = [0x51, 0xca, 0xe1, 0xfd];
const EVERY_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => byte);

for (const [page, disputed] of Object.entries(PAGES)) {
  const bytes = EVERY_BYTE.filter((byte) => !disputed.includes(byte) && !(page === "1160" && REPEATED.includes(byte)));
  const spec = { format: "fixed", encoding: `cp${page}`, framing: "fixed" } as const;

  testWithProgram(
    `cp${page} agrees with iconv on every byte, both ways`,
    "iconv",
    () =>
      inTempDir(async (directory) => {
        await Deno.writeFile(`${directory}/bytes`, bytes);
        const text = run("iconv", ["-f", `IBM${page}`, "-t", "UTF-8", `${directory}/bytes`]);
        const layout = defineLayout({ ...spec, fields: { text: { width: bytes.length, trim: "none" } } });
        assertEquals(parse(bytes, layout), [{ text }]);
        assertEquals(await written([{ text }], layout), bytes);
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

for (const page of ["930", "939", "1399"]) {
  testWithProgram(
    `cp${page} agrees with iconv on text that shifts in and out`,
    "iconv",
    () =>
      inTempDir(async (directory) => {
        const kanji = "亜唖娃阿哀愛挨姶逢葵茜穐悪握渥旭葦芦鯵梓圧斡扱宛姐虻飴絢綾鮎或粟袷安庵按暗案闇鞍杏";
        const NAME = `AB東京ﾄｳｷｮｳ12ひらがなＡＢ${kanji}Z`;
        await Deno.writeTextFile(`${directory}/text`, NAME);
        run("iconv", ["-f", "UTF-8", "-t", `IBM${page}`, "-o", "bytes", "text"], directory);
        const bytes = await Deno.readFile(`${directory}/bytes`);
        const spec = fromCopybook(`01 R. 05 NAME PIC X(${bytes.length + 1}). 05 N PIC S9(3) COMP-3.`, {
          encoding: `cp${page}`,
        });
        await assertBothWays(Uint8Array.of(...bytes, 0x40, 0x00, 0x0d + 0x10), defineLayout(spec), [{ NAME, N: -1 }]);
      }),
  );
}
