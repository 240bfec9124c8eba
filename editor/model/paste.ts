// Reads the rows of a spec that were pasted from a spreadsheet, a PDF or a web page.

import { fromCopybook } from "../../src/cobol/mod.ts";
import { KEPT_AS_TEXT } from "../../src/dictionary/draft.ts";
import { fromDictionary } from "../../src/dictionary/mod.ts";
import { looksLikeCopybook } from "./copybook.ts";
import { isAstray, type Numbers, type Place, placesOf, rowsOf } from "./pasted_rows.ts";
import { typeOf } from "./pasted_types.ts";
import { editable, type Field, type Fields, freeName } from "./spec.ts";

export interface Pasted {
  fields: Fields;
  notes: readonly string[];
}

function fromRows(text: string, wanted: Numbers | undefined): Pasted {
  const lines = text.split(/\r\n?|\n/).filter((line) => /[\p{L}\d]/u.test(line));
  const parsed = rowsOf(lines);
  const rows = parsed.filter((row) => !!row);
  if (rows.length === 0) return { fields: {}, notes: [] };
  const [kind, places] = placesOf(rows, wanted);
  const shift = places[0]![0] === 0 ? 1 : 0;
  const notes = [
    `The numbers are taken as ${kind.replace(" ", " and ")}${shift ? ", counting from 0" : ""}.`,
    ...lines.filter((_, n) => !parsed[n]).map((line) => `Skipped: ${line.trim()}`),
  ];
  const fields: Fields = Object.create(null);
  let last: Place | undefined;
  for (const [n, { name, words }] of rows.entries()) {
    const [start, width] = places[n]!;
    if (width < 1 || isAstray(places, n, last)) {
      notes.push(`Skipped, since its numbers do not fit those around it: ${name}`);
      continue;
    }
    last = places[n];
    const types = words.flatMap((cell) => [cell, cell.split(" ")[0]!]).map(typeOf).filter((type) => !!type);
    const type = types.find(({ pattern, impliedDecimals }) => pattern || impliedDecimals) ?? types[0];
    const isLong = type?.type === "int" && width > 15;
    const field = {
      ...start !== undefined && { start: start + shift },
      width,
      ...type,
      ...isLong && { type: "bigint" },
    };
    fields[fields[name] ? freeName(fields, `${name}_`, 2) : name] = field;
  }
  return { fields: { ...fields }, notes };
}

/** A table with headings, a copybook, or a SAS, SPSS or Stata program is read as that, unless the `numbers` are given. */
export function pastedFields(text: string, numbers?: Numbers): Pasted {
  const own = fromRows(text, numbers);
  if (numbers) return own;
  try {
    if (looksLikeCopybook(text)) return { fields: editable(fromCopybook(text)).fields ?? {}, notes: [] };
    const { spec, notes } = fromDictionary(text);
    const { fields, defaults } = editable(spec);
    if (!fields || spec.format !== "fixed") return own;
    // A dictionary knows only text and numbers.
    const others = new Map(Object.values(own.fields).map((field) => [`${field.start} ${field.width}`, field]));
    const typed = Object.entries(fields).map(([name, field]): [string, Field] => {
      const other = field.type ? defaults : others.get(`${field.start} ${field.width}`);
      return [name, { ...field, ...other }];
    });
    const hasTyped = typed.some(([name, { type }]) => type !== fields[name]!.type);
    return {
      fields: Object.fromEntries(typed),
      notes: notes.filter((note) => !(hasTyped && note.includes(KEPT_AS_TEXT))),
    };
  } catch {
    return own;
  }
}
