import { assert, assertEquals, assertLess, assertRejects } from "@std/assert";
import { defineLayout, LayoutError, parse, RecordError } from "../../mod.ts";
import { infer } from "../../src/infer/mod.ts";
import { encodeText } from "../../src/text/encode.ts";
import { findEncoding } from "../../src/text/encoding.ts";
import { assertNoted, inferAndRead, inferAndReadPast } from "./support.ts";

function saved(text: string, label: string): Uint8Array {
  return encodeText(text, findEncoding(label)!) as Uint8Array;
}

const WORDS = {
  "windows-1252": "Müller £5",
  "iso-8859-15": "café œuf 5€",
  "iso-8859-2": "Śląsk Łódź",
  cp850: "Müller Köln",
  macintosh: "François crème",
  "windows-1250": "Łódź Gdańsk",
  "windows-1251": "Москва Иванов",
  "koi8-r": "Москва Иванов",
  "windows-1253": "Αθήνα Θεσσαλονίκη",
  shift_jis: "東京都 ひらがな",
  "euc-kr": "서울특별시",
  gbk: "北京市 数量",
  cp037: "ACME LTD",
};

Deno.test("infer() shows a word that tells its guess of an encoding from the next", async () => {
  const { doubts } = await inferAndRead(saved("ID,NAME\n1,café\n2,œuf\n", "iso-8859-15"));
  assertNoted(doubts, 'if "½uf" is wrong, try "iso-8859-15"');
});

Deno.test("infer() takes fractions for Windows-1252", async () => {
  assertEquals((await inferAndRead(saved("ID,NAME\n1,¼ cup\n", "windows-1252"))).cells, [[1, "¼ cup"]]);
});

for (const [label, word] of Object.entries(WORDS)) {
  Deno.test(`infer() guesses ${label}, and says that it is a guess`, async () => {
    const { spec, rows, notes } = await inferAndRead(saved(`ID,NAME\n1,${word}\n`, label));
    assertEquals([spec.encoding, rows], [label, [{ ID: 1, NAME: word }]]);
    assertNoted(notes, '"encoding"');
  });
}

Deno.test("infer() takes a given encoding, and refuses an unknown or a wrong one", async () => {
  const bytes = saved("id,name\n1,Šárka\n", "iso-8859-2");
  const { rows, notes } = await inferAndRead(bytes, { encoding: "iso-8859-2" });
  assertEquals([rows, notes], [[{ id: 1, name: "Šárka" }], []]);
  await assertRejects(() => infer(bytes, { encoding: "klingon" }), LayoutError, "encoding");
  await assertRejects(() => infer(bytes, { encoding: "utf-8" }), RecordError, "line 2");
});

Deno.test("infer() counts the positions of Shift_JIS in bytes", async () => {
  const { spec, cells } = await inferAndRead(saved("東京    1\nOsaka   2\n名古屋  3\n", "shift_jis"));
  assertEquals([spec.unit, cells], ["byte", [["東京", 1], ["Osaka", 2], ["名古屋", 3]]]);
});

Deno.test("infer() says why it cannot use a source", async () => {
  await assertRejects(() => infer([]), RecordError, "found none");
  await assertRejects(() => infer([" \n\n"]), RecordError, "found none");
  await assertRejects(() => infer(["PK\x03\x04rest"]), RecordError, "xlsx");
  await assertRejects(() => infer(Uint8Array.from({ length: 999 }, (_, i) => i * 7)), RecordError, "binary");
  await assertRejects(() => infer(["x".repeat(2 ** 21)]), RecordError, '"framing"');
  await assertRejects(() => infer("data.csv" as never), TypeError);
});

Deno.test("infer() takes a bounded sample of an endless source, and cancels it once", async () => {
  const chunk = new TextEncoder().encode('12345,7,"a\nb é\nc"\n'.replace("b", "b".repeat(200)).repeat(100));
  let pulled = 0;
  let cancels = 0;
  const source = new ReadableStream({
    start: (controller) => controller.enqueue(new TextEncoder().encode("key,n,note\n")),
    pull(controller) {
      pulled += chunk.length;
      controller.enqueue(chunk);
    },
    cancel: () => void cancels++,
  });
  const { spec, notes } = await infer(source);
  assertLess(pulled, 1.2 * 2 ** 20);
  assertEquals(cancels, 1);
  assertNoted(notes, "Only the first");
  // Rows that the sample lacks may have leading zeros and blanks.
  assertEquals(parse('key,n,note\n00420,,"x\ny"\n', defineLayout(spec)), [{ key: "00420", n: null, note: "x\ny" }]);
});

Deno.test("infer() does not take a record that the sample cuts for a stray quote", async () => {
  const row = `1,"${"line\n".repeat(999)}end"\n`;
  for (const label of ["utf-8", "utf-16le"]) {
    const { spec, rows } = await inferAndRead(saved("n,text\n" + row.repeat(250), label));
    assert(!("quote" in spec));
    assertEquals(rows.length, 250);
  }
});

Deno.test("infer() makes no vast table of one vast row", async () => {
  for (const separator of [",", "  "]) {
    const text = `a${separator}b\n` + `1${separator}2\n`.repeat(3000) + `1${separator}`.repeat(3000);
    const { names, rows, refused } = await inferAndReadPast(text);
    assertLess(names.length, 4);
    assertEquals(rows.length + refused.length, names.length === 1 ? 3002 : 3001);
  }
});
