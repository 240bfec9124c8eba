// All of the app's importing. The schema is the only place that says what a contact is.

import type { RecordError } from "@flatrec/flatrec";
import { type ImportProgress, importRows, inspect } from "@flatrec/flatrec/import";
import { z } from "zod";

const Contact = z.object({
  firstName: z.string().min(1, "A name is needed"),
  email: z.email("This is no email address").toLowerCase(),
  born: z.date().nullable(),
  balance: z.number().default(0),
  active: z.boolean().default(true),
});

/** What the page sends: by field, the number of its column, or null. */
export const Choices = z.partialRecord(Contact.keyof(), z.int().nullable());

export async function preview(file: Blob) {
  return { fields: Contact.keyof().options, ...await inspect(file, Contact) };
}

export async function importContacts(
  file: Blob,
  mapping: z.infer<typeof Choices>,
  { signal, onProgress }: { signal: AbortSignal; onProgress?: (progress: ImportProgress) => void },
) {
  const errors: RecordError[] = [];
  const warnings: string[] = [];
  const contacts = await importRows(file, Contact, {
    mapping,
    unique: ["email"],
    onError: (error) => errors.push(error),
    onWarning: ({ message }) => warnings.push(message),
    onProgress,
    signal,
  }).toArray();
  return { contacts, errors, warnings };
}
