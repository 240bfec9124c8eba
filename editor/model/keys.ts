// What the page calls the keys of a layout, and where the path of an error or of advice leads.

import type { Advice } from "../../mod.ts";
import type { Target } from "./references.ts";
import { type Path, type Spec, valueAt } from "./spec.ts";
import { brief, pathText } from "./words.ts";

/** The labels of the controls. Any other key is edited in the JSON. */
export const LAYOUT_LABELS = {
  format: "Format",
  encoding: "Encoding",
  skipLines: "Lines to skip",
  skipTrailingLines: "Footer lines",
  delimiter: "Delimiter",
  quote: "Quotes",
  header: "Has a header",
  framing: "Records",
  length: "Record length",
} as const;

export const FIELD_LABELS = {
  type: "Type",
  start: "Start",
  width: "Width",
  header: "Header",
  column: "Column",
  impliedDecimals: "Implied decimals",
  decimalMark: "Mark",
  sign: "Sign",
  pattern: "Pattern",
  nulls: "Null texts",
  optional: "Blank is null",
  description: "Description",
} as const;

export interface Key {
  path: Path;
  /** The field that it belongs to. */
  field: Target | undefined;
  /** In a field, the first step after it. */
  name: string | undefined;
  label: string | undefined;
}

/** The path has dots between its steps, and a name may have dots too, so the spec says where they end. */
function stepsOf(root: unknown, dotted: string): Path {
  if (dotted === "") return [];
  const [, index, rest] = /^\[(\d+)\]\.?(.*)/s.exec(dotted) ?? [];
  if (index && Array.isArray(root)) return [+index, ...stepsOf(root[+index], rest!)];
  const known = Object.keys(root ?? {}).filter((key) =>
    dotted.startsWith(key) && /^($|[.[])/.test(dotted.slice(key.length))
  );
  const step = known.sort((a, b) => b.length - a.length)[0] ?? dotted.split(".")[0]!;
  return [step, ...stepsOf(valueAt(root, [step]), dotted.slice(step.length).replace(/^\./, ""))];
}

export function keyAt(spec: Spec, dotted: string): Key {
  const path = stepsOf(spec, dotted);
  let at = path[0] === "records" ? 2 : 0;
  const type = at > 0 ? `${path[1]}` : "";
  const names: string[] = [];
  for (; path[at] === "fields" && at + 1 < path.length; at += 2) names.push(`${path[at + 1]}`);
  const name = path[at] as string | undefined;
  const labels = names.length > 0 ? FIELD_LABELS : at === 0 ? LAYOUT_LABELS : {};
  const label = at === path.length - 1 ? valueAt(labels, [name!]) as string | undefined : undefined;
  return { path, field: names.length > 0 ? { type, names } : undefined, name, label };
}

/** The words on the button that follows the advice, or that leads to the key if no value is known. */
export function adviceText(spec: Spec, { path: dotted, value }: Advice): string {
  const { path, field, name, label } = keyAt(spec, dotted);
  const own = label ? `“${label}”` : field ? name ?? "the keys" : pathText(path);
  const key = field ? `${own} of ${field.names.join(".")}` : own;
  if (value === undefined) return label ? `Go to ${key}` : `Edit ${key} in the JSON`;
  return label && typeof value === "boolean" ? `Turn ${value ? "on" : "off"} ${key}` : `Set ${key} to ${brief(value)}`;
}

/** Adds what the page calls a key, where that is another word: `"nulls" (Null texts)`. */
export function withLabels(note: string): string {
  const labels = { ...LAYOUT_LABELS, ...FIELD_LABELS };
  return note.replace(
    /"(nulls|skipLines|skipTrailingLines|optional|decimalMark|framing)"(?!:)/g,
    (quoted, key: keyof typeof labels) => `${quoted} (${labels[key]})`,
  );
}
