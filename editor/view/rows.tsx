// The typed rows, with a small chart over each column. Only the columns in view are drawn.

import { Fragment, type VNode } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { type Column, textOf } from "../model/columns.ts";
import { hexOf } from "../model/glyphs.ts";
import type { Line } from "../model/records.ts";
import { valueAt } from "../model/spec.ts";
import { summaryOf } from "../model/summary.ts";
import { counted, grouped, visible } from "../model/words.ts";
import { COLORS, useViewing } from "./context.ts";
import { scrollToRow, useWindow } from "./hooks.ts";

const COLUMN_WIDTH = 160;
const NUMBER_WIDTH = 76;
/** Up to here all are drawn, so that a screen reader has the whole table. */
const FEW_COLUMNS = 30;
/** A wide table is laid out anew as it scrolls, which must fit in a frame. */
const ROWS_IF_WIDE = 30;
/** Text that no field takes. Every line has some while a layout is half made, and its values are wanted then. */
const UNTAKEN_TEXT = /^(too-long|gap)$/;

/** A bad record has no row, but most of its fields can be read. */
function valueOf({ row, parts }: Line, { name, path }: Column): unknown {
  if (!row) return parts.get(name)?.value;
  const isInNull = path.some((_, depth) => valueAt(row, path.slice(0, depth)) === null);
  return isInNull ? null : valueAt(row, path);
}

const recordProblem = ({ problems }: Line) => problems.find(({ field }) => field === undefined);

export function Rows(): VNode {
  const { page, type, entries, columns, selected, target, select, goTo } = useViewing();
  const [scroller, from, to] = useWindow(COLUMN_WIDTH);
  const isWide = columns.length > FEW_COLUMNS;
  const first = isWide ? Math.min(Math.max(0, from / COLUMN_WIDTH), columns.length - 1) : 0;
  const shown = isWide ? columns.slice(first, Math.max(first + 1, to / COLUMN_WIDTH)) : columns;
  const records = useMemo(() => {
    const all = page.lines.filter((line) => line.kind === "record" && (line.type ?? type) === type);
    const start = Math.max(all.findIndex(({ number }) => number === target?.line) - ROWS_IF_WIDE / 2, 0);
    return isWide ? all.slice(start, start + ROWS_IF_WIDE) : all;
  }, [page, type, isWide, target]);

  useLayoutEffect(() => {
    const element = scroller.current!;
    const lefts = columns.flatMap(({ entry }, n) => entry && entry === selected ? n * COLUMN_WIDTH : []);
    const isSeen = (left: number) =>
      left >= element.scrollLeft && left + 1.5 * COLUMN_WIDTH <= element.scrollLeft + element.clientWidth;
    if (lefts.length > 0 && !lefts.some(isSeen)) element.scrollLeft = lefts[0]!;
  }, [entries.indexOf(selected!), type]);
  useLayoutEffect(() => {
    const element = scroller.current!;
    const row = element.querySelector(".target");
    if (row) scrollToRow(element, row, element.querySelector("thead")!.offsetHeight);
    else element.scrollTop = 0;
  }, [target, type, page.lines[0]?.number]);

  const table = records.map((line) => shown.map((column) => valueOf(line, column)));
  const bad = records.filter(({ problems }) => problems.length > 0).length;
  const isAll = page.isLast && !page.failure && page.lines[0]?.number === 1 &&
    !(isWide && records.length === ROWS_IF_WIDE);
  const typed = records.filter((line) => !type || line.type === type);
  const ofType = type ? ` of type ${visible(type)}` : "";
  return (
    <section class="rows" aria-labelledby="rows">
      <header>
        <h2 id="rows">Rows</h2>
        <p role="status">
          {isAll || !typed[0]
            ? `${typed.length}${ofType}${isAll ? " in the file" : " here"}`
            : `${counted(typed.length, "row")}${ofType} from line ${grouped(typed[0].number)}`}
          {typed.length < records.length && ` and ${records.length - typed.length} of no type`}
          {bad > 0 && <strong>, {bad} with errors</strong>}
        </p>
      </header>
      <div class="scroller" ref={scroller} tabIndex={0} role="group" aria-label="The rows">
        <div style={{ width: `${columns.length * COLUMN_WIDTH + NUMBER_WIDTH}px`, "--gutter": `${NUMBER_WIDTH}px` }}>
          <table
            aria-colcount={columns.length + 1}
            style={{
              marginLeft: `${first * COLUMN_WIDTH}px`,
              width: `${shown.length * COLUMN_WIDTH + NUMBER_WIDTH}px`,
            }}
          >
            <thead>
              <tr>
                <th scope="col" class="number">Line</th>
                {shown.map(({ name, entry, type }, n) => (
                  <th
                    key={first + n}
                    scope="col"
                    aria-colindex={first + n + 2}
                    class={`color${(entry ? entries.indexOf(entry) : first + n) % COLORS}${
                      entry && entry === selected ? " selected" : ""
                    }`}
                  >
                    <button
                      type="button"
                      aria-pressed={!!entry && entry === selected}
                      title={entry?.field.description ?? name}
                      onClick={() => entry && select(entries.indexOf(entry))}
                    >
                      <b>{visible(name)}</b> <small>{type}</small>
                    </button>
                    <Chart values={table.map((values) => values[n])} type={type} />
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {records.map((line, r) => {
                const whole = recordProblem(line);
                const hasValues = !whole || UNTAKEN_TEXT.test(whole.reason);
                const words = whole && <td colSpan={shown.length || 1} class="problem">{visible(whole.words)}</td>;
                const isFirstOfReason = whole &&
                  records.find((one) => recordProblem(one)?.reason === whole.reason) === line;
                const isBad = line.problems.length > 0;
                return (
                  <Fragment key={r}>
                    <tr
                      class={`${isBad ? "bad" : ""}${line.number === target?.line ? " target" : ""}`}
                      onClick={() => isBad && goTo(line.number)}
                    >
                      <th scope="row" class="number">{line.number}</th>
                      {hasValues ? shown.map((column, n) => valueCell(table[r]![n], column, line)) : words}
                    </tr>
                    {hasValues && isFirstOfReason && (
                      <tr class="bad">
                        <th scope="row" class="number">{line.number}</th>
                        {words}
                      </tr>
                    )}
                  </Fragment>
                );
              })}
            </tbody>
          </table>
        </div>
      </div>
    </section>
  );
}

function valueCell(value: unknown, { name, type }: Column, { problems, parts }: Line): VNode {
  const problem = problems.find(({ field }) => field === name)?.words;
  if (problem) {
    return (
      <td key={name} class="problem" title={problem}>
        <div>{visible(problem)}</div>
      </td>
    );
  }
  if (value === undefined || value === null) return <td key={name} class="null">{value === null && "null"}</td>;
  const bytes = parts.get(name)?.bytes;
  return (
    <td key={name} class={/int|float|decimal/.test(type) ? "figure" : ""} title={bytes && hexOf(bytes).join(" ")}>
      {visible(textOf(value).slice(0, 300))}
    </td>
  );
}

function Chart({ values, type }: { values: unknown[]; type: string }): VNode {
  const { counts, caption } = summaryOf(values, type);
  const most = Math.max(...counts);
  const bars = counts.map((count, n) => count === 0 ? "" : `M${n * 12} 20h10v${-Math.max(2, 20 * count / most)}h-10z`);
  return (
    <>
      <svg viewBox="0 0 142 20" aria-hidden="true">
        <path d={bars.join("")} />
      </svg>
      <small class="caption" title={caption}>{caption}</small>
    </>
  );
}
