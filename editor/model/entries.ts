// The fields of a record type as the table lists them, each with its place from `describeLayout`.

import { describeLayout, type Extent, type FieldDescription, type LayoutSpec } from "../../mod.ts";
import { cached, type Field, type Fields, fieldsOf, hasHeader, layoutOf, type Spec } from "./spec.ts";

/** A field or a group. */
export interface Entry {
  names: readonly string[];
  field: Field;
  /** Undefined for a group. */
  type: string | undefined;
  /** Where it is with every array full. In a group, that is its first value. */
  place: FieldDescription | undefined;
  /** From 1. Undefined under a header. */
  start: number | undefined;
  /** Infinity for the rest of the line. */
  width: number;
  /** The data may move it. */
  slides: boolean;
}

export interface Coverage {
  gaps: readonly Extent[];
  overlaps: readonly Extent[];
}

const PLACE_KEYS = /^(start|width|end|gap|gapAfter|repeat|parts|column)$/;

export function keyOf(names: readonly string[]): string {
  return JSON.stringify(names);
}

/** Only the keys that place the fields, so that they have places while another key keeps the layout from loading. */
function outlineOf(fields: Fields, isCsv: boolean): Fields {
  return Object.fromEntries(
    Object.entries(fields).map(([name, field]) => {
      const kept = Object.entries(field).filter(([key]) => PLACE_KEYS.test(key) && !(isCsv && key === "width"));
      return [name, { ...Object.fromEntries(kept), ...field.fields && { fields: outlineOf(field.fields, isCsv) } }];
    }),
  );
}

function placesOf(spec: Spec, type: string): readonly FieldDescription[] {
  const isCsv = spec.format === "csv";
  const keys = isCsv ? { header: hasHeader(spec) } : { defaults: { width: spec.defaults?.width ?? 1 } };
  try {
    const outline = { format: spec.format, ...keys, fields: outlineOf(fieldsOf(spec, type), isCsv) };
    return describeLayout(outline as unknown as LayoutSpec).records[0]!.fields;
  } catch {
    return [];
  }
}

const descriptionOf = cached((spec: Spec) => {
  const layout = layoutOf(spec);
  return layout && describeLayout(layout);
});

function recordOf(spec: Spec, type: string) {
  return descriptionOf(spec)?.records.find((record) => (record.type ?? "") === type);
}

/** In the layout's order, each group before what is in it. */
export function entriesOf(spec: Spec, type: string): Entry[] {
  const places = new Map<string, FieldDescription>();
  for (const place of placesOf(spec, type).toReversed()) {
    place.names.forEach((_, depth) => places.set(keyOf(place.names.slice(0, depth + 1)), place));
  }
  const sliding = new Set(recordOf(spec, type)?.fields.flatMap(({ names, start }) => start ? [] : keyOf(names)));
  const walk = (fields: Fields, outer: readonly string[]): Entry[] =>
    Object.entries(fields).flatMap(([name, field]) => {
      const names = [...outer, name];
      const place = places.get(keyOf(names));
      const entry = {
        names,
        field,
        type: field.fields ? undefined : field.type ?? spec.defaults?.type ?? "string",
        place,
        start: place?.start ?? undefined,
        width: place?.width ?? Infinity,
        slides: !!place && sliding.has(keyOf(place.names)),
      };
      return [entry, ...walk(field.fields ?? {}, names)];
    });
  return walk(fieldsOf(spec, type), []);
}

/** Those that are the same in every record. */
export function coverageOf(spec: Spec, type: string): Coverage {
  const { gaps = [], overlaps = [] } = recordOf(spec, type) ?? {};
  return { gaps: gaps.filter(({ start }) => start), overlaps: overlaps.filter(({ start }) => start) };
}

function spanText({ start, width }: Extent): string {
  return width === 1 ? `${start}` : `${start} to ${width ? start! + width - 1 : "the end"}`;
}

/** What the table says under each field: that it overlaps another, or that a gap lies beside it. */
export function marksOf(entries: readonly Entry[], { gaps, overlaps }: Coverage): Map<Entry, string[]> {
  const marks = new Map<Entry, string[]>();
  const mark = (entry: Entry, text: string) => marks.set(entry, [...marks.get(entry) ?? [], text]);
  const values = entries.filter(({ type, start }) => type && start).sort((a, b) => a.start! - b.start!);
  for (const overlap of overlaps) {
    const end = overlap.start! + (overlap.width ?? Infinity);
    const sharers = values.filter(({ start, width }) => start! < end && start! + width > overlap.start!);
    for (const entry of sharers) {
      const other = sharers.find((one) =>
        one !== entry && one.start! < entry.start! + entry.width && entry.start! < one.start! + one.width
      );
      if (other) mark(entry, `Overlaps ${other.names.at(-1)} at ${spanText(overlap)}`);
    }
  }
  for (const gap of gaps) {
    const beside = values.findLast(({ start }) => start! < gap.start!) ?? values[0];
    if (beside) mark(beside, `Gap: no field takes ${spanText(gap)}`);
  }
  return marks;
}
