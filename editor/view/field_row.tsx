// One row of the table of fields.

import type { VNode } from "preact";
import type { Entry } from "../model/entries.ts";
import { setKeys } from "../model/field_edits.ts";
import { hasHeader } from "../model/spec.ts";
import { COLORS, useViewing } from "./context.ts";
import { Choice, Count, Text } from "./controls.tsx";
import { endControl, nameControl, startControl, typeControl, widthControl } from "./field_controls.ts";

export function FieldRow({ entry, marks = [] }: { entry: Entry; marks: string[] | undefined }): VNode {
  const scope = useViewing();
  const { spec, entries, selected, select } = scope;
  const { names, field, type } = entry;
  const index = entries.indexOf(entry);
  const cell = (what: string) => ({ label: `${what} of field ${index + 1}`, isCell: true });
  const places = spec.format === "fixed"
    ? [
      <Count key="start" {...cell("Start")} {...startControl(scope, entry)} />,
      <Text key="width" {...cell("Width")} {...widthControl(scope, entry)} />,
      <Count key="end" {...cell("End")} {...endControl(scope, entry)} />,
    ]
    : hasHeader(spec)
    ? [
      <Text
        key="header"
        {...cell("Header")}
        value={field.header ?? ""}
        placeholder={field.column ? `column ${field.column}` : names.at(-1)}
        edit={(header) => setKeys(scope, names, { header: header || undefined, column: undefined })}
      />,
    ]
    : [<Count key="column" {...cell("Column")} {...startControl(scope, entry)} />];
  return (
    <div
      role="row"
      data-index={index}
      class={`color${index % COLORS}${entry === selected ? " selected" : ""}`}
      onFocusIn={() => entry === selected || select(index)}
    >
      <span role="cell" style={{ paddingLeft: `${(names.length - 1) * 8}px` }}>
        <Text label={`Field ${index + 1}`} isCell {...nameControl(scope, entry)} />
      </span>
      {places.map((control) => <span key={control.key} role="cell">{type && !field.parts && control}</span>)}
      <span role="cell">
        {type ? <Choice {...cell("Type")} {...typeControl(scope, entry)} /> : <i>Group</i>}
        {field.repeat && <i>×{field.repeat}</i>}
      </span>
      {marks.map((mark) => (
        <small key={mark} role="cell" class={mark.startsWith("Gap") ? "gap" : "overlap"}>{mark}</small>
      ))}
    </div>
  );
}
