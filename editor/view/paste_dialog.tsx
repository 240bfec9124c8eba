// Takes a pasted spec, and shows what is made of it before the layout changes.

import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { withPasted } from "../model/field_edits.ts";
import { pastedFields } from "../model/paste.ts";
import type { Numbers } from "../model/pasted_rows.ts";
import { emptySpec, setFormat } from "../model/settings.ts";
import { counted } from "../model/words.ts";
import { Button } from "./buttons.tsx";
import { useEditing, useViewing } from "./context.ts";
import { type Options, Select } from "./controls.tsx";

const NUMBERS: Options = [["", "Detect"], ["start width", "Start and width"], ["start end", "Start and end"], [
  "width",
  "Width only",
]];
const EXAMPLE = "Account    1-10   text\nAmount    11-19   9(7)V99\nDue date  20-27   YYYYMMDD";
const MOST_LISTED = 200;

export function PasteDialog({ first, onClose }: { first: string; onClose(): void }): VNode {
  const { draft, change } = useEditing();
  const scope = useViewing();
  const [text, setText] = useState(first);
  const [numbers, setNumbers] = useState("");
  const [problem, setProblem] = useState<string>();
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current!.showModal(), []);
  const { fields, notes } = useMemo(() => pastedFields(text, numbers as Numbers || undefined), [text, numbers]);
  const rows = Object.entries(fields);

  function take(replaces: boolean): void {
    const refusal = change(() => {
      if (scope.spec.format === "fixed") return { spec: withPasted(scope, fields, replaces), notes: [] };
      // A file without blanks between its fields is often taken for CSV.
      const spec = withPasted({ spec: emptySpec("fixed", scope.spec), type: "" }, fields, true);
      return { ...setFormat(draft, undefined, "fixed"), spec };
    });
    setProblem(refusal);
    if (!refusal) dialog.current!.close();
  }
  return (
    <dialog ref={dialog} aria-labelledby="paste" onClose={onClose} onPaste={(event) => event.stopPropagation()}>
      <h2 id="paste">Paste a spec</h2>
      <p>One field to a line, with its name, its place and its type, from a spreadsheet, a PDF or a web page.</p>
      <div class="halves">
        <textarea
          aria-label="Rows of the spec"
          wrap="off"
          spellcheck={false}
          placeholder={EXAMPLE}
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
        <div class="scroller" tabIndex={0} role="group" aria-label="What was understood">
          <div class="understood">
            {rows.length > 0 && ["Name", "Start", "Width", "Type"].map((heading) => <b key={heading}>{heading}</b>)}
            {rows.slice(0, MOST_LISTED).flatMap(([name, { start, width, type = "string", pattern, impliedDecimals }]) =>
              [
                name,
                start,
                width,
                `${type} ${pattern ?? ""}${impliedDecimals ? counted(+impliedDecimals, "decimal") : ""}`,
              ]
                .map((cell, n) => <span key={`${name} ${n}`}>{cell}</span>)
            )}
          </div>
          <ul class="messages">{notes.slice(0, MOST_LISTED).map((note, n) => <li key={n}>{note}</li>)}</ul>
        </div>
      </div>
      {problem && <p class="alert" role="alert">{problem}</p>}
      <div class="controls">
        <Select label="The numbers are" value={numbers} options={NUMBERS} onChange={setNumbers} />
        <p role="status">{text.trim() && `Found ${counted(rows.length, "field")}`}</p>
        <Button class="primary" onClick={rows.length > 0 && (() => take(true))}>Use these fields</Button>
        {scope.entries.length > 0 && scope.spec.format === "fixed" && (
          <Button onClick={rows.length > 0 && (() => take(false))}>Add them to the others</Button>
        )}
        <Button onClick={() => dialog.current!.close()}>Cancel</Button>
      </div>
    </dialog>
  );
}
