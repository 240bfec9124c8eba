import { assertEquals } from "@std/assert";
import { pastedFields } from "../../editor/model/paste.ts";

const read = (text, numbers) =>
  Object.entries(pastedFields(text, numbers).fields).map(([name, { start, width, type, pattern, impliedDecimals }]) =>
    [name, start, width, type, pattern, impliedDecimals].filter((one) => one !== undefined).join("/")
  );

const CASES = {
  "cells of a spreadsheet": [
    "id\t1\t5\tint\ndue\t6\t8\tdate\nnote\t14\t2\t",
    "id/1/5/int",
    "due/6/8/date",
    "note/14/2",
  ],
  "a table with headings": ["name,start,width,type\nid,1,5,int\ndue,6,8,date", "id/1/5/int", "due/6/8/date"],
  "single blanks": ["a 1 2 int\nb 3 4 text\nc 7 1 decimal", "a/1/2/int", "b/3/4", "c/7/1/decimal"],
  "starts and ends": ["Code,1,3\nPayee name,4,23\nFlag,24,24", "Code/1/3", "Payee name/4/20", "Flag/24/1"],
  "widths alone": ["id 5\nname 20\nsum 9", "id/5", "name/20", "sum/9"],
  "numbered widths": ["1 id 5\n2 name 20\n3 sum 9", "id/5", "name/20", "sum/9"],
  "starts from 0": ["id 0 5\nname 5 20", "id/1/5", "name/6/20"],
  "ranges with gaps": [
    "ID  1-11  Character\nLAT DEG  13-20  Real\nF  22  Integer",
    "ID/1/11",
    "LAT DEG/13/8/float",
    "F/22/1/int",
  ],
  "numbered rows of a PDF": [
    "No Field Pos Len\n1 Record type 1 1 A\n2 Address 2 2 10 AN\n3 Amount 12 9 9(7)V99\n4 Due date 21 6 YYMMDD",
    "Record type/1/1",
    "Address 2/2/10",
    "Amount/12/9/decimal/2",
    "Due date/21/6/date/yyMMdd",
  ],
  "places in front": ["01-03 3 N Bank code\n04-13 10 A Holder", "Bank code/1/3/decimal", "Holder/4/10"],
  "a Markdown table": [
    "| Field | Size | Pos |\n|--|--|--|\n| a1 | 2 | 1 - 2 |\n| a1 | 3 | 3 - 5 |",
    "a1/1/2",
    "a1_2/3/3",
  ],
  "prose between the rows": [
    "STATE  1-2  As in table 1.\n      Its range is 01-91\nKIND  3-4  01 = rain\n      02 = snow\nYEAR  5-8",
    "STATE/1/2",
    "KIND/3/2",
    "YEAR/5/4",
  ],
  "a copybook": ["01 R.\n  05 A-ID PIC 9(3).\n  05 B PIC X(2).", "A_ID/1/3/int", "B/4/2"],
  "no spec": ["Dear customer,\nthank you."],
};

for (const [name, [text, ...expected]] of Object.entries(CASES)) {
  Deno.test(`a pasted spec: ${name}`, () => assertEquals(read(text), expected));
}

Deno.test("what the numbers are can be said", () => {
  assertEquals(read("a 1 4\nb 5 6", "start width"), ["a/1/4", "b/5/6"]);
  assertEquals(read("a 1 4\nb 5 6", "start end"), ["a/1/4", "b/5/2"]);
  assertEquals(read("a 1 4\nb 5 6", "width"), ["a/1", "b/5"]);
});

Deno.test("a line that is no field is named", () => {
  assertEquals(pastedFields("Record layout\na 1-4\nb 5-6").notes.at(-1), "Skipped: Record layout");
});
