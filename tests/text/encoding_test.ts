import { assert, assertEquals } from "@std/assert";
import { onBoth } from "../support/node.ts";

/** By encoding, the text of every sequence, in hex. */
function wholeIndexes({ findEncoding }) {
  const range = (first, end) => Array.from({ length: end - first }, (_, n) => first + n);
  const after = (heads, tails) => heads.flatMap((head) => tails.map((tail) => [head, tail].flat()));
  const singles = range(0, 256).map((byte) => [byte]);
  const pairs = [...singles, ...after(range(0x80, 256), range(0, 256))];
  const fours = after(
    after([0x81, 0x82, 0x83, 0x84, 0x90], range(0x30, 0x3a)),
    after(range(0x81, 255), range(0x30, 0x3a)),
  );
  const pages = ["ibm866", "koi8-r", "koi8-u", "macintosh", "x-mac-cyrillic", "windows-874", "iso-8859-8-i"]
    .concat(
      range(1250, 1259).map((n) => `windows-${n}`),
      [2, 3, 4, 5, 6, 7, 8, 10, 13, 14, 15].map((n) => `iso-8859-${n}`),
    );
  const sequences = {
    ...Object.fromEntries(pages.map((name) => [name, singles])),
    "shift_jis": pairs,
    "euc-jp": [...pairs, ...after([0x8f], after(range(0xa1, 255), range(0xa1, 255)))],
    "euc-kr": pairs,
    "big5": pairs,
    "gbk": [...pairs, ...fours],
    "gb18030": [...pairs, ...fours],
    "iso-2022-jp": [
      ...after([[0x1b, 0x24, 0x42]], after(range(0x21, 0x7f), range(0x21, 0x7f))),
      ...after([[0x1b, 0x28]], after(range(0x40, 0x4b), range(0, 0x80))),
    ],
  };
  return Object.entries(sequences).map(([name, all]) => [
    name,
    all.map((bytes) => [bytes, findEncoding(name).decode(Uint8Array.from(bytes))]),
  ]);
}

Deno.test("every sequence gives the standard's characters or counts as invalid, on Deno and on Node", async () => {
  const isInvalid = (text) => text.includes("\ufffd");
  const lacking = [{}, {}];
  (await onBoth("src/text/encoding.ts", wholeIndexes)).forEach((indexes, runtime) => {
    for (const [name, index] of indexes) {
      // Deno's own decoders follow the WHATWG indexes.
      const standard = new TextDecoder(name);
      for (const [bytes, text] of index) {
        const wanted = standard.decode(Uint8Array.from(bytes));
        if (text === wanted || (isInvalid(text) && isInvalid(wanted))) continue;
        if (name === "iso-2022-jp" && /[\r\n]/.test(text)) continue;
        assert(isInvalid(text), `${name} ${bytes}: ${JSON.stringify([text, wanted])}`);
        lacking[runtime][name] = (lacking[runtime][name] ?? 0) + 1;
      }
    }
  });
  assertEquals(lacking[0], {});
  const { big5: _, ...others } = lacking[1];
  assert(Object.values(others).every((count) => count < 100), JSON.stringify(others));
});

Deno.test("what Node writes reads as the same characters on Deno", async () => {
  const results = await onBoth("mod.ts", async ({ defineLayout, write }) => {
    const written = [];
    for (const encoding of ["shift_jis", "euc-jp", "euc-kr", "big5", "gbk", "koi8-u", "windows-874"]) {
      const layout = defineLayout({ format: "csv", header: false, encoding });
      // The characters at risk are those that the runtime's own decoder gives.
      const pairs = Array.from({ length: 0x8000 }, (_, n) => [0x80 + (n >> 8), n & 0xff, 0x20]);
      const chars = [...new Set(new TextDecoder(encoding).decode(Uint8Array.from(pairs.flat())))];
      const rows = chars.filter((char) => char > "\x7f").map((char) => [`<${char}>`]);
      const refused = new Set();
      const stream = write(rows, layout, {
        onError: (error) => error.code === "encoding" && refused.add(error.line - 1),
      });
      const bytes = [...new Uint8Array(await new Response(stream).arrayBuffer())];
      written.push([encoding, bytes, rows.filter((_, n) => !refused.has(n)).map(([cell]) => `${cell}\n`).join("")]);
    }
    return written;
  });
  for (const [encoding, bytes, text] of results.flat()) {
    assert(new TextDecoder(encoding).decode(Uint8Array.from(bytes)) === text && text.length > 300, encoding);
  }
});

Deno.test("common text reads on both runtimes, and a character that Node lacks is an error", async () => {
  const [deno, node] = await onBoth("mod.ts", ({ defineLayout, parse }) => {
    const samples = {
      "cp949": [0x8c, 0x63, 0xb9, 0xe6, 0x31],
      "gbk": [0xa2, 0xe3, 0xd6, 0xd0, 0x31],
      "shift_jis": [0x1a, 0x95, 0x5c, 0x31],
      "koi8-u": [0xae, 0xa7, 0x31],
      "big5": [0x87, 0x40, 0xa4, 0xa4, 0x31, 0xa4, 0xa4, 0xa4, 0xe5, 0x32],
    };
    const fields = { text: { width: 2 }, n: { width: 1, type: "int" } };
    return Object.entries(samples).flatMap(([encoding, bytes]) => {
      const errors = [];
      const layout = defineLayout({ format: "fixed", framing: "fixed", encoding, fields });
      const rows = parse(Uint8Array.from(bytes), layout, { onError: ({ code }) => errors.push(code) });
      return [...errors, ...rows.map(({ text, n }) => text + n)];
    });
  });
  assertEquals(deno, ["똠방1", "€中1", "\x1a表1", "ўї1", "䏰中1", "中文2"]);
  assertEquals(node.with(4, node[4] === "encoding" ? "䏰中1" : node[4]), deno);
});
