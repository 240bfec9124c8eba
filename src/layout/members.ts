// The one walk over a record type: what each field and group is called, and where it stands.

import { type Shape, type Slot, valueAt } from "../structure/record_type.ts";

/** A field or a group. One in an array stands for all the items. */
export interface Member {
  readonly slot: Slot;
  /** The slots that lead to it, its own last. */
  readonly trail: readonly Slot[];
  /** With dots and no brackets. */
  readonly path: string;
  /** Of the first item, from 0 in the whole record, with every array before it full. */
  readonly position: number;
  /** The data may move it up from there. */
  readonly slides: boolean;
  /** A group's. */
  readonly members: Member[] | undefined;
}

/** One value of a record. */
export interface Item {
  readonly slot: Slot;
  /** The names and indexes that lead to it. */
  readonly steps: readonly (string | number)[];
}

export function membersOf({ slots }: Shape, outer?: Omit<Member, "members">): Member[] {
  return slots.map((slot) => {
    const place = {
      slot,
      trail: [...outer?.trail ?? [], slot],
      path: outer ? `${outer.path}.${slot.name}` : slot.name,
      position: (outer?.position ?? 0) + slot.start,
      slides: slot.slides || !!outer?.slides,
    };
    return { ...place, members: slot.shape && membersOf(slot.shape, place) };
  });
}

/** Each group comes before what is in it. */
export function everyMember(members: readonly Member[]): Member[] {
  return members.flatMap((member) => [member, ...everyMember(member.members ?? [])]);
}

/** Those that `select` names, in its order. */
export function selectedMembers(shape: Shape, select: readonly string[] | undefined): Member[] {
  const members = membersOf(shape);
  return select ? [...new Set(select)].flatMap((name) => members.filter(({ slot }) => slot.name === name)) : members;
}

/** With arrays multiplied out: in full, or as far as they go in `record`. */
export function itemsOf(members: readonly Member[], record?: object, outer: Item["steps"] = []): Item[] {
  return members.flatMap(({ slot, members }) => {
    const own = [...outer, slot.name];
    const length = record ? (valueAt(record, own) as unknown[] | undefined)?.length ?? 0 : slot.repeat!;
    const ways = slot.repeat === undefined ? [own] : Array.from({ length }, (_, index) => [...own, index]);
    return ways.flatMap((steps) => members ? itemsOf(members, record, steps) : { slot, steps });
  });
}

/** As errors spell it: `cards[0].limit`. */
export function pathOfItem({ steps }: Item): string {
  return steps.map((step) => typeof step === "number" ? `[${step}]` : `.${step}`).join("").slice(1);
}

/** Of an array, whether an item may be. `when` leaves an array empty. */
export function mayBeNull({ field, when, repeat }: Slot): boolean {
  return (!!when && repeat === undefined) || (!!field && (field.optional || field.nulls.length > 0));
}
