// The data items of a copybook, as a tree, and how they are found by name.

import { show } from "../text/show.ts";
import type { PictureClause } from "./picture.ts";

export type Usage = "display" | "packed" | "bcd" | "pointer" | "binary" | "native" | "compact" | "float" | "wide";

export interface Literal {
  /** `"all"` fills the item with its text; `"other"` has no bytes that we could compare. */
  readonly kind: "text" | "number" | "hex" | "all" | "all-hex" | "other";
  readonly text: string;
  /** The last value of a range. */
  readonly through?: Literal;
}

/** A name, then the names of groups that it is in, from the inside out. */
export type QualifiedName = readonly string[];

export interface Item {
  readonly line: number;
  readonly level: number;
  /** With `_` for `-`. FILLER has none. */
  readonly name: string | undefined;
  /** The name's `nameKey`. */
  readonly key: string;
  /** The member that it was copied from, which `line` counts in. */
  member?: string | undefined;
  /** For a record under an FD: what that says, shared by all its records. */
  file?: { length: number | undefined } | undefined;
  picture?: PictureClause;
  /** `size` and `unsigned` are for usages that take no picture. */
  usage?: { readonly kind: Usage; readonly word: string; readonly size?: number; readonly unsigned?: boolean };
  sign?: { readonly leading: boolean; readonly separate: boolean };
  occurs?: { readonly times: number; readonly counter: QualifiedName | undefined };
  redefines?: string;
  renames?: readonly QualifiedName[];
  synchronized?: boolean;
  justified?: boolean;
  values?: readonly Literal[];

  parent: Item | undefined;
  /** The items inside. Each area is an item followed by those that redefine it. */
  readonly areas: Item[][];
  /** The level-88 and level-66 items, which take no space. */
  readonly attached: Item[];
  /** From 0 in the record, with every array before it full. */
  offset: number;
  /** Bytes in one occurrence, with every array inside it full. */
  size: number;
}

export const CONDITION_LEVEL = 88;
export const RENAMES_LEVEL = 66;

export function newItem(line: number, level: number, name: string | undefined): Item {
  const key = nameKey(name ?? "FILLER");
  return { line, level, name, key, parent: undefined, areas: [], attached: [], offset: 0, size: 0 };
}

/** Where the item's last occurrence ends. */
export function endOf(item: Item): number {
  return item.offset + item.size * (item.occurs?.times ?? 1);
}

/** The item and the groups that it is in, from the inside out. */
export function lineage(item: Item): Item[] {
  const items = [item];
  for (let group = item.parent; group; group = group.parent) items.push(group);
  return items;
}

export function rootOf(item: Item): Item {
  return lineage(item).at(-1)!;
}

/** The item and everything in it, in the copybook's order. */
export function descendants(item: Item, found: Item[] = []): Item[] {
  found.push(item);
  for (const area of item.areas) for (const child of area) descendants(child, found);
  for (const attached of item.attached) descendants(attached, found);
  return found;
}

export function showItem(item: Item): string {
  return show(item.name ?? "FILLER") + (item.member ? ` (line ${item.line} of ${show(item.member)})` : "");
}

/** A COBOL name as a field's name. The marks of a placeholder for COPY REPLACING, as in `:TAG:-ID`, are dropped. */
export function fieldName(word: string): string {
  return word.replace(/[:()]/g, "").replaceAll("-", "_");
}

/** What two spellings of one name have in common. */
export function nameKey(word: string): string {
  return fieldName(word).toUpperCase();
}

/** Finds items by name. */
export class ItemIndex {
  readonly #items = new Map<string, Item[]>();

  constructor(roots: readonly Item[]) {
    for (const item of roots.flatMap((root) => descendants(root))) {
      if (item.name === undefined) continue;
      const namesakes = this.#items.get(item.key) ?? [];
      namesakes.push(item);
      this.#items.set(item.key, namesakes);
    }
  }

  find([name = "", ...groups]: QualifiedName): Item[] {
    const keys = groups.map(nameKey);
    return (this.#items.get(nameKey(name)) ?? []).filter((item) => {
      let found = 0;
      for (let group = item.parent; group && found < keys.length; group = group.parent) {
        if (group.key === keys[found]) found++;
      }
      return found === keys.length;
    });
  }
}
