import { assertEquals, assertStringIncludes } from "@std/assert";
import { crc32, deflateRawSync } from "node:zlib";
import { parse, stringify, write } from "../../mod.ts";
import * as formats from "../../src/formats/mod.ts";
import { cliTest } from "../cli/run.ts";
import { assertUnreadable, assertUnwritable, bytesOf, cut, rowsOf, transcript } from "../support/reading.ts";

const { aba, bai2, cfonb120, nem12, zengin } = formats;
const row = (type, record = {}) => ({ type, record });

const STATEMENT = `01,BANK,US,270129,0800,1,,,2/  02,,BANK,1,270128,2400,USD/
03,007,,010,-500,,,100,900,2,S,100/
88,300,500,400,70,,D,2,0,30,1,40/
16,165,900,V,270130,,REF/1,,RENT, 1/2 OF IT
88, AND MORE/
16,475,70,,,/
88,CHECK 12
49,1440,7/
98,1440,1,9/
99,1440,1,11/
`;

Deno.test("BAI2: continuations, funds types and free text", async () => {
  const rows = rowsOf(STATEMENT, bai2);
  const [, , { record: account }, { record: rent }, { record: check }] = rows;
  assertEquals(account.summaries.map(({ typeCode, amount }) => [typeCode, amount]), [["010", -500], ["100", 900], [
    "400",
    70,
  ]]);
  assertEquals(account.summaries[1].availability, { immediate: 100, oneDay: 300, later: 500 });
  assertEquals(account.summaries[2].distributions, [{ days: 0, amount: 30 }, { days: 1, amount: 40 }]);
  assertEquals([rent.valueDate, rent.bankReference, rent.text], ["2027-01-30", "REF/1", "RENT, 1/2 OF IT\n AND MORE"]);
  assertEquals([check.availability, check.text], [null, "CHECK 12"]);
  assertEquals(rowsOf(stringify(rows, bai2), bai2), rows);
  const events = await transcript([STATEMENT], bai2);
  assertEquals(events.map(({ line }) => line), [1, 1, 2, 4, 6, 8, 9, 10]);
  assertEquals(await transcript(cut(bytesOf(STATEMENT), [1]), bai2), events);
});

Deno.test("BAI2: trailers are filled in and checked", () => {
  const rows = rowsOf(STATEMENT, bai2).map(({ type, record: { $kept: _, ...record } }) =>
    row(type, /Trailer/.test(type) ? {} : record)
  );
  assertStringIncludes(stringify(rows, bai2), "16,475,70,,,,CHECK 12\n49,1440,5/\n98,1440,1,7/\n99,1440,1,9/\n");
  assertUnreadable(STATEMENT.replace("88,CHECK 12\n", ""), bai2, { field: "recordCount", line: 7 });
  assertUnreadable(STATEMENT.replace("475,70", "475,71"), bai2, { field: "total", line: 8 });
  assertUnreadable(STATEMENT.replace("V,270130", "V,271330"), bai2, { field: "valueDate", line: 4, column: 14 });
  const withDetail = (keys) => rows.with(3, row("transaction", { typeCode: "165", ...keys }));
  assertUnwritable(withDetail({ valueDate: "2027-01-30" }), bai2, { field: "valueDate", says: '"when"' });
  assertUnwritable(withDetail({ text: "A/ 49,0,2" }), bai2, { says: "would not read back" });
  assertUnwritable(withDetail({ bankReference: "A,B" }), bai2, { field: "bankReference" });
  assertEquals(rowsOf(stringify(withDetail({ text: "A/\n\nB/" }), bai2), bai2)[3].record.text, "A/\n\nB/");
});

Deno.test("BAI2: a bare line break in free text is a warning", () => {
  const heard = [];
  const rows = parse(STATEMENT.replace("CHECK 12", "CHECK\n12"), bai2, { onWarning: ({ code }) => heard.push(code) });
  assertEquals([rows[4].record.text, heard], ["CHECK 12", ["line-end"]]);
});

const meterFile = (minutes, count, tail = "A,,,20270130010000,") =>
  `100,NEM12,202701300100,A,B\r\n200,NMI,E1,,E1,,,kWh,${minutes},\r\n300,20270129,${
    "0.5,".repeat(count)
  }${tail}\r\n900\r\n`;

Deno.test("NEM12: the channel says how many values a day has", () => {
  for (const [minutes, count] of [[5, 288], [15, 96], [30, 48]]) {
    const rows = rowsOf(meterFile(minutes, count), nem12);
    assertEquals([rows[2].record.values.length, rows[2].record.updated], [count, new Date("2027-01-29T15:00Z")]);
    assertEquals(stringify(rows, nem12), meterFile(minutes, count));
    for (const wrong of [count - 1, count + 1]) assertUnreadable(meterFile(minutes, wrong), nem12, { line: 3 });
    assertUnwritable(rows.with(2, row("day", { ...rows[2].record, values: ["1"] })), nem12, { field: "values" });
  }
  assertEquals(rowsOf(meterFile(30, 48, "V\r\n400,1,20,A\r\n400,21,48,S14,1"), nem12).length, 6);
  assertUnreadable(meterFile(30, 48, "V\r\n400,1,20,A"), nem12, { says: "cover the day" });
  assertUnreadable(meterFile(30, 48, "V"), nem12, { says: "variable quality" });
});

Deno.test("ABA: the total is net, and the last line has no end", () => {
  const payer = { traceBsb: "062-000", traceAccount: "1", remitter: "CO", bsb: "083-001", account: "22", name: "ANN" };
  const text = stringify([
    row("header", { bank: "CBA", userName: "CO", userId: "000001", description: "PAY", date: "2027-01-29" }),
    row("payment", { ...payer, transactionCode: "53", amount: "1.50" }),
    row("payment", { ...payer, transactionCode: "13", amount: "4.00" }),
    row("total"),
  ], aba);
  assertEquals(text.split("\r\n").map((line) => line.length), [120, 120, 120, 120]);
  assertStringIncludes(text, "7999-999            000000025000000001500000000400                        000002");
  assertUnreadable(text.replace("083-001", "0830001"), aba, { field: "bsb" });
});

Deno.test("Zengin: bytes of Shift_JIS, and a record shape for each kind", async () => {
  const bank = { bankCode: "0001", branchCode: "100" };
  const payee = { ...bank, accountType: "1", account: "0000123", name: "ﾔﾏﾀﾞ ﾀﾛｳ", amount: 5000 };
  const header = (kind) =>
    row("header", { ...bank, kind, originatorCode: "0000000001", originatorName: "ｶ)ﾃｽﾄ", day: "0129" });
  const rows = [
    header("21"),
    row("transfer", payee),
    row("trailer"),
    header("91"),
    row("debit", payee),
    row("debitTrailer"),
    row("end"),
  ];
  const bytes = new Uint8Array(await new Response(write(rows, zengin)).arrayBuffer());
  const back = rowsOf(bytes.filter((byte) => byte >= 0x20), zengin);
  assertEquals([bytes.length, back[4].record.name, back[2].record], [7 * 122, payee.name, { count: 1, total: 5000 }]);
  for (const name of ["ｷｬﾉﾝ", "山田", "yamada"]) {
    assertUnwritable(rows.with(1, row("transfer", { ...payee, name })), zengin, { field: "name" });
  }
});

Deno.test("CFONB 120: the closing balance follows from the movements", () => {
  const date = "2027-01-29";
  const text = stringify([
    row("opening", {
      bank: "30004",
      branch: "00001",
      currency: "KWD",
      decimals: 3,
      account: "00000000001",
      date,
      amount: "1",
    }),
    row("movement", { bank: "30004", date, amount: "-2.005" }),
    row("closing", { date }),
  ], cfonb120);
  assertEquals(text.split("\r\n").map((line) => line.slice(98, 104)), ["00100{", "00200N", "00100N", ""]);
  assertEquals(rowsOf(text, cfonb120)[2].record.amount, "-1.005");
  assertUnreadable(text.replace("00200N", "00200O"), cfonb120, { code: "total" });
});

function zipOf(names, text, checksum = crc32(text)) {
  const words = (...values) => new Uint8Array(new Uint32Array(values).buffer);
  const data = deflateRawSync(text);
  const [files, index] = [[], []];
  for (const name of names) {
    const sizes = [...words(8 << 16, 0, checksum, data.length, text.length, name.length)];
    index.push(...words(0x02014b50, 0x140014), ...sizes, 0, 0, 0, 0, 0, 0, ...words(0, files.length), ...bytesOf(name));
    files.push(...words(0x04034b50), 20, 0, ...sizes, ...bytesOf(name), ...data);
  }
  return Uint8Array.from([
    ...files,
    ...index,
    ...words(0x06054b50, 0, names.length * 0x10001, index.length, files.length),
    0,
    0,
  ]);
}

const FILES = {
  "a.bai": STATEMENT,
  "bad.bai": STATEMENT.replace("475,70", "475,7x"),
  "one.ZIP": zipOf(["a"], STATEMENT),
  "two.zip": zipOf(["a", "b"], STATEMENT),
  "damaged.zip": zipOf(["a"], STATEMENT, 1),
  aba: { format: "csv", header: false },
};

cliTest("takes a ready format by name, unless a file has that name", FILES, async (folder) => {
  assertStringIncludes((await folder.run("check a.bai --layout bai2")).out, "8 good records, no errors");
  assertStringIncludes((await folder.run("check bad.bai --layout bai2")).out, "7 good records, 1 error");
  assertStringIncludes((await folder.run("view a.bai --layout bai2 --lines 2")).out, "summaries[1].availability.later");
  assertEquals(JSON.parse((await folder.run("layout aba")).out), FILES.aba);
  assertStringIncludes((await folder.run("check a.bai --layout nacah")).err, 'the nearest is "nacha"');
  const { out: stdin } = await folder.run("read a.bai -l bai2");
  assertEquals(rowsOf((await folder.run("write - -l bai2", { stdin })).out, bai2), rowsOf(STATEMENT, bai2));
});

cliTest("prints each ready format as the plain data that it is", {}, async (folder) => {
  for (const [name, { spec }] of Object.entries(formats)) {
    assertEquals(JSON.parse((await folder.run(`layout ${name}`)).out), spec);
  }
});

cliTest("reads the one file in a zip", FILES, async (folder) => {
  const { out, err } = await folder.run("read one.ZIP -l bai2");
  assertEquals([out, err], [(await folder.run("read a.bai -l bai2")).out, ""]);
  assertStringIncludes((await folder.run("read two.zip -l bai2")).err, 'found "a" and "b"');
  assertStringIncludes((await folder.run("read damaged.zip -l bai2")).err, "checksum");
});
