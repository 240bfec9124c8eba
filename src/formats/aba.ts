import type { ReadyLayout } from "./ready_layout.ts";

const CREDITS = ["50", "51", "52", "53", "54", "55", "56", "57"] as const;
const DEBIT = "13";

const bsb = { width: 7, regex: "[0-9]{3}-[0-9]{3}", required: true } as const;
const account = { width: 9, align: "right", trim: "start", regex: "(?!0+$)[0-9A-Za-z -]+", required: true } as const;
const cents = { width: 10, type: "decimal", impliedDecimals: 2 } as const;
const credits = { sum: "payment.amount", where: { transactionCode: CREDITS } } as const;
const debits = { where: { transactionCode: DEBIT } } as const;

const spec = {
  format: "fixed",
  length: 120,
  strict: true,
  // Senders strip the blanks that end the header and the total. A payment ends in digits, so it cannot lose any.
  lengthCheck: "blanks",
  skipBlankLines: true,
  keepBytes: true,
  newline: "\r\n",
  finalEol: false,
  characters: " -~",
  defaults: { trim: "end", pad: "0", sign: "none", pivot: 1969 },
  order: "header payment+ total",
  records: {
    header: {
      match: [{ start: 1, equals: "0" }],
      fields: {
        bsb: { start: 2, width: 7, regex: "[0-9]{3}-[0-9]{3}", default: "", description: "BSB of the funds account" },
        account: { start: 9, width: 9, align: "right", trim: "start", default: "" },
        reel: { start: 19, width: 2, type: "int", min: 1, default: 1, description: "Reel Sequence Number" },
        bank: { start: 21, width: 3, required: true, description: "Financial Institution" },
        userName: { start: 31, width: 26, required: true, description: "User Preferred Specification" },
        userId: { start: 57, width: 6, regex: "[0-9]{6}", required: true, description: "User Identification Number" },
        description: { start: 63, width: 12, required: true, description: "Description of Entries" },
        date: { start: 75, width: 6, type: "date", pattern: "ddMMyy", description: "Date to be Processed" },
        time: { start: 81, width: 4, type: "time", pattern: "HHmm", optional: true },
      },
    },
    payment: {
      match: [{ start: 1, equals: "1" }],
      fields: {
        bsb: { ...bsb, start: 2, description: "BSB" },
        account: { ...account, start: 9, description: "Account Number" },
        indicator: {
          start: 18,
          width: 1,
          values: ["", "N", "T", "W", "X", "Y"],
          default: "",
          description: "Indicator",
        },
        transactionCode: { start: 19, width: 2, values: [DEBIT, ...CREDITS], description: "Transaction Code" },
        amount: { ...cents, start: 21, min: 0.01, description: "Amount" },
        name: { start: 31, width: 32, required: true, description: "Title of Account" },
        reference: { start: 63, width: 18, default: "" },
        traceBsb: { ...bsb, start: 81, description: "Trace BSB" },
        traceAccount: { ...account, start: 88, description: "Trace Account Number" },
        remitter: { start: 97, width: 16, required: true, description: "Name of Remitter" },
        withholdingTax: { ...cents, start: 113, width: 8, default: "0.00" },
      },
    },
    total: {
      match: [{ start: 1, equals: "7" }],
      fields: {
        bsb: { start: 2, width: 7, values: ["999-999"], default: "999-999", description: "BSB Format Filler" },
        net: {
          ...cents,
          start: 21,
          total: { ...credits, minus: debits, absolute: true },
          description: "Net Total Amount",
        },
        credits: { ...cents, start: 31, total: credits, description: "Credit Total Amount" },
        debits: { ...cents, start: 41, total: { sum: "payment.amount", ...debits }, description: "Debit Total Amount" },
        count: {
          start: 75,
          width: 6,
          type: "int",
          total: { count: "payment" },
          description: "Count of Records Type 1",
        },
      },
    },
  },
} as const;

/** @internal */
type Spec = typeof spec;

/** The ABA or Cemtex file, in which Australian banks take direct entry payments. */
export const aba: ReadyLayout<Spec> = { spec };
