// Checked by the type checker alone: what `./import` infers from its target.

import { z } from "zod";
import { defineLayout, type RecordError } from "../../mod.ts";
import { importRows, inspect, writeRejects } from "../../src/import/mod.ts";
import { type ItemOf, same } from "./same.ts";

declare const file: File;

const Contact = z.object({
  firstName: z.string(),
  born: z.date().optional(),
  tags: z.string().transform((text) => text.split("|")),
  address: z.object({ city: z.string() }).nullable(),
});
type Field = "firstName" | "born" | "tags" | "address" | "address.city";

const { mapping, suggestions, missing } = await inspect(file, Contact);
same<typeof missing, Field[]>();

const errors: RecordError[] = [];
const fields = { born: { pattern: "dd/MM/yyyy" } };
const contacts = importRows(file, Contact, {
  mapping: { ...mapping, ...suggestions, "address.city": 3, born: null },
  fields,
  unique: ["firstName"],
  encoding: "windows-1252",
  onError: (error) => errors.push(error),
  onProgress: ({ bytes, total }) => bytes / total,
});
same<ItemOf<typeof contacts>, z.output<typeof Contact>>();
new Response(writeRejects(errors, { format: "xlsx", describe: ({ firstLine }) => `${firstLine}` }));

// Options that are put together first, and a mapping that has come over the wire.
declare const received: Record<string, string | number>;
const options = { mapping: received, fields, unique: ["firstName"] };
const again = importRows(file, Contact, options);
same<ItemOf<typeof again>, z.output<typeof Contact>>();

// Fields are those of the schema's input.
const renamed = importRows(file, Contact.transform(({ firstName }) => ({ name: firstName })), { mapping });
same<ItemOf<typeof renamed>, { name: string }>();

const spec = { format: "csv", fields: { id: { type: "int" }, note: { optional: true } } } as const;
const byLayout = importRows(new Uint8Array(), defineLayout(spec), { mapping: { id: 1 } });
const bySpec = importRows(file, { format: "csv", fields: { id: { type: "int" }, note: { optional: true } } });
same<ItemOf<typeof byLayout>, { id: number; note: string | null }>();
same<ItemOf<typeof bySpec>, { id: number; note: string | null }>();

const { headers } = await inspect(file);
same<typeof headers, string[]>();

// @ts-expect-error: no such field
importRows(file, Contact, { mapping: { name: 1 } });
// @ts-expect-error: no such key
importRows(file, Contact, { fields: { born: { patern: "dd/MM/yyyy" } } });
// @ts-expect-error: a string may be a path
importRows("contacts.csv", Contact);
