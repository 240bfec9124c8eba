// GnuCOBOL writes records for generated copybooks; flatrec must read the same values and write the same bytes.

import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { endianness } from "node:os";
import { defineLayout } from "../../mod.ts";
import { fromCopybook } from "../../src/cobol/mod.ts";
import { readAll, written } from "./io.ts";
import { inTempDir, run, testWithProgram } from "./support.ts";

const SEED = Number(Deno.env.get("SEED") ?? 1);
const COPYBOOKS = 60;
const RECORDS = 4;

const USAGES = ["", "COMP-3", "COMP", "COMP-5", "COMP-6", "SIGN LEADING", "SIGN LEADING SEPARATE", "TRAILING SEPARATE"];
const digits = fc.array(fc.stringMatching(/^\d{18}$/), { minLength: 7, maxLength: 7 });
const leaf = fc.oneof(
  fc.record({ width: fc.integer({ min: 1, max: 9 }), digits }),
  fc.record({
    usage: fc.constantFrom(...USAGES),
    whole: fc.integer({ min: 1, max: 14 }),
    scale: fc.constantFrom(0, 0, 1, 2, 4),
    signed: fc.boolean(),
    digits,
  }),
);
const { item } = fc.letrec((tie) => ({
  item: fc.oneof({ maxDepth: 3 }, leaf, leaf, tie("group"), tie("redefined")),
  group: fc.record({
    items: fc.array(tie("item"), { minLength: 1, maxLength: 3 }),
    occurs: fc.constantFrom(0, 0, 2),
  }),
  redefined: fc.record({ branch: fc.array(leaf, { minLength: 1, maxLength: 3 }), isRead: fc.boolean() }),
}));
const book = fc.record({ items: fc.array(item, { minLength: 1, maxLength: 5 }), table: leaf, after: leaf });

/** A copybook, and for each record the statements that fill it and the row that it holds. */
class Book {
  lines: string[] = [];
  use: string[] = [];
  #names = 0;
  #turn = 0;

  constructor(readonly prefix: string, { items, table, after }) {
    this.lines.push(`01 ${prefix}.`, `05 ${prefix}N PIC 9.`);
    const fillHead = this.#group(this.#name(), items, 5, 0);
    const fillTable = this.#leaf(table, 5, ` OCCURS 0 TO 3 DEPENDING ON ${prefix}N`);
    // GnuCOBOL 3.1 misplaces an item that slides if a REDEFINES comes before it.
    const fillAfter = this.lines.some((line) => line.includes("REDEFINES")) ? () => ({}) : this.#leaf(after, 5);
    this.record = (count: number) => {
      const moves = [`MOVE ${count} TO ${prefix}N`];
      const row = { [`${prefix}N`]: count, ...fillHead(moves, []) };
      row[fillTable.key] = Array.from({ length: count }, (_, n) => fillTable(moves, [n + 1])[fillTable.key]);
      return { row: { ...row, ...fillAfter(moves, []) }, moves };
    };
  }

  #name() {
    return `${this.prefix}F${this.#names++}`;
  }

  #declare(item, level: number) {
    if (item.items) return this.#group(this.#name(), item.items, level, item.occurs);
    if (!item.branch) return this.#leaf(item, level);
    const [area, branch] = [this.#name(), this.#name()];
    this.lines.push(`${level} ${area} PIC X(60).`);
    const fill = this.#group(`${branch} REDEFINES ${area}`, item.branch, level, 0);
    if (item.isRead) this.use.push(branch);
    return (moves, at) => {
      moves.push(`MOVE ALL "#" TO ${area}${subscripts(at)}`);
      const values = fill(moves, at);
      // Text over packed bytes has no value to expect, but must be written back.
      return item.isRead ? values : {};
    };
  }

  #group(head: string, items, level: number, occurs: number) {
    this.lines.push(`${level} ${head}${occurs ? ` OCCURS ${occurs}` : ""}.`);
    const fillers = items.map((each) => this.#declare(each, level + 1));
    const one = (moves, at) => Object.assign({}, ...fillers.map((fill) => fill(moves, at)));
    return (moves, at) => ({
      [head.split(" ")[0]]: occurs ? [1, 2].map((n) => one(moves, [...at, n])) : one(moves, at),
    });
  }

  #leaf({ width, usage, whole, scale, signed, digits }, level: number, clause = "") {
    const key = this.#name();
    signed = usage !== "COMP-6" && (signed || /ING/.test(usage));
    const picture = width ? `X(${width})` : `${signed ? "S" : ""}9(${whole})${scale ? `V9(${scale})` : ""} ${usage}`;
    this.lines.push(`${level} ${key} PIC ${picture}${clause}.`);
    const fill = (moves, at) => {
      const source = digits[this.#turn++ % digits.length];
      const text = source.slice(0, 1 + source[0] % (width ?? 1)).replace(/\d/g, (digit) => "ABCDEFGHIJ"[digit]);
      const size = `${BigInt(source.slice(0, whole))}${scale ? `.${source.slice(-scale)}` : ""}`;
      const number = signed && source[17] > "4" && Number(size) > 0 ? `-${size}` : size;
      moves.push(`MOVE ${width ? `"${text}"` : number} TO ${key}${subscripts(at)}`);
      return { [key]: width ? text : number };
    };
    return Object.assign(fill, { key });
  }
}

const subscripts = (at: number[]) => at.length > 0 ? `(${at.join(" ")})` : "";

/** Gives the number of values compared. */
function assertHolds(actual, expected, path: string): number {
  if (Array.isArray(expected)) assertEquals(actual.length, expected.length, path);
  if (typeof expected !== "object") return assertEquals(`${actual}`, `${expected}`, path), 1;
  return Object.keys(expected).reduce((sum, key) => sum + assertHolds(actual[key], expected[key], `${path}.${key}`), 0);
}

testWithProgram(
  "flatrec reads and writes what GnuCOBOL wrote for generated copybooks",
  "cobc",
  () =>
    inTempDir(async (directory) => {
      const books = fc.sample(book, { seed: SEED, numRuns: COPYBOOKS }).map((each, n) => new Book(`B${n}`, each));
      const records = books.map((each) => Array.from({ length: RECORDS }, (_, count) => each.record(count)));
      const program = [
        "IDENTIFICATION DIVISION. PROGRAM-ID. GENERATED. ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL.",
        ...books.map(({ prefix }) => `SELECT FILE-${prefix} ASSIGN TO "${prefix}.dat" ORGANIZATION SEQUENTIAL.`),
        "DATA DIVISION. FILE SECTION.",
        ...books.flatMap((
          { prefix },
        ) => [
          `FD FILE-${prefix} RECORD VARYING FROM 1 TO 9999 DEPENDING ON SIZE-NOW.`,
          `01 OUT-${prefix} PIC X(9999).`,
        ]),
        "WORKING-STORAGE SECTION. 01 SIZE-NOW PIC 9(4). LINKAGE SECTION.",
        ...books.flatMap(({ lines }) => lines),
        "PROCEDURE DIVISION.",
        ...books.flatMap(({ prefix }, n) => [
          `OPEN OUTPUT FILE-${prefix} SET ADDRESS OF ${prefix} TO ADDRESS OF OUT-${prefix}`,
          ...records[n].flatMap((
            { moves },
          ) => [...moves, `MOVE LENGTH OF ${prefix} TO SIZE-NOW`, `WRITE OUT-${prefix}`]),
          `CLOSE FILE-${prefix}`,
        ]),
        "STOP RUN.",
      ];
      await Deno.writeTextFile(`${directory}/generated.cob`, `${program.join("\n")}\n`);
      run("cobc", ["-x", "-free", "-fodoslide", "-fcomplex-odo", "generated.cob"], directory);
      run(`${directory}/generated`, [], directory);

      let compared = 0;
      for (const [n, { prefix, lines, use }] of books.entries()) {
        const layout = defineLayout(fromCopybook(lines.join("\n"), {
          encoding: "latin1",
          rdw: { includesHeader: false },
          binarySize: "1-2-4-8",
          nativeByteOrder: endianness() === "LE" ? "little" : "big",
          defaults: { overpunch: "ascii" },
          use,
        }));
        const bytes = await Deno.readFile(`${directory}/${prefix}.dat`);
        const [rows, errors] = await readAll(bytes, layout);
        assertEquals(errors, [], lines.join("\n"));
        compared += assertHolds(rows, records[n].map(({ row }) => row), lines.join("\n"));
        assertEquals(await written(rows, layout), bytes, lines.join("\n"));
      }
      assert(compared > COPYBOOKS * RECORDS * 4, `only ${compared} values`);
    }),
);
