// NACHA's entry detail records. The batch's Standard Entry Class code says which shape they have.

import { ADVICE_CREDITS, ADVICE_DEBITS, CARD_TRANSACTIONS, CREDITS, DEBITS } from "./codes.ts";

const isEntry = { start: 1, equals: "6" } as const;

const receiver = {
  transactionCode: { start: 2, width: 2, values: [...CREDITS, ...DEBITS], description: "Transaction Code" },
  receivingBank: { start: 4, width: 8, regex: "[0-9]{8}", required: true, description: "Receiving DFI Identification" },
  checkDigit: {
    start: 12,
    width: 1,
    checkDigit: { of: "receivingBank", weights: [3, 7, 1] },
    description: "Check Digit",
  },
} as const;

const amount = { start: 30, width: 10, type: "decimal", impliedDecimals: 2, description: "Amount" } as const;

const head = {
  ...receiver,
  account: { start: 13, width: 17, required: true, description: "DFI Account Number" },
  amount,
} as const;

const identification = { start: 40, width: 15, default: "" } as const;
const name = { start: 55, width: 22, required: true, description: "Individual or Company Name" } as const;
const discretionaryData = { start: 77, width: 2, default: "" } as const;
const cardTransaction = {
  start: 77,
  width: 2,
  values: CARD_TRANSACTIONS,
  description: "Card Transaction Type Code",
} as const;
const addendaIndicator = {
  start: 79,
  width: 1,
  type: "int",
  max: 1,
  default: 0,
  description: "Addenda Record Indicator",
} as const;

/** The Trace Number is the two together. */
const trace = {
  traceBank: { start: 80, width: 8, sameAs: "batch.originatingBank", description: "Trace Number, first 8 digits" },
  traceSequence: {
    start: 88,
    width: 7,
    regex: "[0-9]{7}",
    required: true,
    ascending: { over: "batch" },
    description: "Trace Number, last 7 digits",
  },
} as const;

const tail = { addendaIndicator, ...trace } as const;

export const ENTRIES = {
  entry: {
    match: [isEntry, {
      field: "batch.secCode",
      equals: ["PPD", "CCD", "WEB", "TEL", "ARC", "BOC", "RCK", "ACK", "DNE", "COR"],
    }],
    fields: { ...head, identification, name: { ...name, required: false, default: "" }, discretionaryData, ...tail },
    rules: [{
      description: "only a converted check may lack the name",
      when: { "batch.secCode": { not: ["ARC", "BOC"] } },
      field: "name",
      required: true,
    }],
  },
  /** Those that may have many addenda. */
  corporateEntry: {
    match: [isEntry, { field: "batch.secCode", equals: ["CTX", "ATX", "TRX", "ENR"] }],
    fields: {
      ...head,
      identification,
      addendaCount: {
        start: 55,
        width: 4,
        type: "int",
        description: "Number of Addenda Records",
        total: {
          count: ["addenda", "returnAddenda", "dishonoredAddenda", "contestedAddenda"],
          over: "payment",
        },
      },
      name: { start: 59, width: 16, default: "" },
      discretionaryData,
      ...tail,
    },
  },
  /** The name comes first. */
  consumerEntry: {
    match: [isEntry, { field: "batch.secCode", equals: ["CIE", "MTE"] }],
    fields: {
      ...head,
      name: { start: 40, width: 15, default: "" },
      identification: { start: 55, width: 22, required: true, description: "Individual Identification Number" },
      discretionaryData,
      ...tail,
    },
  },
  popEntry: {
    match: [isEntry, { field: "batch.secCode", equals: "POP" }],
    fields: {
      ...head,
      checkSerial: { start: 40, width: 9, required: true, description: "Check Serial Number" },
      city: { start: 49, width: 4, required: true, description: "Terminal City" },
      state: { start: 53, width: 2, required: true, description: "Terminal State" },
      name: { start: 55, width: 22, default: "" },
      discretionaryData,
      ...tail,
    },
  },
  posEntry: {
    match: [isEntry, { field: "batch.secCode", equals: "POS" }],
    fields: { ...head, identification, name, cardTransaction, ...tail },
  },
  shrEntry: {
    match: [isEntry, { field: "batch.secCode", equals: "SHR" }],
    fields: {
      ...head,
      cardExpiry: {
        start: 40,
        width: 4,
        regex: "(0[1-9]|1[0-2])[0-9]{2}",
        required: true,
        description: "Card Expiration Date, MMYY",
      },
      documentReference: { start: 44, width: 11, required: true, description: "Document Reference Number" },
      cardNumber: { start: 55, width: 22, required: true, description: "Individual Card Account Number" },
      cardTransaction,
      ...tail,
    },
  },
  truncatedEntry: {
    match: [isEntry, { field: "batch.secCode", equals: ["TRC", "XCK"] }],
    fields: {
      ...head,
      checkSerial: identification,
      processControl: { start: 55, width: 6, required: true, description: "Process Control Field" },
      researchNumber: { start: 61, width: 16, required: true, description: "Item Research Number" },
      discretionaryData,
      ...tail,
    },
  },
  advEntry: {
    match: [isEntry, { field: "batch.secCode", equals: "ADV" }],
    fields: {
      ...receiver,
      transactionCode: { ...receiver.transactionCode, values: [...ADVICE_CREDITS, ...ADVICE_DEBITS] },
      account: { ...head.account, width: 15 },
      amount: { ...amount, start: 28, width: 12 },
      adviceRouting: { start: 40, width: 9, required: true, description: "Advice Routing Number" },
      fileId: { start: 49, width: 5, default: "" },
      operatorData: { start: 54, width: 1, default: "" },
      name,
      discretionaryData,
      addendaIndicator,
      operatorRouting: { start: 80, width: 8, required: true, description: "Routing Number of ACH Operator" },
      createdDay: { start: 88, width: 3, type: "int", min: 1, max: 366, description: "Julian Date" },
      adviceSequence: { start: 91, width: 4, type: "int", min: 1, ascending: { over: "batch" } },
    },
  },
  iatEntry: {
    match: [isEntry],
    fields: {
      ...receiver,
      addendaCount: { start: 13, width: 4, type: "int", min: 1, description: "Number of Addenda Records" },
      amount,
      account: { ...head.account, start: 40, width: 35 },
      screeningIndicator: { start: 77, width: 1, default: "" },
      secondaryScreeningIndicator: { start: 78, width: 1, default: "" },
      addendaIndicator: { ...addendaIndicator, min: 1, default: 1 },
      ...trace,
    },
  },
} as const;
