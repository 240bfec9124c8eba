import { assertEquals, assertThrows } from "@std/assert";
import { defineLayout, LayoutError, parse, read, stringify } from "../../mod.ts";
import { assertUnreadable, assertUnwritable, bytesOf, csv, cut, fixed, rowsOf } from "../support/reading.ts";

Deno.test("keepBytes gives back every spelling, and keeps nothing of the usual one", () => {
  const cases = [
    [{ type: "int" }, "      42", "00000042", "     +42", "42      ", "      -0"],
    [{ type: "int", pad: "*" }, "******42", "      42"],
    [{ type: "float" }, "     1.5", "    1.50", "   15e-1"],
    [{ type: "decimal", decimals: 2, pad: "0" }, "00001.50", "000001.5", "    1.50"],
    [{ type: "decimal", groupMark: "," }, "   1,234", "    1234"],
    [{ type: "decimal", picture: "-ZZZ9.99", decimals: 2 }, "    1.50", "+   1.50"],
    [{ type: "boolean" }, "true    ", "YES     ", "    true"],
    [{ type: "date", pattern: "d MMM yy" }, "1 Jan 24", "1 JAN 24"],
    [{ type: "time" }, "14:30:00", "14:30   "],
  ];
  for (const [field, ...texts] of cases) {
    const layout = fixed({ v: { width: 8, ...field }, end: { width: 1 } }, { keepBytes: true });
    const text = texts.map((one) => `${one}|\n`).join("");
    const rows = rowsOf(text, layout);
    assertEquals(rows.map((row) => "$kept" in row), texts.map((_, n) => n > 0), text);
    assertEquals(stringify(rows, layout), text);
  }
});

Deno.test("so it does for a value in parts, unless that has been changed", () => {
  const parts = [{ start: 1, width: 3 }, { start: 5, width: 2 }];
  const cases = [
    [{ type: "int", optional: true }, 7, "   |42", "000|42", " +1|42"],
    [{ type: "decimal", join: "." }, "7.25", " 12|50", "012|50"],
    [{ type: "time", pattern: "H:m", join: ":" }, "07:25:00", "9  |5 ", "  9| 5", "09 |05"],
    [{ join: " " }, "x y", "ab |cd", " ab|cd", "ab | c"],
    [{}, "xy", "abc|d ", "ab |cd"],
  ];
  for (const [field, other, ...texts] of cases) {
    const layout = fixed({ v: { parts, ...field }, bar: { start: 4, width: 1 } }, { keepBytes: true });
    const text = texts.map((one) => `${one}\n`).join("");
    const rows = rowsOf(text, layout);
    assertEquals(rows.map((row) => "$kept" in row), texts.map((_, n) => n > 0), text);
    assertEquals(stringify(rows, layout), text);
    assertEquals(stringify([{ ...rows[1], v: other }], layout), stringify([{ v: other, bar: "|" }], layout));
  }
});

Deno.test("trimLines leaves a line with a tab whole, so that it reads back", () => {
  const layout = fixed({ a: { width: 4 }, b: { width: 4 } }, { trimLines: true });
  const rows = [{ a: "x", b: "" }, { a: "x\ty", b: "" }, { a: "x", b: "y\tz" }];
  assertEquals(rowsOf(stringify(rows, layout), layout), rows);
});

Deno.test('"round-trip" takes the formula guard off again', () => {
  const texts = ["+49 30 1234", "=1+1", "'=1+1", "''@a", "'plain", "-12.5", "'-12.5", "\tx", '=A1&"b"'];
  const rows = texts.map((a) => ({ a }));
  for (const fields of [{ a: {} }, undefined]) {
    const layout = defineLayout({ format: "csv", fields, escapeFormulas: "round-trip" });
    const text = stringify(rows, layout);
    assertEquals(text.split("\n").slice(1, 4), ["'+49 30 1234", "'=1+1", "''=1+1"]);
    assertEquals(rowsOf(text, layout), rows);
  }
});

Deno.test("a line that PostgreSQL takes for the end of the data gets quotes", () => {
  const rows = new Array(150).fill({ a: "\\." });
  for (const layout of [undefined, csv({ a: {} })]) {
    assertEquals(stringify(rows, layout), `a\n${'"\\."\n'.repeat(150)}`);
  }
});

Deno.test("each line may end in a delimiter", () => {
  const fields = { kind: { column: 2 }, count: { column: 3, type: "int", optional: true } };
  const layout = csv(fields, { header: false, delimiter: "|", trailingDelimiter: true, strict: true });
  const rows = [{ kind: "9999", count: 120 }, { kind: "0001", count: null }];
  assertEquals(stringify(rows, layout), "|9999|120|\n|0001||\n");
  assertEquals(rowsOf("|9999|120|\n|0001||\n", layout), rows);
  const untyped = defineLayout({ format: "csv", trailingDelimiter: true });
  assertEquals(stringify([{ a: 1, b: 2 }], untyped), "a,b,\n1,2,\n");
});

Deno.test('quoteAll: "text" quotes every text and nothing else', () => {
  const fields = {
    sum: { type: "decimal", decimalMark: "," },
    side: {},
    note: { optional: true },
    day: { type: "date" },
  };
  const layout = csv(fields, { header: false, delimiter: ";", quoteAll: "text" });
  const rows = [{ sum: "12.50", side: "S", note: "7", day: "2024-01-31" }, {
    sum: "1",
    side: "",
    note: null,
    day: "2024-01-31",
  }];
  assertEquals(stringify(rows, layout), '12,50;"S";"7";2024-01-31\n1;"";;2024-01-31\n');
  assertEquals(rowsOf(stringify(rows, layout), layout), rows);
  assertEquals(stringify([["1", 1]], { format: "csv", header: false, quoteAll: "text" }), '"1",1\n');
});

Deno.test('unit: "narrow" writes as many bytes as positions', () => {
  const spec = { format: "fixed", unit: "narrow", fields: { a: { width: 5 } } };
  assertUnwritable([{ a: "A" }, { a: "CAFÉ" }], spec, { code: "encoding", line: 2, field: "a" });
  assertEquals(stringify([{ a: "CAFÉ" }], { ...spec, encoding: "windows-1252" }), "CAFÉ \n");
  assertEquals(rowsOf("CAFÉ \n", spec), [{ a: "CAFÉ" }]);
});

Deno.test('as: "local" keeps a time as the clock showed it', () => {
  const layout = csv({ at: { type: "datetime", as: "local", min: "2024-03-31T02:30:00" } }, {
    defaults: { timeZone: "Europe/Paris" },
  });
  const rows = [{ at: "2024-03-31T02:30:00" }, { at: "2024-10-27T02:30:00.123456" }];
  assertEquals(rowsOf("at\n2024-03-31 02:30:00\n27.10.2024 02:30:00.123456\n", layout), rows);
  assertEquals(stringify(rows, layout), "at\n2024-03-31T02:30:00\n2024-10-27T02:30:00.123456\n");
  assertUnreadable("at\n2024-04-01T02:30:00Z\n", layout, { says: "zone" });
  assertUnwritable([{ at: new Date() }], layout, { says: "local time" });
  const packed = fixed({ at: { width: 14, type: "datetime", as: "local", pattern: "yyyyMMddHHmmss" } });
  assertEquals(rowsOf(stringify([rows[0], rows[0]], packed), packed), [rows[0], rows[0]]);
  assertThrows(() => csv({ at: { type: "datetime", as: "local", timeZone: "+01:00" } }), LayoutError, "local");
});

Deno.test("other words beside Sept and GMT+2 call for a pattern, not a language or a zone", () => {
  for (const [type, text] of [["date", "3rd Sept 2024"], ["datetime", "Jul 01 2024 12:00:00 GMT+0200 (Summer Time)"]]) {
    assertUnreadable(`d\n${text}\n`, csv({ d: { type } }), { says: 'the "pattern" must say how it is written' });
  }
});

Deno.test("Sept and GMT+2 are read", () => {
  const days = rowsOf("d\n3 Sept 2024\nSept. 4 2024\nThurs 5 Sep 2024\n", csv({ d: { type: "date" } }));
  assertEquals(days.map(({ d }) => d), ["2024-09-03", "2024-09-04", "2024-09-05"]);
  const text = "t\n2024-07-01 12:00:00 GMT+2\n2024-07-01 15:30:00 UTC+5:30\n2024-07-01 03:00:00 GMT-0700\n";
  for (const keys of [{}, { pattern: "%F %T %Z" }]) {
    const times = rowsOf(text, csv({ t: { type: "datetime", as: "string", ...keys } }));
    assertEquals(times.map(({ t }) => t), new Array(3).fill("2024-07-01T10:00:00Z"));
  }
});

const ITEMS = {
  item: { match: [{ column: 1, equals: "I" }], fields: { code: { column: 2, optional: true }, n: { type: "int" } } },
};

Deno.test("a total's where takes the tests that when has", () => {
  const total = (where) => ({ type: "int", total: { sum: "item.n", where } });
  const fields = {
    others: { column: 2, ...total({ code: { not: ["A", null] } }) },
    coded: total({ code: { required: true } }),
    b: total({ code: { regex: /B./ } }),
    c: total({ code: { regex: /C./ }, n: { min: 5, max: 9 } }),
  };
  const layout = defineLayout({
    format: "csv",
    records: { ...ITEMS, end: { match: [{ column: 1, equals: "E" }], fields } },
  });
  const items = [["A", 1], ["B1", 2], ["C1", 4], ["C2", 8], [null, 16]];
  const rows = [...items.map(([code, n]) => ({ type: "item", record: { code, n } })), { type: "end", record: {} }];
  assertEquals(rowsOf(stringify(rows, layout), layout).at(-1).record, { others: 14, coded: 15, b: 2, c: 8 });
});

Deno.test("nothing is read after an order that ends in three dots", async () => {
  const end = { match: [{ column: 1, equals: "E" }], fields: { n: { column: 2, type: "int", total: { count: "*" } } } };
  const spec = { format: "csv", order: "item+ end ...", records: { ...ITEMS, end } };
  const signed = new Uint8Array([...bytesOf('I,A,1\nE,2\nSBRC"'), 0xff, 0, 10, 0x80]);
  for (const size of [1, 100]) {
    assertEquals((await read(cut(signed, [size]), spec).toArray()).map(({ type }) => type), ["item", "end"]);
  }
  assertUnreadable("I,A,1\n", spec, { code: "order" });
  assertThrows(() => parse("", { ...spec, order: "item end* ..." }), LayoutError, "last record");

  const type = (equals) => ({ match: [{ start: 1, equals }], fields: { n: { start: 2, width: 1 } } });
  for (const [framing, text] of [["lines", "A1\nZ2\nA3\nrest"], ["fixed", "A1Z2A3rest!"]]) {
    const layout = { format: "fixed", framing, order: "a* z ...", records: { a: type("A"), z: type("Z") } };
    assertEquals(rowsOf(text, layout).length, 2);
  }
});
