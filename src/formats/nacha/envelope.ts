// NACHA's headers and controls, of the file and of each batch.

import { ADVICE_CREDITS, ADVICE_DEBITS, CREDITS, DEBITS, DOMESTIC_SEC_CODES } from "./codes.ts";

// deno-fmt-ignore
const DETAILS = [
  "entry", "corporateEntry", "consumerEntry", "popEntry", "posEntry", "shrEntry", "truncatedEntry", "advEntry", "iatEntry",
  "addenda", "terminalAddenda", "correctionAddenda", "refusedCorrectionAddenda", "returnAddenda", "dishonoredAddenda",
  "contestedAddenda", "iatReturnAddenda", "iatAddenda10", "iatAddenda11", "iatAddenda12", "iatAddenda13", "iatAddenda14",
  "iatAddenda15", "iatAddenda16", "iatAddenda17", "iatAddenda18",
] as const;
// deno-fmt-ignore
const BANKS = [
  "entry.receivingBank", "corporateEntry.receivingBank", "consumerEntry.receivingBank", "popEntry.receivingBank",
  "posEntry.receivingBank", "shrEntry.receivingBank", "truncatedEntry.receivingBank", "advEntry.receivingBank",
  "iatEntry.receivingBank",
] as const;
// deno-fmt-ignore
const AMOUNTS = [
  "entry.amount", "corporateEntry.amount", "consumerEntry.amount", "popEntry.amount", "posEntry.amount",
  "shrEntry.amount", "truncatedEntry.amount", "iatEntry.amount",
] as const;

const debits = { sum: AMOUNTS, where: { transactionCode: DEBITS } } as const;
const credits = { sum: AMOUNTS, where: { transactionCode: CREDITS } } as const;
const adviceDebits = { sum: "advEntry.amount", where: { transactionCode: ADVICE_DEBITS } } as const;
const adviceCredits = { sum: "advEntry.amount", where: { transactionCode: ADVICE_CREDITS } } as const;

const debit = { type: "decimal", impliedDecimals: 2, description: "Total Debit Entry Dollar Amount" } as const;
const credit = { ...debit, description: "Total Credit Entry Dollar Amount" } as const;
const count = { type: "int", description: "Entry/Addenda Count" } as const;
const hash = { width: 10, type: "int", description: "Entry Hash" } as const;

const serviceClass = {
  start: 2,
  width: 3,
  values: ["200", "220", "225", "280"],
  description: "Service Class Code",
} as const;
const companyId = { start: 41, width: 10, required: true, description: "Company Identification" } as const;
const entryDescription = { start: 54, width: 10, required: true, description: "Company Entry Description" } as const;
const originatingBank = { start: 80, width: 8, description: "Originating DFI Identification" } as const;
const batchNumber = { start: 88, width: 7, type: "int", description: "Batch Number" } as const;
const currency = { width: 3, regex: "[A-Z]{3}", required: true, description: "ISO Currency Code" } as const;

const headerTail = {
  effectiveDate: {
    start: 70,
    width: 6,
    type: "date",
    pattern: "yyMMdd",
    nulls: ["", "000000"],
    description: "Effective Entry Date",
  },
  settlementDay: { start: 76, width: 3, default: "" },
  originatorStatus: {
    start: 79,
    width: 1,
    values: ["0", "1", "2"],
    default: "1",
    description: "Originator Status Code",
  },
  originatingBank: { ...originatingBank, regex: "[0-9]{8}", required: true },
  batchNumber: { ...batchNumber, ascending: true },
} as const;

const controlHead = {
  serviceClass: { ...serviceClass, sameAs: "batch.serviceClass" },
  entryAddendaCount: { ...count, start: 5, width: 6, total: { count: DETAILS, over: "batch" } },
  entryHash: { ...hash, start: 11, total: { sum: BANKS, wrap: true, over: "batch" } },
} as const;

const controlTail = {
  originatingBank: { ...originatingBank, sameAs: "batch.originatingBank" },
  batchNumber: { ...batchNumber, sameAs: "batch.batchNumber" },
} as const;

const fileCounts = {
  batchCount: {
    start: 2,
    width: 6,
    type: "int",
    total: { count: ["batchHeader", "iatBatchHeader"] },
    description: "Batch Count",
  },
  blockCount: { start: 8, width: 6, type: "int", total: { count: "*", per: 10 }, description: "Block Count" },
  entryAddendaCount: { ...count, start: 14, width: 8, total: { count: DETAILS } },
  entryHash: { ...hash, start: 22, total: { sum: BANKS, wrap: true } },
} as const;

export const HEADERS = {
  fileHeader: {
    match: [{ start: 1, equals: "1" }],
    fields: {
      priorityCode: { start: 2, width: 2, default: "01" },
      immediateDestination: {
        start: 4,
        width: 10,
        align: "right",
        trim: "start",
        regex: "0?(?!0{9})[0-9]{9}",
        required: true,
        checkDigit: { weights: [3, 7, 1] },
        description: "Immediate Destination",
      },
      immediateOrigin: {
        start: 14,
        width: 10,
        align: "right",
        trim: "start",
        regex: "(?!0+$).*",
        required: true,
        description: "Immediate Origin",
      },
      creationDate: { start: 24, width: 6, type: "date", pattern: "yyMMdd", description: "File Creation Date" },
      creationTime: { start: 30, width: 4, type: "time", pattern: "HHmm", optional: true },
      fileIdModifier: {
        start: 34,
        width: 1,
        regex: "[A-Z0-9]",
        required: true,
        default: "A",
        description: "File ID Modifier",
      },
      recordSize: { start: 35, width: 3, values: ["094"], default: "094", description: "Record Size" },
      blockingFactor: { start: 38, width: 2, values: ["10"], default: "10", description: "Blocking Factor" },
      formatCode: { start: 40, width: 1, values: ["1"], default: "1", description: "Format Code" },
      destinationName: { start: 41, width: 23, default: "" },
      originName: { start: 64, width: 23, default: "" },
      referenceCode: { start: 87, width: 8, default: "" },
    },
  },
  iatBatchHeader: {
    match: [{ start: 1, equals: "5" }, { start: 5, regex: ".{46}IAT|IATCOR" }],
    fields: {
      serviceClass: { ...serviceClass, values: ["200", "220", "225"] },
      iatIndicator: { start: 5, width: 16, default: "" },
      exchangeIndicator: { start: 21, width: 2, values: ["FV", "VF", "FF"], description: "Foreign Exchange Indicator" },
      exchangeReferenceIndicator: {
        start: 23,
        width: 1,
        regex: "[0-3]",
        default: "3",
        description: "Foreign Exchange Reference Indicator",
      },
      exchangeReference: { start: 24, width: 15, default: "" },
      destinationCountry: {
        start: 39,
        width: 2,
        regex: "[A-Z]{2}",
        required: true,
        description: "ISO Destination Country Code",
      },
      originatorId: { ...companyId, description: "Originator Identification" },
      secCode: {
        start: 51,
        width: 3,
        values: ["IAT", "COR"],
        default: "IAT",
        description: "Standard Entry Class Code",
      },
      entryDescription,
      originatingCurrency: { ...currency, start: 64 },
      destinationCurrency: { ...currency, start: 67 },
      ...headerTail,
    },
  },
  batchHeader: {
    match: [{ start: 1, equals: "5" }],
    fields: {
      serviceClass,
      companyName: { start: 5, width: 16, required: true, description: "Company Name" },
      discretionaryData: { start: 21, width: 20, default: "" },
      companyId,
      secCode: { start: 51, width: 3, values: DOMESTIC_SEC_CODES, description: "Standard Entry Class Code" },
      entryDescription,
      descriptiveDate: { start: 64, width: 6, default: "" },
      ...headerTail,
    },
  },
} as const;

export const CONTROLS = {
  advBatchControl: {
    match: [{ start: 1, equals: "8" }, { field: "batch.secCode", equals: "ADV" }],
    fields: {
      ...controlHead,
      totalDebit: { ...debit, start: 21, width: 20, total: { ...adviceDebits, over: "batch" } },
      totalCredit: { ...credit, start: 41, width: 20, total: { ...adviceCredits, over: "batch" } },
      operatorData: { start: 61, width: 19, default: "" },
      ...controlTail,
    },
  },
  batchControl: {
    match: [{ start: 1, equals: "8" }],
    fields: {
      ...controlHead,
      totalDebit: { ...debit, start: 21, width: 12, total: { ...debits, over: "batch" } },
      totalCredit: { ...credit, start: 33, width: 12, total: { ...credits, over: "batch" } },
      companyId: {
        start: 45,
        width: 10,
        sameAs: "batch.companyId",
        default: "",
        description: "Company Identification",
      },
      authenticationCode: { start: 55, width: 19, default: "" },
      ...controlTail,
    },
  },
  filler: {
    match: [{
      start: 1,
      equals: "9999999999999999999999999999999999999999999999999999999999999999999999999999999999999999999999",
    }],
    fields: {},
  },
  fileControl: {
    match: [{ start: 1, equals: "9" }],
    fields: {
      ...fileCounts,
      totalDebit: { ...debit, start: 32, width: 12, total: debits },
      totalCredit: { ...credit, start: 44, width: 12, total: credits },
    },
  },
  advFileControl: {
    match: [{ start: 1, equals: "9" }],
    fields: {
      ...fileCounts,
      totalDebit: { ...debit, start: 32, width: 20, total: adviceDebits },
      totalCredit: { ...credit, start: 52, width: 20, total: adviceCredits },
    },
  },
} as const;
