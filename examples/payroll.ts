// Writes a NACHA payroll file to standard output: deno run examples/payroll.ts
// The layout fills in the counts, hashes, totals, trace numbers, check digits and padding.

import { type InferInput, stringify } from "@flatrec/flatrec";
import { nacha } from "@flatrec/flatrec/formats";

export interface Payment {
  name: string;
  /** Eight digits, or nine with the check digit. */
  routing: string;
  account: string;
  amount: string;
}

export function payrollFile(payments: readonly Payment[], payday: string): string {
  const company = { companyName: "EXAMPLE CO", companyId: "1999999999", originatingBank: "99999999" };
  const origin = { immediateDestination: "999999992", immediateOrigin: company.companyId, originName: "EXAMPLE CO" };
  const payroll = { serviceClass: "220", secCode: "PPD", entryDescription: "PAYROLL", effectiveDate: payday } as const;
  const rows: InferInput<typeof nacha>[] = [
    { type: "fileHeader", record: { ...origin, creationDate: payday } },
    { type: "batchHeader", record: { ...company, ...payroll } },
  ];
  for (const { routing, ...payee } of payments) {
    const bank = { receivingBank: routing.slice(0, 8), checkDigit: routing.slice(8) || undefined };
    rows.push({ type: "entry", record: { transactionCode: "22", ...bank, ...payee } });
  }
  rows.push({ type: "batchControl", record: {} }, { type: "fileControl", record: {} });
  return stringify(rows, nacha);
}

if (import.meta.main) {
  const payments = [
    { name: "EMPLOYEE 0001", routing: "999999992", account: "10020030", amount: "2841.17" },
    { name: "EMPLOYEE 0002", routing: "999999992", account: "40050060", amount: "3120.00" },
    { name: "EMPLOYEE 0003", routing: "88888888", account: "7008009", amount: "1999.99" },
  ];
  console.log(payrollFile(payments, "2027-01-29").trimEnd());
}
