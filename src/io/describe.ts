import { coverageOf, extentOfRun, runsOf } from "../layout/coverage.ts";
import { planOf } from "../layout/define.ts";
import { everyMember, mayBeNull, type Member, membersOf } from "../layout/members.ts";
import type { Plan } from "../layout/plan.ts";
import { type Heading, headingsOf } from "../read/csv/header_match.ts";
import type { FieldDescription, LayoutDescription, RecordDescription } from "../spec/description.ts";
import type { LayoutLike } from "../spec/layout_like.ts";
import { type RecordType, type Shape, someSlot } from "../structure/record_type.ts";

/**
 * Tells where each field of a layout is, and what no field or several fields take.
 *
 * @param layout A layout or its spec.
 * @returns Plain, frozen data. Positions count from 1 in the whole record, however the spec gave them.
 * @throws {LayoutError} For a spec that `defineLayout` refuses.
 *
 * @example Positions that the spec leaves implicit
 * ```ts
 * import { describeLayout } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * const { records: [part] } = describeLayout({
 *   format: "fixed",
 *   fields: { name: { width: 6 }, sizes: { gap: 2, width: 3, repeat: 4, type: "int" } },
 * });
 * assertEquals(part?.fields.map(({ path, start }) => [path, start]), [["name", 1], ["sizes", 9]]);
 * assertEquals(part?.gaps, [{ start: 7, width: 2 }]);
 * ```
 */
export function describeLayout(layout: LayoutLike): LayoutDescription {
  const plan = planOf(layout);
  return frozen({ format: plan.format, records: plan.types.map((type) => describeRecord(type, plan)) });
}

function describeRecord(type: RecordType, plan: Plan): RecordDescription {
  const isCsv = plan.format === "csv";
  const members = everyMember(membersOf(type));
  const headings = isCsv && plan.header !== false ? headingsOf(withOneItem(type)) : undefined;
  const isOpen = headings || type.shrinks || type.length === Infinity || someSlot(type, (slot) => slot.takesRest);
  return {
    type: type.name ?? null,
    length: isOpen ? null : type.length,
    fields: members.filter(({ slot }) => slot.field).map((member, n) => describeField(member, isCsv, headings?.[n])),
    ...headings ? { gaps: [], overlaps: [] } : coverageOf(type, members, isCsv),
  };
}

function withOneItem(shape: Shape): Shape {
  const slots = shape.slots.map((slot) => ({
    ...slot,
    repeat: slot.repeat && 1,
    shape: slot.shape && withOneItem(slot.shape),
  }));
  return { ...shape, slots };
}

function describeField(member: Member, isCsv: boolean, heading: Heading | undefined): FieldDescription {
  const { slot, trail, path, position, slides } = member;
  const { type, storage } = slot.field!;
  const names = trail.map(({ name }) => name);
  const { start, width } = extentOfRun({
    start: heading?.column ?? position,
    end: (heading?.column ?? position) + (slot.takesRest ? Infinity : slot.width),
    slides: heading ? heading.column === undefined : slides,
  });
  // Under a header, the innermost `column` places the field, whichever item of an array outside it is read.
  const placedAt = heading ? trail.findLastIndex(({ column }) => column !== undefined) : 0;
  const repeats = trail.flatMap(({ repeat, width, itemsShrink }, depth) => {
    const stride = itemsShrink || placedAt < 0 ? null : depth < placedAt ? 0 : width;
    return repeat === undefined ? [] : { path: names.slice(0, depth + 1).join("."), count: repeat, stride };
  });
  return {
    path,
    names,
    type,
    nullable: trail.some(mayBeNull),
    start,
    width,
    ...trail.some(({ when }) => when) && { conditional: true },
    ...repeats.length > 0 && { repeats },
    ...isCsv && start !== null && { column: start },
    ...heading && { header: heading.names[0]! },
    ...slot.parts && { parts: runsOf(member).map(extentOfRun) },
    ...storage !== "text" && { storage },
    ...slot.description !== undefined && { description: slot.description },
  };
}

function frozen<Value>(value: Value): Value {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}
