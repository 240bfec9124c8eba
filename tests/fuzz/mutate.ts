// Small changes to text, bytes and plain data.

import type { Random } from "./random.ts";

// deno-fmt-ignore
export const DATA_PIECES = [
  "\n", "\r", "\r\n", "\n\n", "\t", " ", "   ", "\0", "\x1a", "\ufeff", "\xa0", "\ufffd", "\x7f", "\x85", "\f", "\u2028",
  ",", ";", "|", '"', '""', "'", "\\", '\\"', "#", "sep=;\n", "---", "-", "+", ".", "(", ")", "0", "00", "9", "e9", "1e999",
  "1,234", "1.234", "1 234,5", "9007199254740993", "03/04/2024", "31.12.24", "2024-02-30", "24:00", "Z", "{", "R", "$",
  "é", "e\u0301", "€", "東", "😀", "👩\u200d👩\u200d👧", "__proto__", "constructor", "2024", "NULL", "true",
];

/** From 0 to `most` edits. */
export function mutateText(random: Random, text: string, pieces: readonly string[], most = 4): string {
  const units = [...text];
  for (let edits = random.below(most + 1); edits > 0; edits--) {
    const at = random.below(units.length + 1);
    const span = 1 + random.below(random.oneIn(4) ? 40 : 3);
    const from = random.below(units.length + 1);
    random.pick<() => unknown>([
      () => units.splice(at, 0, random.pick(pieces)),
      () => units.splice(at, 1, random.pick(pieces)),
      () => units.splice(at, span, random.pick(pieces)),
      () => units.splice(at, 1, String.fromCharCode(32 + random.below(95))),
      () => units.splice(at, span),
      () => units.splice(at, 0, ...units.slice(from, from + span)),
      () => random.oneIn(3) && units.splice(at),
      // Long enough to cross the engine's window, and to show time that grows faster than the input.
      () => units.splice(at, 0, random.pick(pieces).repeat(random.oneIn(200) ? 70_000 : random.below(120))),
      () => units.splice(at, 0, units.slice(at, at + span).join("").slice(0, 60).repeat(random.oneIn(200) ? 2_000 : 3)),
    ])();
  }
  return units.join("");
}

export function mutateBytes(random: Random, bytes: Uint8Array): Uint8Array {
  const changed = bytes.slice(0, random.oneIn(4) ? random.below(bytes.length + 1) : bytes.length);
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    changed[random.below(changed.length)] = random.pick([0, 0x0a, 0x40, 0x80, 0xc3, 0xd8, 0xff, random.below(256)]);
  }
  return changed;
}

/** The text in UTF-8 or now and then UTF-16, and now and then damaged. */
export function saveText(random: Random, text: string): Uint8Array {
  let bytes: Uint8Array = new TextEncoder().encode(text);
  if (random.oneIn(10)) {
    const units = Uint16Array.from((random.oneIn(2) ? "\ufeff" + text : text).split(""), (unit) => unit.charCodeAt(0));
    bytes = new Uint8Array(units.buffer);
  }
  return random.oneIn(6) ? mutateBytes(random, bytes) : bytes;
}

// deno-fmt-ignore
const ODD_VALUES = [
  null, true, false, 0, 1, 2, -1, 1.5, 7, 64, 1e5, 2 ** 31, 2 ** 53, 1e308, "", " ", "rest", "*", "\n", "😀", "__proto__",
  [], [""], [null], [1, 2], {}, { fields: {} },
];

/** Keys with values that are valid on their own. */
export type KeyPool = Record<string, readonly unknown[]>;

/** A copy with one key added, dropped, renamed or changed, at any depth. */
export function mutateData<T>(random: Random, data: T, pool: KeyPool): T {
  const copy = JSON.parse(JSON.stringify(data));
  const nodes: Record<string, unknown>[] = [copy];
  for (const node of nodes) {
    for (const value of Object.values(node)) {
      if (typeof value === "object" && value !== null) nodes.push(value as Record<string, unknown>);
    }
  }
  const node = random.pick(nodes);
  const key = random.pick(Object.keys(node)) ?? "type";
  const old = node[key];
  const added = random.pick(Object.keys(pool));
  const set = (name: string, value: unknown) =>
    Object.defineProperty(node, name, {
      value: value === undefined ? null : JSON.parse(JSON.stringify(value)),
      enumerable: true,
      configurable: true,
      writable: true,
    });
  random.pick<() => unknown>([
    () => set(added, random.pick(pool[added]!)),
    () => Array.isArray(node) || set(added, random.pick(ODD_VALUES)),
    () => set(key, random.pick(Object.hasOwn(pool, key) ? pool[key]! : ODD_VALUES)),
    () => set(key, random.pick(ODD_VALUES)),
    () => set(key, random.pick(nodes)),
    () => typeof old === "number" && set(key, old + random.pick([-1, 1])),
    () => typeof old === "string" && set(key, mutateText(random, old, DATA_PIECES, 2)),
    () => delete node[key],
    () => delete node[key] && set(random.pick(["__proto__", "constructor", "7", "", "a.b", '"];throw 1//']), old),
  ].slice(Array.isArray(node) ? 1 : 0))();
  return copy;
}
