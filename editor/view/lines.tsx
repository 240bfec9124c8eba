// The file's lines under a ruler, with a band for each field.

import type { VNode } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { Extent } from "../../mod.ts";
import { addBoundary, boundariesOf, isFlat, moveBoundary, removeBoundary } from "../model/boundaries.ts";
import { badSpansOf } from "../model/glyphs.ts";
import { grouped, visible } from "../model/words.ts";
import { COLORS, useEditing, useViewing } from "./context.ts";
import { scrollToRow, useWindow } from "./hooks.ts";
import { LineList, Verdict } from "./line_list.tsx";
import { Pager } from "./pager.tsx";
import { CELL, Handle, leftOf, Ruler } from "./ruler.tsx";

interface Props {
  /** The line that the file is being gone through for. */
  seeking: number | undefined;
  onPage(from: number): void;
}

/** Of the ruler and the names under it. */
const HEAD_HEIGHT = 48;

export function Lines({ seeking, onPage }: Props): VNode {
  const { act } = useEditing();
  const scope = useViewing();
  const { spec, page, type, entries, columns, coverage, selected, target, select, selectType } = scope;
  const [scroller, fromPixel, toPixel] = useWindow(40 * CELL);
  const [from, to] = [fromPixel / CELL, toPixel / CELL];
  const isFixed = spec.format === "fixed";
  const placed = isFixed ? columns : [];
  const flat = isFixed && isFlat(entries) ? entries : undefined;
  const boundaries = useMemo(() => boundariesOf(flat ?? []), [flat]);
  const ends = [
    ...page.lines.map(({ chars }) => chars.length),
    ...placed.map(({ start, width }) => start + (width < Infinity ? width - 1 : 0)),
  ];
  const length = ends.reduce((a, b) => Math.max(a, b), 10);
  const text = useMemo(() => <LineList page={page} type={type} target={target?.line} />, [page, type, target]);
  const targeted = page.lines.filter(({ number, lastNumber }) =>
    target && number <= target.line && target.line <= lastNumber
  );
  const digits = `${page.lines.at(-1)?.number ?? 1}`.length;

  function bringIntoView(start: number, end: number): void {
    const element = scroller.current!;
    const room = element.clientWidth - 100;
    const isSeen = start * CELL >= element.scrollLeft &&
      Math.min(end * CELL, start * CELL + room / 2) <= element.scrollLeft + room;
    if (!isSeen) element.scrollLeft = start * CELL - room / 3;
  }
  useLayoutEffect(() => {
    const column = columns.find(({ entry }) => entry === selected);
    const inCsv = column && page.lines.find((line) => line.type === type)?.parts.get(column.name)?.spans[0];
    if (isFixed && selected?.start) bringIntoView(selected.start - 1, selected.start - 1 + selected.width);
    else if (inCsv) bringIntoView(...inCsv);
  }, [entries.indexOf(selected!), type, selected?.start]);
  useLayoutEffect(() => {
    const element = scroller.current!;
    const item = element.querySelector<HTMLElement>(".target");
    if (item) scrollToRow(element, item, isFixed ? HEAD_HEIGHT : 0);
    else element.scrollTop = target ? element.scrollHeight : 0;
    const name = selected?.names.join(".");
    const [bad] = targeted.flatMap((line) => {
      const own = line.problems.filter(({ field }) => field === name);
      return badSpansOf(own.length > 0 ? { ...line, problems: own } : line);
    });
    if (bad) bringIntoView(...bad);
  }, [target, page.lines[0]?.number]);

  function add(at: number): void {
    const added = addBoundary(scope, flat!, at);
    if (added && act(() => added[0])) select(added[1]);
  }
  function selectAt({ target, currentTarget, clientX }: MouseEvent): void {
    if ((target as Element).closest(".ruler, .handle")) return;
    const line = page.lines[Number((target as Element).closest("li")?.dataset.index)];
    if (line?.problems.length && line.number !== scope.target?.line) return scope.goTo(line.number);
    if (line?.type !== undefined && line.type !== type) return selectType(line.type);
    const at = Math.floor((clientX - (currentTarget as Element).getBoundingClientRect().left) / CELL);
    const part = [...line?.parts.values() ?? []].findLast(({ spans }) =>
      spans.some(([start, end]) => start <= at && at < end)
    );
    const column = columns.find(({ name }) => name === part?.name) ??
      placed.findLast(({ start, width }) => start <= at + 1 && at + 1 < start + width);
    if (column?.entry) select(entries.indexOf(column.entry));
  }
  const styleOf = ({ start, width }: Extent) => ({
    left: `${leftOf(start!)}px`,
    width: `${Math.min(width ?? Infinity, length - start! + 1) * CELL}px`,
  });
  const isInView = ({ start, width }: Extent) => start! < to && start! + (width ?? Infinity) > from;
  return (
    <section
      class="lines"
      aria-labelledby="lines"
      tabIndex={-1}
      style={{ "--gutter": `${Math.max(56, digits * 8 + 18)}px` }}
    >
      <header>
        <h2 id="lines">Lines</h2>
        <p role={seeking ? "status" : undefined}>
          {seeking
            ? `Going through the file to ${seeking < Infinity ? `line ${grouped(seeking)}` : "its end"}…`
            : flat
            ? "Click the ruler to add a boundary. Drag it, or double-click to remove."
            : isFixed && "With groups and arrays, fields are placed in the table."}
        </p>
        <Pager onPage={onPage} />
      </header>
      <div class="scroller" ref={scroller} tabIndex={0} role="group" aria-label="The file's lines">
        <div class="sheet" style={{ width: `${(length + 10) * CELL}px` }} onClick={selectAt}>
          {isFixed && <Ruler length={length} from={from} to={to} onAdd={flat && add} />}
          {placed.map((column) =>
            isInView(column) && (
              <div
                key={column.name}
                class={`band color${entries.indexOf(column.entry!) % COLORS}${
                  column.entry === selected ? " selected" : ""
                }`}
                style={styleOf(column)}
                aria-hidden="true"
              >
                <b>{visible(column.name)}</b>
              </div>
            )
          )}
          {isFixed && (["gaps", "overlaps"] as const).flatMap((kind) =>
            coverage[kind].filter(isInView).map((extent) => (
              <div key={kind + extent.start} class={kind} style={styleOf(extent)} />
            ))
          )}
          {text}
          {boundaries.map((boundary) =>
            boundary.at >= from && boundary.at <= to && (
              <Handle
                key={boundary.right ? `<${boundary.right.names[0]}` : `>${boundary.left!.names[0]}`}
                boundary={boundary}
                length={length}
                move={(at) => moveBoundary(scope, boundary, at)}
                remove={() => removeBoundary(scope, boundary)}
              />
            )
          )}
        </div>
      </div>
      <Verdict targeted={targeted} />
    </section>
  );
}
