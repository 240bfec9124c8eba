// Prints, as JSON, the host's settings and what reading each form gives. Run in a process of its own.

import { defineLayout, type LayoutSpec, read, RecordError } from "../../mod.ts";
import { FORMS, specOf } from "./forms.ts";

async function outcome(chunks: Uint8Array[], spec: object, jit: boolean) {
  try {
    return { rows: await Array.fromAsync(read(chunks, defineLayout(spec as LayoutSpec), { jit })) };
  } catch (error) {
    return { code: error instanceof RecordError ? error.code : "foreign", message: String(error) };
  }
}

const outcomes: Record<string, unknown[]> = {};
for (const [format, forms] of Object.entries(FORMS)) {
  for (const form of forms) {
    const bytes = typeof form.data === "string" ? new TextEncoder().encode(form.data) : form.data;
    outcomes[`${format}: ${form.name}`] = [
      await outcome([bytes], specOf(format, form), true),
      await outcome(Array.from(bytes, (byte) => Uint8Array.of(byte)), specOf(format, form), false),
    ];
  }
}
const { timeZone, locale } = new Intl.DateTimeFormat().resolvedOptions();
console.log(JSON.stringify({ timeZone, locale, outcomes }));
