import { assertEquals } from "@std/assert";
import { stringify } from "../../mod.ts";
import { nacha } from "../../src/formats/mod.ts";
import { assertUnwritable, outcome, rowsOf, warningsOf } from "../support/reading.ts";

const row = (type, record = {}) => ({ type, record });
const HEADER = row("fileHeader", {
  immediateDestination: "999999992",
  immediateOrigin: "1",
  creationDate: "2027-01-29",
});
const COMPANY = { companyName: "CO", companyId: "1", entryDescription: "PAY", originatingBank: "99999999" };
const PAYEE = { transactionCode: "22", receivingBank: "02100002", account: "12", amount: "5.00", name: "ANN" };
const ORIGINAL = { originalTraceNumber: "021000020000009", originalReceivingBank: "02100002" };
const TRACE = { traceNumber: "999999990000001" };

const batch = (
  secCode,
  ...rows
) => [
  row("batchHeader", { ...COMPANY, serviceClass: "220", secCode, effectiveDate: "2027-02-01" }),
  ...rows,
  row("batchControl"),
];
const fileOf = (...rows) => [HEADER, ...rows.flat(), row("fileControl")];
const linesOf = (...rows) => stringify(fileOf(...rows), nacha).split("\n");

const SOUND = linesOf(
  batch("PPD", row("entry", PAYEE), row("entry", { ...PAYEE, addendaIndicator: 1 }), row("addenda")),
  batch("CTX", row("corporateEntry", { ...PAYEE, addendaIndicator: 1 }), row("addenda"), row("addenda")),
  batch(
    "PPD",
    row("entry", { ...PAYEE, transactionCode: "21", addendaIndicator: 1 }),
    row("returnAddenda", { returnCode: "R03", ...ORIGINAL, ...TRACE }),
  ),
);

/** The line, the column, what is put there, and the field or words of the one error. */
const FAULTS = {
  "an entry that lost a blank": [3, 70, null, "only 93 of 94"],
  "a wrong check digit": [3, 12, "7", "checkDigit"],
  "a routing number that lacks a digit": [3, 11, " ", "receivingBank"],
  "a blank account": [3, 13, "  ", "account"],
  "a point in an amount": [3, 37, ".", "amount"],
  "a debit in a credit batch": [3, 2, "27", "holds only credits"],
  "a prenotification with an amount": [3, 2, "23", "moves no money"],
  "a trace number of another bank": [3, 80, "1", "traceBank"],
  "trace numbers out of order": [3, 94, "2", "traceSequence"],
  "an addenda indicator without addenda": [3, 79, "1", "Addenda Record Indicator"],
  "addenda without their indicator": [4, 79, "0", "Addenda Record Indicator"],
  "a wrong addenda sequence": [10, 87, "3", "addendaSequence"],
  "an addenda record of another entry": [5, 94, "9", "entrySequence"],
  "a wrong addenda count": [8, 58, "3", "addendaCount"],
  "an unknown SEC code": [2, 51, "XYZ", "secCode"],
  "an unknown return code": [14, 4, "R97", "returnCode"],
  "batch numbers out of order": [2, 94, "2", "batchNumber"],
  "a control of another service class": [6, 2, "200", "serviceClass"],
  "a control of another company": [6, 45, "2", "companyId"],
  "a control of another bank": [6, 80, "1", "originatingBank"],
  "a wrong entry hash": [6, 20, "9", "entryHash"],
  "text in a reserved position": [6, 75, "X", "expected blanks"],
  "a character beyond ASCII": [3, 55, "É", '"characters"'],
  "an unknown record": [3, 1, "4", "expected a record of type"],
  "a bad date in a header": [2, 70, "271301", "effectiveDate"],
};

for (const [name, [line, column, text, says]] of Object.entries(FAULTS)) {
  Deno.test(`NACHA: ${name} is one error`, () => {
    const old = SOUND[line - 1];
    let lines = SOUND.with(
      line - 1,
      old.slice(0, column - 1) + (text ?? "") + old.slice(column - 1 + (text ?? " ").length),
    );
    if (name.startsWith("batch numbers")) lines = lines.with(5, `${lines[5].slice(0, 93)}2`);
    const errors = outcome(lines.join("\n"), nacha).errors.filter((error) => !error.cause);
    assertEquals(errors.map(({ message }) => message.includes(says) || message), [true]);
  });
}

Deno.test("NACHA: a sound file reads, with or without line ends and padding", () => {
  const rows = rowsOf(SOUND.join("\r\n"), nacha);
  assertEquals([rows.length, rows[7].record.addendaCount], [20, 2]);
  assertEquals(rowsOf(SOUND.join(""), nacha), rows);
  assertEquals(rowsOf(SOUND.slice(0, 16).map((line) => line.trimEnd()).join("\n"), nacha), rows.slice(0, 16));
});

Deno.test("NACHA: what a bank would refuse is not written", () => {
  for (
    const [field, value] of [["receivingBank", "2100002"], ["name", "José 😀"], ["checkDigit", "2"], ["account", ""]]
  ) {
    assertUnwritable(fileOf(batch("PPD", row("entry", { ...PAYEE, [field]: value }))), nacha, { field });
  }
  assertUnwritable(fileOf(batch("CTX", row("entry", PAYEE))), nacha, { line: 3, says: "corporateEntry" });
});

Deno.test("NACHA: each shape has its fields in their own columns", () => {
  const cie = linesOf(batch("CIE", row("consumerEntry", { ...PAYEE, identification: "ID7" })))[2];
  assertEquals([cie.slice(39, 42), cie.slice(54, 57)], ["ANN", "ID7"]);
  const returned = row("entry", { ...PAYEE, transactionCode: "21", addendaIndicator: 1 });
  const theReturn = { ...ORIGINAL, ...TRACE, returnTraceNumber: "111111112222222", returnSettlementDay: "179" };
  const dishonored =
    linesOf(batch("PPD", returned, row("dishonoredAddenda", { dishonorCode: "R68", ...theReturn })))[3];
  assertEquals(dishonored.slice(35, 56), "   111111112222222179");
  const contested = row("contestedAddenda", { contestCode: "R71", ...theReturn, dishonorTraceNumber: "3".repeat(15) });
  assertEquals(linesOf(batch("PPD", returned, contested))[3].slice(58, 73), "3".repeat(15));
  const refusal = { refusalCode: "C62", correctedData: "9", changeCode: "C01", correctionSequence: "0000007" };
  const correction = row("entry", { ...returned.record, amount: 0 });
  const refused = linesOf(
    batch("COR", correction, row("refusedCorrectionAddenda", { ...refusal, ...ORIGINAL, ...TRACE })),
  );
  assertEquals(refused[3].slice(64, 74), "C010000007");
});

Deno.test("NACHA: a date of zeros and a blank one each return as they were", () => {
  const ofReturns = SOUND.findLastIndex((line) => line.startsWith("5"));
  const text = SOUND.with(ofReturns, SOUND[ofReturns].replace("270201", "000000")).join("\n");
  assertEquals(stringify(rowsOf(text, nacha), nacha), text);
});

Deno.test("nacha lets only returns, corrections and ENR lack the effective date", () => {
  const undated = ([header, ...rows]) => [row("batchHeader", { ...header.record, effectiveDate: null }), ...rows];
  const announced = row("entry", { ...PAYEE, addendaIndicator: 1 });
  for (const rows of [[row("entry", PAYEE)], [announced, row("addenda")]]) {
    assertUnwritable(fileOf(undated(batch("PPD", ...rows))), nacha, { says: "Effective Entry Date" });
  }
  const returned = row("returnAddenda", { returnCode: "R03", ...ORIGINAL, ...TRACE });
  assertEquals(linesOf(undated(batch("PPD", announced, returned)))[1].slice(69, 75), "      ");
});

Deno.test("nacha wants a return or a correction after the code of one", () => {
  const entry = (keys) => row("entry", { ...PAYEE, transactionCode: "21", ...keys });
  for (const rows of [[entry()], [entry({ transactionCode: "31", addendaIndicator: 1 }), row("addenda")]]) {
    assertUnwritable(fileOf(batch("PPD", ...rows)), nacha, { says: "Transaction Code of a return" });
  }
});

Deno.test("nacha lets only a converted check lack the name", () => {
  const debits = (secCode) => {
    const [header, ...rows] = batch(
      secCode,
      row("entry", { ...PAYEE, transactionCode: "27", identification: "9", name: "" }),
    );
    return [row("batchHeader", { ...header.record, serviceClass: "225" }), ...rows];
  };
  for (const secCode of ["ARC", "BOC"]) assertEquals(linesOf(debits(secCode))[2].slice(54, 76).trim(), "");
  assertUnwritable(fileOf(debits("PPD")), nacha, { field: "name" });
});

Deno.test("nacha leaves out the addenda of a refused entry, and no other entry", () => {
  const payment = (
    name,
  ) => [row("entry", { ...PAYEE, name, addendaIndicator: 1 }), row("addenda", { paymentInformation: name })];
  const long = "R".repeat(30);
  const lines = [];
  const rows = fileOf(batch("PPD", ...[long, "ANN", long, "BO"].flatMap(payment)));
  const read = rowsOf(stringify(rows, nacha, { onError: ({ line }) => lines.push(line) }), nacha);
  assertEquals(read.flatMap(({ record }) => record.name ?? record.paymentInformation ?? []), [
    "ANN",
    "ANN",
    "BO",
    "BO",
  ]);
  assertEquals(lines, [3, 4, 7, 8]);
});

Deno.test("nacha reads a payroll without an effective date, and warns of it", async () => {
  const lines = SOUND.with(1, SOUND[1].replace("270201", "      "));
  assertEquals((await warningsOf(lines.join("\n"), nacha.spec)).map(({ code, line }) => `${code} ${line}`), [
    "rule 4",
    "rule 6",
  ]);
});
