// A layout as a file that people will edit: a line for each field. Names and notes come from users'
// data, so they appear only inside escaped strings and one-line comments.

import { escapeControls, show } from "../text/show.ts";
import type { LayoutSpec } from "./layout.ts";

interface Syntax {
  key(name: string): string;
  lastComma: string;
  /** A value that JSON lacks, as a module's layout may have. Undefined if it cannot be printed. */
  special(value: unknown): string | undefined;
}

const JSON_SYNTAX: Syntax = {
  key: literal,
  lastComma: "",
  special: (value) => value instanceof RegExp && /^[gy]*$/.test(value.flags) ? literal(value.source) : undefined,
};
const TYPESCRIPT_SYNTAX: Syntax = {
  // Only in brackets is __proto__ an ordinary key.
  key: (name) => name === "__proto__" ? `[${literal(name)}]` : /^[a-z_$][\w$]*$/i.test(name) ? name : literal(name),
  lastComma: ",",
  special(value) {
    if (value instanceof RegExp) return `new RegExp(${literal(value.source)}, "${value.flags}")`;
    if (value instanceof Date) return `new Date(${literal(value)})`;
    return typeof value === "bigint" ? `${value}n` : typeof value === "number" ? `${value}` : undefined;
  },
};

/** Like `specAsTypeScript`, it throws a TypeError for a value that would be lost. */
export function specAsJson(spec: LayoutSpec): string {
  return `${source(spec, JSON_SYNTAX, "")}\n`;
}

export function specAsTypeScript(spec: LayoutSpec, notes: readonly string[], packageName: string): string {
  return [
    `import { defineLayout, type Infer } from "${packageName}";\n`,
    ...notes.map((note) => `// Note: ${escapeControls(note)}`),
    `export const layout = defineLayout(${source({ ...spec, $schema: undefined }, TYPESCRIPT_SYNTAX, "")});\n`,
    "export type Row = Infer<typeof layout>;\n",
  ].join("\n");
}

function literal(value: unknown): string {
  return escapeControls(JSON.stringify(value));
}

function isSpecial(value: unknown): boolean {
  if (typeof value === "number") return !Number.isFinite(value);
  return typeof value === "function" || typeof value === "bigint" || value instanceof RegExp || value instanceof Date;
}

function source(value: unknown, syntax: Syntax, indent: string, holdsNames = false): string {
  if (isSpecial(value)) {
    const text = syntax.special(value);
    if (text !== undefined) return text;
    const found = value instanceof RegExp ? "a RegExp with flags" : show(value);
    throw new TypeError(`Cannot print the layout: it holds ${found}, which would be lost`);
  }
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
