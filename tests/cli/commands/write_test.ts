import { assertEquals, assertStringIncludes } from "@std/assert";
import { sharedPath, sharedTest } from "../../support/shared.ts";
import { BATCH, cliTest, Folder, jsonLines, PARTS } from "../run.ts";

const FILES = { "parts.json": PARTS, "batch.json": BATCH };
const EVERY_TYPE = {
  text: { width: 5, trim: "end" },
  int: { width: 17, type: "int" },
  big: { width: 21, type: "bigint" },
  float: { width: 20, type: "float" },
  decimal: { width: 22, type: "decimal", impliedDecimals: 2 },
  flag: { width: 1, type: "boolean" },
  day: { width: 8, type: "date", pattern: "yyyyMMdd", optional: true },
  time: { width: 8, type: "time" },
  instant: { width: 12, type: "datetime", pattern: "yyyyMMddHHmm", timeZone: "Europe/Paris" },
  epoch: { width: 10, type: "datetime", pattern: "yyyyMMddHH", as: "epoch" },
  count: { width: 1, type: "int" },
  items: { repeat: 3, repeatFrom: "count", fields: { id: { width: 2, type: "bigint" }, note: { width: 1 } } },
};
const LINE = [
  ' é,"x',
  "-9007199254740991",
  "123456789012345678901",
  " 0.30000000000000004",
  "-123456789012345678901",
  "Y        14:30:00",
  "202407011200",
  "2001090902",
  "2 7  8z",
].join("");

cliTest("read and write take every type there and back, in each format", {
  "one.json": { format: "fixed", fields: EVERY_TYPE },
  "many.json": { format: "fixed", records: { type: { fields: EVERY_TYPE } } },
}, async (folder) => {
  const { out } = await folder.run("read - -l one.json", { stdin: LINE });
  assertStringIncludes(out, '"big":"123456789012345678901"');
  assertStringIncludes(out, '"instant":"2024-07-01T10:00:00.000Z"');
  for (const layout of ["one.json", "many.json"]) {
    for (const format of ["jsonl", "json", "csv"]) {
      await folder.run(`read - -l ${layout} --to ${format} -o rows.${format}`, { stdin: LINE });
      const written = await folder.run(`write rows.${format} -l ${layout}`);
      assertEquals([written.err, written.out.trimEnd()], ["", LINE], `${layout} ${format}`);
    }
  }
});

cliTest("write keeps every digit of a long JSON number", {
  "l.json": { format: "csv", fields: { d: { type: "decimal" }, b: { type: "bigint" }, s: {} } },
}, async (folder) => {
  const stdin = '{"d": 12345678901234567.89, "b":9007199254740993, "s": ":12345678901234567"}';
  const { out } = await folder.run("write - -l l.json", { stdin });
  assertEquals(out, "d,b,s\n12345678901234567.89,9007199254740993,:12345678901234567\n");
});

cliTest("write names a key that has no field, once", FILES, async (folder) => {
  const { out, err } = await folder.run("write - -l parts.json", { stdin: '{"name":"a","qty":1,"qyt":2}\n'.repeat(2) });
  assertEquals([out, err], ["a       1\n".repeat(2), 'flatrec: Leaving out what the layout has no field for: "qyt"\n']);
});

cliTest("write names the input's line, and --rejects keeps its text", FILES, async (folder) => {
  const rows = ['{"name":"bolt","qty":1}', "", '{"name":"nut","qty":1000}', "{oops", "7", '{"name":"pin","qty":2}'];
  const stdin = rows.join("\r\n");
  const stopped = await folder.run("write - -l parts.json", { stdin });
  assertEquals([stopped.code, stopped.out], [1, "bolt    1\n"]);
  assertStringIncludes(stopped.err, '"qty" in record 2');
  assertStringIncludes(stopped.err, "(line 3 of the input)");

  const { code, out } = await folder.run("write - -l parts.json --rejects r", { stdin });
  assertEquals([code, out], [0, "bolt    1\npin     2\n"]);
  const rejects = jsonLines(folder.text("r")).map(({ code, line, text }) => [code, line, text]);
  assertEquals(rejects, [["overflow", 3, rows[2]], ["value", 4, rows[3]], ["value", 5, rows[4]]]);
});

cliTest("write --from csv takes a spreadsheet's spellings, and fills in what is left out", {
  "pay.json": {
    format: "fixed",
    fields: {
      n: { width: 1, type: "int", sequence: true },
      amount: { width: 7, type: "decimal", impliedDecimals: 2, pad: "0" },
      due: { width: 6, type: "date", pattern: "yyMMdd" },
      currency: { width: 3, default: "EUR" },
    },
  },
}, async (folder) => {
  const stdin = "\ufeffDue;Amount;memo\r\n31.03.2024;1.234,50;rent\r\n";
  const { out, err } = await folder.run("write - --from csv -l pay.json", { stdin });
  assertEquals(out, "10123450240331EUR\n");
  assertStringIncludes(err, 'no field for: "memo"');
  const wrong = await folder.run("write - --from csv -l pay.json", { stdin: "a,b\n1,2\n" });
  assertEquals([wrong.code, wrong.out], [1, ""]);
});

cliTest("write fills in totals, those in headers with --in-memory", {
  ...FILES,
  "first.json": { ...BATCH, order: "tail head? item*" },
}, async (folder) => {
  const stdin = "type,title,qty,sum\nhead,May,,\nitem,,2,\nitem,,3,\ntail,,,\n";
  assertEquals((await folder.run("write - --from csv -l batch.json", { stdin })).out, "HMay  \nI  2\nI  3\nT   5\n");
  const cut = await folder.run("write - --from csv -l batch.json --rejects r", {
    stdin: stdin.replace("tail,,,\n", ""),
  });
  assertEquals([cut.code, jsonLines(folder.text("r"))[0]!.code], [1, "order"]);

  folder.save({ "rows.csv": "type,qty\ntail,\nitem,2\n" });
  assertStringIncludes((await folder.run("write rows.csv -l first.json")).err, "--in-memory");
  assertEquals((await folder.run("write rows.csv -l first.json --in-memory")).out, "T   2\nI  2\n");
});

cliTest("write makes CSV without a layout, and guards formulas", {}, async (folder) => {
  const stdin = '{"a":"=1+1","b":-2.5}\n';
  assertEquals((await folder.run("write -", { stdin })).out, "a,b\n'=1+1,-2.5\n");
  assertEquals((await folder.run("write - --keep-formulas", { stdin })).out, "a,b\n=1+1,-2.5\n");
});

sharedTest("flatrec read and write give the ledger back byte for byte", "ledger", async () => {
  using folder = new Folder();
  for (const [file, layout] of [["ledger.txt", "ledger.layout.json"], ["ledger.csv", "ledger-csv.layout.json"]]) {
    const options = ["--layout", sharedPath(`ledger/${layout}`)];
    const { out } = await folder.run(["read", sharedPath(`ledger/${file}`), ...options]);
    const { bytes } = await folder.run(["write", "-", ...options], { stdin: out });
    assertEquals(bytes, Deno.readFileSync(sharedPath(`ledger/${file}`)));
  }
});

const REPORT = { ...PARTS, skipLines: 2, skipTrailingLines: 1 };
const BOLT = { stdin: '{"name":"bolt","qty":1}\n' };

cliTest("write puts --prologue and --epilogue where the layout skips", {
  "report.json": REPORT,
  "tape.json": { ...PARTS, framing: "fixed", encoding: "cp037", skipBytes: 3, skipTrailingBytes: 2 },
}, async (folder) => {
  const write = (...args) => folder.run(["write", "-", "-l", ...args], BOLT);
  const lines = await write("report.json", "--prologue", "Parts, May", "--prologue", "", "--epilogue", "-----");
  assertEquals([lines.out, lines.err], ["Parts, May\n\nbolt    1\n-----\n", ""]);
  const joined = await write("report.json", "--prologue", "A\r\nB\r", "--epilogue=End");
  assertEquals(joined.out, "A\nB\nbolt    1\nEnd\n");
  const { bytes, err } = await write("tape.json", "--prologue", "HDR", "--epilogue", "0x00ff");
  assertEquals([...bytes.subarray(0, 3), ...bytes.subarray(12), err], [0xc8, 0xc4, 0xd9, 0, 0xff, ""]);

  const misuses = {
    "report.json --prologue A": '2 lines after --prologue, as "skipLines" says, found 1',
    "report.json --epilogue=": "not to be blank",
    "report.json --epilogue --strict": "a value after --epilogue",
    "tape.json --prologue HEAD": "3 bytes after --prologue",
    "nacha --epilogue End": 'no "skipTrailingLines"',
  };
  for (const [args, expected] of Object.entries(misuses)) {
    const { code, out, err } = await write(...args.split(" "));
    assertStringIncludes(err, expected);
    assertEquals([code, out], [2, ""]);
  }
});

cliTest("write warns of each placeholder that it writes", {
  "report.json": REPORT,
  "tape.json": { ...PARTS, skipBytes: 3 },
  "units.json": { format: "csv", skipLinesAfterHeader: 1 },
}, async (folder) => {
  const cases = {
    "report.json": [
      '2 blank lines where the layout has "skipLines"; --prologue says what to write there',
      '1 "-" line where the layout has "skipTrailingLines"; --epilogue says what to write there',
    ],
    "tape.json": ['3 blank bytes where the layout has "skipBytes"; --prologue says what to write there'],
    "units.json": ['1 blank line where the layout has "skipLinesAfterHeader"'],
  };
  for (const [layout, warnings] of Object.entries(cases)) {
    const { code, err } = await folder.run(`write - -l ${layout}`, BOLT);
    assertEquals([code, err], [0, warnings.map((text) => `flatrec: warning: writing ${text}\n`).join("")]);
  }
});

const BILL = {
  format: "fixed",
  fields: {
    id: { width: 1 },
    amount: { width: 5, type: "decimal", optional: true },
    payee: { fields: { zipCode: { width: 2, optional: true } } },
  },
};

cliTest("write --strict refuses a misspelled key, and only notes another", { "bill.json": BILL }, async (folder) => {
  const row = (more) => JSON.stringify({ id: "a", payee: {}, ...more });
  const stdin = row({ ammount: "5.00" });
  for (const [from, text] of [["jsonl", stdin], ["json", `[${stdin}]`], ["csv", "id,ammount\na,5.00\n"]]) {
    const { code, out, err } = await folder.run(`write - -l bill.json --from ${from} --strict`, { stdin: text });
    assertStringIncludes(err, 'found "ammount", which the layout has no field for, and no "amount"');
    assertEquals([code, out], [1, ""]);
    assertEquals((await folder.run(`write - -l bill.json --from ${from}`, { stdin: text })).code, 0);
  }
  const slips = [{ Amount: "1" }, { amuont: "1" }, { amnt: "1" }, { amoumt: "1" }, { payee: { zip_code: "1" } }];
  const others = [{ account: "1" }, { memo: "1" }, { ammount: "1", amount: null }];
  const { code, out, err } = await folder.run("write - -l bill.json --strict --rejects r", {
    stdin: [...others, ...slips].map(row).join("\n"),
  });
  assertEquals([code, out], [0, "a       \n".repeat(3)]);
  assertStringIncludes(err, 'no field for: "account"');
  const rejects = jsonLines(folder.text("r")).map(({ line, field }) => `${line} ${field}`);
  assertEquals(rejects, ["4 amount", "5 amount", "6 amount", "7 amount", "8 payee.zipCode"]);
});

cliTest("write --from csv takes a field's header, its aliases and its own name", {
  "l.json": {
    format: "csv",
    fields: {
      name: { header: "Title" },
      title: { header: "Job", aliases: ["Role"] },
      rates: { header: "Rate", repeat: 2, type: "int" },
    },
  },
}, async (folder) => {
  const expected = "Title,Job,Rate_1,Rate_2\nAnn,Chef,1,2\n";
  const inputs = [
    expected,
    "name,title,rates_1,rates_2\nAnn,Chef,1,2\n",
    "ROLE;rate_2;title;rates_1\nChef;2;Ann;1\n",
    "name,Job,Rate1,Rate2\nAnn,Chef,1,2\n",
  ];
  for (const stdin of inputs) {
    const { out, err } = await folder.run("write - --from csv -l l.json --strict", { stdin });
    assertEquals([out, err], [expected, ""], stdin);
  }
});

cliTest("write --from csv tells apart names that differ only in case", {
  "l.json": { format: "fixed", fields: { n: { width: 1 }, N: { width: 1 }, id: { width: 1 } } },
}, async (folder) => {
  const write = (stdin) => folder.run("write - --from csv -l l.json", { stdin });
  assertEquals((await write("N,n,ID\n1,2,3\n")).out, "213\n");
  assertStringIncludes((await write("N,n,ID,Id\n1,2,3,4\n")).err, "twice");
});
