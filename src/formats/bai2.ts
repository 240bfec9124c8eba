import type { ReadyLayout } from "./ready_layout.ts";

/** Amounts are in the currency's smallest unit. */
const amount = { type: "int", optional: true, description: "Amount" } as const;
const date = { type: "date", pattern: "yyMMdd" } as const;
/** Text, since the end of the day is written 2400 or 9999. */
const time = { regex: "([01][0-9]|2[0-3])[0-5][0-9]|2400|9999", optional: true } as const;
const currency = { regex: "[A-Z]{3}", optional: true, description: "Currency Code" } as const;
const typeCode = { regex: "[0-9]{3}", description: "Type Code" } as const;
const recordCount = { type: "int", description: "Number of Records" } as const;

/** When the money can be used. The funds type says which cells follow it. */
const funds = {
  fundsType: { values: ["0", "1", "2", "S", "V", "D", "Z"], optional: true, description: "Funds Type" },
  availability: { when: { fundsType: "S" }, fields: { immediate: amount, oneDay: amount, later: amount } },
  valueDate: { ...date, when: { fundsType: "V" }, description: "Value Date" },
  valueTime: { ...time, when: { fundsType: "V" }, description: "Value Time" },
  distributionCount: { type: "int", when: { fundsType: "D" } },
  distributions: { repeat: 99, repeatFrom: "distributionCount", fields: { days: { type: "int" }, amount } },
} as const;

const spec = {
  format: "csv",
  delimiter: ",",
  quote: "",
  terminator: "/",
  continuation: "88",
  escapeFormulas: false,
  defaults: { decimalMark: ".", groupMark: "", pivot: 1969 },
  order:
    "fileHeader group:(groupHeader account:(accountHeader transaction* accountTrailer)* groupTrailer)* fileTrailer",
  records: {
    fileHeader: {
      match: [{ column: 1, equals: "01" }],
      fields: {
        sender: { column: 2, required: true, description: "Sender Identification" },
        receiver: { required: true, description: "Receiver Identification" },
        creationDate: { ...date, description: "File Creation Date" },
        creationTime: { ...time, required: true, optional: false, description: "File Creation Time" },
        fileId: { required: true, description: "File Identification Number" },
        recordLength: { type: "int", optional: true },
        blockSize: { type: "int", optional: true },
        version: { values: ["2"], default: "2", description: "Version Number" },
      },
    },
    groupHeader: {
      match: [{ column: 1, equals: "02" }],
      fields: {
        receiver: { column: 2, optional: true },
        originator: { required: true, description: "Originator Identification" },
        status: { values: ["1", "2", "3", "4"], default: "1", description: "Group Status" },
        asOfDate: { ...date, description: "As-of Date" },
        asOfTime: { ...time, description: "As-of Time" },
        currency,
        asOfModifier: { values: ["1", "2", "3", "4"], optional: true, description: "As-of Date Modifier" },
      },
    },
    accountHeader: {
      match: [{ column: 1, equals: "03" }],
      fields: {
        account: { column: 2, required: true, description: "Customer Account Number" },
        currency,
        summaries: {
          repeat: 400,
          repeatToEnd: true,
          fields: {
            typeCode: { ...typeCode, optional: true },
            amount,
            itemCount: { type: "int", optional: true },
            ...funds,
          },
        },
      },
    },
    transaction: {
      match: [{ column: 1, equals: "16" }],
      fields: {
        typeCode: { ...typeCode, column: 2, required: true },
        amount: { ...amount, min: 0 },
        ...funds,
        bankReference: { optional: true },
        customerReference: { optional: true },
        text: { width: "rest", optional: true },
      },
    },
    accountTrailer: {
      match: [{ column: 1, equals: "49" }],
      fields: {
        total: {
          column: 2,
          type: "int",
          total: { sum: ["accountHeader.summaries.amount", "transaction.amount"], over: "account" },
          description: "Account Control Total",
        },
        recordCount: { ...recordCount, total: { count: "*", over: "account" } },
      },
    },
    groupTrailer: {
      match: [{ column: 1, equals: "98" }],
      fields: {
        total: {
          column: 2,
          type: "int",
          total: { sum: "accountTrailer.total", over: "group" },
          description: "Group Control Total",
        },
        accountCount: {
          type: "int",
          total: { count: "accountHeader", over: "group" },
          description: "Number of Accounts",
        },
        recordCount: { ...recordCount, total: { count: "*", over: "group" } },
      },
    },
    fileTrailer: {
      match: [{ column: 1, equals: "99" }],
      fields: {
        total: { column: 2, type: "int", total: { sum: "groupTrailer.total" }, description: "File Control Total" },
        groupCount: { type: "int", total: { count: "groupHeader" }, description: "Number of Groups" },
        recordCount: { ...recordCount, total: { count: "*" } },
      },
    },
  },
} as const;

/** @internal */
type Spec = typeof spec;

/** BAI2, in which banks report balances and transactions. */
export const bai2: ReadyLayout<Spec> = { spec };
