// Resolves the names of fields of earlier records.

import { LayoutError } from "../spec/errors.ts";
import type { Order } from "../structure/order.ts";
import { findSlots, type RecordType, type Reference } from "../structure/record_type.ts";
import type { Source } from "../structure/references.ts";
import { show } from "../text/show.ts";

export class References {
  readonly sources: Source[] = [];
  readonly all: Reference[] = [];
  readonly #waiting: (() => void)[] = [];
  #candidates: Source[] | undefined;
  /** Groups that one type both begins and goes on. */
  readonly #unclear = new Set<string>();

  /** `refuse` runs if there is no such field, and `then` once the reference has been filled in. */
  refer(text: string, refuse: () => never, then?: (reference: Reference) => void): Reference {
    const reference = { text } as Reference;
    const resolve = () => {
      const [source, names, field] = this.#find(text) ?? refuse();
      if (source.isGroup && this.#unclear.has(source.name)) {
        throw new LayoutError("order", `cannot tell which record ${show(text)} is in; name its type, not the group`);
      }
      if (!this.sources.includes(source)) this.sources.push(source);
      this.all.push(Object.assign(reference, { source: this.sources.indexOf(source), names, field }));
      then?.(reference);
    };
    if (this.#candidates) resolve();
    else this.#waiting.push(resolve);
    return reference;
  }

  /** Call once the types and the order are known. */
  resolve(types: readonly RecordType[], order: Order | undefined): void {
    const [openers, insiders] = [new Map<string, Set<RecordType>>(), new Map<string, Set<RecordType>>()];
    for (const { moves } of order?.states ?? []) {
      moves.forEach((move, index) =>
        move!.to.groups.forEach((group, depth) => {
          const sets = depth < move!.keep ? insiders : openers;
          sets.set(group, (sets.get(group) ?? new Set()).add(types[index]!));
          if (openers.get(group)?.has(types[index]!) && insiders.get(group)?.has(types[index]!)) {
            this.#unclear.add(group);
          }
        })
      );
    }
    this.#candidates = [
      ...[...openers].map(([name, types]) => ({ name, types: [...types], isGroup: true })),
      ...types.flatMap((type) => type.name === undefined ? [] : { name: type.name, types: [type], isGroup: false }),
    ];
    for (const resolve of this.#waiting) resolve();
  }

  /** The group or type that the text names a field of, if it does. */
  sourceOf(text: string): Source | undefined {
    return this.#find(text)?.[0];
  }

  #find(text: string): [Source, string[], Reference["field"]] | undefined {
    for (const source of this.#candidates!.filter(({ name }) => text.startsWith(`${name}.`))) {
      const found = source.types.map((type) => findSlots(type.slots, text.slice(source.name.length + 1)) ?? [])
        .filter((slots) => slots.at(-1)?.field && slots.every((slot) => !slot.repeat));
      if (found.length === 0) continue;
      // It may hold what any of the types may.
      const fields = found.map((slots) => slots.at(-1)!.field!);
      const values = fields.every((one) => one.values) ? new Set(fields.flatMap((one) => [...one.values!])) : undefined;
      return [source, found[0]!.map((slot) => slot.name), { ...fields[0]!, values }];
    }
  }
}
