// Cobrix's sample files, read through their copybooks, against what Cobrix itself printed for them.

import { assert, assertEquals } from "@std/assert";
import { defineLayout } from "../../mod.ts";
import { type CopybookOptions, fromCopybook } from "../../src/cobol/mod.ts";
import { sharedPath, sharedTest } from "../support/shared.ts";
import { assertBothWays, assertReads, readAll, written } from "./io.ts";

const FOLDER = "corpus/mainframe";

const segment = (equals: string) => ({ field: "SEGMENT-ID", equals });

const CASES: [file: string, copybook: string, rows: number, options?: CopybookOptions][] = [
  ["accounts.bin", "accounts", 10],
  ["tran.dat", "tran", 1000],
  ["tran-header-footer.dat", "tran", 50, { skipBytes: 10, skipTrailingBytes: 12 }],
  ["entity.dat", "entity", 50, {
    records: {
      "COMPANY": { match: [segment("C")] },
      "PERSON": { match: [segment("P")] },
      "PO-BOX": { match: [segment("B")] },
    },
  }],
  ["company-rdw-be.dat", "company", 1000, {
    framing: "rdw",
    rdw: { includesHeader: false },
    records: {
      numbered: { match: [segment("C"), { field: "TAXPAYER-TYPE", equals: "N" }], use: ["TAXPAYER-NUM"] },
      company: { match: [segment("C")] },
      contact: { match: [segment("P")], use: ["CONTACTS"], length: 60 },
    },
  }],
  ["display.dat", "display", 6],
  ["types.dat", "types", 40, { floats: "ieee" }],
];

function load(file: string, copybook: string, options?: CopybookOptions) {
  const path = (name: string) => sharedPath(`${FOLDER}/cobrix-${name}`);
  const spec = fromCopybook(Deno.readTextFileSync(path(`${copybook}.cob`)), { encoding: "cp037", ...options });
  return { bytes: Deno.readFileSync(path(file)), layout: defineLayout(spec), upstream: path(`${file}.upstream.json`) };
}

/** Objects one after another, with each number kept as its text so that no digit is lost. */
function parseUpstream(text: string): unknown[] {
  const quoted = text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.E-]*/g, (token) => token[0] === '"' ? token : `"${token}"`);
  return JSON.parse(`[${quoted.replace(/\}\s*\n\{/g, "},{")}]`);
}

/** Gives the number of values compared. Cobrix also prints the branches that a record is not of. */
function compare(ours: unknown, theirs: unknown, path: string): number {
  if (typeof ours === "object" && ours !== null) {
    if (Array.isArray(ours)) assertEquals(ours.length, (theirs as unknown[]).length, path);
    const counts = Object.entries(ours).filter(([key]) => key !== "$kept").map(([key, value]) =>
      compare(value, Reflect.get(theirs!, key), `${path}.${key}`)
    );
    return counts.reduce((sum, count) => sum + count, 0);
  }
  // Cobrix leaves out a blank whole number, takes a blank decimal for zero, and prints floats short.
  if (ours === null) assert(theirs === undefined || (path === "5.WS_AMOUNT_FRACTION" && theirs === "0.00"), path);
  else if (path.endsWith("FLOAT_01")) assertEquals(ours, Math.fround(Number(theirs)), path);
  else if (path.endsWith("DOUBLE_01")) assertEquals(ours, Number(theirs), path);
  else assertEquals(`${ours}`, theirs, path);
  return 1;
}

type Transaction = { COMPANY_ID: string; AMOUNT: string };

function byCompanyAndAmount(a: Transaction, b: Transaction): number {
  return Number(a.COMPANY_ID) - Number(b.COMPANY_ID) || Number(a.AMOUNT) - Number(b.AMOUNT);
}

for (const [file, copybook, count, options] of CASES) {
  sharedTest(`cobrix-${file} reads through its copybook as Cobrix reads it`, FOLDER, async () => {
    const { bytes, layout, upstream } = load(file, copybook, options);
    const [rows, errors] = await readAll(bytes, layout);
    assertEquals(rows.length, count);
    assertEquals(errors.map(({ line, code }) => [line, code]), file === "display.dat" ? [[7, "value"]] : []);
    const expected = parseUpstream(Deno.readTextFileSync(upstream)).slice(0, count);
    assert(expected.length >= Math.min(count, 50));
    // Cobrix's output for this file is sorted.
    if (file === "tran-header-footer.dat") (rows as Transaction[]).sort(byCompanyAndAmount);
    expected.forEach((theirs, index) => {
      const row = rows[index] as { record: unknown };
      assert(compare(options?.records ? row.record : row, theirs, `${index}`) >= 3);
    });
  });

  sharedTest(`cobrix-${file} reads the same after being written`, FOLDER, async () => {
    const { bytes, layout } = load(file, copybook, options);
    const [rows] = await readAll(bytes, layout);
    const bare = load(file, copybook, { ...options, skipBytes: 0, skipTrailingBytes: 0 }).layout;
    await assertReads(await written(rows, bare), bare, rows);
  });
}

sharedTest("CardDemo's EBCDIC file is written, byte for byte, from the rows of its ASCII twin", FOLDER, async () => {
  const copybook = `
    01 T. 05 HEAD PIC X(18). 05 CATEGORY PIC 9(4). 05 ORIGIN PIC X(10). 05 NOTE PIC X(100). 05 AMOUNT PIC S9(9)V99.
          05 MERCHANT PIC 9(9). 05 REST PIC X(178). 05 FILLER PIC X(20).`;
  const file = (extension: string) => Deno.readFileSync(sharedPath(`${FOLDER}/carddemo-tran.${extension}`));
  const [rows] = await readAll(file("txt"), defineLayout(fromCopybook(copybook)));
  assertEquals(rows.length, 300);
  await assertBothWays(file("ebcdic"), defineLayout(fromCopybook(copybook, { encoding: "cp037" })), rows);
});
