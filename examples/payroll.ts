// Writes a NACHA payroll file to standard output: deno run examples/payroll.ts
// The layout fills in the counts, the entry hash and the totals.

import { defineLayout, type LayoutSpec, stringify } from "../mod.ts";
import spec from "./nacha.layout.json" with { type: "json" };

export interface Payment {
  name: string;
  /** Nine digits; the last is the check digit. */
  routing: string;
  account: string;
  amount: string;
}

const BLOCK = 10;
const CREDITS_ONLY = "220";
const CHECKING_CREDIT = "22";

export function payrollFile(payments: readonly Payment[], payday: string): string {
  const batch = { serviceClass: CREDITS_ONLY, companyId: "1999999999", originatingBank: "99999999", batchNumber: 1 };
  const origin = { immediateDestination: "999999992", immediateOrigin: batch.companyId, originName: "EXAMPLE CO" };
  const company = { companyName: "EXAMPLE CO", secCode: "PPD", entryDescription: "PAYROLL", effectiveDate: payday };
  const rows = [
    { type: "fileHeader", record: { ...origin, creationDate: payday } },
    { type: "batchHeader", record: { ...batch, ...company } },
    ...payments.map(({ name, routing, account, amount }, index) => ({
      type: "entry",
      record: {
        transactionCode: CHECKING_CREDIT,
        receivingBank: routing.slice(0, 8),
        checkDigit: routing.slice(8),
        account,
        amount,
        name,
        traceNumber: batch.originatingBank + `${index + 1}`.padStart(7, "0"),
      },
    })),
    { type: "batchControl", record: batch },
    { type: "fileControl", record: {} },
  ];
  while (rows.length % BLOCK !== 0) rows.push({ type: "filler", record: {} });
  return stringify(rows, defineLayout(spec as LayoutSpec));
}

if (import.meta.main) {
  const payments = [
    { name: "EMPLOYEE 0001", routing: "999999992", account: "10020030", amount: "2841.17" },
    { name: "EMPLOYEE 0002", routing: "999999992", account: "40050060", amount: "3120.00" },
    { name: "EMPLOYEE 0003", routing: "888888886", account: "7008009", amount: "1999.99" },
  ];
  console.log(payrollFile(payments, "2027-01-29").trimEnd());
}
