import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { byteRange, defineLayout, LayoutError, parse, read, RecordError } from "../../mod.ts";
import { bytesOf, csv, fixed, outcome, rowsOf, warningsOf } from "../support/reading.ts";
import { sharedPath, sharedTest } from "../support/shared.ts";

const PAYMENT = {
  format: "fixed",
  fields: {
    id: { width: 5, type: "int" },
    name: { width: 10 },
    amount: { width: 10, type: "decimal", impliedDecimals: 2 },
    reference: { width: 6 },
  },
};
const WHOLE = "00002Acme      0000012345123456\n";
const TREES = { format: "fixed", fields: { id: { width: 2 }, name: { width: 5 }, code: { width: 2 } } };
const CSV = { format: "csv" };
const oneField = (field) => ({ ...CSV, fields: { n: field } });
const PAIRS = {
  format: "fixed",
  order: "(a b)*",
  records: { a: { fields: { name: { width: 4 } } }, b: { fields: { city: { width: 4 } } } },
};

/** The input, its layout, the warning's code and line, a key that it names, and the rows once that is set. */
const GUESSES = {
  "a rare short line": [
    `${WHOLE.repeat(10)}00001Acme     0000012345123456\n${WHOLE.repeat(10)}`,
    PAYMENT,
    "short-line",
    11,
    { lengthCheck: "exact" },
  ],
  "a short line that ends in a blank": ["01Oak  AB\n02Elm C \n", TREES, "short-line", 2, { lengthCheck: "exact" }],
  "a bare LF in a field": ["01Oak  AB\r\n02E\nm  CD\r\n03Ash  EF\r\n", TREES, "line-end", 2, { eol: "\r\n" }, [
    ["01", "Oak", "AB"],
    ["02", "E\nm", "CD"],
    ["03", "Ash", "EF"],
  ]],
  "a bare CR in a field": ["02E\rm  CD\n03Ash  EF\n", TREES, "line-end", 1, { eol: "\n" }, [["02", "E\rm", "CD"], [
    "03",
    "Ash",
    "EF",
  ]]],
  "a bare LF in the only column": ["note\r\nflat\r\nup\ndown\r\nflat again\r\n", CSV, "line-end", 3, { eol: "\r\n" }, [
    ["flat"],
    ["up\ndown"],
    ["flat again"],
  ]],
  "a repeated header": ["sku,qty\nA1,4\nsku,qty\nB2,7000000000\n", CSV, "repeated-header", 3, {
    skipRepeatedHeaders: true,
  }, [["A1", "4"], ["B2", "7000000000"]]],
  "one in quotes and capitals, after a mark": [
    'sku,qty\nA1,4\n\ufeff"SKU","QTY"\nB2,7000000000\n',
    CSV,
    "repeated-header",
    3,
    { skipRepeatedHeaders: true },
    [["A1", "4"], ["B2", "7000000000"]],
  ],
  "a header where the layout gives the names": [
    "sku,qty\nA1,4\n",
    { ...CSV, header: ["sku", "qty"] },
    "repeated-header",
    1,
    { skipRepeatedHeaders: true },
    [["A1", "4"]],
  ],
  "a page's heading": [
    "IDNAME CO\n01Oak  AB\nIDNAME CO\n02Elm  CD\n",
    { ...TREES, skipLines: 1 },
    "repeated-header",
    3,
    { skipRepeatedHeaders: true },
    [["01", "Oak", "AB"], ["02", "Elm", "CD"]],
  ],
  "rows inside quotes": ['id\ttext\n1\t"Stop\n2\tPlain\n3\tA 12"\n4\tLast\n', CSV, "quoted-rows", 2, { quote: "" }, [
    ["1", '"Stop'],
    ["2", "Plain"],
    ["3", 'A 12"'],
    ["4", "Last"],
  ]],
  "a blank line in one optional column": [
    "n\n12\n\n14\n\n",
    oneField({ type: "int", optional: true }),
    "blank-line",
    3,
    { skipBlankLines: false },
    [[12], [null], [14], [null]],
  ],
  "a blank line that would read as a number": [
    "12\n  \n34\n",
    { format: "fixed", fields: { a: { width: 2, type: "int", blank: 0 } } },
    "blank-line",
    2,
    { skipBlankLines: false },
    [[12], [0], [34]],
  ],
  "a row of nulls": [
    "a,b\n1,2\n,\n3,4\n",
    { ...CSV, defaults: { optional: true }, fields: { a: {}, b: {} } },
    "blank-line",
    3,
    { skipBlankLines: false },
    [["1", "2"], [null, null], ["3", "4"]],
  ],
  "a blank line that moves the order on": ["Ann \n    \nBob \nBern\n", PAIRS, "blank-line", 2, {
    skipBlankLines: false,
  }, [["a", { name: "Ann" }], ["b", { city: "" }], ["a", { name: "Bob" }], ["b", { city: "Bern" }]]],
  "a backslash and an n": ["n\nup\\ndown\nC:\\\\new\n", { ...CSV, escape: "\\" }, "escape", 2, {
    escapeSequences: true,
  }, [["up\ndown"], ["C:\\new"]]],
  "a point in a whole number": ["n\n2.000\n14.000\n", oneField({ type: "int" }), "decimal-mark", 2, {
    defaults: { decimalMark: "," },
  }, [[2000], [14000]]],
  "a header of figures": ["1,2\n3,4\n", CSV, "header", 1, { header: false }, [["1", "2"], ["3", "4"]]],
  "a header like its rows": ["Ann,1.5,x\nBob,2.5,y\n", CSV, "header", 1, { header: false }, [["Ann", "1.5", "x"], [
    "Bob",
    "2.5",
    "y",
  ]]],
  "remarks": ["# one\n# two\nname\nAnn\n", CSV, "header", 1, { comment: "#" }, [["Ann"]]],
  "a title": ["Sales in March\n\nx,y\n1,2\n", CSV, "title", 1, { skipLines: 2 }, [["1", "2"]]],
};

for (const [name, [text, spec, code, line, keys, rows]] of Object.entries(GUESSES)) {
  Deno.test(`warns of ${name}, and its key settles it`, async () => {
    const warnings = await warningsOf(text, spec);
    assertEquals([warnings[0]?.code, warnings[0]?.line], [code, line]);
    assertStringIncludes(warnings[0].message, `"${Object.keys(keys.defaults ?? keys)[0]}"`);
    assertThrows(() => parse(text, defineLayout({ ...spec, strict: true })), RecordError);

    assertEquals(await warningsOf(text, { ...spec, ...keys }), []);
    const settled = outcome(text, defineLayout({ ...spec, ...keys }));
    assertEquals(settled.errors.map((error) => error.line), rows ? [] : [line]);
    if (rows) assertEquals(settled.rows.map(Object.values), rows);
  });
}

const STRIPPED_BATCH = {
  format: "fixed",
  length: 6,
  records: {
    head: { match: [{ start: 1, equals: "H" }], fields: { title: { start: 2, width: 5 } } },
    item: { match: [{ start: 1, equals: "I" }], fields: { qty: { start: 2, width: 5, type: "int" } } },
  },
};

const CERTAIN = {
  "stripped lines": ["01Oak\n02Elm  C\n03Ash  EF\n", TREES],
  "a stripped header among many whole records": [`Hab\n${"I00001\n".repeat(50)}`, STRIPPED_BATCH],
  "mixed line ends": ["01Oak  AB\r\n02Elm  CD\n03Ash  EF\r\n04Fir\n05Yew\r\n", TREES],
  "blank lines among records": ["01Oak  AB\n\n         \n02Elm  CD\n", TREES],
  "a mark, CRLF, semicolons and empty rows": ["\ufeffa;b\r\n1;2\r\n;\r\n\r\n3;4\n", CSV],
  "blank lines at the end of one column": ["n\n1\n\n\n", oneField({ type: "int", optional: true })],
  "an address in a cell": ['name,address\nAnn,"1 Main St\nRome, Italy"\n2,"a\nb"\n', CSV],
  "years for names": ["country,2020,2021\nPeru,1,2\n", CSV],
  "names of several words in one column": ["Full name\nAnn Lee\nBob Ray\n", CSV],
  "a title above names that the layout has": ["Stock\n\nn,m\n1,2\n", oneField({ type: "int" })],
  "a header that begins with #": ["#id,name\n1,Ann\n", CSV],
};

for (const [name, [text, spec]] of Object.entries(CERTAIN)) {
  Deno.test(`stays quiet about ${name}`, async () => assertEquals(await warningsOf(text, spec), []));
}

Deno.test("a file that is not CSV is named as such", async () => {
  for (const text of ["id qty\n1 20\n", "NAME   SIZE\nsda1     20\n", "a^b\nx^y\n", WHOLE + WHOLE]) {
    const [warning] = await warningsOf(text, CSV);
    assertEquals(warning.code, "dialect");
    assertStringIncludes(warning.message, "infer");
  }
});

Deno.test("a header in another order is never passed over", async () => {
  const text = "sku,qty\nA1,4\nqty,sku\n7,B2\n";
  assertStringIncludes((await warningsOf(text, CSV))[0].message, "another order");
  assertThrows(
    () => parse(text, defineLayout({ ...CSV, skipRepeatedHeaders: true }), { onError() {} }),
    RecordError,
    "another order",
  );
});

Deno.test("strings that are a path, or lines, are noticed", async () => {
  const codes = [];
  const onWarning = ({ code }) => codes.push(code);
  const arrays = defineLayout({ ...CSV, header: false });
  assertEquals(parse("exports/people.csv", defineLayout(CSV), { onWarning }), []);
  assertEquals(await Array.fromAsync(read(["a,1", "b,2"], arrays, { onWarning })), [["a", "1b", "2"]]);
  assertEquals(await Array.fromAsync(read(["a,1", "b,2\n", "c,3\r"], arrays, { onWarning, lines: true })), [
    ["a", "1"],
    ["b", "2"],
    ["c", "3"],
  ]);
  assertEquals(codes, ["path", "lines"]);
});

Deno.test("a value that is compared with its padding is a doubt about the layout", async () => {
  const code = { width: 3, pad: "0", align: "right" };
  const warned = async (wanted) =>
    (await warningsOf("002x\n", { format: "fixed", fields: { code, rest: { width: 1, when: { code: wanted } } } }))
      .filter(({ message }) => message.includes("can never hold")).length;
  assertEquals([await warned("002"), await warned("2"), await warned("200")], [1, 0, 0]);
});

Deno.test("a value that its field can never hold is a doubt about the layout", async () => {
  const spec = (code) => ({
    format: "csv",
    records: {
      item: { match: [{ column: 1, equals: "I" }], fields: { code: { column: 2, values: ["22", "27"] } } },
      tail: {
        match: [{ column: 1, equals: "T" }],
        fields: { debits: { column: 2, type: "int", total: { count: "item", where: { code } } } },
      },
    },
  });
  assertEquals(await warningsOf("I,27\nT,1\n", spec("27")), []);
  const [{ code, message }] = await warningsOf("I,27\nT,0\n", spec(["22", "72"]));
  assertEquals([code, message.includes('"72"')], ["layout", true]);
  assertThrows(() => defineLayout({ ...spec("72"), strict: true }), LayoutError, "where.code");
});

Deno.test("warnings come in the order of the input, once among ranges, and are awaited", async () => {
  const events = [];
  const onWarning = ({ line }) => new Promise((resolve) => setTimeout(() => resolve(events.push(line)), 1));
  const file = new Blob(["Sales in March\n\nx,y\n1,2\nx,y\n3,4\n"]);
  for (const range of [byteRange(file, 0, 28), byteRange(file, 28)]) {
    for await (const { x } of read(range, csv(undefined, { multiline: false }), { onWarning })) events.push(x);
  }
  assertEquals(events, [1, "1", 5, "x", "3"]);
});

Deno.test("a byte-order mark at the start of any line is dropped", () => {
  const fields = { id: { width: 2 }, name: { width: 5 } };
  const rows = [{ id: "01", name: "Oak" }, { id: "02", name: "Elm" }, { id: "03", name: "Ash" }];
  for (const keys of [{}, { unit: "byte" }, { unit: "grapheme" }, { framing: "auto" }, { strict: true }]) {
    assertEquals(rowsOf(bytesOf("\ufeff01Oak  \n\ufeff02Elm  \n03Ash  \n"), fixed(fields, keys)), rows);
  }
  assertEquals(rowsOf("01Oak  \n\ufeff02Elm \n03Ash  \n", fixed(fields)), rows);
  assertEquals(rowsOf('\ufeffid,name\n01,Oak\n\ufeff"02",Elm\n\ufeff03,Ash          \n\ufeff', csv()), rows);
});

sharedTest("the corpus gives one warning: of the line that its README calls short", "corpus", () => {
  const file = (name) => Deno.readFileSync(sharedPath(`corpus/${name}`));
  const json = (name) => JSON.parse(new TextDecoder().decode(file(name)));
  const found = [];
  for (const { file: name, layout } of json("cases.json")) {
    parse(file(name), defineLayout(json(layout)), {
      onError() {},
      onWarning: ({ code, line }) => found.push(`${name}:${line} ${code}`),
    });
  }
  assertEquals(found, ["pdb/1A8O.pdb:349 short-line"]);
});
