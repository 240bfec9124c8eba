// A layout as a file that people will edit: a line for each field. Names and notes come from users'
// data, so they appear only inside escaped strings and one-line comments.

import type { LayoutSpec } from "../../../mod.ts";
import { escapeControls } from "../../text/show.ts";

interface Syntax {
  key(name: string): string;
  lastComma: string;
}

const JSON_SYNTAX: Syntax = { key: literal, lastComma: "" };
const TYPESCRIPT_SYNTAX: Syntax = {
  // Only in brackets is __proto__ an ordinary key.
  key: (name) => name === "__proto__" ? `[${literal(name)}]` : /^[a-z_$][\w$]*$/i.test(name) ? name : literal(name),
  lastComma: ",",
};

export function specAsJson(spec: LayoutSpec): string {
  return `${source(spec, JSON_SYNTAX, "")}\n`;
}

export function specAsTypeScript(spec: LayoutSpec, notes: readonly string[], packageName: string): string {
  return [
    `import { defineLayout, type Infer } from "${packageName}";\n`,
    ...notes.map((note) => `// Note: ${escapeControls(note)}`),
    `export const layout = defineLayout(${source(spec, TYPESCRIPT_SYNTAX, "")});\n`,
    "export type Row = Infer<typeof layout>;\n",
  ].join("\n");
}

function literal(value: unknown): string {
  return escapeControls(JSON.stringify(value));
}

function source(value: unknown, syntax: Syntax, indent: string, holdsNames = false): string {
  if (typeof value !== "object" || value === null) return literal(value);
  if (Array.isArray(value)) return `[${value.map((item) => source(item, syntax, indent)).join(", ")}]`;
  const inner = `${indent}  `;
  const members = Object.entries(value).filter(([, member]) => member !== undefined).map(([key, member]) => {
    return `${syntax.key(key)}: ${
      source(member, syntax, inner, !holdsNames && (key === "fields" || key === "records"))
    }`;
  });
  if (members.length === 0) return "{}";
  if (indent && !holdsNames && !("fields" in value)) return `{ ${members.join(", ")} }`;
  return `{\n${inner}${members.join(`,\n${inner}`)}${syntax.lastComma}\n${indent}}`;
}
