import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { strFromU8, unzipSync } from "fflate";
import { parse, RecordError } from "../../mod.ts";
import { nacha } from "../../src/formats/mod.ts";
import { zipLibrary } from "../../src/xlsx/libraries.ts";
import { writeXlsx } from "../../src/xlsx/mod.ts";
import { openWorkbook } from "../../src/xlsx/workbook.ts";
import { WorkbookWriter } from "../../src/xlsx/workbook_writer.ts";
import { readAll } from "./support.ts";

const bytesOf = (...given) => new Response(writeXlsx(...given)).bytes();
const xmlOf = (bytes) => strFromU8(unzipSync(bytes)["xl/worksheets/sheet1.xml"]);

/** The rows of a sheet, with each cell that is not text in an array. */
async function cellsOf(bytes, sheet) {
  const rows = (await Array.fromAsync((await openWorkbook(bytes)).rows(sheet)))
    .flatMap(([rows]) => rows);
  return rows.map(({ cells }) => Array.from(cells, (cell) => cell?.value ? [cell.value] : cell));
}

Deno.test("typed rows become real cells, and read back by the same layout", async () => {
  const fields = {
    name: { header: "Name", column: 3 },
    amount: { type: "decimal", decimals: 2, decimalMark: "," },
    day: { type: "date", pattern: "dd/MM/yyyy", optional: true },
    at: { type: "datetime", timeZone: "Europe/Paris" },
    clock: { type: "time" },
    paid: { type: "boolean", true: ["J"], false: ["N"] },
    n: { type: "int", nulls: ["n/a"] },
  };
  const layout = {
    format: "csv",
    delimiter: ";",
    encoding: "windows-1252",
    finalEol: false,
    skipLines: 1,
    fields,
  };
  const at = new Date("2024-07-01T10:00:00.123Z");
  const rows = [
    {
      name: "=1+1 日本",
      amount: "1.50",
      day: "2024-03-04",
      at,
      clock: "23:59:59",
      paid: true,
      n: 7,
    },
    {
      name: "007",
      amount: "-1234.00",
      day: null,
      at,
      clock: "00:00:00",
      paid: false,
      n: null,
    },
  ];
  const bytes = await bytesOf(rows, layout, { prologue: ["Title"] });
  assertEquals((await cellsOf(bytes)).slice(0, 3), [
    ["Title"],
    ["amount", "day", "Name", "at", "clock", "paid", "n"],
    [
      ["1.5"],
      ["2024-03-04"],
      "=1+1 日本",
      ["2024-07-01T12:00:00.123"],
      ["23:59:59"],
      ["TRUE"],
      ["7"],
    ],
  ]);
  assertEquals(await readAll(bytes, layout), {
    rows,
    lines: [3, 4],
    errors: [],
  });
  assertStringIncludes(xmlOf(bytes), '<pane ySplit="2" topLeftCell="A3"');
  assertEquals(await bytesOf(rows, layout, { prologue: ["Title"] }), bytes);
});

Deno.test("what a sheet would change is written as text, and reads back", async () => {
  const cases = [
    [{ type: "bigint" }, 1234567890123456n, "1234567890123456"],
    [{ type: "bigint" }, 10n ** 18n, ["1000000000000000000"]],
    [{ type: "int" }, 123456789012345, ["123456789012345"]],
    [{ type: "float" }, 0.1 + 0.2, "0.30000000000000004"],
    [{ type: "float", nonFinite: true }, Infinity, "Infinity"],
    [
      { type: "decimal", decimalMark: "," },
      "12345678901234.56",
      "12345678901234,56",
    ],
    [{ type: "date", pattern: "dd.MM.yyyy" }, "1900-02-28", "28.02.1900"],
    [{ type: "date" }, "1900-03-01", ["1900-03-01"]],
    [{ type: "datetime" }, new Date("9999-12-31T23:59:59Z"), [
      "9999-12-31T23:59:59",
    ]],
    [
      { type: "datetime", as: "string" },
      "2024-01-01T00:00:00.000001Z",
      "2024-01-01T00:00:00.000001Z",
    ],
    [
      { type: "datetime", timeZone: "Europe/Paris" },
      new Date("2024-10-27T00:30Z"),
      "2024-10-27T02:30:00+02:00",
    ],
    [{ type: "time", endOfDay: true }, "24:00:00", ["24:00:00"]],
    [{ trim: "none" }, " a\r\n\0_x0041_<😀> ", " a\r\n\0_x0041_<😀> "],
  ];
  for (const [field, a, cell] of cases) {
    const layout = { format: "csv", fields: { a: field } };
    const bytes = await bytesOf([{ a }], layout);
    assertEquals([
      (await cellsOf(bytes))[1],
      (await readAll(bytes, layout)).rows,
    ], [[cell], [{ a }]]);
  }
});

Deno.test("without fields, each value's own type decides", async () => {
  const row = {
    a: "1",
    b: 1.5,
    c: 2n ** 64n,
    d: true,
    e: new Date(0),
    f: null,
    g: Temporal.PlainDate.from("2024-03-04"),
  };
  const cells = [
    "1",
    ["1.5"],
    "18446744073709551616",
    ["TRUE"],
    ["1970-01-01T00:00:00"],
    undefined,
    ["2024-03-04"],
  ];
  assertEquals(await cellsOf(await bytesOf(ReadableStream.from([row]))), [
    Object.keys(row),
    cells,
  ]);
  assertEquals(
    await cellsOf(
      await bytesOf([Object.values(row)], { format: "csv", header: false }),
    ),
    [cells],
  );
  assertEquals(await cellsOf(await bytesOf([])), []);
  assertEquals(
    await cellsOf(await bytesOf([], { format: "csv", fields: { a: {} } })),
    [["a"]],
  );
});

Deno.test("a row that write would refuse, or that no cell holds, is left out whole", async () => {
  const layout = {
    format: "csv",
    fields: { n: { type: "int", max: 5, default: 1 }, a: {} },
  };
  const rows = [{ a: "x" }, { n: 6, a: "y" }, { n: 2, a: "z".repeat(32_768) }, {
    n: 3,
    a: "w",
  }];
  const errors = [];
  const bytes = await bytesOf(rows, layout, {
    onError: (error) => errors.push([error.line, error.field, error.reason]),
  });
  assertEquals(errors, [[2, "n", "max"], [3, "a", "overflow"]]);
  assertEquals(await readAll(bytes, layout), {
    rows: [{ n: 1, a: "x" }, { n: 3, a: "w" }],
    lines: [2, 3],
    errors: [],
  });
  await assertRejects(() => bytesOf(rows, layout), RecordError, "record 2");
  assertThrows(
    () => writeXlsx([], undefined, { sheet: "a/b" }),
    TypeError,
    "Cannot name a sheet",
  );
});

Deno.test("a fixed-width layout gives a column for each item, with whole values", async () => {
  const fields = {
    side: { width: 1 },
    places: { width: 1, type: "int" },
    amount: {
      width: 5,
      type: "decimal",
      decimalsFrom: "places",
      signFrom: { field: "side", negative: "D", positive: "C" },
    },
    count: { width: 1, type: "int" },
    cards: {
      repeat: 3,
      repeatFrom: "count",
      fields: {
        kind: { width: 1 },
        limit: { width: 2, type: "int", when: { kind: "L" } },
      },
    },
    end: { width: 8, type: "date", pattern: "yyyyMMdd" },
  };
  const row = {
    amount: "-12.5",
    cards: [{ kind: "N" }, { kind: "L", limit: 9 }],
    end: "1850-01-02",
  };
  const [header, cells] = await cellsOf(
    await bytesOf([row], { format: "fixed", fields }, { sheet: "Cards" }),
    "Cards",
  );
  assertEquals(
    Object.fromEntries(
      header.map((name, n) => [name, cells[n]]).filter(([, cell]) => cell),
    ),
    {
      ...{
        side: "D",
        places: ["1"],
        amount: ["-12.5"],
        count: ["2"],
        end: "1850-01-02",
      },
      ...{
        "cards[0].kind": "N",
        "cards[1].kind": "L",
        "cards[1].limit": ["9"],
      },
    },
  );
});

Deno.test("each record type has its own sheet", async () => {
  const rows = parse(
    Deno.readFileSync(new URL("../../examples/payroll.ach", import.meta.url)),
    nacha,
  );
  const bytes = await bytesOf(rows, nacha);
  const { sheetNames } = await openWorkbook(bytes);
  assertEquals(sheetNames, [...new Set(rows.map(({ type }) => type))]);
  const entries = rows.filter(({ record }) => "amount" in record);
  const read = await readAll(bytes, {
    format: "csv",
    fields: { amount: { type: "decimal", decimals: 2 } },
  }, {
    sheet: entries[0].type,
  });
  assertEquals(
    read.rows,
    entries.map(({ record: { amount } }) => ({ amount })),
  );
});

Deno.test("sheets get names that Excel takes, and no more rows than it holds", async () => {
  const book = new WorkbookWriter(await zipLibrary());
  const [full] = ["a/b", "A?B", "x".repeat(40), "x".repeat(41), "History"].map((
    name,
  ) => book.addSheet(name));
  for (let n = 0; n < 1_048_576; n++) full.add([]);
  let refusal;
  try {
    full.add([]);
  } catch (caught) {
    refusal = caught;
  }
  assertEquals(refusal?.reason, "limit");
  const { sheetNames } = await openWorkbook(book.end());
  assertEquals(sheetNames, [
    "a_b",
    "A_B (2)",
    "x".repeat(31),
    `${"x".repeat(27)} (2)`,
    "History_",
  ]);
});

Deno.test("rows are taken only as the bytes are read, and cancelling ends them", async () => {
  let [taken, isClosed] = [0, false];
  function* rows() {
    try {
      for (;;) yield { n: taken++, id: crypto.randomUUID() };
    } finally {
      isClosed = true;
    }
  }
  const reader = writeXlsx(rows()).getReader();
  await reader.read();
  await reader.cancel();
  assert(isClosed && taken < 50_000, `${taken}`);
});
