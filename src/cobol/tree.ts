// Nests entries by their level numbers.

import { show } from "../text/show.ts";
import { CopybookError } from "./errors.ts";
import { CONDITION_LEVEL, type Item, nameKey, newItem, RENAMES_LEVEL, rootOf, showItem } from "./item.ts";

/** The level-01 records. A copybook that starts deeper, to be copied into a record, gets one without a name. */
export function buildTree(entries: readonly Item[]): Item[] {
  const roots: Item[] = [];
  let last: Item | undefined;
  for (const item of entries) {
    if ((item.level === RENAMES_LEVEL) !== (item.renames !== undefined)) {
      throw new CopybookError(item.line, "expected level 66 and RENAMES to go together");
    }
    if (item.level === CONDITION_LEVEL || item.level === RENAMES_LEVEL) {
      attach(item, last);
      continue;
    }
    if (item.level === 1 || item.level === 77) roots.push(item);
    else {
      if (!last) roots.push(last = newItem(item.line, 0, undefined));
      nest(item, last);
    }
    last = item;
  }
  return roots;
}

function attach(item: Item, last: Item | undefined): void {
  if (!last) throw new CopybookError(item.line, `expected an item before level ${item.level}`);
  if (item.picture || item.usage || item.occurs || item.redefines || (!item.renames && !item.values)) {
    throw new CopybookError(item.line, `expected only ${item.renames ? "RENAMES" : "VALUE"} at level ${item.level}`);
  }
  item.parent = item.renames ? rootOf(last) : last;
  item.parent.attached.push(item);
}

function nest(item: Item, last: Item): void {
  let parent: Item | undefined = last;
  while (parent && parent.level >= item.level) parent = parent.parent;
  if (!parent || parent.picture) {
    const problem = parent ? `${showItem(parent)} has a PICTURE` : "level 77 is no group";
    throw new CopybookError(item.line, `${showItem(item)} has no group to be in, as ${problem}`);
  }
  item.parent = parent;
  const area = parent.areas.at(-1);
  // The first item of a fragment may redefine one in the program that copies it.
  if (item.redefines === undefined || (!area && parent.level === 0)) {
    parent.areas.push([item]);
    return;
  }
  const target = nameKey(item.redefines);
  if (!area || !(area.some(({ key }) => key === target) || nameKey(area[0]!.redefines ?? "") === target)) {
    const expected = area ? `${showItem(area[0]!)}, the item before it` : "an item before it at its level";
    throw new CopybookError(
      item.line,
      `expected ${showItem(item)} to redefine ${expected}, found ${show(item.redefines)}`,
    );
  }
  area.push(item);
}
