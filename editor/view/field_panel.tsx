// The keys of the selected field.

import type { VNode } from "preact";
import { setKeys } from "../model/field_edits.ts";
import { FIELD_LABELS } from "../model/keys.ts";
import { fieldPath, hasHeader } from "../model/spec.ts";
import { listOf, listText } from "../model/words.ts";
import { Button } from "./buttons.tsx";
import { useViewing } from "./context.ts";
import { Choice, Count, type Options, Text, Tick } from "./controls.tsx";
import { nameControl, startControl, typeControl, widthControl } from "./field_controls.ts";
import { namesOf, OtherKeys } from "./other_keys.tsx";

const PATTERNS: Record<string, string[]> = {
  date: ["yyyyMMdd", "yyyy-MM-dd", "dd.MM.yyyy", "dd/MM/yyyy", "MM/dd/yyyy", "yyMMdd"],
  time: ["HHmmss", "HHmm", "HH:mm:ss", "HH:mm"],
  datetime: ["yyyyMMddHHmmss", "yyyy-MM-dd HH:mm:ss", "dd.MM.yyyy HH:mm", "dd/MM/yyyy HH:mm:ss", "MM/dd/yyyy HH:mm:ss"],
};
const MARKS: Options = [["", "Default"], [".", "Point"], [",", "Comma"]];
const SIGNS: Options = [
  ["", "Default"],
  ["leading", "+ or − in front"],
  ["trailing", "+ or − behind"],
  ["overpunch", "In the last digit"],
  ["leading-overpunch", "In the first digit"],
  ["parentheses", "Parentheses"],
  ["none", "None"],
];

export function FieldPanel(): VNode | null {
  const scope = useViewing();
  const { spec, entries, selected: entry, select } = scope;
  if (!entry) return null;
  const { field, names, type = "" } = entry;
  const index = entries.indexOf(entry);
  const labelled = (name: keyof typeof FIELD_LABELS) => ({ name, label: FIELD_LABELS[name] });
  const control = (name: keyof typeof FIELD_LABELS) => ({
    ...labelled(name),
    edit: (value: unknown) => setKeys(scope, names, { [name]: value === "" ? undefined : value }),
  });
  const text = (name: keyof typeof FIELD_LABELS) => ({ ...control(name), value: `${field[name] ?? ""}` });
  const isPlaced = spec.format === "fixed" && type && !field.parts;
  const isText = (field.storage ?? "text") === "text";
  const hasFraction = /decimal|float/.test(type);
  const decimals = field.impliedDecimals as number | undefined;
  const nulls = listText(field.nulls);
  const controls = [
    <Text key="name" label="Name" {...nameControl(scope, entry)} />,
    !!type && <Choice key="type" {...labelled("type")} {...typeControl(scope, entry)} />,
    !!isPlaced && <Count key="start" {...labelled("start")} {...startControl(scope, entry)} />,
    !!isPlaced && <Text key="width" {...labelled("width")} {...widthControl(scope, entry)} />,
    hasHeader(spec) && <Text key="header" {...text("header")} placeholder={names.at(-1)} />,
    spec.format === "csv" && (
      <Count key="column" {...control("column")} least={1} value={field.column} placeholder={`${entry.start ?? ""}`} />
    ),
    hasFraction && !(decimals! < 0) && (
      <Count key="decimals" {...control("impliedDecimals")} value={decimals} placeholder="0" />
    ),
    hasFraction && isText && <Choice key="mark" {...text("decimalMark")} options={MARKS} />,
    (hasFraction || /int/.test(type)) && isText && <Choice key="sign" {...text("sign")} options={SIGNS} />,
    /date|time/.test(type) && !Array.isArray(field.pattern) && (
      <Text key="pattern" {...text("pattern")} placeholder="ISO 8601" suggestions={PATTERNS[type] ?? []} />
    ),
    !!type && nulls !== undefined && (
      <Text
        key="nulls"
        {...labelled("nulls")}
        value={nulls}
        placeholder="NA | -99"
        edit={(text) => setKeys(scope, names, { nulls: listOf(text).length > 0 ? listOf(text) : undefined })}
      />
    ),
    <Text key="description" {...text("description")} />,
    !!type && <Tick key="optional" {...control("optional")} value={!!(field.optional ?? spec.defaults?.optional)} />,
  ];
  return (
    <section class="card field" aria-labelledby="field" tabIndex={-1}>
      <header>
        <h2 id="field">Field {index + 1} of {entries.length}</h2>
        <Button onClick={index > 0 && (() => select(index - 1))}>Previous</Button>
        <Button onClick={index < entries.length - 1 && (() => select(index + 1))}>Next</Button>
      </header>
      <div class="controls" key={`${scope.type} ${index}`}>{controls}</div>
      <OtherKeys
        label="Also set here"
        path={fieldPath(spec, scope.type, names)}
        except={[...namesOf(controls), "fields"]}
      />
    </section>
  );
}
