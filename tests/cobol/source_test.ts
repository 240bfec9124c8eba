import { assertEquals } from "@std/assert";
import { fromCopybook } from "../../src/cobol/mod.ts";
import { assertRefused, fieldsOf } from "./support.ts";

const FIELDS = { ITEM_CODE: { start: 1, width: 4 }, NOTE: { start: 5, width: 12 } };
const ENTRIES = ["01  SALE.", "    05  ITEM-CODE PIC X(4).", "    05  NOTE PIC X(12)."];

function card(sequence: string, text: string, identification = ""): string {
  return (sequence + text).padEnd(72) + identification;
}

const SPELLINGS: Record<string, string | string[]> = {
  "free format": ENTRIES,
  "one line": ENTRIES.join(" "),
  "a blank margin": ENTRIES.map((entry) => "       " + entry),
  "sequence numbers": ENTRIES.map((entry, i) => `00${i}100 ${entry}`),
  "sequence numbers like levels": ENTRIES.map((entry, i) => `${i + 1}0     ${entry}`),
  "change tags": ENTRIES.map((entry) => `JK0412 ${entry}`),
  "an identification area": ENTRIES.map((entry) => card("       ", entry, "SALEREC1")),
  "both margins": ENTRIES.map((entry, i) => card(`00${i}100 `, entry, `0000${i}100`)),
  "an entry that touches the identification area": ENTRIES.map((entry) => entry.padStart(72) + "00000900"),
  "clauses past column 72": ["000100 01 SALE. 05 ITEM-CODE PIC X(4).", card("000200 ", "05 NOTE", "  PIC X(12).")],
  "an entry from column 7": ENTRIES.map((entry) => "000100" + entry.trim()),
  "tabs": ENTRIES.map((entry) => "\t" + entry.replace(/ +/g, "\t")),
  "CR LF, a byte-order mark and Ctrl-Z": `\ufeff${ENTRIES.join("\r\n")}\r\n\x1a`,
  "lone CRs": ENTRIES.join("\r"),
  "lower-case keywords": "01 sale. 05 ITEM-CODE picture is x(4) usage is display. 05 NOTE pic a(12).",
  "separators": "01 SALE. 05 ITEM-CODE, PIC X(4); VALUE 'A'. 05 NOTE PIC X (12) .",
  "no last period": "01 SALE. 05 ITEM-CODE PIC XXXX. 05 NOTE PIC X(12)",
  "no level 01": ENTRIES.slice(1),
  "placeholders": "01 :TAG:-SALE. 05 :ITEM:-CODE PIC X(4). 05 (NOTE) PIC X(12).",
  "fixed comments": [
    "000100* 05 OLD PIC X. It's gone",
    "000200 01 SALE.",
    "000300/",
    "000400D    05 TRACE PIC X.",
    "000500     05 ITEM-CODE PIC X(4). *> 05 OLD PIC X.",
    "000600",
    "000700     05 NOTE PIC X(12).",
  ],
  "free comments": [">>SOURCE FORMAT FREE", "*> It's new", "*** 05 OLD PIC X.", ...ENTRIES.map((e) => e + "*> 'x")],
  "listing directives": ["       EJECT", ...ENTRIES.map((entry) => `       ${entry}\n       SKIP2`)],
  "literals that look like code": `01 SALE. 05 ITEM-CODE PIC X(4) VALUE '. *>'. 05 NOTE PIC X(12) VALUE "05 ""A"". '".`,
  "continued words and literals": [
    "       01 SALE. 05 ITEM-",
    "      -       CODE PIC X(4). 05 NOTE VALUE 'A. B",
    "      * between",
    "      -    'C. D' PIC X(1",
    "      -    2).",
  ],
  "a constant": "78 NOTE-SIZE VALUE 12. 01 SALE. 05 ITEM-CODE PIC X(4). 05 NOTE PIC X(NOTE-SIZE).",
  "an SQL declaration": ["EXEC SQL DECLARE SALE TABLE", "( NOTE CHAR(12) NOT NULL ) END-EXEC.", ...ENTRIES],
  "a whole program": [
    "IDENTIFICATION DIVISION. PROGRAM-ID. SALES. AUTHOR. O'NEIL.",
    "DATA DIVISION. FILE SECTION. FD SALES RECORDING MODE IS F.",
    ...ENTRIES,
    "WORKING-STORAGE SECTION. 01 AT-END PIC X.",
    "PROCEDURE DIVISION. STOP RUN.",
  ],
};

for (const [name, lines] of Object.entries(SPELLINGS)) {
  Deno.test(`fromCopybook reads source with ${name}`, () => {
    assertEquals(fieldsOf(typeof lines === "string" ? lines : lines.join("\n")), FIELDS);
  });
}

Deno.test("fromCopybook keeps a usage that stands past column 72", () => {
  assertEquals(fromCopybook(card("       ", "01 AMOUNT PIC 9(7)", "COMP-3.")).length, 4);
});

Deno.test("fromCopybook does not cut off a clause that it cannot read", () => {
  assertRefused(card("       ", "01 AMOUNT PIC 9(7)", "COMP-7."), 1, '"COMP-7" is not supported');
});

Deno.test("fromCopybook does not take a short entry for a sequence number", () => {
  assertRefused("01 A.\n       05 X PIC X.\n01 B.\n000400 05 Y PIC X.", 4, "expected a level number");
});

Deno.test("fromCopybook asks for the format where a line may be a comment or an entry", () => {
  const copybook = "       05 A PIC X.\n*CHG01 05 B PIC X.";
  assertRefused(copybook, 2, '"sourceFormat"');
  assertEquals(fromCopybook(copybook, { sourceFormat: "fixed" }).length, 2);
  assertEquals(fromCopybook(copybook, { sourceFormat: "free" }).length, 1);
});

Deno.test("fromCopybook reports the real fault, whatever the margins", () => {
  const entries = ["01 A.", "   05 B PIC X.", "   05 C PIC 9 COMP-7.", "   05 D PIC X."];
  for (const [before, after] of [["", ""], ["       ", "NAME"], ["000100 ", ""], ["000100 ", "00000100"]]) {
    assertRefused(entries.map((entry) => card(before!, entry, after)).join("\n"), 3, '"COMP-7" is not supported');
  }
  assertRefused("000100 COPY OTHER.", 1, 'cannot find the member "OTHER"');
});
