// Checks of one field, in either format.

import { assertEquals } from "@std/assert";
import { stringify } from "../../mod.ts";
import { assertUnreadable, csv, fixed, rowsOf } from "../support/reading.ts";

/** A field with a `width` is fixed-width. A CSV file of it has no delimiter that a value holds. */
export function layoutOf(field, keys = {}) {
  if (field.width) return fixed({ v: field }, keys);
  return csv({ v: field }, { header: false, delimiter: "|", eol: "\n", ...keys });
}

export function valueOf(text, field, keys) {
  const rows = rowsOf(`${text}\n`, layoutOf(field, keys));
  assertEquals(rows.length, 1, text);
  return rows[0].v;
}

/** Each text reads as its value, and the value is written as the third item, or else as the text, and reads back. */
export function assertSpellings(field, spellings) {
  for (const [text, value, written = text] of spellings) {
    assertEquals(valueOf(text, field), value, text);
    assertEquals(stringify([{ v: value }], layoutOf(field)), `${written}\n`);
    assertEquals(valueOf(written, field), value, written);
  }
}

export function assertRefused(field, texts, says = []) {
  for (const text of texts) assertUnreadable(`${text}\n`, layoutOf(field), { line: 1, says });
}
