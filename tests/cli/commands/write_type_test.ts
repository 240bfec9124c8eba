import { assertEquals, assertStringIncludes } from "@std/assert";
import { parse } from "../../../mod.ts";
import { aba, zengin } from "../../../src/formats/mod.ts";
import { number, sheet, workbook } from "../../xlsx/support.ts";
import { BATCH, cliTest, jsonLines, WITH_CONFIG } from "../run.ts";

const example = (name) => Deno.readTextFileSync(new URL(`../../../examples/${name}`, import.meta.url));
const [PAYEES, COMPANY] = [example("payees.csv"), example("company.jsonl")];
const FILES = { "payees.csv": PAYEES, "head.jsonl": COMPANY };
const NACHA = "-l nacha --type entry --head head.jsonl -o out.ach";
const asBook = (csv) =>
  workbook(sheet(...csv.trim().split("\n").map((line) => line.split(",").map((cell) => +cell ? number(cell) : cell))));
const line = (type, record) => `${JSON.stringify({ type, record })}\n`;

cliTest("write --type takes a workbook, and what read --type prints", FILES, async (folder) => {
  folder.save({ "payees": asBook(PAYEES), "sent.ach": example("payroll.ach") });
  assertEquals((await folder.run(`write payees ${NACHA}`, WITH_CONFIG)).err, "");
  assertEquals(folder.text("out.ach"), example("payroll.ach"));
  for (const format of ["csv", "jsonl", "json", "xlsx"]) {
    await folder.run(`read sent.ach -l nacha --type entry --to ${format} -o rows.${format}`);
    const { code, err } = await folder.run(`write rows.${format} ${NACHA}`, WITH_CONFIG);
    assertEquals([code, err, folder.text("out.ach")], [0, "", example("payroll.ach")], format);
  }
});

cliTest("write --type tells a bad payee by line and column, and leaves no file", FILES, async (folder) => {
  const cases = [
    [PAYEES.replace("3120.00", "much"), 'at line 3, column 6 ("amount") of "bad.csv": expected a number'],
    [PAYEES.replace(",4,", ",5,"), 'at line 4, column 4 ("checkDigit") of "bad.csv": expected the check digit "4"'],
    [PAYEES.replace("name", "NAME").replace("0001", "0".repeat(30)), 'at line 2, column 1 ("NAME") of "bad.csv"'],
    [
      PAYEES.replace("account", "acct"),
      'at line 2 of "bad.csv": expected a value of type string, found none; add a column "account"',
    ],
    [PAYEES.split("\n")[0], 'found no good row in "bad.csv"'],
  ];
  for (const [csv, message] of cases) {
    for (const content of [csv, asBook(csv)]) {
      folder.save({ "bad.csv": content });
      const { code, err } = await folder.run(`write bad.csv ${NACHA}`, WITH_CONFIG);
      assertStringIncludes(err, message);
      assertEquals([code, folder.names()], [1, ["bad.csv", "head.jsonl", "payees.csv"]]);
    }
  }
  folder.save({ "bad.csv": PAYEES.replace("3120.00", "much").replace(",4,", ",5,") });
  await folder.run(`write bad.csv ${NACHA} --rejects bad.jsonl`);
  assertEquals(jsonLines(folder.text("bad.jsonl")).map(({ line, cell, header }) => [line, cell, header]), [
    [3, 6, "amount"],
    [4, 4, "checkDigit"],
  ]);
  assertStringIncludes((await folder.run("check out.ach -l nacha")).out, "10 good records, no errors");
});

cliTest("write --type makes ABA and Zengin files", {}, async (folder) => {
  const bank = { bankCode: "0001", branchCode: "002" };
  folder.save({
    "aba.jsonl": line("header", {
      bank: "ANZ",
      userName: "CO",
      userId: "000001",
      description: "PAY",
      date: "2027-01-29",
    }),
    "aba.csv": "bsb,account,transactionCode,amount,name,traceBsb,traceAccount,remitter\n" +
      "012-003,0012,53,10.50,ANN,012-004,77,CO\n012-003,13,53,2,BO,012-004,77,CO\n",
    "zengin.jsonl": line("header", {
      kind: "21",
      originatorCode: "0000000001",
      originatorName: "ｶ",
      day: "0129",
      ...bank,
    }),
    "zengin.csv": "bankCode,branchCode,accountType,account,name,amount\n0005,001,1,0012345,ﾔﾏﾀﾞ,1200\n",
    "none.csv": "bankCode,name\n",
  });
  const written = async (file, layout, name, type) => {
    const { bytes, err } = await folder.run(`write ${file}.csv -l ${name} --type ${type} --head ${name}.jsonl`);
    assertEquals(err, "");
    return parse(bytes, layout);
  };
  const total = { bsb: "999-999", net: "12.50", credits: "12.50", debits: "0.00", count: 2 };
  assertEquals((await written("aba", aba, "aba", "payment")).at(-1).record, total);
  for (const [file, record] of [["zengin", { count: 1, total: 1200 }], ["none", { count: 0, total: 0 }]]) {
    const end = [{ type: "trailer", record }, { type: "end", record: {} }];
    assertEquals((await written(file, zengin, "zengin", "transfer")).slice(-2), end);
  }
});

cliTest("write --type fills in a total in the head, and says if an end record needs a value", {}, async (folder) => {
  const { head, tail } = BATCH.records;
  const counting = { ...head, fields: { count: { start: 2, width: 2, type: "int", total: { count: "item" } } } };
  const signed = { ...tail, fields: { ...tail.fields, by: { width: 2 } } };
  folder.save({
    "counting.json": { ...BATCH, records: { ...BATCH.records, head: counting } },
    "signed.json": { ...BATCH, records: { ...BATCH.records, head: counting, tail: signed } },
    "head.jsonl": line("head", {}),
  });
  const run = (layout, stdin) => folder.run(`write - -l ${layout}.json --type item --head head.jsonl`, { stdin });
  assertEquals((await run("counting", '{"qty":1}\n{"qty":2}\n')).out, "H 2\nI  1\nI  2\nT   3\n");
  assertStringIncludes((await run("counting", '{"qty":1}\n{"qty":1000}\n')).err, "at line 2 of standard input");
  assertStringIncludes((await run("signed", '{"qty":1}\n')).err, "give every record in the input, without --type");
});

cliTest("write --type says what to do about a wrong type or head", FILES, async (folder) => {
  const [file, batch] = COMPANY.trim().split("\n");
  folder.save({
    "file.jsonl": file,
    "batch.jsonl": batch,
    "flat.jsonl": '{"a":1}',
    "twice.jsonl": `${file}\n${file}`,
    "wrong.jsonl": COMPANY.replace("PPD", "PXD"),
  });
  const cases = [
    ["--type entri", 'Cannot find the record type "entri"; the nearest is "entry"'],
    ["--head head.jsonl", "Cannot use --head without --type"],
    [
      "--type entry",
      'without --head: "fileHeader" and "batchHeader" must come before it; --head takes a line for each',
    ],
    ["--type entry --head file.jsonl", 'after --head "file.jsonl": "batchHeader" must come before it'],
    ["--type entry --head batch.jsonl", '"batchHeader" at line 1: "fileHeader" must come before it'],
    ["--type entry --head twice.jsonl", "at line 2: the layout's order has no place for it"],
    ["--type entry --head flat.jsonl", 'at line 1, as "flatrec read" prints it'],
    ["--type entry --head head.jsonl -o head.jsonl", "as both --head and --output"],
    ["--type entry --head wrong.jsonl --rejects r.jsonl -o out.ach", 'of "batchHeader" at line 2 of "wrong.jsonl"', 1],
  ];
  for (const [args, message, exitCode = 2] of cases) {
    const { code, out, err } = await folder.run(`write payees.csv -l nacha ${args}`);
    assertStringIncludes(err, message);
    assertEquals([code, out], [exitCode, ""], args);
  }
});
