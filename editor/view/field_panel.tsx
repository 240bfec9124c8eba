// The keys of the selected field.

import type { VNode } from "preact";
import { changeField, isFlat, placeField, retyped } from "../model/edits.ts";
import { type Field, fieldsOf, withKeys } from "../model/spec.ts";
import { Choice, Count, Text, Tick } from "./controls.tsx";
import type { Editing } from "./lines.tsx";

const TYPES: [string, string][] = [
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
const PATTERNS = ["yyyyMMdd", "yyyy-MM-dd", "dd.MM.yyyy", "dd/MM/yyyy", "MM/dd/yyyy", "yyMMdd", "HHmmss", "HH:mm"];

export function FieldPanel({ spec, type, columns, selected, onSelect, onFields }: Editing): VNode | null {
  const fields = fieldsOf(spec, type);
  if (!selected || Object.keys(fields).length === 0) return null;
  const { field, path } = selected;
  const key = path.findLast((step) => typeof step === "string")!;
  const gesture = (what: string) => `${what} of ${type} ${columns.indexOf(selected)}`;
  const change = (next: Field, what?: string) =>
    onFields(changeField(fields, path, () => [key, next]), what && gesture(what));
  const set = (name: string) => (value: unknown) => change(withKeys(field, { [name]: value || undefined }), name);
  const siblings = path.slice(0, path.lastIndexOf(key)).reduce(
    (group, step) => typeof step === "string" ? group[step]!.fields! : group,
    fields,
  );

  function refuseName(name: string): string | undefined {
    if (!/\D/.test(name)) return "A name needs a letter";
    return name !== key && Object.hasOwn(siblings, name) ? "Another field has that name" : undefined;
  }
  function rename(name: string): void {
    // A CSV column is found by its name, so the old one has to be kept as its header.
    const needsHeader = spec.format === "csv" && (spec.header ?? !spec.records) && !(field.header || field.column);
    onFields(changeField(fields, path, () => [name, needsHeader ? { ...field, header: key } : field]), gesture("name"));
    const at = selected!.name.lastIndexOf(key);
    onSelect(selected!.name.slice(0, at) + name + selected!.name.slice(at + key.length));
  }
  const place = (what: string, keys: Field) => onFields(placeField(columns, selected, keys), gesture(what));
  return (
    <section aria-labelledby="field">
      <header>
        <h2 id="field">Field {columns.indexOf(selected) + 1} of {columns.length}</h2>
        {[-1, 1].map((step) => {
          const other = columns[columns.indexOf(selected) + step];
          return (
            <button key={step} type="button" disabled={!other} onClick={() => onSelect(other!.name)}>
              {step < 0 ? "Previous" : "Next"}
            </button>
          );
        })}
      </header>
      <div class="controls pairs" key={`${type} ${columns.indexOf(selected)}`}>
        <Text label="Name" value={key} refuse={refuseName} onChange={rename} />
        <Choice label="Type" value={selected.type} options={TYPES} onChange={(next) => change(retyped(field, next))} />
        {spec.format === "fixed" && isFlat(fields) && (
          <>
            <Count
              label="Start"
              least={1}
              value={selected.start}
              onChange={(start) => start && place("start", { start })}
            />
            <Count
              label="Width"
              least={1}
              placeholder="the rest"
              value={selected.width < Infinity ? selected.width : undefined}
              onChange={(width) => place("width", { width: width ?? "rest" })}
            />
          </>
        )}
        {/decimal|float/.test(selected.type) && (
          <>
            <Count
              label="Implied decimals"
              placeholder="0"
              value={field.impliedDecimals as number}
              onChange={set("impliedDecimals")}
            />
            <Choice
              label="Mark"
              value={`${field.decimalMark ?? ""}`}
              options={[["", "Default"], [".", "Point"], [",", "Comma"]]}
              onChange={set("decimalMark")}
            />
          </>
        )}
        {/date|time/.test(selected.type) && (
          <Text
            label="Pattern"
            value={`${field.pattern ?? ""}`}
            placeholder="ISO 8601"
            list="patterns"
            onChange={set("pattern")}
          />
        )}
        <datalist id="patterns">{PATTERNS.map((pattern) => <option key={pattern} value={pattern} />)}</datalist>
        <Text
          label="Null texts"
          value={(field.nulls as string[] | undefined)?.join(" | ") ?? ""}
          placeholder="NA | -99"
          onChange={(text) => set("nulls")(text && text.split("|").map((one) => one.trim()))}
        />
        <Tick
          label="Blank is null"
          value={!!(field.optional ?? spec.defaults?.optional)}
          onChange={(optional) => change({ ...field, optional })}
        />
        <div class="wide">
          <Text label="Description" value={field.description ?? ""} onChange={set("description")} />
        </div>
      </div>
    </section>
  );
}
