import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { strToU8, zipSync } from "fflate";
import { z } from "zod";
import { RecordError } from "../../mod.ts";
import { readXlsx } from "../../src/xlsx/mod.ts";
import { workbookKind } from "../../src/xlsx/signature.ts";
import { openWorkbook } from "../../src/xlsx/workbook.ts";
import { error, number, readAll, sheet, workbook } from "./support.ts";

const csv = (fields, keys = {}) => ({ format: "csv", fields, ...keys });

/** What each cell of one column gives: its value, or its error's reason. */
async function valuesOf(cells, field, settings) {
  const bytes = workbook(
    sheet(["a"], ...cells.map((cell) => [cell])),
    settings,
  );
  const { rows, lines, errors } = await readAll(bytes, csv({ a: field }));
  const results = [];
  rows.forEach(({ a }, n) => results[lines[n] - 2] = a);
  for (const { line, reason } of errors) results[line - 2] = { reason };
  return results;
}

async function refusal(source, options) {
  return await assertRejects(
    () => readAll(source, undefined, options),
    RecordError,
  );
}

Deno.test("without a layout, a sheet gives text by its header", async () => {
  const cells = [
    " Zoë, &quot;Z&quot; ",
    number("1.5"),
    number(45382, 1),
    '<c t="b"><v>1</v></c>',
  ];
  const reader = readXlsx(
    new Blob([
      workbook(sheet(["a", "b", "c", "d"], cells, ["x"]), { formats: [14] }),
    ]),
  );
  assertEquals(await reader.toArray(), [
    { a: 'Zoë, "Z"', b: "1.5", c: "2024-03-31", d: "TRUE" },
    { a: "x", b: "", c: "", d: "" },
  ]);
  assertEquals(reader.headers, ["a", "b", "c", "d"]);
});

Deno.test("a row's number is its line, after empty rows and cells with line breaks", async () => {
  const rows = [
    ["Title\nof two lines"],
    null,
    ["Note", "N"],
    ["a\nb&#13;c_x001E_d", "1"],
    null,
    ["<c/>"],
    [
      "e\n",
      "x",
    ],
  ];
  const layout = csv({
    note: { header: "Note" },
    n: { header: "N", type: "int" },
  }, { skipLines: 2, strict: true });
  const { errors, ...read } = await readAll(
    workbook(sheet(...rows, ["f", number(2)], [], ["<c/>"])),
    layout,
  );
  assertEquals(read, {
    rows: [{ note: "a\nb\rc\x1ed", n: 1 }, { note: "f", n: 2 }],
    lines: [4, 8],
  });
  const [{ line, column, cell, header, field, found }] = errors;
  assertEquals([errors.length, line, column, cell, header, field, found], [
    1,
    7,
    2,
    2,
    "N",
    "n",
    "x",
  ]);
});

Deno.test("empty rows between others are rows where the layout keeps blank lines", async () => {
  const bytes = workbook(sheet(["a", "b"], null, ["x"], ["<c/>"]));
  const { rows } = await readAll(bytes, {
    format: "csv",
    skipBlankLines: false,
  });
  assertEquals(rows, [{ a: "", b: "" }, { a: "x", b: "" }]);
});

Deno.test("a real number is itself however the layout spells numbers, and text follows the layout", async () => {
  const cells = [number("1.234"), number(1234), "1.234", "1,5"];
  assertEquals(
    await valuesOf(cells, { type: "float", decimalMark: ",", groupMark: "." }),
    [1.234, 1234, 1234, 1.5],
  );
  assertEquals(
    await valuesOf([number("1.234"), "1.234,5", number("2.5")], {
      type: "float",
    }),
    [1.234, 1234.5, 2.5],
  );
  assertEquals(
    await valuesOf([number(150), "150"], {
      type: "decimal",
      impliedDecimals: 2,
    }),
    ["150.00", "1.50"],
  );
  assertEquals(
    await valuesOf([number("0.12"), "12%"], {
      type: "float",
      suffix: "%",
      powerOfTen: -2,
    }),
    [0.12, 0.12],
  );
  const words = {
    type: "int",
    positive: ["CR"],
    negative: ["DR"],
    nulls: ["-9"],
  };
  assertEquals(
    await valuesOf([number(-5), "5 DR", number(-9), number("1.5")], words),
    [-5, -5, null, {
      reason: "precision",
    }],
  );
});

Deno.test("a number has 15 significant digits, whatever its format shows", async () => {
  const stored = [
    "0.30000000000000004",
    "1.2345678901234501E+18",
    "1E-7",
    "123456789012345",
    "9007199254740993",
    "-0",
  ];
  assertEquals(
    await valuesOf(stored.map((value) => number(value, 1)), {}, {
      formats: ["0.0"],
    }),
    [
      ...[
        "0.3",
        "1234567890123450000",
        "0.0000001",
        "123456789012345",
        "9007199254740993",
        "0",
      ],
    ],
  );
  assertEquals(
    await valuesOf([number("1.1000000000000001")], {
      type: "decimal",
      decimals: 2,
    }),
    ["1.10"],
  );
});

Deno.test("a zip code keeps the zeros of its format in a text field", async () => {
  const [cells, formats] = [[
    number(501, 1),
    number(123456, 1),
    number(7, 2),
    number(7, 3),
  ], [
    "00000",
    "000;@",
    "0.00",
  ]];
  assertEquals(await valuesOf(cells, {}, { formats }), [
    "00501",
    "123456",
    "007",
    "7",
  ]);
  assertEquals(await valuesOf(cells, { type: "int" }, { formats }), [
    501,
    123456,
    7,
    7,
  ]);
});

Deno.test("a real date is itself under any pattern, in both date systems", async () => {
  const formats = [14, "[$-409]d\\-mmm\\-yy;@"];
  const cells = [
    number(45385, 1),
    number(1, 2),
    "04/03/2024",
    '<c t="d"><v>2024-04-03T00:00:00Z</v></c>',
  ];
  const field = { type: "date", pattern: "MM/dd/yyyy" };
  assertEquals(await valuesOf(cells, field, { formats }), [
    "2024-04-03",
    "1900-01-01",
    "2024-04-03",
    "2024-04-03",
  ]);
  assertEquals(
    (await valuesOf(cells, field, { formats, date1904: true })).slice(0, 2),
    ["2028-04-04", "1904-01-02"],
  );
  const swapped = { type: "date", pattern: "yyyy-dd-MM" };
  assertEquals(
    await valuesOf([number(45385, 1), "2024-04-03"], swapped, { formats }),
    ["2024-04-03", "2024-03-04"],
  );
  const noDays = [
    number(60, 1),
    number(-1, 1),
    number("45385.5", 1),
    number(45385),
  ];
  assertEquals(
    await valuesOf(noDays, { type: "date" }, { formats }),
    noDays.map(() => ({ reason: "type" })),
  );
  assertEquals(
    await valuesOf([number(20240403)], { type: "date", pattern: "yyyyMMdd" }),
    ["2024-04-03"],
  );
});

Deno.test("formats tell days, times and lengths of time from numbers", async () => {
  const formats = [
    22,
    "h:mm AM/PM",
    "[h]:mm",
    '0.0 "days"',
    "[Red]0\\h",
    "mmm",
    "General",
    31,
  ];
  const stored = [
    "45385.604166666664",
    "0.5000058",
    "1.5",
    2,
    3,
    45385,
    4,
    45385,
  ];
  assertEquals(
    await valuesOf(stored.map((value, n) => number(value, n + 1)), {}, {
      formats,
    }),
    [
      ...[
        "2024-04-03T14:30:00",
        "12:00:00.501",
        "36:00:00",
        "2",
        "3",
        "2024-04-03",
        "4",
        "2024-04-03",
      ],
    ],
  );
  const zoned = {
    type: "datetime",
    timeZone: "Europe/Paris",
    pattern: "dd.MM.yy HH:mm",
  };
  assertEquals(await valuesOf([number(stored[0], 1)], zoned, { formats }), [
    new Date("2024-04-03T12:30Z"),
  ]);
});

Deno.test("a real boolean is itself under any words", async () => {
  const field = { type: "boolean", true: ["ja"], false: ["nein"] };
  assertEquals(await valuesOf(['<c t="b"><v>0</v></c>', "ja", "TRUE"], field), [
    false,
    true,
    { reason: "type" },
  ]);
});

Deno.test("a formula gives its stored result; an error or no result is an error at its cell", async () => {
  const results = [
    "<c><f>1+1</f><v>2</v></c>",
    '<c t="str"><f>""</f><v></v></c>',
    "#N/A",
  ];
  const bytes = workbook(
    sheet(["a", "b", "c"], results, [
      error("#N/A"),
      "x",
      "<c><f>1+1</f><v/></c>",
    ]),
  );
  for (
    const layout of [undefined, csv({ a: {}, b: {}, c: {} }, { comment: "#" })]
  ) {
    const { rows, errors } = await readAll(bytes, layout);
    assertEquals(rows, [{ a: "2", b: "", c: "#N/A" }]);
    assertEquals(
      errors[0].issues.map((
        { line, cell, header, found },
      ) => [line, cell, header, found]),
      [
        [3, 1, "a", "#N/A"],
        [3, 3, "c", "="],
      ],
    );
    assertStringIncludes(
      errors[0].issues[1].message,
      "found a formula with no result",
    );
  }
  const { errors: [inArray] } = await readAll(bytes, {
    format: "csv",
    header: false,
  });
  assertEquals([inArray.line, inArray.cell, inArray.found], [3, 1, "#N/A"]);
  assertEquals((await readAll(bytes, csv({ a: { nulls: ["#N/A"] } }))).rows, [{
    a: "2",
  }, { a: null }]);
});

Deno.test("text is joined from its runs, with its escapes and without its readings", async () => {
  const strings = [
    "<r><t>a</t></r><r><t> b</t></r><rPh><t>no</t></rPh>",
    "<t>&#x1F600;&amp;lt;_x005F_x0041_</t>",
  ];
  const cells = [0, 1].map((n) => `<c t="s"><v>${n}</v></c>`);
  cells.push(
    '<x:c t="inlineStr"><x:v>c</x:v><x:is><x:t><![CDATA[c]]></x:t></x:is></x:c>',
  );
  assertEquals(await valuesOf(cells, {}, { strings }), [
    "a b",
    "😀&lt;_x0041_",
    "c",
  ]);
});

Deno.test("record types, totals, rules and a schema apply to a sheet", async () => {
  const records = {
    item: {
      match: [{ field: "kind", equals: "I" }],
      fields: { kind: {}, n: { type: "int", max: 5 } },
    },
    end: {
      match: [{ field: "kind", equals: "T" }],
      fields: { kind: {}, sum: { type: "int", total: { sum: "item.n" } } },
    },
  };
  const tagged = {
    format: "csv",
    delimiter: ";",
    encoding: "windows-1252",
    records,
    order: "item* end",
  };
  const read = (...rows) =>
    readAll(
      workbook(sheet(...rows.map(([kind, n]) => [kind, number(n)]))),
      tagged,
    );
  assertEquals((await read(["I", 2], ["I", 3], ["T", 5])).rows.length, 3);
  assertEquals(
    (await read(["I", 2], ["T", 3])).errors.map((
      { line, reason },
    ) => [line, reason]),
    [[2, "total"]],
  );
  assertEquals((await read(["I", 6], ["T", 6])).errors[0].reason, "max");
  const schema = z.object({ b: z.email() });
  const { errors: [bad] } = await readAll(
    workbook(sheet(["a", "b"], ["x\ny", "no"])),
    undefined,
    { schema },
  );
  assertEquals([bad.line, bad.cell, bad.header, bad.reason], [
    2,
    2,
    "b",
    "schema",
  ]);
});

Deno.test("a long sheet keeps its row numbers, and a late cell beyond the header is an error", async () => {
  const rows = Array.from(
    { length: 9000 },
    (_, n) => [`é\n${n * 7919}`, number(n + 2), ...n === 8000 ? ["x"] : []],
  );
  const read = await readAll(
    workbook(sheet(["a", "n"], ...rows)),
    csv({ a: {}, n: { type: "int" } }),
  );
  assertEquals([read.rows.length, read.lines], [
    8999,
    read.rows.map(({ n }) => n),
  ]);
  assertEquals(
    read.errors.map(({ line, column, reason }) => [line, column, reason]),
    [[8002, 3, "too-long"]],
  );
  assertEquals(read.errors[0].message, "Cannot parse record at line 8002, column 3: expected 2 cells, found 3");
});

Deno.test("the first sheet that is shown is read, unless another is named", async () => {
  const bytes = workbook(
    {
      Lists: sheet(["a"], ["0"]),
      One: sheet(["a"], ["1"]),
      "R&amp;D": sheet(["a"], null, ["2"]),
    },
    {
      hidden: "Lists",
    },
  );
  const first = async (options) => (await readAll(bytes, undefined, options)).rows[0].a;
  assertEquals([
    await first(),
    await first({ sheet: "R&D" }),
    await first({ sheet: "Lists" }),
  ], ["1", "2", "0"]);
  assertStringIncludes(
    (await refusal(bytes, { sheet: "Two" })).message,
    '"Two", found "Lists", "One" and "R&D"',
  );
  const book = await openWorkbook(bytes);
  assertEquals(book.sheetNames, ["Lists", "One", "R&D"]);
  assertEquals(await book.head(5, "R&D"), [{ line: 1, cells: ["a"] }, {
    line: 3,
    cells: ["2"],
  }]);
});

Deno.test("a file that is no workbook, or a damaged one, is told for what it is", async () => {
  const old = Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1);
  const [good, zip] = [
    workbook(sheet(["a"], ["b"])),
    zipSync({ "a.csv": strToU8("a\n") }),
  ];
  assertEquals([good, old, zip, strToU8("PK,a\n")].map(workbookKind), [
    "xlsx",
    "xls",
    undefined,
    undefined,
  ]);
  const cases = [
    [old, "an old .xls workbook"],
    [strToU8("a,b\n"), "another kind of file"],
    [zip, "another kind of zip"],
    [good.subarray(0, -30), "cut short"],
    [workbook("<worksheet><sheetData><row>"), "not valid XML"],
    [workbook('<w><row r="2"/><row r="1"/></w>'), "out of order"],
    [workbook(sheet(['<c t="s"><v>3</v></c>'])), 'has "3" in a cell'],
  ];
  for (const [bytes, words] of cases) {
    assertStringIncludes((await refusal(bytes)).message, words);
  }
  for (let at = 0; at < good.length; at++) {
    const result = await readAll(good.with(at, good[at] ^ 0x10)).catch((
      error,
    ) => error);
    if (!(result instanceof RecordError)) {
      assertEquals(result.rows, [{ a: "b" }], `byte ${at}`);
    }
  }
});

Deno.test("a workbook is refused past each limit", async () => {
  const bytes = workbook(
    sheet(["a", "b"], ["c".repeat(5000), "d"], ["e", "f"]),
  );
  assertEquals(
    (await readAll(bytes, undefined, {
      limits: { rows: 3, cells: 6, bytes: 7000 },
    })).rows.length,
    2,
  );
  for (
    const limits of [{ rows: 2 }, { cells: 5 }, { bytes: 5000 }, { bytes: 100 }]
  ) {
    assertStringIncludes(
      (await refusal(bytes, { limits })).message,
      `at most ${Object.entries(limits)[0].reverse().join(" ")}`,
    );
  }
  const farCorner = workbook(
    '<w><row r="1048576"><c r="XFD1048576"><v>1</v></c></row></w>',
  );
  const oneLongText = workbook(
    sheet(...Array(100).fill(['<c t="s"><v>0</v></c>'])),
    {
      strings: [`<t>${"x".repeat(999)}</t>`],
    },
  );
  assertEquals((await refusal(farCorner)).reason, "limit");
  assertEquals(
    (await refusal(oneLongText, { limits: { bytes: 20_000 } })).reason,
    "limit",
  );
  assertEquals(
    (await refusal(workbook(sheet(["x".repeat(2 ** 21)])))).reason,
    "limit",
  );
});

Deno.test("bytes are counted as they are unpacked, whatever the zip claims", async () => {
  const bytes = workbook(sheet(["a"], ["b".repeat(100_000)]));
  const entry = new TextDecoder("latin1").decode(bytes).lastIndexOf(
    "PK\x01\x02",
  );
  new DataView(bytes.buffer).setUint32(entry + 24, 100, true);
  assertStringIncludes(
    (await refusal(bytes, { limits: { bytes: 5000 } })).message,
    "larger than its zip says",
  );
});

Deno.test("a signal stops the reading and cancels the source", async () => {
  let isCancelled = false;
  const controller = new AbortController();
  const source = new ReadableStream({
    pull: () => controller.abort(),
    cancel: () => void (isCancelled = true),
  }, {
    highWaterMark: 0,
  });
  await assertRejects(
    () => readXlsx(source, undefined, { signal: controller.signal }).toArray(),
    DOMException,
  );
  await new Promise((go) => setTimeout(go));
  assert(isCancelled);
});

Deno.test("a wrong argument is refused at once", () => {
  const bytes = workbook(sheet(["a"]));
  assertThrows(() => readXlsx("book.xlsx"), TypeError, "open the file");
  assertThrows(
    () => readXlsx(bytes, { format: "fixed", fields: { a: { width: 1 } } }),
    TypeError,
    '"format": "csv"',
  );
  assertThrows(
    () => readXlsx(bytes, undefined, { sheet: 2 }),
    TypeError,
    "name",
  );
  assertThrows(
    () => readXlsx(bytes, undefined, { firstLine: 2 }),
    TypeError,
    "firstLine",
  );
  assertThrows(
    () => readXlsx(bytes, undefined, { limits: { rows: 0 } }),
    RangeError,
    "limits.rows",
  );
});
