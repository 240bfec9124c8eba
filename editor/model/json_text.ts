// The spec as text: reads it, and finds its keys in it.

import { isObject } from "../../src/layout/keys.ts";
import { keyOf } from "./entries.ts";
import { messageOf, mistakeIn, type Path, Refusal, type Spec } from "./spec.ts";
import { pathText } from "./words.ts";

interface KeyPlace {
  path: Path;
  /** Where the key's name, with its quotes, begins and ends. */
  span: [start: number, end: number];
}

function* keysIn(json: string): Generator<KeyPlace> {
  const path: (string | number)[] = [];
  for (const { 0: token, 1: name, 2: colon, index } of json.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[[\]{},]/g)) {
    if (token === "{" || token === "[") path.push(token === "[" ? 0 : "");
    else if (token === "}" || token === "]") path.pop();
    else if (token === "," && typeof path.at(-1) === "number") path.push(path.pop() as number + 1);
    else if (colon) {
      path[path.length - 1] = JSON.parse(name!);
      yield { path: [...path], span: [index, index + name!.length] };
    }
  }
}

/** Of the key, or else of the nearest one that it would be in. */
export function spanOfKey(json: string, wanted: Path): KeyPlace["span"] {
  let best: KeyPlace = { path: [], span: [1, 1] };
  for (const place of keysIn(json)) {
    if (place.path.length > best.path.length && place.path.every((step, n) => step === wanted[n])) best = place;
  }
  return best.span;
}

export function parseObject(json: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch (thrown) {
    throw new Refusal(messageOf(thrown));
  }
  if (!isObject(value)) throw new Refusal("Expected an object, in { and }");
  const seen = new Set<string>();
  for (const { path } of keysIn(json)) {
    // JSON.parse would drop the first without a word.
    if (seen.has(keyOf(path as string[]))) throw new Refusal(`Found ${pathText(path)} twice`);
    seen.add(keyOf(path as string[]));
  }
  return value;
}

/** Refused unless it loads. */
export function parseSpec(json: string): Spec {
  const spec = parseObject(json) as Spec;
  const mistake = mistakeIn(spec);
  if (mistake) throw new Refusal(mistake.message);
  return spec;
}
