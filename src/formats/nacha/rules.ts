// NACHA's rules that tie an entry to its batch and its addenda.

import type { Rule } from "../../spec/rule.ts";
import { CREDITS, DEBITS, LIVE, PRENOTES, RETURNS_AND_CHANGES, ZERO_DOLLAR } from "./codes.ts";

/** Holds for every record that has the field. */
const ANY = {};
const IS_FORWARD = { not: RETURNS_AND_CHANGES };
const IS_NO_REVERSAL = { not: "REVERSAL" };
const RETURN_ADDENDA = ["returnAddenda", "dishonoredAddenda", "contestedAddenda"];
const CORRECTION_ADDENDA = ["correctionAddenda", "refusedCorrectionAddenda"];

const OF_BATCHES: readonly Rule[] = [
  {
    description: "only an ADV batch has Service Class Code 280",
    when: { secCode: { not: "ADV" } },
    field: "serviceClass",
    not: "280",
  },
  {
    description: "an ADV batch has Service Class Code 280",
    when: { secCode: "ADV" },
    field: "serviceClass",
    equals: "280",
  },
  {
    description: "an ADV batch has Originator Status Code 0",
    when: { secCode: "ADV" },
    field: "originatorStatus",
    equals: "0",
  },
  {
    description: "only a federal agency sends DNE entries",
    when: { secCode: "DNE" },
    field: "originatorStatus",
    equals: "2",
  },
  {
    description: "Originator Status Code 0 is for ADV batches",
    when: { secCode: { not: ["ADV", "IAT"] }, companyName: { required: true } },
    field: "originatorStatus",
    not: "0",
  },
  {
    description: "an RCK batch is described as REDEPCHECK",
    when: { secCode: "RCK" },
    field: "entryDescription",
    equals: "REDEPCHECK",
  },
  {
    description: "an ENR batch is described as AUTOENROLL",
    when: { secCode: "ENR" },
    field: "entryDescription",
    equals: "AUTOENROLL",
  },
];

const OF_TRANSACTION_CODES: readonly Rule[] = [
  {
    description: "a batch of Service Class Code 220 holds only credits",
    when: { "batch.serviceClass": "220", "batch.secCode": { not: "IAT" } },
    field: "transactionCode",
    equals: CREDITS,
  },
  {
    description: "a batch of Service Class Code 225 holds only debits",
    when: { "batch.serviceClass": "225", "batch.secCode": { not: "IAT" } },
    field: "transactionCode",
    equals: DEBITS,
  },
  {
    description: "entries of this Standard Entry Class are debits",
    when: {
      "batch.secCode": ["ARC", "BOC", "POP", "RCK", "TEL", "TRC", "TRX", "XCK"],
      "batch.entryDescription": IS_NO_REVERSAL,
    },
    field: "transactionCode",
    equals: DEBITS,
  },
  {
    description: "the reversal of a debit is a credit",
    when: { "batch.secCode": "TEL", "batch.entryDescription": "REVERSAL" },
    field: "transactionCode",
    equals: CREDITS,
  },
  {
    description: "CIE entries are credits",
    when: { "batch.secCode": "CIE", "batch.entryDescription": IS_NO_REVERSAL },
    field: "transactionCode",
    equals: CREDITS,
  },
  {
    description: "an acknowledgment is a zero-dollar credit",
    when: { "batch.secCode": ["ACK", "ATX"] },
    field: "transactionCode",
    equals: ["24", "34", "21"],
  },
  {
    description: "DNE and ENR entries have the code of a credit prenotification",
    when: { "batch.secCode": ["DNE", "ENR"] },
    field: "transactionCode",
    equals: ["23", "33", "21", "31"],
  },
  {
    description: "a notification of change has the code of a return",
    when: { "batch.secCode": "COR" },
    field: "transactionCode",
    equals: RETURNS_AND_CHANGES,
  },
];

const OF_AMOUNTS: readonly Rule[] = [
  {
    description: "a live entry moves money",
    when: { amount: { max: 0 }, transactionCode: LIVE },
    next: [...RETURN_ADDENDA, "iatAddenda10"],
  },
  { description: "a prenotification moves no money", when: { transactionCode: PRENOTES }, field: "amount", max: 0 },
  {
    description: "a zero-dollar entry moves no money",
    when: { transactionCode: ZERO_DOLLAR },
    field: "amount",
    max: 0,
  },
  {
    description: "entries of this Standard Entry Class move no money",
    when: { "batch.secCode": ["ACK", "ATX", "COR", "DNE", "ENR"], name: ANY },
    field: "amount",
    max: 0,
  },
  {
    description: "a converted check is for at most $25,000",
    when: { "batch.secCode": ["ARC", "BOC", "POP"] },
    field: "amount",
    max: 25000,
  },
  {
    description: "RCK and XCK entries are for at most $2,500",
    when: { "batch.secCode": ["RCK", "XCK"] },
    field: "amount",
    max: 2500,
  },
  {
    description: "a converted check has its Check Serial Number",
    when: { "batch.secCode": ["ARC", "BOC", "RCK"] },
    field: "identification",
    required: true,
  },
];

/**
 * The rules of a record after which a payment must go on until it proves to be a return or a correction. Files that
 * an earlier release wrote may break them, and must still be read.
 */
export function untilReturn(between: readonly string[], code = "payment.transactionCode"): readonly Rule[] {
  const next = [...between, ...RETURN_ADDENDA, ...CORRECTION_ADDENDA, "iatReturnAddenda"];
  return [{
    description: "only returns, corrections and ENR entries may lack the batch's Effective Entry Date",
    when: { "batch.effectiveDate": null, "batch.secCode": { not: ["COR", "ENR"] }, [code]: ANY },
    warning: "reading",
    next,
  }, {
    description: "an entry with the Transaction Code of a return has a return or correction addenda record",
    when: { [code]: RETURNS_AND_CHANGES, "batch.secCode": { not: ["ACK", "ATX", "DNE", "ENR"] } },
    warning: "reading",
    next,
  }];
}

const OF_ADDENDA: readonly Rule[] = [
  {
    description: "MTE, POS and SHR entries have a terminal addenda record",
    when: { "batch.secCode": ["MTE", "POS", "SHR"], transactionCode: LIVE },
    next: ["terminalAddenda", ...RETURN_ADDENDA],
  },
  {
    description: "a notification of change has its addenda record",
    when: { "batch.secCode": "COR", transactionCode: ANY },
    next: [...CORRECTION_ADDENDA, "iatAddenda10"],
  },
  {
    description: "a DNE entry has an addenda record",
    when: { "batch.secCode": "DNE", transactionCode: IS_FORWARD },
    next: ["addenda", ...RETURN_ADDENDA],
  },
  ...untilReturn(["addenda", "terminalAddenda", "iatAddenda10"], "transactionCode"),
  {
    description: "the Addenda Record Indicator is 1",
    when: { addendaIndicator: 1 },
    next: ["addenda", "terminalAddenda", ...RETURN_ADDENDA, ...CORRECTION_ADDENDA, "iatAddenda10"],
  },
];

/** Files that other validators pass break these. */
const OF_IAT_ENTRIES: readonly Rule[] = [
  {
    description: "a batch of Service Class Code 220 holds only credits",
    warning: true,
    when: { "batch.serviceClass": "220", screeningIndicator: ANY },
    field: "transactionCode",
    equals: CREDITS,
  },
  {
    description: "a batch of Service Class Code 225 holds only debits",
    warning: true,
    when: { "batch.serviceClass": "225", screeningIndicator: ANY },
    field: "transactionCode",
    equals: DEBITS,
  },
  {
    description: "a notification of change moves no money",
    warning: true,
    when: { "batch.secCode": "COR", screeningIndicator: ANY },
    field: "amount",
    max: 0,
  },
];

export const RULES: readonly Rule[] = [
  ...OF_IAT_ENTRIES,
  ...OF_BATCHES,
  ...OF_TRANSACTION_CODES,
  ...OF_AMOUNTS,
  ...OF_ADDENDA,
];
