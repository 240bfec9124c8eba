// The controls that both the table and the panel have for a field.

import type { Entry } from "../model/entries.ts";
import { place, resize, retype, type Scope, unplace } from "../model/field_edits.ts";
import { renameField } from "../model/rename.ts";
import { Refusal } from "../model/spec.ts";
import { type Control, type Options, wholeNumber } from "./controls.tsx";

const TYPES: Options = [
  ["string", "Text"],
  ["int", "Whole number"],
  ["bigint", "Long whole number"],
  ["decimal", "Exact decimal"],
  ["float", "Float"],
  ["boolean", "Yes or no"],
  ["date", "Date"],
  ["time", "Time"],
  ["datetime", "Date and time"],
];

type Unlabelled<Value> = Omit<Control<Value>, "label"> & { placeholder?: string };

export function nameControl({ spec, type }: Scope, { names }: Entry): Unlabelled<string> {
  return { value: names.at(-1)!, edit: (name) => renameField(spec, { type, names }, name) };
}

export function typeControl(scope: Scope, entry: Entry): Unlabelled<string> & { options: Options } {
  return { value: entry.type!, options: TYPES, edit: (type) => retype(scope, entry, type) };
}

/** A field that follows the one before shows its start in gray, and an empty box makes it one. */
export function startControl(scope: Scope, entry: Entry): Unlabelled<number | undefined> & { least: number } {
  const { field, start, slides } = entry;
  const isOwn = (field.start ?? field.column ?? field.gap ?? (field.end && field.width)) !== undefined;
  return {
    least: 1,
    value: isOwn && !slides ? start : undefined,
    placeholder: slides ? "varies" : `${start ?? ""}`,
    edit: (to) => to === undefined ? unplace(scope, entry) : place(scope, entry, to),
  };
}

export function widthControl(scope: Scope, entry: Entry): Unlabelled<string> {
  const edit = (text: string) =>
    resize(scope, entry, text.trim() === "rest" ? Infinity : wholeNumber(text, 1) ?? Infinity);
  return { value: entry.width < Infinity ? `${entry.width}` : "", placeholder: "rest", edit };
}

export function endControl(scope: Scope, entry: Entry): Unlabelled<number | undefined> & { least: number } {
  const { start = 1, width, slides } = entry;
  function edit(end: number | undefined) {
    if (end === undefined) throw new Refusal("Expected the field's last position");
    return resize(scope, entry, end - start + 1);
  }
  return { least: start, value: width < Infinity && !slides ? start + width - 1 : undefined, edit };
}
