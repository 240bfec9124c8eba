// NACHA's addenda records.

import type { Rule } from "../../spec/rule.ts";
import {
  CHANGE_CODE,
  CONTEST_CODE,
  DISHONOR_CODE,
  IAT_TRANSACTIONS,
  REFUSAL_CODE,
  RETURN_CODE,
  STATE,
} from "./codes.ts";
import { untilReturn } from "./rules.ts";

const entrySequence = {
  start: 88,
  width: 7,
  sameAs: "payment.traceSequence",
  description: "Entry Detail Sequence Number",
} as const;
const addendaSequence = { start: 84, width: 4, type: "int", description: "Addenda Sequence Number" } as const;
const paymentInformation = { start: 4, width: 80, default: "" } as const;

const traceNumber = { start: 80, width: 15, regex: "[0-9]{15}", required: true, description: "Trace Number" } as const;
const code = { start: 4, width: 3, required: true } as const;
const day = { width: 6, type: "date", pattern: "yyMMdd", nulls: ["", "000000"] } as const;
const originalTraceNumber = {
  start: 7,
  width: 15,
  regex: "[0-9]{15}",
  required: true,
  description: "Original Entry Trace Number",
} as const;
const originalReceivingBank = {
  start: 28,
  width: 8,
  regex: "[0-9]{8}",
  required: true,
  description: "Original Receiving DFI Identification",
} as const;
const correctedData = { start: 36, width: 29, required: true, description: "Corrected Data" } as const;

const returned = {
  returnCode: { ...code, regex: RETURN_CODE, description: "Return Reason Code" },
  originalTraceNumber,
  dateOfDeath: { ...day, start: 22 },
  originalReceivingBank,
} as const;

const theReturn = {
  returnTraceNumber: { start: 39, width: 15, required: true, description: "Return Trace Number" },
  returnSettlementDay: { start: 54, width: 3, default: "" },
  returnReason: { start: 57, width: 2, default: "" },
} as const;

const place = {
  cityAndState: { start: 4, width: 35, required: true, description: "City and State or Province" },
  countryAndPostalCode: { start: 39, width: 35, required: true, description: "Country and Postal Code" },
  dateOfBirth: { start: 74, width: 10, default: "" },
  entrySequence,
} as const;

const bank = {
  bankName: { start: 4, width: 35, required: true, description: "DFI Name" },
  idQualifier: { start: 39, width: 2, values: ["01", "02", "03"], description: "Identification Number Qualifier" },
  bankId: { start: 41, width: 34, required: true, description: "DFI Identification" },
  branchCountry: { start: 75, width: 3, required: true, description: "Branch Country Code" },
} as const;

const street = { width: 35, required: true, description: "Street Address" } as const;

const isAnnounced = {
  description: "an entry with addenda has the Addenda Record Indicator 1",
  field: "payment.addendaIndicator",
  equals: 1,
} as const;

const isCorrection = [
  isAnnounced,
  { description: "a notification of change is in a COR batch", field: "batch.secCode", equals: "COR" },
] as const;

const addendaRules: readonly Rule[] = /* @__PURE__ */ untilReturn(["addenda"]).concat(isAnnounced, {
  description: "entries of this Standard Entry Class have no remittance addenda",
  field: "batch.secCode",
  equals: ["ACK", "ATX", "CCD", "CIE", "CTX", "DNE", "ENR", "PPD", "TRX", "WEB"],
}, {
  description: "entries of this Standard Entry Class have at most one addenda record",
  when: { "batch.secCode": ["ACK", "CCD", "CIE", "DNE", "PPD", "WEB"] },
  field: "addendaSequence",
  max: 1,
});
const terminalRules: readonly Rule[] = /* @__PURE__ */ untilReturn([]).concat(isAnnounced, {
  description: "a terminal addenda record is for MTE, POS and SHR entries",
  field: "batch.secCode",
  equals: ["MTE", "POS", "SHR"],
});
const iatRules: readonly Rule[] = /* @__PURE__ */ untilReturn(["iatAddenda17", "iatAddenda18"]);

export const ADDENDA = {
  addenda: {
    match: [{ start: 1, equals: "705" }],
    rules: addendaRules,
    fields: {
      paymentInformation,
      addendaSequence: { ...addendaSequence, sequence: { over: "payment" } },
      entrySequence,
    },
  },
  terminalAddenda: {
    match: [{ start: 1, equals: "702" }],
    rules: terminalRules,
    fields: {
      reference1: { start: 4, width: 7, default: "" },
      reference2: { start: 11, width: 3, default: "" },
      terminalId: { start: 14, width: 6, default: "" },
      serialNumber: { start: 20, width: 6, required: true, description: "Transaction Serial Number" },
      transactionDay: {
        start: 26,
        width: 4,
        regex: "(?!023|(0[469]|11)31)(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])",
        required: true,
        description: "Transaction Date, MMDD",
      },
      authorization: { start: 30, width: 6, default: "" },
      location: { start: 36, width: 27, required: true, description: "Terminal Location" },
      city: { start: 63, width: 15, required: true, description: "Terminal City" },
      state: { start: 78, width: 2, regex: STATE, required: true, description: "Terminal State" },
      traceNumber,
    },
  },
  refusedCorrectionAddenda: {
    match: [{ start: 1, equals: "798" }, { field: "refusalCode", regex: REFUSAL_CODE }],
    rules: isCorrection,
    fields: {
      refusalCode: code,
      originalTraceNumber,
      originalReceivingBank,
      correctedData,
      changeCode: { ...code, start: 65, regex: CHANGE_CODE, description: "Change Code" },
      correctionSequence: { start: 68, width: 7, required: true, description: "COR Trace Sequence Number" },
      traceNumber,
    },
  },
  correctionAddenda: {
    match: [{ start: 1, equals: "798" }],
    rules: isCorrection,
    fields: {
      changeCode: { ...code, regex: CHANGE_CODE, description: "Change Code" },
      originalTraceNumber,
      originalReceivingBank,
      correctedData: { ...correctedData, width: 35 },
      traceNumber,
    },
  },
  dishonoredAddenda: {
    match: [{ start: 1, equals: "799" }, { field: "dishonorCode", regex: DISHONOR_CODE }],
    rules: [isAnnounced],
    fields: {
      dishonorCode: code,
      originalTraceNumber,
      originalReceivingBank,
      ...theReturn,
      information: { start: 59, width: 21, default: "" },
      traceNumber,
    },
  },
  contestedAddenda: {
    match: [{ start: 1, equals: "799" }, { field: "contestCode", regex: CONTEST_CODE }],
    rules: [isAnnounced],
    fields: {
      contestCode: code,
      originalTraceNumber,
      returnedDate: {
        start: 22,
        width: 6,
        regex: "[0-9]{6}",
        default: "",
        description: "Date Original Entry Returned",
      },
      originalReceivingBank,
      originalSettlementDay: { start: 36, width: 3, default: "" },
      ...theReturn,
      dishonorTraceNumber: { start: 59, width: 15, required: true, description: "Dishonored Return Trace Number" },
      dishonorSettlementDay: { start: 74, width: 3, default: "" },
      dishonorReason: { start: 77, width: 2, default: "" },
      traceNumber,
    },
  },
  returnAddenda: {
    match: [{ start: 1, equals: "799" }],
    rules: [isAnnounced],
    fields: { ...returned, information: { start: 36, width: 44, default: "" }, traceNumber },
  },
  iatReturnAddenda: {
    match: [{ start: 1, equals: "799" }],
    rules: [isAnnounced],
    fields: {
      ...returned,
      originalAmount: { start: 36, width: 10, type: "decimal", impliedDecimals: 2, optional: true },
      information: { start: 46, width: 34, default: "" },
      traceNumber,
    },
  },
  iatAddenda10: {
    match: [{ start: 1, equals: "710" }],
    fields: {
      transactionType: { start: 4, width: 3, values: IAT_TRANSACTIONS, description: "Transaction Type Code" },
      foreignAmount: { start: 7, width: 18, type: "decimal", impliedDecimals: 2 },
      foreignTraceNumber: { start: 25, width: 22, default: "" },
      receiverName: { start: 47, width: 35, required: true, description: "Receiving Company or Individual Name" },
      entrySequence,
    },
  },
  iatAddenda11: {
    match: [{ start: 1, equals: "711" }],
    fields: {
      originatorName: { start: 4, width: 35, required: true, description: "Originator Name" },
      street: { ...street, start: 39 },
      entrySequence,
    },
  },
  iatAddenda12: { match: [{ start: 1, equals: "712" }], fields: place },
  iatAddenda13: { match: [{ start: 1, equals: "713" }], fields: { ...bank, entrySequence } },
  iatAddenda14: { match: [{ start: 1, equals: "714" }], fields: { ...bank, entrySequence } },
  iatAddenda15: {
    match: [{ start: 1, equals: "715" }],
    fields: { receiverId: { start: 4, width: 15, default: "" }, street: { ...street, start: 19 }, entrySequence },
  },
  iatAddenda16: { match: [{ start: 1, equals: "716" }], fields: place, rules: iatRules },
  iatAddenda17: {
    match: [{ start: 1, equals: "717" }],
    rules: iatRules,
    fields: {
      paymentInformation,
      addendaSequence: { ...addendaSequence, sequence: { over: "payment" } },
      entrySequence,
    },
  },
  iatAddenda18: {
    match: [{ start: 1, equals: "718" }],
    rules: iatRules,
    fields: { ...bank, correspondentSequence: { ...addendaSequence, sequence: { over: "payment" } }, entrySequence },
  },
} as const;
