// Turns level-88 items and VALUE clauses into the conditions that tell record types apart.

import type { Condition } from "../spec/layout.ts";
import { UNMAPPED } from "../text/codes.ts";
import { findEncoding } from "../text/encoding.ts";
import { CopybookError } from "./errors.ts";
import { CONDITION_LEVEL, descendants, type Item, lineage, type Literal, rootOf, showItem } from "./item.ts";
import type { CopybookOptions } from "./options.ts";
import { storageOf } from "./storage.ts";

/** The most values that a THRU range is written out to, and the widest item that is compared. */
const LONGEST = 1000;

/** The test for a level-88 item. `field` is its subject's path, if that is read. */
export function conditionOf(condition: Item, field: string | undefined, options: CopybookOptions): Condition {
  const subject = condition.parent!;
  const texts = textsOf(subject, condition.values!, options);
  if (texts && hasFixedPlace(subject, options)) return { start: subject.offset + 1, equals: oneOrAll(texts) };
  if (field !== undefined && subject.areas.length === 0) {
    const { type } = storageOf(subject, options).keys();
    const values = type === "int"
      ? wholeNumbers(condition.values!)
      : type
      ? undefined
      : texts?.map((text) => text.trim());
    if (values) return { field, equals: oneOrAll<string | number>(values) };
  }
  const problem = 'cannot tell a record type; give "match" a condition with "field" or "start" instead';
  throw new CopybookError(condition.line, `${showItem(condition)} ${problem}`);
}

/** A condition for each record, if all have an item at one place whose VALUE or level-88 values no other shares. */
export function tellApart(roots: readonly Item[], options: CopybookOptions): Condition[] | undefined {
  const codesByPlace = roots.map((root) => {
    const codes = new Map<string, string[]>();
    for (const item of descendants(root)) {
      if (item.occurs?.counter) break;
      if (item.size === 0 || lineage(item).some(({ occurs }) => occurs)) continue;
      const conditions = item.attached.filter(({ level }) => level === CONDITION_LEVEL);
      const literals = conditions.length > 0 ? conditions.flatMap(({ values }) => values!) : item.values;
      // SPACES and ZEROS are how programs clear an item, and a range is how they check it.
      const areCodes = literals?.some(({ kind }) => kind !== "all") && !literals.some(({ through }) => through);
      const texts = areCodes && textsOf(item, literals!, options);
      if (texts) codes.set(`${item.offset + 1} ${item.size}`, [...new Set(texts)]);
    }
    return codes;
  });
  for (const place of codesByPlace[0]!.keys()) {
    if (!codesByPlace.every((codes) => codes.has(place))) continue;
    const lists = codesByPlace.map((codes) => codes.get(place)!);
    if (new Set(lists.flat()).size < lists.flat().length) continue;
    return lists.map((texts) => ({ start: parseInt(place), equals: oneOrAll(texts) }));
  }
}

function hasFixedPlace(item: Item, { slide }: CopybookOptions): boolean {
  if (lineage(item).some(({ occurs }) => occurs)) return false;
  return slide === false ||
    !descendants(rootOf(item)).some(({ occurs, offset }) => occurs?.counter && offset < item.offset);
}

function oneOrAll<Value>(values: Value[]): Value | Value[] {
  return values.length === 1 ? values[0]! : values;
}

/** The item's whole text under each value, where a value has only one. */
function textsOf(item: Item, literals: readonly Literal[], options: CopybookOptions): string[] | undefined {
  const { picture, size } = item;
  if (size > LONGEST || (item.areas.length === 0 && storageOf(item, options).usage !== "display")) return undefined;
  let texts: (string | undefined)[] | undefined;
  if (!picture || picture.kind === "text") texts = literals.map((literal) => textOf(literal, item, options));
  else if (/^9+$/.test(picture.symbols) && !item.sign) {
    texts = wholeNumbers(literals)?.map((number) => number < 0 ? undefined : `${number}`.padStart(size, "0"));
  }
  return texts?.every((text) => text?.length === size) ? texts as string[] : undefined;
}

function textOf({ kind, text, through }: Literal, item: Item, { encoding }: CopybookOptions): string | undefined {
  if (through || kind === "other") return undefined;
  let characters = text;
  if (kind === "hex" || kind === "all-hex") {
    const page = findEncoding(encoding ?? "")?.page || findEncoding("ascii")!.page;
    characters = text.replace(/[^]{1,2}/g, (pair) => /^[\dA-F]{2}$/i.test(pair) ? page[parseInt(pair, 16)]! : UNMAPPED);
    if (characters.includes(UNMAPPED)) return undefined;
  }
  if (kind === "all" || kind === "all-hex") return "".padEnd(item.size, characters);
  return characters.padEnd(item.size);
}

function wholeNumbers(literals: readonly Literal[]): number[] | undefined {
  const valueOf = ({ kind, text }: Literal) =>
    /^[-+]?\d{1,15}$/.test(text) && (kind === "number" || kind === "text" || text === "0") ? Number(text) : NaN;
  const numbers: number[] = [];
  for (const literal of literals) {
    const first = valueOf(literal);
    const last = valueOf(literal.through ?? literal);
    if (!(first <= last && numbers.length + last - first < LONGEST)) return undefined;
    for (let number = first; number <= last; number++) numbers.push(number);
  }
  return numbers;
}
