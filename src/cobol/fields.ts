// Turns one measured record, with one choice of branches, into a layout's fields.
//
// A field has a `start` until an array of varying size has gone before it in its group. From there
// on it has none, so that it slides, and a `gap` stands for FILLER and REDEFINES.

import type { Fields } from "../spec/field.ts";
import { show } from "../text/show.ts";
import { isNumberType } from "../values/field.ts";
import { CopybookError } from "./errors.ts";
import { descendants, endOf, type Item, type ItemIndex, lineage, type QualifiedName, showItem } from "./item.ts";
import type { CopybookOptions } from "./options.ts";
import { storageOf, type ValueKeys } from "./storage.ts";

export interface Context {
  readonly options: CopybookOptions;
  /** The names in this record. */
  readonly names: ItemIndex;
  /** The items that `use` names and the groups that they are in; the first set to have a branch decides. */
  readonly chosen: readonly ReadonlySet<Item>[];
  /** The keys that the option `fields` gives. */
  readonly overrides: ReadonlyMap<Item, ValueKeys & { readonly counts?: object }>;
}

export interface RecordFields {
  readonly fields: Fields;
  /** The record's length depends on a count in it. */
  readonly varies: boolean;
  /** Some field comes after such an array, and moves with it. */
  readonly slides: boolean;
  /** The path of each item that became a field. */
  readonly paths: ReadonlyMap<Item, readonly string[]>;
}

interface FieldDraft extends ValueKeys {
  start?: number;
  gap?: number;
  gapAfter?: number;
  repeat?: number;
  repeatFrom?: string;
  fields?: Record<string, FieldDraft>;
}

/** An object of fields while it is being filled. */
interface Scope {
  readonly outer: Scope | undefined;
  readonly group: Item;
  readonly path: readonly string[];
  readonly fields: Map<string, FieldDraft>;
  /** The number given to the last of each repeated name. */
  readonly repeats: Map<string, number>;
  last: FieldDraft | undefined;
  /** Where the last field ends, and where the last item does, FILLER included. */
  fieldsEnd: number;
  itemsEnd: number;
  /** Where the last array of varying size ends; nothing may start before that. */
  variableEnd: number | undefined;
}

export function buildFields(root: Item, context: Context): RecordFields {
  const { options, names, chosen } = context;
  const paths = new Map<Item, readonly string[]>();
  const drafts = new Map<Item, FieldDraft>();
  let slides = false;

  function branchesOf(area: readonly Item[]): readonly Item[] {
    for (const items of chosen) {
      const branches = area.filter((branch) => items.has(branch));
      if (branches.length > 0) return branches;
    }
    return [area.length > 1 ? area.find(hasNamedValue) ?? area[0]! : area[0]!];
  }

  function addChildren(group: Item, scope: Scope): void {
    for (const area of group.areas) {
      const variableEnd = scope.variableEnd;
      for (const branch of branchesOf(area)) add(branch, scope);
      const areaEnd = area.reduce((end, branch) => Math.max(end, endOf(branch)), 0);
      if (scope.variableEnd === variableEnd) scope.itemsEnd = areaEnd;
      else if (area.length > 1 && areaEnd < root.offset + root.size) {
        const problem = "shares its bytes with an array of varying size, so later items have no fixed position";
        throw new CopybookError(area[1]!.line, `${showItem(area[1]!)} ${problem}; "slide": false would give them one`);
      }
    }
  }

  function add(item: Item, scope: Scope): void {
    const counted = descendants(item).some(({ occurs }) => occurs?.counter) && options.slide !== false;
    if (!counted && !hasNamedValue(item)) return;
    if (item.name === undefined && !item.occurs) addChildren(item, scope);
    else addField(item, scope);
  }

  function addField(item: Item, scope: Scope, keysOf = item): void {
    const name = unusedName(item.name ?? "FILLER", scope);
    slides ||= scope.variableEnd !== undefined;
    const draft = position(item, scope);
    const path = [...scope.path, name];
    const inner = item.areas.length > 0 ? newScope(scope, item, path) : undefined;
    const repeatFrom = item.occurs?.counter && counterPath(item, item.occurs.counter, scope);
    if (inner) addChildren(item, inner);
    if (inner?.variableEnd === undefined) draft.width = item.size;
    if (item.occurs) draft.repeat = item.occurs.times;
    if (repeatFrom) draft.repeatFrom = repeatFrom;
    if (inner?.last) draft.fields = finish(inner);
    else if (!inner && keysOf.areas.length === 0 && !keysOf.renames) {
      Object.assign(draft, storageOf(keysOf, options).keys());
    }
    if (context.overrides.has(item)) override(draft, context.overrides.get(item)!);

    scope.fields.set(name, scope.last = draft);
    scope.fieldsEnd = scope.itemsEnd = endOf(item);
    if ((repeatFrom && options.slide !== false) || inner?.variableEnd !== undefined) scope.variableEnd = endOf(item);
    paths.set(item, path);
    drafts.set(item, draft);
  }

  /** The path from the nearest scope that holds both the counter and the array. */
  function counterPath(array: Item, reference: QualifiedName, scope: Scope): string {
    const refuse = (problem: string) =>
      new CopybookError(array.line, `${showItem(array)} depends on ${show(reference[0])}, which ${problem}`);
    const namesakes = names.find(reference);
    const earlier = namesakes.filter((item) => drafts.has(item));
    if (earlier.length === 0) {
      const unchosen = namesakes.some((item) => item.offset < array.offset && item.size > 0);
      throw refuse(unchosen ? 'is not read; name it in "use"' : "must be an earlier item of the record");
    }
    let holder: Scope | undefined = scope;
    let counters: Item[] = [];
    for (; holder; holder = holder.outer) {
      const { path } = holder;
      counters = earlier.filter((item) => path.every((step, i) => paths.get(item)![i] === step));
      if (counters.length > 0) break;
    }
    const [counter] = counters as [Item];
    if (counters.length > 1) throw refuse("names several items; tell them apart with OF");
    const draft = drafts.get(counter)!;
    const isCode = context.overrides.get(array)?.counts !== undefined;
    if (draft.type !== "int" && draft.type !== "bigint" && !isCode) {
      throw refuse('must be a whole number, unless the option "fields" gives the array "counts"');
    }
    const shared = lineage(array);
    if (lineage(counter).some((outer) => outer.occurs && !shared.includes(outer))) throw refuse("is in another array");
    const path = paths.get(counter)!.slice(holder!.path.length);
    for (let inner = scope; inner !== holder; inner = inner.outer!) {
      if (inner.fields.has(path[0]!)) throw refuse(`is hidden by a nearer ${show(path[0])}; rename one of them`);
    }
    if (isCode) return path.join(".");
    draft.type = "int";
    delete draft.optional;
    return path.join(".");
  }

  /** Level 66 is another view of bytes that have fields already, so like a branch it is read only if chosen. */
  function addRenaming(item: Item, scope: Scope): void {
    const [first, last = first] = item.renames!.map((reference) => {
      const found = names.find(reference).filter(({ size, renames }) => size > 0 && !renames);
      if (found.length === 1 && !lineage(found[0]!).some(({ occurs }) => occurs)) return found[0]!;
      throw new CopybookError(item.line, `expected ${show(reference[0])} to name one item that is in no array`);
    }) as [Item, Item?];
    item.offset = first.offset;
    item.size = endOf(last) - first.offset;
    if (item.size <= 0) throw new CopybookError(item.line, `expected ${showItem(last)} to follow ${showItem(first)}`);
    addField(item, scope, first === last ? first : item);
  }

  const scope = newScope(undefined, { ...root, offset: 0 }, []);
  if (root.areas.length === 0 || root.occurs) add(root, scope);
  else addChildren(root, scope);
  for (const item of root.attached) {
    if (item.renames && chosen.some((items) => items.has(item))) addRenaming(item, scope);
  }
  if (!scope.last) throw new CopybookError(root.line, `expected an item other than FILLER in ${showItem(root)}`);
  return { fields: finish(scope) as unknown as Fields, varies: scope.variableEnd !== undefined, slides, paths };
}

/** An item that is given another type loses the keys that only fit a number. */
function override(draft: FieldDraft, keys: ValueKeys): void {
  if (keys.type && !isNumberType(keys.type)) {
    for (const key of ["sign", "pad", "picture", "impliedDecimals", "decimals", "currency", "groupMark"] as const) {
      delete draft[key];
    }
  }
  Object.assign(draft, keys);
}

export function hasNamedValue(item: Item): boolean {
  return item.areas.length === 0 ? item.name !== undefined : item.areas.some((area) => area.some(hasNamedValue));
}

function newScope(outer: Scope | undefined, group: Item, path: readonly string[]): Scope {
  const ends = { fieldsEnd: group.offset, itemsEnd: group.offset, variableEnd: undefined };
  return { outer, group, path, fields: new Map(), repeats: new Map(), last: undefined, ...ends };
}

function position(item: Item, scope: Scope): FieldDraft {
  if (scope.variableEnd === undefined) return { start: item.offset - scope.group.offset + 1 };
  if (item.offset < scope.variableEnd) {
    throw new CopybookError(
      item.line,
      `${showItem(item)} cannot be read along with an array of varying size after its start`,
    );
  }
  return item.offset === scope.fieldsEnd ? {} : { gap: item.offset - scope.fieldsEnd };
}

/** COBOL lets a name repeat as long as no statement uses it. */
function unusedName(name: string, { fields, repeats }: Scope): string {
  let unused = name;
  while (fields.has(unused)) {
    repeats.set(name, (repeats.get(name) ?? 1) + 1);
    unused = `${name}_${repeats.get(name)}`;
  }
  return unused;
}

function finish({ fields, last, fieldsEnd, itemsEnd, variableEnd }: Scope): Record<string, FieldDraft> {
  if (variableEnd !== undefined && itemsEnd > fieldsEnd) last!.gapAfter = itemsEnd - fieldsEnd;
  return Object.fromEntries(fields);
}
