// The table of fields, to type or paste a spec into.

import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Change } from "../model/draft.ts";
import { entriesOf, type Entry, keyOf, marksOf } from "../model/entries.ts";
import { addField, moveField, removeField } from "../model/field_edits.ts";
import { hasPlainColumns, withHeaderFields } from "../model/header.ts";
import { addType } from "../model/record_types.ts";
import { hasHeader, type Spec } from "../model/spec.ts";
import { counted } from "../model/words.ts";
import { Button } from "./buttons.tsx";
import { useEditing, useViewing } from "./context.ts";
import { FieldRow } from "./field_row.tsx";
import { focusOn, useAfterDraw } from "./hooks.ts";
import { PasteDialog } from "./paste_dialog.tsx";

/** Of a long table, only the rows around the selected one are drawn. */
const ROWS_AROUND = 40;

function matching(entries: readonly Entry[], search: string): readonly Entry[] {
  const wanted = search.trim().toLowerCase();
  const position = /^\d+$/.test(wanted) ? +wanted : NaN;
  return entries.filter(({ names, field, type, start = NaN, width }) =>
    [...names, field.header, field.description].join(" ").toLowerCase().includes(wanted) ||
    (type && start <= position && position < start + width)
  );
}

export function FieldTable(): VNode {
  const { data, act } = useEditing();
  const scope = useViewing();
  const { spec, type, entries, coverage, selected, select, selectType } = scope;
  const [search, setSearch] = useState("");
  const [pasted, setPasted] = useState<string>();
  const table = useRef<HTMLDivElement>(null);
  const afterDraw = useAfterDraw();
  const marks = useMemo(() => marksOf(entries, coverage), [entries, coverage]);
  const index = entries.indexOf(selected!);
  const found = new Set(matching(entries, search));
  // The row that is being typed in stays, whatever its name becomes.
  const listed = entries.filter((entry) => entry === selected || found.has(entry));
  const first = Math.max(Math.min(listed.indexOf(selected!) - ROWS_AROUND, listed.length - 2 * ROWS_AROUND), 0);
  const drawn = listed.slice(first, first + 2 * ROWS_AROUND);
  const after = listed.length - first - drawn.length;

  const rowAt = (index: number) => table.current?.querySelector(`[data-index="${index}"]`);
  const focusCell = (index: number, cell: number) =>
    afterDraw(() => focusOn(rowAt(index)?.querySelectorAll("input, select")[cell]));
  useLayoutEffect(() => void rowAt(index)?.scrollIntoView({ block: "nearest" }), [index, type]);

  function add(before?: Entry): void {
    if (!act(() => addField(scope, before))) return;
    const at = before ? index : entries.length;
    setSearch("");
    select(at);
    focusCell(at, 0);
  }
  function move(by: -1 | 1, cell?: number): void {
    let next: Spec;
    if (!act(() => next = moveField(scope, selected!, by))) return;
    const at = entriesOf(next!, type).findIndex(({ names }) => keyOf(names) === keyOf(selected!.names));
    select(at);
    if (cell !== undefined) focusCell(at, cell);
  }
  function addRecordType(): Change {
    const [next, name] = addType(spec);
    selectType(name);
    afterDraw(() => focusOn(document.querySelector(".record input")));
    return next;
  }
  function onKeyDown(event: KeyboardEvent): void {
    const input = event.target as HTMLElement;
    const cell = [...input.closest("[role=row]")?.querySelectorAll("input, select") ?? []].indexOf(input);
    const isArrow = /^Arrow(Up|Down)$/.test(event.key) && (event.altKey || input instanceof HTMLInputElement);
    if (cell < 0 || !(isArrow || event.key === "Enter")) return;
    event.preventDefault();
    // A refused entry is to be fixed first, or left with Escape or Tab.
    if (input.ariaInvalid === "true") return;
    const by = event.key === "ArrowUp" ? -1 : 1;
    const next = listed[listed.indexOf(selected!) + by];
    if (isArrow && event.altKey) move(by, cell);
    else if (next) {
      select(entries.indexOf(next));
      focusCell(entries.indexOf(next), isArrow ? cell : 0);
    } else if (!isArrow) add();
  }
  function onPaste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData("text") ?? "";
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    setPasted(text);
  }
  function find(text: string): void {
    setSearch(text);
    const matches = text.trim() ? matching(entries, text) : [];
    const best = matches.find(({ names }) => names.at(-1)!.toLowerCase() === text.trim().toLowerCase()) ?? matches[0];
    if (best) select(entries.indexOf(best));
  }

  const headings = spec.format === "fixed" ? ["Start", "Width", "End"] : [hasHeader(spec) ? "Header" : "Column"];
  return (
    <section class="card fields" aria-label="Table of fields" tabIndex={-1} onPaste={onPaste}>
      <div class="buttons">
        <input
          type="search"
          aria-label="Find a field"
          placeholder="Find a field"
          data-own-undo
          value={search}
          onInput={({ currentTarget }) => find(currentTarget.value)}
          onKeyDown={({ key }) => key === "Enter" && focusCell(index, 0)}
        />
        <Button onClick={() => setPasted("")}>Paste a spec</Button>
        {data && hasPlainColumns(spec) && (
          <Button
            title="A field for each column of the file"
            onClick={() => act(() => withHeaderFields(data, spec))}
          >
            From the file
          </Button>
        )}
        <Button onClick={() => act(addRecordType)}>Add record type</Button>
      </div>
      {search && <p role="status">Found {counted(found.size, "field")}</p>}
      <div class={`table ${spec.format}`} role="table" aria-label="Fields" ref={table} onKeyDown={onKeyDown}>
        <div role="row" class="headings">
          {["Name", ...headings, "Type"].map((text) => <span key={text} role="columnheader">{text}</span>)}
        </div>
        {first > 0 && (
          <Button class="more" onClick={() => select(entries.indexOf(listed[first - 1]!))}>{first} more above</Button>
        )}
        {drawn.map((entry) => <FieldRow key={entries.indexOf(entry)} entry={entry} marks={marks.get(entry)} />)}
        {after > 0 && (
          <Button class="more" onClick={() => select(entries.indexOf(listed.at(-after)!))}>{after} more below</Button>
        )}
        {entries.length === 0 && (
          <p class="hint">No fields yet. Add one{spec.format === "fixed" && ", paste a spec, or click the ruler"}.</p>
        )}
      </div>
      <div class="buttons">
        <Button title="Or press Enter in the last row" onClick={() => add()}>Add field</Button>
        <Button onClick={selected && (() => add(selected))}>Insert above</Button>
        <Button title="Alt+↑" onClick={selected && (() => move(-1))}>Move up</Button>
        <Button title="Alt+↓" onClick={selected && (() => move(1))}>Move down</Button>
        <Button onClick={selected && (() => act(() => removeField(scope, selected)))}>Delete</Button>
      </div>
      {pasted !== undefined && <PasteDialog first={pasted} onClose={() => setPasted(undefined)} />}
    </section>
  );
}
