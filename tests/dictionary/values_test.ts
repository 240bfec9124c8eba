// What a dictionary's statements do to values.

import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { parse, RecordError, stringify } from "../../mod.ts";
import { fromDictionary } from "../../src/dictionary/mod.ts";

const notesOf = (text) => fromDictionary(text).notes.join("\n");

/** Each line is `k` and a text of the variable `v`. Its value must also read back once it is written. */
function assertValues(text, cases, options) {
  const { spec } = fromDictionary(text, options);
  const read = (data) => parse(data, spec, { onWarning: ({ message }) => assertEquals(message, "") });
  const rows = read(cases.map(([cell]) => `k${cell.padStart(spec.fields.v.width)}\n`).join(""));
  assertEquals(rows.map(({ v }) => v), cases.map(([, value]) => value), text);
  assertEquals(read(stringify(rows, spec)), rows, text);
}

const spss = (rest, format = "2-7") => `DATA LIST /k 1 (A) v ${format}.\n${rest.replaceAll(". ", ".\n")}`;
const sas = (rest, format = "2-7") => `data a;\ninput k $ 1 v ${format};\n${rest}`;
const stata = (rest) => `infix str k 1 v 2-7 using a\n${rest}`;
const ddi = (inside, width = 6) =>
  `<codeBook><dataDscr><var name="k"><location StartPos="1" width="1"/><varFormat type="character"/></var>
  <var name="v"><location StartPos="2" width="${width}"/>${inside}</var></dataDscr></codeBook>`;
const cds = (explanation) =>
  ["Byte-by-byte Description of file: a", "-".repeat(20), " Bytes Format Units Label", "-".repeat(20)]
    .concat("  1 A1 --- k Key", `  2-  7 F6.1 --- v ${explanation}`, "-".repeat(20), "(End)").join("\n");

Deno.test("a missing value is a number, not a spelling", () => {
  for (
    const text of [
      spss("MISSING VALUES v (99, -9)."),
      sas("if v in (99, -9) then v = .;"),
      stata("mvdecode v, mv(99 -9)"),
      ddi('<invalrng><item VALUE="99"/><item VALUE="-9"/></invalrng>'),
    ]
  ) assertValues(text, [["99.0", null], ["099", null], ["-9.0", null], ["+99", null], ["9.9", 9.9]]);
  assertValues(cds("?=99.9 Light"), [["99.90", null], ["099.9", null], ["99", 99]]);
  const [code, near] = ["99999999999999999", "99999999999999998"];
  assertValues(ddi(`<catgry missing="Y"><catValu>${code}</catValu></catgry>`, 17), [[code, null], [near, near]]);
});

Deno.test("a range of missing values may be wide, and open", () => {
  const above = [["90", 90], ["90.001", null], ["999999", null]];
  assertValues(sas("if v > 90 then v = .;"), above);
  assertValues(stata("replace v = . if v > 90"), above);
  assertValues(ddi('<invalrng><range minExclusive="90"/></invalrng>'), above);
  assertValues(sas("if v < 0 then v = .;", "2-3"), [["0", 0], ["-1", null]]);
  assertValues(stata("mvdecode v, mv(97/99)"), [["98", null], ["97.5", 97.5]]);
});

Deno.test("dividing moves the point, whether or not it is written", () => {
  const computes = ["v / 100", "(v / 100)", "0.01 * v"].map((value) => spss(`COMPUTE v = ${value}.`));
  for (const text of [...computes, sas("v = v / 100;"), stata("replace v = v * .01")]) {
    assertValues(text, [["12.5", "0.125"], ["1250", "12.50"]]);
  }
  assertValues(sas("if v = 9.9 then v = .; v = v / 10;", "2-7 .1"), [["125", "1.25"], ["99", null]]);
  assertValues(sas("v = v * 1000;"), [["1.5", 1500]]);
  for (const other of ["100 / v", "(v / 100) + 1", "v / 100 + 1"]) {
    assertValues(spss(`COMPUTE v = ${other}.`), [["1250", 1250]]);
  }
  assertEquals(notesOf(spss("COMPUTE v = v / 100 + 1.")).includes('"COMPUTE v = v / 100 …"'), true);
});

Deno.test("RECODE and MISSING VALUES add up, and arithmetic on a missing value gives none", () => {
  assertValues(spss("RECODE v (98=SYSMIS). MISSING VALUES v (99)."), [["98", null], ["99", null], ["97", 97]]);
  assertValues(spss("MISSING VALUES v (98). MISSING VALUES v (99)."), [["98", 98], ["99", null]]);
  assertValues(spss("COMPUTE v = v / 10. MISSING VALUES v (99)."), [["99", null], ["990", null]]);
  assertValues(spss("COMPUTE v = v / 10. EXECUTE. MISSING VALUES v (99)."), [["99", "9.9"], ["990", null]]);
});

Deno.test("a change that holds only for a while or for some rows is a note", () => {
  const [recode, blanking, replace] = ["RECODE v (99=SYSMIS).", "if v = 99 then v = .;", "replace v = . if v == 99"];
  for (
    const text of [
      spss(`TEMPORARY. ${recode}`),
      spss("TEMP. MISSING VALUES v (99)."),
      spss(`DO IF k = "a". DO IF v > 1. END IF. ${recode} END IF.`),
      spss(`DEFINE !m (). ${recode} !ENDDEFINE.`),
      sas(`if k = "a" then do; if v > 1 then do; end; ${blanking} end;`),
      sas(`output; ${blanking}`),
      sas("if (v = 99 or v > 1) and v < 5 then v = .;"),
      `data a; ${blanking} input k $ 1 v 2-7;`,
      stata(`preserve\n${replace}\nrestore`),
      stata(`if "$all" == "" {\n${replace}\n}`),
      stata(`by k: ${replace}`),
    ]
  ) {
    assertValues(text, [["99", 99]]);
    assertStringIncludes(notesOf(text), '(for "v")', text);
  }
  assertValues(spss(`TEMPORARY. FREQUENCIES v. DO IF v > 1. END IF. ${recode}`), [["99", null]]);
  assertValues(stata(`quietly {\n${replace}\n}`), [["99", null]]);
});

Deno.test("every statement that is not followed is named", () => {
  const notes = notesOf(spss("COMPUTE v = v + 1. ".repeat(9) + "SEL IF v > 1. VARSTOCASES /MAKE x FROM v."));
  for (let line = 2; line <= 12; line++) assert(new RegExp(`at line ${line}\\b`).test(notes), notes);
  assertStringIncludes(notesOf("infix v 1-2 using a if v > 3"), '"if v > 3" at line 1');
  assertStringIncludes(notesOf("data a (where=(v > 3)); infile a obs=5;\ninput v 1-2;"), "obs = 5");
});

Deno.test("SET says what a blank and a decimal mark are", () => {
  assertValues(`SET BLANKS=0.\n${spss("")}`, [["", 0], [".", null]]);
  assertValues(`SET DECIMAL=COMMA.\n${spss("")}`, [["1,25", 1.25]]);
  assertValues(spss("EXECUTE. SET BLANKS=0."), [["", null]]);
});

Deno.test("SPSS formats imply decimals in DATA LIST only, and dates take any separator", () => {
  assertValues(spss("", "2-7 (E,2)"), [["1234", 12.34], ["12E2", 1200], ["1.5+2", 150]]);
  assertValues("GET DATA /TYPE=TXT /ARRANGEMENT=FIXED /VARIABLES= k 0-0 A1 v 1-6 F6.2.", [["1234", "1234"]]);
  const day = "2024-03-31";
  assertValues(spss("", "2-11 (ADATE)"), [["03-31-2024", day], ["3.31.2024", day]]);
  assertValues(spss("", "2-12 (DATE)"), [["31 Mar 2024", day], ["31/3/2024", day]]);
  assertValues(sas("", "mmddyy10."), [["03-31-2024", day], ["03312024", day]]);
});

Deno.test("a fraction in a narrow field is an error that names the option which reads it", () => {
  const text = spss("", "2-3");
  assertThrows(() => parse("k.5\n", fromDictionary(text).spec), RecordError, '"fractions"');
  assertValues(text, [[".5", 0.5], ["12", 12]], { fractions: true });
});

Deno.test("a number that its line ends in is read with a warning, where the package reads it", () => {
  for (const text of [spss(""), stata(""), "infile a truncover; input k $ 1 v 6.;"]) {
    const codes = [];
    const rows = parse("k12\n", fromDictionary(text).spec, { onWarning: ({ code }) => codes.push(code) });
    assertEquals([rows[0].v, codes], [12, ["short-line"]]);
  }
  assertThrows(
    () => parse("k12\n", fromDictionary("infile a missover; input k $ 1 v 6.;").spec),
    RecordError,
    "cut off",
  );
});

Deno.test("SAS and Stata have letters for missing values", () => {
  assertValues(`missing R;\n${sas("")}`, [["R", null], ["r", null], [".D", null], ["._", null]]);
  assertValues(sas("missing a b;", "1."), [["B", null]], { keepMissing: true });
  assertValues(stata(""), [[".d", null]]);
  assertThrows(() => parse("k     Q\n", fromDictionary(sas("missing R;")).spec), RecordError, '"Q"');
});

Deno.test("?? makes null of what SAS cannot read, and of nothing that it can", () => {
  assertValues(sas("", "?? 2-4"), [["abc", null], ["1-2", null], ["1e2", 100]]);
  assertValues(sas("", "?? yymmdd8."), [["20240230", null], ["99999999", null], ["20240229", "2024-02-29"]]);
  assertValues("input k $1. (v w) (?? 3.);", [["n/a", null]]);
  assertThrows(() => parse("k.5\n", fromDictionary(sas("", "?? 2-3")).spec), RecordError, "whole number");
  assertThrows(() => parse("k24-02-29\n", fromDictionary(sas("", "?? yymmdd8.")).spec), RecordError);
});

Deno.test("SAS reads parentheses as a minus under COMMA and DOLLAR", () => {
  assertValues(sas("", "comma7."), [["(500)", -500], ["-1,234", -1234]]);
  assertValues(sas("", "dollar9.2"), [["($1.50)", "-1.50"]]);
});
