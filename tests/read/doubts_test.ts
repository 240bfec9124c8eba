import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { defineLayout, parse, patch, read, stringify } from "../../mod.ts";
import { assertUnreadable, assertUnwritable, bytesOf, csv, fixed, rowsOf, warningsOf } from "../support/reading.ts";

const placesOf = async (data, spec) => (await warningsOf(data, spec)).map(({ code, line }) => `${code} ${line}`);

/** What reaches `console.warn` while the action runs. */
async function printed(action) {
  const [original, lines] = [console.warn, []];
  console.warn = (line) => lines.push(line);
  try {
    await action();
  } finally {
    console.warn = original;
  }
  return lines;
}

const PARTS = { id: { width: 3 }, name: { width: 6 }, qty: { width: 3 } };

Deno.test("a page break is no part of a fixed-width record", () => {
  const rows = [{ id: "A1", name: "bolt", qty: "12" }, { id: "A3", name: "cog", qty: "31" }];
  assertEquals(rowsOf("A1 bolt  12\n\fA3 cog   31\n\f\n", fixed(PARTS)), rows);
  assertEquals(rowsOf("\fA1 bolt   12\r\n\f\r\n\fA3 cog    31\r\n\f", fixed(PARTS)), rows);
  const second = { id: "\fA", name: "b", qty: "c" };
  assertUnwritable([rows[0], second], fixed(PARTS), { line: 2, says: "page break" });
});

Deno.test("where position 1 may be a printer's control, a form feed stays and is warned of", async () => {
  const fields = { control: { width: 1 }, name: { width: 4 } };
  assertEquals(await placesOf(" bolt\n\fcog \n", { format: "fixed", fields }), ["page-break 2"]);
  const listed = { ...fields, control: { width: 1, values: ["", "\f"] } };
  assertEquals(await placesOf(" bolt\n\fcog \n", { format: "fixed", fields: listed }), []);
  assertUnreadable("A1 bolt   12\n\fA3 cog   31\n", fixed(PARTS, { strict: true }), { line: 2, says: "form feed" });
});

Deno.test("whole lines in quotes are told of", async () => {
  for (const text of ['"sku;qty"\r\n"K1;4"\r\n', '"a,""b"",c";;\n"1,""x"",3";;\n']) {
    const [warning, ...others] = await warningsOf(text, { format: "csv" });
    assertEquals([warning.code, others], ["dialect", []]);
    assertStringIncludes(warning.message, "spreadsheet");
  }
  assertUnreadable('"sku;qty"\n"K1;4"\n', csv({ sku: {}, qty: {} }), { code: "header", says: "wrapped in quotes" });
  assertUnreadable('a,b\n"1,""x"""\n', csv({ a: {}, b: {} }), { line: 2, says: "wrapped in quotes" });
  assertEquals(await placesOf('"Last, First"\n"Doe, Jo"\n', { format: "csv" }), []);
});

Deno.test("UTF-8 under a legacy encoding is warned of once, at its line", async () => {
  const spec = (encoding) => ({ format: "csv", encoding, fields: { a: {} } });
  for (
    const [encoding, word] of [["windows-1252", "café"], ["cp850", "£5"], ["windows-1251", "Мир"], ["gbk", "北京"]]
  ) {
    assertEquals(await placesOf(`a\nx\n${word}\n${word}\n`, spec(encoding)), ["encoding 3"], encoding);
  }
  const columns = { format: "fixed", encoding: "latin1", fields: { a: { width: "rest" } } };
  assertEquals(await placesOf("abc\nZoë\n", columns), ["encoding 2"]);
  const strict = defineLayout({ ...spec("windows-1252"), strict: true });
  assertUnreadable(bytesOf("a\ncafé\n"), strict, { code: "encoding", line: 2, says: "UTF-8" });

  const legacy = (text) => Uint8Array.from(text, (char) => char.charCodeAt(0));
  for (const [encoding, text] of [["windows-1252", "caf\xe9"], ["windows-1252", "CAF\xc9\x92S"], ["gbk", "\xc5\xae"]]) {
    assertEquals(await placesOf(legacy(`a\n${text}\n`), spec(encoding)), [], text);
  }
});

Deno.test("without onWarning the console gets the first of each code, and no text from the file", async () => {
  const text = "secret,b\n1,2\nsecret,b\nsecret,b\n";
  const lines = await printed(() => parse(text));
  assertEquals(lines.length, 1);
  assert(/line 3.*skipRepeatedHeaders/.test(lines[0]) && !lines[0].includes("secret"), lines[0]);
  assertEquals(await printed(() => parse(text)), lines);
  assertStringIncludes((await printed(() => read(["a,b", "1,2"]).toArray()))[0], '"lines"');
  assertEquals(await printed(() => parse(text, undefined, { onWarning() {} })), []);
  assertEquals(await printed(() => parse("a,b\n1,2\n")), []);
});

Deno.test("a doubt about a layout reaches the console once, from a reader or a writer", async () => {
  const spec = (pattern) => ({ format: "csv", header: false, fields: { at: { type: "datetime", pattern } } });
  const [first, second, third] = ["yyyy-mm-dd HH:MM", "dd/mm/yyyy HH:MM", "mm/dd/yyyy HH:MM"].map(spec);
  assertEquals((await printed(() => [parse("", first), parse("", first), stringify([], first)])).length, 1);
  assertEquals((await printed(() => [stringify([], second), parse("", second)])).length, 1);
  const heard = [];
  const onWarning = ({ code }) => heard.push(code);
  const quiet = await printed(() => [stringify([], third, { onWarning }), patch('""', third, {}, { onWarning })]);
  assertEquals([quiet, heard], [[], ["layout", "layout"]]);
});

Deno.test("each read has its own copy of a warning about the layout", () => {
  const layout = csv({ n: { type: "int", default: "x" } });
  const heard = [];
  for (let n = 0; n < 2; n++) {
    parse("n\n", layout, { onWarning: (warning) => (heard.push(warning.message), warning.message = "changed") });
  }
  assertEquals(heard[1], heard[0]);
});

Deno.test("a pattern with the month and the minute swapped is warned of, under strict too", async () => {
  for (
    const [pattern, meant] of [["yyyy-mm-dd HH:MM:ss", "yyyy-MM-dd HH:mm:ss"], ["%d.%M.%Y %H:%m", "%d.%m.%Y %H:%M"]]
  ) {
    const [{ message }] = await warningsOf("", {
      format: "csv",
      strict: true,
      fields: { at: { type: "datetime", pattern } },
    });
    assertStringIncludes(message, `"${meant}"`);
  }
});

Deno.test("a key that compares a field with what it cannot hold is warned of, under strict too", async () => {
  const code = { width: 2 };
  const count = { width: 2, type: "int" };
  const one = (fields, keys) => ({ fields, ...keys });
  const totaled = (where) => ({
    records: {
      a: { match: [{ start: 1, equals: "A" }], fields: { code, count } },
      z: { fields: { n: { ...count, total: { count: "a", where } } } },
    },
  });
  const cases = {
    "fields.n.signFrom.negative": one({
      side: { width: 1 },
      n: { ...count, signFrom: { field: "side", negative: "DR" } },
    }),
    "fields.n.signFrom.positive": one({
      code,
      n: { ...count, signFrom: { field: "code", negative: "D", positive: "C " } },
    }),
    "records.z.fields.n.total.where.code": totaled({ code: 2 }),
    "records.z.fields.n.total.where.count": totaled({ count: 100 }),
    "records.z.fields.n.total.where.code.not": totaled({ code: { not: "ABC" } }),
    "fields.n.when.code": one({ code, n: { ...count, when: { code: 2 } } }),
    "fields.n.counts": one({ code, n: { ...count, repeat: 2, repeatFrom: "code", counts: { ALL: 2 } } }),
    "rules[0].when.code": one({ code, count }, { rules: [{ when: { code: 2 }, field: "count", max: 1 }] }),
    "rules[0].when.count": one({ count }, { rules: [{ when: { count: 1.5 }, field: "count", max: 1 }] }),
    "rules[0].not": one({ code }, { rules: [{ field: "code", not: 7 }] }),
    "fields.ok": one({ ok: { width: 1, type: "boolean", true: ["YES"], false: ["N"] } }),
  };
  for (const [path, spec] of Object.entries(cases)) {
    const warnings = await warningsOf("", { format: "fixed", strict: true, ...spec });
    assertEquals(warnings.map(({ message }) => message.split('"')[1]), [path]);
  }
  assertEquals(await warningsOf("", { format: "fixed", ...totaled({ code: ["02", 12], count: "07" }) }), []);
});

Deno.test("advice for stray quotes, footers and other libraries' tokens names what helps", () => {
  const pair = csv({ a: {}, b: {} });
  for (const line of ['1,"Jaws" (1975)', '1,"Transfer for "lunch, tea"; ref 77"']) {
    const { message } = assertThrows(() => parse(`a,b\n${line}\n`, pair));
    assert(/outer quotes.*doubled/.test(message) && !/"(delimiter|quote|escape)"/.test(message), message);
  }
  assertUnreadable('a,b\n1,"say \\"hi\\" now"\n', pair, { says: '"escape"' });
  assertEquals(rowsOf('a,b\n1,"""Jaws"" (1975)"\n', pair), [{ a: "1", b: '"Jaws" (1975)' }]);

  const { message } = assertThrows(() => parse("a,b\n1,2\n***END OF FILE***\n", pair));
  assert(message.includes('"skipTrailingLines"') && !message.includes('"delimiter"'), message);
  assertUnreadable("a,b\n1,2\n3;4\n", pair, { says: '"delimiter"' });
  assertUnreadable("12\n34\n-- End of report --\n", fixed({ n: { width: 2, type: "int" } }), {
    says: "skipTrailingLines",
  });

  for (const [pattern, token] of [["hh:mm aa", '"a"'], ["hh:mm tt", '"a"'], ["HH:mm:ss.fff", '"SSS"']]) {
    assertThrows(() => csv({ at: { type: "time", pattern } }), TypeError, token);
  }
});

Deno.test("a wrong argument is told what would be right", () => {
  assertThrows(() => parse("", { delimiter: ";" }), TypeError, 'format: "csv"');
  assertThrows(() => parse("", { skipLines: 1 }), TypeError, 'format: "csv"');
  assertThrows(() => parse("", { onError() {} }), TypeError, "options come after");
  const request = new Request("http://localhost/", { method: "POST", body: "a" });
  assertThrows(() => read(request), TypeError, "request.body");
  assertThrows(() => read(request), TypeError, "formData()");
});

Deno.test("a regular expression that runs out of room is a limit error on its line", () => {
  const [regex, long] = ["(x|y)*", "x".repeat(8_000_000)];
  const expected = { code: "limit", line: 3 };
  assertUnreadable(`a\nx\n${long}\n`, csv({ a: { regex } }), { ...expected, field: "a" });
  assertUnreadable(`a\nx\n${long}\n`, csv({ a: {} }, { skipPattern: `^${regex}z` }), expected);
  assertUnreadable(`a\nx\n${long}\n`, defineLayout({ format: "csv", skipPattern: `^${regex}z` }), expected);
  const days = csv({ a: { type: "date" } }, { skipPattern: `^${regex}z` });
  assertUnreadable(`a\n01/02/2024\n${long}\n13/02/2024\n`, days, expected);
  const records = { x: { match: [{ column: 1, regex: `^${regex}$` }], fields: { a: {} } } };
  assertUnreadable(`x\nx\n${long}\n`, defineLayout({ format: "csv", records }), expected);
  assertUnwritable([{ a: long }], csv({ a: { regex } }), { code: "limit" });
});

Deno.test("in a total's condition it leaves the total unchecked, and says why", () => {
  const total = { count: "item", where: { a: { regex: "(x|y)*" } } };
  const end = { match: [{ column: 1, equals: "T" }], fields: { n: { column: 2, type: "int", total } } };
  const layout = defineLayout({ format: "csv", delimiter: ",", records: { item: { fields: { a: {} } }, end } });
  // Later records are added by generated code.
  for (const before of [1, 5000]) {
    const text = `${"x\n".repeat(before)}${"x".repeat(8_000_000)}\nT,${before + 1}\n`;
    assertUnreadable(text, layout, { line: before + 2, says: "too many for the regular expression" });
  }
});
