import type { ReadyLayout } from "./ready_layout.ts";

const PAYROLL = ["11", "12", "71", "72"] as const;
const TRANSFER = "21";
const DIRECT_DEBIT = "91";

const bankCode = { width: 4, regex: "[0-9]{4}", required: true, description: "銀行番号" } as const;
const branchCode = { width: 3, regex: "[0-9]{3}", required: true, description: "支店番号" } as const;
const placeName = { width: 15, default: "" } as const;

const payee = {
  bankCode: { ...bankCode, start: 2 },
  bankName: placeName,
  branchCode,
  branchName: placeName,
  clearingHouse: { width: 4, regex: "[0-9]{4}", default: "", description: "手形交換所番号" },
  accountType: { width: 1, values: ["1", "2", "3", "4", "9"], description: "預金種目" },
  account: { width: 7, regex: "[0-9]{7}", required: true, description: "口座番号" },
  name: { width: 30, required: true, description: "受取人名・預金者名" },
  amount: { width: 10, type: "int", description: "金額" },
  newCode: { width: 1, values: ["", "0", "1", "2"], default: "0", description: "新規コード" },
} as const;

const count = { width: 6, type: "int" } as const;
const yen = { width: 12, type: "int" } as const;

const spec = {
  format: "fixed",
  length: 120,
  encoding: "shift_jis",
  unit: "byte",
  framing: "auto",
  newline: "\r\n",
  strict: true,
  skipBlankLines: true,
  keepBytes: true,
  // The widest set that banks publish: no small kana, no lower case and no long vowel mark. 0x5C is the yen sign.
  characters: "0-9A-Zｦｱ-ﾟ ()./｢｣\\\\,\\-",
  defaults: { trim: "end", pad: "0", sign: "none" },
  order: "batch:(header (transfer* trailer | debit* debitTrailer))+ end",
  records: {
    header: {
      match: [{ start: 1, equals: "1" }],
      fields: {
        kind: { start: 2, width: 2, values: [TRANSFER, ...PAYROLL, DIRECT_DEBIT], description: "種別コード" },
        codeSet: { width: 1, values: ["0"], default: "0", description: "コード区分" },
        originatorCode: { width: 10, regex: "[0-9]{10}", required: true, description: "委託者コード" },
        originatorName: { width: 40, required: true, description: "委託者名" },
        day: {
          width: 4,
          regex: "(?!023|(0[469]|11)31)(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])",
          required: true,
          description: "取組日 MMDD",
        },
        bankCode,
        bankName: placeName,
        branchCode,
        branchName: placeName,
        accountType: { width: 1, values: ["", "1", "2", "9"], default: "", description: "預金種目" },
        account: { width: 7, regex: "[0-9]{7}", default: "", description: "口座番号" },
      },
    },
    transfer: {
      match: [{ start: 1, equals: "2" }, { field: "batch.kind", equals: [TRANSFER, ...PAYROLL] }],
      fields: {
        ...payee,
        // With the mark Y, these two are one text.
        customerCode1: { width: 10, default: "" },
        customerCode2: { width: 10, default: "" },
        category: { width: 1, regex: "[0-9]", default: "", description: "振込指定区分" },
        ediMark: { width: 1, default: "", description: "識別表示" },
      },
    },
    debit: {
      match: [{ start: 1, equals: "2" }, { field: "batch.kind", equals: DIRECT_DEBIT }],
      fields: {
        ...payee,
        customerNumber: { width: 20, default: "" },
        result: { width: 1, values: ["0", "1", "2", "3", "4", "8", "9"], default: "0", description: "振替結果コード" },
      },
    },
    debitTrailer: {
      match: [{ start: 1, equals: "8" }, { field: "batch.kind", equals: DIRECT_DEBIT }],
      fields: {
        count: { ...count, start: 2, total: { count: "debit", over: "batch" }, description: "合計件数" },
        total: { ...yen, total: { sum: "debit.amount", over: "batch" }, description: "合計金額" },
        // These are zero in a request, and filled in by the bank in its answer.
        collectedCount: { ...count, default: 0 },
        collectedTotal: { ...yen, default: 0 },
        failedCount: { ...count, default: 0 },
        failedTotal: { ...yen, default: 0 },
      },
    },
    trailer: {
      match: [{ start: 1, equals: "8" }],
      fields: {
        count: { ...count, start: 2, total: { count: "transfer", over: "batch" }, description: "合計件数" },
        total: { ...yen, total: { sum: "transfer.amount", over: "batch" }, description: "合計金額" },
      },
    },
    end: { match: [{ start: 1, equals: "9" }], fields: {} },
  },
} as const;

/** @internal */
type Spec = typeof spec;

/** The Zengin file of 120 bytes, in which Japanese banks take transfers, payroll and direct debits. */
export const zengin: ReadyLayout<Spec> = { spec };
