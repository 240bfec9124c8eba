// An upload of contacts, judged by one Zod schema.

import { z } from "zod";
import { importRows } from "../src/import/mod.ts";
import { type Contender, load, wholeLines } from "./contender.ts";
import type { Workload } from "./workloads.ts";

const Contact = z.object({
  firstName: z.string().min(1),
  lastName: z.string().min(1),
  email: z.email(),
  age: z.int().min(0).nullable(),
  balance: z.number(),
  born: z.iso.date(),
  active: z.boolean(),
});

const HEADER = Object.keys(Contact.shape).join();
const DIALECT = { delimiter: ",", newline: "\n" };

/** Twice as many rows as the ledger has. */
export const CONTACTS: Workload = {
  spec: { format: "csv" },
  *make(random, size) {
    yield HEADER;
    for (let n = 0; n < size * 2; n++) {
      const [first, last] = [random.letters(3, 9), random.letters(4, 12)];
      const age = random.below(5) ? random.below(90) : "";
      const born = random.instant().toISOString().slice(0, 10);
      yield [
        first,
        last,
        `${first}.${last}@example.com`,
        age,
        random.below(1e6) / 100,
        born,
        random.below(3) > 0,
      ]
        .join();
    }
  },
};

export const IMPORTERS: Record<string, Contender> = {
  "flatrec importRows with Zod": {
    workload: "contacts",
    gives: "other rows",
    prepare(chunks) {
      const file = new Blob(chunks as Uint8Array<ArrayBuffer>[]);
      return async (_, take) => {
        for await (const contact of importRows(file, Contact)) {
          take(contact as never);
        }
      };
    },
  },
  "PapaParse with Zod": papaParse((papa, text, take) => {
    const options = {
      ...DIALECT,
      header: true,
      dynamicTyping: { age: true, balance: true, active: true },
    };
    for (const row of papa.parse(`${HEADER}\n${text}`, options).data) {
      take(Contact.parse(row));
    }
  }),
  // It finds no column by its name, and checks no spelling.
  "PapaParse arrays, converted by hand, with Zod": papaParse(
    (papa, text, take) => {
      for (
        const [firstName, lastName, email, age, balance, born, active] of papa
          .parse(text, DIALECT).data
      ) {
        const years = age === "" ? null : Number(age);
        take(
          Contact.parse({
            firstName,
            lastName,
            email,
            age: years,
            balance: Number(balance),
            born,
            active: active === "true",
          }),
        );
      }
    },
  ),
};

type Papa = Awaited<ReturnType<typeof load>>;

/** `read` gets the rows some at a time, without the header. */
function papaParse(
  read: (papa: Papa, text: string, take: (row: object) => void) => void,
): Contender {
  return {
    workload: "contacts",
    gives: "other rows",
    async prepare() {
      const papa = await load("papaparse");
      return (chunks, take) => {
        let start = HEADER.length + 1;
        for (const text of wholeLines(chunks)) {
          read(papa, text.slice(start, -1), take as (row: object) => void);
          start = 0;
        }
      };
    },
  };
}
