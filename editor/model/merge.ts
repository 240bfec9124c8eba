// Joins two sets of changes to one piece of JSON.

import { isObject } from "../../src/layout/keys.ts";
import { isSame, valueAt } from "./spec.ts";

/** `mine` and `theirs` were both made from `base`. Where both changed a value, theirs wins and `onLoss` is told. */
export function merged(base: unknown, mine: unknown, theirs: unknown, onLoss: () => void): unknown {
  if (isSame(mine, base) || isSame(mine, theirs)) return theirs;
  if (isSame(theirs, base)) return mine;
  if (!isObject(mine) || !isObject(theirs)) {
    onLoss();
    return theirs;
  }
  const keys = Object.keys(mine);
  let after = -1;
  for (const key of Object.keys(theirs)) {
    if (keys.includes(key)) after = keys.indexOf(key);
    else keys.splice(++after, 0, key);
  }
  const members = keys.map((key) => {
    const [a, b, c] = [base, mine, theirs].map((object) => valueAt(object, [key]));
    // What I removed or renamed must not come back.
    return [key, a !== undefined && b === undefined && isObject(c) ? undefined : merged(a, b, c, onLoss)];
  });
  return Object.fromEntries(members.filter(([, value]) => value !== undefined));
}
