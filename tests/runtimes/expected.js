// What `smoke.js` must give on every runtime.

import { deepStrictEqual } from "node:assert";

const ROWS = [
  { id: 1, payee: "Zoë", amount: "1234.50", due: "2027-01-31" },
  { id: 2, payee: "東京😀", amount: "-0.42", due: null },
];

const EITHER_PATH = {
  response: ROWS,
  chunks: ROWS,
  mini: [ROWS, true, "€é東"],
  many: [10_000, ROWS[1], true],
  pipe: "payee,amount\nZoë,1234.50\n東京😀,-0.42\n",
  error: [[1, 2], true, "value", 3, 20, "due"],
  cancel: 1,
  csv: [{ note: 'a;\n"b"', sum: "1234.50", at: "2027-07-01T10:00:00.000Z" }],
  encodings: [
    ["€é", [0x80, 0xe9, 10]],
    ["é╔", [0x82, 0xc9, 10]],
    ["東京", [0x93, 0x8c, 0x8b, 0x9e, 10]],
    ["é", [0xff, 0xfe, 0xe9, 0, 10, 0]],
  ],
  graphemes: ["e\u0301", "🇳🇴", "x"],
  columns: [1, 2],
  range: [2],
  cobol: [[{ OWNER: "Ann", BALANCE: "-123.45" }], [
    0xc1,
    0x95,
    0x95,
    0x12,
    0x34,
    0x5d,
  ]],
};

const DEFAULT_PATH = {
  infer: [{ zip: "00420", count: 1 }, { zip: "31000", count: 2 }],
  compat: [{ Kind: "S", Shop: "Oslo" }],
};

/** Checks the text of `report()`. `runtime` is what it must say of the runtime itself. */
export function assertReport(text, runtime) {
  deepStrictEqual(JSON.parse(text), {
    withoutJit: EITHER_PATH,
    withJit: { ...EITHER_PATH, ...DEFAULT_PATH },
    ...runtime,
  });
}
