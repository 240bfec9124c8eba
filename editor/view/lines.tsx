// The file's lines under a ruler, with a band for each field.

import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { type Column, columnsOf } from "../model/columns.ts";
import { addBoundary, boundariesOf, isFlat, moveBoundary, removeBoundary } from "../model/edits.ts";
import { glyphsOf, visible } from "../model/glyphs.ts";
import { type Line, type Preview, typesFound } from "../model/preview.ts";
import { type Fields, fieldsOf, type Spec } from "../model/spec.ts";
import { CELL, Handle, leftOf, Ruler } from "./boundaries.tsx";
import { useWindow } from "./hooks.ts";

export interface Editing {
  spec: Spec;
  preview: Preview;
  type: string;
  columns: Column[];
  selected: Column | undefined;
  onSelect(name: string): void;
  onFields(fields: Fields, gesture?: string): void;
}

export const COLORS = 6;

export function Lines({ spec, preview, type, columns, selected, onSelect, onFields }: Editing): VNode {
  const [scroller, fromPixel, toPixel] = useWindow(40 * CELL);
  const [from, to] = [fromPixel / CELL, toPixel / CELL];
  const placed = spec.format === "fixed" ? columns : [];
  const canEdit = placed.length > 0 && isFlat(fieldsOf(spec, type));
  const boundaries = useMemo(() => canEdit ? boundariesOf(columns) : [], [columns, canEdit]);
  const ends = [
    ...preview.lines.map(({ text }) => text.length),
    ...placed.map(({ start, width }) => start + (width < Infinity ? width - 1 : 0)),
  ];
  const length = ends.reduce((a, b) => Math.max(a, b), 10);
  const text = useMemo(() => <LineList preview={preview} type={type} />, [preview, type]);

  function add(at: number): void {
    const added = addBoundary(columns, at);
    if (!added) return;
    onFields(added.fields);
    onSelect(added.name);
  }
  function selectAt(event: MouseEvent): void {
    const at = Math.floor((event.clientX - (event.currentTarget as Element).getBoundingClientRect().left) / CELL) + 1;
    const column = placed.findLast(({ start, width }) => start <= at && at < start + width);
    if (column && event.target instanceof Element && !event.target.closest(".ruler, .handle")) onSelect(column.name);
  }
  return (
    <section class="lines" aria-labelledby="lines">
      <header>
        <h2 id="lines">Lines</h2>
        {canEdit && (
          <p>
            Click the ruler to add a boundary. Drag one to move it; double-click to remove it. Or use the arrow keys,
            Enter and Delete.
          </p>
        )}
        {!canEdit && placed.length > 0 && (
          <p>This record has groups, arrays or fields that move, so its boundaries are not edited here.</p>
        )}
      </header>
      <div class="scroller" ref={scroller} tabIndex={0} role="group" aria-label="The file's first lines">
        <div class="sheet" style={{ width: `${(length + 3) * CELL}px` }} onClick={selectAt}>
          {spec.format === "fixed" && <Ruler length={length} from={from} to={to} onAdd={canEdit ? add : undefined} />}
          {placed.map((column, n) =>
            column.start < to && column.start + column.width > from && (
              <div
                key={column.name}
                class={`band color${n % COLORS}${column === selected ? " selected" : ""}`}
                style={{
                  left: `${leftOf(column.start)}px`,
                  width: `${Math.min(column.width, length - column.start + 1) * CELL}px`,
                }}
                aria-hidden="true"
              >
                <b>{visible(column.name)}</b>
              </div>
            )
          )}
          {text}
          {boundaries.map((boundary) =>
            boundary.at >= from && boundary.at <= to && (
              <Handle
                key={boundary.right ? `<${boundary.right.name}` : `>${boundary.left!.name}`}
                boundary={boundary}
                length={length}
                onMove={(at, gesture) => onFields(moveBoundary(columns, boundary, at), gesture)}
                onRemove={() => onFields(removeBoundary(columns, boundary))}
              />
            )
          )}
        </div>
      </div>
    </section>
  );
}

function LineList({ preview, type }: Pick<Editing, "preview" | "type">): VNode {
  const { lines, spec } = preview;
  const types = typesFound(preview);
  function classOf(line: Line): string {
    const isOther = spec.format === "fixed" && line.type !== type && !line.error;
    return `${spec.records && line.type ? `color${types.indexOf(line.type) % COLORS} typed` : ""} ${
      isOther ? "other" : ""
    } ${line.error ? "bad" : ""}`;
  }
  return (
    <ol class={lines[0]?.bytes ? "tall" : ""}>
      {lines.map((line) => {
        const stored = line.bytes
          ? columnsOf(spec, fieldsOf(spec, line.type ?? type), line.row).filter((one) => one.isStored)
          : [];
        return (
          <li key={line.number} class={classOf(line)} title={line.error?.message ?? line.type}>
            <span class="number">{line.number}</span>
            {glyphsOf(line, spec, stored).map(({ text, width, isHex }, n) =>
              width
                ? <span key={n} class={isHex ? "box hex" : "box"} style={{ width: `${width * CELL}px` }}>{text}</span>
                : text
            )}
            {line.error && <i class="caret" style={{ left: `${leftOf(line.error.column)}px` }} />}
          </li>
        );
      })}
    </ol>
  );
}
