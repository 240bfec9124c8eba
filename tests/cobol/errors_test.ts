import { assert, assertInstanceOf, assertThrows } from "@std/assert";
import { type CopybookOptions, fromCopybook } from "../../src/cobol/mod.ts";
import { LayoutError } from "../../src/spec/errors.ts";
import { assertRefused } from "./support.ts";

/** Each is the third line of a record, after `05 N PIC 9.` */
const REFUSED: [entry: string, message: string][] = [
  ["05 A PIC 9(9) COMP-0.", "certain only up to 4 digits"],
  ["05 A PIC G(4).", "two-byte characters"],
  ["05 A TYPE TO MONEY.", 'supported clause for "A", found "TYPE"'],
  ["COPY OTHER.", 'cannot find the member "OTHER"'],
  ["EXEC SQL INCLUDE SQLCA END-EXEC.", 'cannot find the member "SQLCA"'],
  ["05 A COMP-1.", 'set "floats"'],
  ["05 A PIC 9 COMP-2.", "takes no PICTURE"],
  ["05 A.", "needs a PICTURE"],
  ["05 A PIC X 05 B PIC X.", 'expected a period or a supported clause for "A", found "05"'],
  ["05 A PIC X PIC 9.", "once"],
  ["50 A PIC X.", "expected a level number"],
  ["10 A PIC X.", '"N" has a PICTURE'],
  ["05 A PIC X(0).", "count from 1"],
  ["05 A PIC X(99999999999).", "wider than"],
  ["05 A PIC 9(3.", "no known symbol"],
  ["05 A PIC 9V9V9.", "out of place"],
  ["05 A PIC 9P9.", "out of place"],
  ["05 A PIC SX.", "mixes"],
  ["05 A PIC X COMP-3.", "needs a PICTURE of 9"],
  ["05 A PIC ZZ9 COMP.", "needs a PICTURE of 9"],
  ["05 A PIC S9 COMP-3 SIGN LEADING.", "SIGN clause"],
  ["05 A PIC X VALUE 'OPEN.", "closing quote"],
  ["05 A PIC X OCCURS 0.", "at least 1"],
  ["05 A PIC X OCCURS 1 TO 5.", "DEPENDING ON"],
  ["05 A PIC X OCCURS 5 TO 1 DEPENDING ON N.", "a count from 5"],
  ["05 A PIC X OCCURS 1 TO UNBOUNDED DEPENDING ON N.", "a count from 1"],
  ["05 A PIC X(9999) OCCURS 9999.", "makes the record longer"],
  ["05 A PIC X OCCURS 5 DEPENDING ON Z. 05 Z PIC 9.", "earlier item"],
  ["05 T PIC X. 05 A PIC X OCCURS 5 DEPENDING ON T.", "whole number"],
  ["05 T PIC 9 OCCURS 2. 05 A PIC X OCCURS 5 DEPENDING ON T.", "another array"],
  ["05 G. 10 N PIC 9. 05 A PIC X OCCURS 5 DEPENDING ON N.", "with OF"],
  ["05 M REDEFINES N PIC 9. 05 A PIC X OCCURS 5 DEPENDING ON M.", '"use"'],
  ["05 A PIC X OCCURS 5 DEPENDING ON N. 05 B PIC 9 COMP SYNC.", "SYNCHRONIZED"],
  ["05 A. 10 B PIC X OCCURS 5 DEPENDING ON N. 05 C REDEFINES A PIC X. 05 D PIC X.", "no fixed position"],
  ["05 B PIC X. 05 A REDEFINES N PIC X.", 'to redefine "B"'],
  ["88 A PIC X.", "only VALUE"],
  ["05 A RENAMES N.", "level 66"],
];

for (const [entry, message] of REFUSED) {
  Deno.test(`fromCopybook refuses ${entry}`, () => assertRefused(`01 R.\n05 N PIC 9.\n${entry}\n`, 3, message));
}

Deno.test("fromCopybook refuses a copybook with nothing to read", () => {
  assertRefused("", 1, "expected a data description");
  assertRefused("01 R.\n05 FILLER PIC X.", 1, "other than FILLER");
  assertThrows(() => fromCopybook(new Uint8Array() as never), LayoutError, "expected a copybook's text");
});

Deno.test("fromCopybook names the option that is wrong", () => {
  const cases: [unknown, string][] = [
    [null, "an object"],
    [{ float: "ieee" }, '"options.float": unknown option'],
    [{ floats: "ibm" }, '"ieee" or "hexfloat"'],
    [{ encoding: "ebcdic" }, '"cp037"'],
    [{ use: "A" }, "a list of names"],
    [{ use: ["Z"] }, 'an item of the copybook, found "Z"'],
    [{ use: ["A"] }, "lines 2 and 3"],
    [{ records: {} }, "at least one"],
    [{ records: { t: { when: 1 } } }, '"options.records.t.when"'],
    [{ records: { t: { match: [null] } } }, "a list of conditions"],
    [{ records: { t: {} } }, 'one level-01 record: "R" or "S"'],
    [{ records: { R: { match: ["A"] } } }, "a level-88 item"],
    [{ records: { R: { match: [{ field: "Z", equals: 1 }] } } }, "an elementary item"],
  ];
  for (const [options, message] of cases) {
    const copybook = "\n01 R. 05 A PIC X.\n01 S. 05 A PIC X.";
    assertThrows(() => fromCopybook(copybook, options as CopybookOptions), LayoutError, message);
  }
});

Deno.test("fromCopybook throws nothing but LayoutError for damaged copybooks", () => {
  const words = `01 R . 05 N PIC S9(3) COMP-3 . 88 NONE VALUE 0 THRU 2 . 05 G OCCURS 0 TO 3 DEPENDING ON N OF R .
    10 T PIC X(2) VALUE 'A' . 10 U REDEFINES T PIC 99 . 05 FILLER COMP-2 SYNC . 05 E PIC $$,$$9.99CR . 66 V RENAMES N .
    01 S REDEFINES R . 05 K PIC X VALUE X'C1' . 05 __proto__ PIC SP9 SIGN LEADING .`.split(" ");
  const choices: CopybookOptions[] = [{ slide: false }, { use: ["U", "V"] }, { records: { R: { match: ["NONE"] } } }];
  let state = 1;
  const below = (limit: number) => (state = state * 48271 % 0x7fffffff) % limit;
  let accepted = 0;
  for (let round = 0; round < 3000; round++) {
    const damaged = [...words];
    for (let edits = below(3); edits >= 0; edits--) {
      damaged.splice(below(damaged.length), below(4), ...words.slice(below(words.length)).slice(0, below(4)));
    }
    try {
      fromCopybook(damaged.join(" "), choices[round % 3]);
      accepted++;
    } catch (error) {
      assertInstanceOf(error, LayoutError, `${damaged.join(" ")}\n${(error as Error).stack}`);
    }
  }
  assert(accepted > 20, `only ${accepted} copybooks got through`);
});
