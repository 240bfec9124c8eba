// Valid layouts with data that fits them, for the mutations to start from.

import type { KeyPool } from "./mutate.ts";

export interface Seed {
  spec: Record<string, unknown>;
  /** With `binary`, one character for each byte. */
  data: string;
  binary?: boolean;
}

export const CSV_SEEDS: Seed[] = [
  { spec: { format: "csv" }, data: 'id,note,__proto__\r\n1,"a ""b""\r\nc",x\r\n2, é ,\r\n' },
  { spec: { format: "csv", header: false, escape: "\\" }, data: 'a\\,b,"c\\"d",e\\\nf\n,\n1,2,3,4' },
  { spec: { format: "csv", header: ["a", "b"], delimiter: "||", comment: "#" }, data: '1||x|y\n#c\n"2||"||z\n' },
  {
    spec: {
      format: "csv",
      fields: {
        id: { type: "int" },
        sum: { type: "decimal" },
        rate: { type: "float", optional: true },
        due: { type: "date", nulls: ["-"] },
        name: {},
      },
    },
    data: 'Title\nID;Sum;Rate;Due;Name\n1;1.234;1,5;03.04.2024;Zoë\n2;1.234,50;;-;"a;b"\n3;(12);2e3;31.03.2024;c\n',
  },
  {
    spec: {
      format: "csv",
      fields: {
        at: { type: "datetime", timeZone: "Europe/Berlin" },
        time: { type: "time" },
        ok: { type: "boolean" },
        big: { type: "bigint" },
        kind: { values: ["a", "b"] },
      },
    },
    data:
      "at,time,ok,big,kind\n2024-03-31 01:30,14:30,Y,12345678901234567890,a\n2024-01-01T00:00:00.5Z,2:30 PM,0,-1,b\n",
  },
  {
    spec: {
      format: "csv",
      order: "head item* foot",
      records: {
        head: { match: [{ column: 1, equals: "H" }], fields: { tag: {}, day: { type: "date" } } },
        item: {
          match: [{ field: "tag", equals: "I" }],
          fields: { tag: {}, n: { type: "int" }, parts: { type: "decimal", repeat: 3, repeatFrom: "n" } },
        },
        foot: {
          match: [{ column: 1, regex: "^F" }],
          fields: { tag: {}, count: { type: "int", total: { count: "item" } } },
        },
      },
    },
    data: "H,2024-01-31\nI,2,1.50,2\nI,0\nF,2\n",
  },
];

export const FIXED_SEEDS: Seed[] = [
  {
    spec: {
      format: "fixed",
      fields: {
        id: { width: 3, type: "int" },
        name: { width: 6 },
        sum: { width: 7, type: "decimal", impliedDecimals: 2, pad: "0" },
        due: { width: 8, type: "date", pattern: "yyyyMMdd", optional: true },
        note: { width: "rest" },
      },
    },
    data: "  1Zoë   -00004220240229first\n 22東京😀   0001999        \n333Bob   000000020241231 last\n",
  },
  {
    spec: {
      format: "fixed",
      fields: {
        n: { width: 1, type: "int" },
        days: { repeat: 2, repeatFrom: "n", fields: { value: { width: 4, type: "float" }, flag: { width: 1 } } },
        code: { width: 3, type: "int", sign: "overpunch" },
      },
    },
    data: "2 1.5a-2e1b01J\n1  .5c12{\n0123\n",
  },
  {
    spec: {
      format: "fixed",
      framing: "auto",
      fields: {
        day: { parts: [{ start: 1, width: 4 }, { start: 6, width: 4 }], type: "date" },
        ok: { start: 5, width: 1, type: "boolean" },
      },
    },
    data: "2024Y01312023n1231",
  },
  {
    spec: {
      format: "fixed",
      order: "head batch:(item+ foot)*",
      records: {
        head: { match: [{ start: 1, equals: "H" }], fields: { at: { start: 2, width: 16, type: "datetime" } } },
        item: {
          match: [{ start: 1, regex: "[ID]" }],
          fields: { n: { start: 2, width: 2, type: "int", sequence: true }, sum: { width: 5, type: "decimal" } },
        },
        foot: { fields: { sum: { width: 6, type: "decimal", total: { sum: "item.sum", over: "batch" } } } },
      },
    },
    data: "H2024-01-31T10:00\r\nI 1 1.50\r\nD 2-0.25\r\n  1.25\r\n",
  },
  {
    spec: {
      format: "fixed",
      framing: "rdw",
      encoding: "cp037",
      fields: {
        name: { width: 2 },
        sum: { width: 3, type: "decimal", storage: "packed", impliedDecimals: 2 },
        count: { width: 2, type: "int", storage: "binary" },
        rate: { width: 4, type: "float", storage: "hexfloat" },
      },
    },
    data: "\0\x0f\0\0\xc1\xf7\x01\x99\x5d\xff\xfe\x41\x10\0\0".repeat(2),
    binary: true,
  },
  {
    spec: {
      format: "fixed",
      unit: "byte",
      encoding: "shift_jis",
      fields: { city: { width: 6 }, n: { width: 2, type: "int" } },
    },
    data: "\x93\x8c\x8b\x9e  42\r\n\xb1\xb2     7\r\n",
    binary: true,
  },
];

const COMMON_KEYS: KeyPool = {
  encoding: ["utf-8", "utf-16le", "windows-1252", "cp437", "cp037", "shift_jis", "gb18030", "iso-2022-jp", "ascii"],
  eol: ["\n", "\r\n", "\r", "~", "||"],
  skipLines: [1, 3],
  skipTrailingLines: [1, 2],
  comment: ["#", "1", "//"],
  skipBlankLines: [false],
  lengthCheck: ["exact", "none"],
  defaults: [{ optional: true }, { trim: "none" }, { trim: "start" }, { nulls: ["0", "-"] }, { decimalMark: "," }],
};

export const CSV_KEYS: KeyPool = {
  ...COMMON_KEYS,
  delimiter: [",", ";", "\t", " ", "||", "é"],
  quote: ["'", ""],
  escape: ["\\", '"'],
  escapeOnlyQuotes: [true],
  multiline: [false],
  header: [true, false],
  duplicateHeaders: ["rename"],
};

export const FIXED_KEYS: KeyPool = {
  ...COMMON_KEYS,
  unit: ["char", "byte", "grapheme"],
  framing: ["lines", "fixed", "auto", "rdw"],
  length: [9, 24, 40],
  skipBytes: [1, 4],
  skipTrailingBytes: [1, 5],
  tabStops: [4, 8],
};

export const FIELD_KEYS: KeyPool = {
  type: ["string", "int", "bigint", "float", "decimal", "boolean", "date", "time", "datetime"],
  start: [1, 3, 30],
  width: [1, 8, "rest"],
  end: [2, 12],
  gap: [1, -1],
  column: [1, 4],
  repeat: [1, 3, 100_000],
  repeatFrom: ["n", "id"],
  optional: [true],
  nulls: [["", "0"], ["NULL"]],
  trim: ["start", "end", "none"],
  align: ["left", "right"],
  pad: ["0", "*"],
  impliedDecimals: [-2, 3, 1000],
  decimals: [0, 2],
  groupMark: [",", ".", " ", ""],
  currency: ["$", "-"],
  sign: ["leading", "trailing", "overpunch", "leading-overpunch", "none"],
  storage: ["packed", "binary", "ieee", "hexfloat"],
  pattern: ["yyMMdd", "%s", "d MMM yyyy", "HH:mm"],
  timeZone: ["America/New_York", "+05:30"],
  as: ["epoch", "string"],
  total: [{ count: "*" }, { count: "*", per: 10, wrap: true }],
  sequence: [true, { over: "batch" }],
  match: [[], [{ start: 1, equals: ["I", "H"] }], [{ field: "n", equals: 1 }]],
};

/** A pattern, its field's type, and a text that it reads. */
export const PATTERN_SEEDS: [string, string, string][] = [
  ["yyyy-MM-dd HH:mm:ss.SSS XXX", "datetime", "2024-02-29 23:59:59.125 +05:30"],
  ["EEE, d MMMM yy 'at' h:mm a VV", "datetime", "Sun, 31 March 24 at 1:30 AM Europe/Paris"],
  ["%a %b %e %T %Z %Y", "datetime", "Mon Jan  1 00:00:00 UTC 2024"],
  ["%s.%3N", "datetime", "1700000000.250"],
  ["%C%y%j", "date", "2024366"],
  ["YYYYMMDD", "date", "20241231"],
  ["yyyy年M月d日", "date", "2024年3月4日"],
  ["HHMMSS", "time", "235959"],
];

export const ORDER_SEEDS = [
  "a g:(b (c d*)+ b)* a?",
  "(a|b){2,3} c{2} d{1,}",
  "g:(h:(a b?)+ c) | d*",
  "(a*)* (b? c?){0,9}",
];

export const RULE_SEEDS = [
  "T eq 'A' && (N > 5 || !defined(X))",
  'if (strlen(T . "\\x41") == 2) { N % 3 ? abs(-N) : 2 ** 3 }',
  "aindex('A', 'B', T) >= 0; round(N / 2) <> int(1.5e1)",
];

export const COPYBOOK_SEEDS = [
  `000100 01 SALE.
000200* A comment.
000300    05 KIND     PIC X.
000400       88 IS-SALE VALUE 'S' 'A' THRU 'C'.
000500    05 PRICE    PIC S9(3)V99 COMP-3.
000600    05 N        PIC 9(2) COMP SYNC.
000700    05 ITEMS OCCURS 0 TO 3 DEPENDING ON N INDEXED BY I.
000800       10 CODE-X PIC X(2) JUST RIGHT VALUE "A
000900-      "B".
001000       10 FILLER PIC X.
`,
  `01 A. 05 B PIC X(6). 05 C REDEFINES B. 10 D PIC S99 SIGN LEADING SEPARATE. 10 E PIC PP999.
   05 F PIC $$,$$9.99CR BLANK WHEN ZERO. 05 G COMP-1. 05 H USAGE COMP-5 PIC S9(18). *> remark
   66 J RENAMES B THRU F.
`,
];

export const TABLE_SEEDS = [
  "Stock report\n\nitem       qty    price  sold on\n---------- ---  -------  ----------\nhex bolt     4     1.50  31.03.2024\n" +
  "nut        120   -13.25  01.04.2024\nécrou        -  1200.00\n\n(3 rows)\n",
  "+----+------+\n| id | name |\n+----+------+\n|  1 | Ann  |\n| 22 | Bo   |\n+----+------+\n",
  "# made today\nA   1.5 x y\nB   2.5 long text\n# more\nC -13.5\n",
  "name\tzip\tat\nAnn\t00420\t3/31/2024 2:30 PM\nBo\t31000\t4/1/2024 11:00 AM\n",
  ",2023,2024,,\nunits,kg,kg,,\n'a,b',\"$1,200.50\",NA,,\nc,(3.00),7,,\nSource: none\n",
];
