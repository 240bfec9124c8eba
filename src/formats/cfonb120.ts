import type { ReadyLayout } from "./ready_layout.ts";

const bank = { start: 3, width: 5, required: true, description: "Code banque" } as const;
const branch = { start: 12, width: 5, required: true, description: "Code guichet" } as const;
const currency = { start: 17, width: 3, regex: "[A-Z]{3}", description: "Code devise" } as const;
const decimals = { start: 20, width: 1, type: "int", description: "Nombre de décimales" } as const;
const account = { start: 22, width: 11, required: true, description: "Numéro de compte" } as const;
const date = { start: 35, width: 6, type: "date", pattern: "ddMMyy" } as const;
const amount = {
  start: 91,
  width: 14,
  type: "decimal",
  sign: "overpunch",
  decimalsFrom: "decimals",
  description: "Montant",
} as const;

/** Banks put text of their own in the reserved zones. */
const reserved = { default: "" } as const;

const sameAccount = {
  bank,
  bankCode: { start: 8, width: 4, default: "" },
  branch: { ...branch, sameAs: "statement.branch" },
  currency: { ...currency, sameAs: "statement.currency" },
  decimals: { ...decimals, sameAs: "statement.decimals" },
  reserved21: { ...reserved, start: 21, width: 1 },
  account: { ...account, sameAs: "statement.account" },
  interbankCode: { start: 33, width: 2, default: "" },
} as const;

const balance = {
  date,
  reserved41: { ...reserved, start: 41, width: 50 },
  amount,
  reserved105: { ...reserved, start: 105, width: 16 },
} as const;

const spec = {
  format: "fixed",
  length: 120,
  // Banks count bytes, and agree on no encoding.
  unit: "narrow",
  framing: "auto",
  newline: "\r\n",
  strict: true,
  // An amount has its sign in its last digit, so one that has moved does not read.
  lengthCheck: "blanks",
  skipBlankLines: true,
  keepBytes: true,
  defaults: { trim: "end", pad: "0", pivot: 1969 },
  order: "statement:(opening operation:(movement detail*)* closing)+",
  records: {
    opening: {
      match: [{ start: 1, equals: "01" }],
      fields: { ...sameAccount, branch, currency, decimals: { ...decimals, default: 2 }, account, ...balance },
    },
    movement: {
      match: [{ start: 1, equals: "04" }],
      fields: {
        ...sameAccount,
        date,
        rejectCode: { start: 41, width: 2, default: "" },
        valueDate: { ...date, start: 43, nulls: ["", "000000"] },
        label: { start: 49, width: 31, default: "" },
        reserved80: { ...reserved, start: 80, width: 2 },
        entryNumber: { start: 82, width: 7, default: "" },
        commissionExempt: { start: 89, width: 1, default: "" },
        unavailable: { start: 90, width: 1, default: "" },
        amount,
        reference: { start: 105, width: 16, default: "" },
      },
    },
    detail: {
      match: [{ start: 1, equals: "05" }],
      fields: {
        ...sameAccount,
        date,
        reserved41: { ...reserved, start: 41, width: 5 },
        qualifier: { start: 46, width: 3, default: "" },
        information: { start: 49, width: 70, default: "" },
        reserved119: { ...reserved, start: 119, width: 2 },
      },
    },
    closing: {
      match: [{ start: 1, equals: "07" }],
      fields: {
        ...sameAccount,
        bank: { ...bank, sameAs: "statement.bank" },
        ...balance,
        amount: {
          ...amount,
          total: { sum: ["opening.amount", "movement.amount"], over: "statement" },
          description: "Nouveau solde",
        },
      },
    },
  },
} as const;

/** @internal */
type Spec = typeof spec;

/**
 * CFONB's statement of 120 characters, which French banks send.
 *
 * Amounts are signed, and have the decimals that their record states.
 */
export const cfonb120: ReadyLayout<Spec> = { spec };
