// The typed rows, with a small chart over each column. Only the columns in view are drawn.

import type { VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { type Column, textOf, valueAt } from "../model/columns.ts";
import { bytesOf, hexOf, visible } from "../model/glyphs.ts";
import { type Line, MOST_RECORDS } from "../model/preview.ts";
import { summaryOf } from "../model/summary.ts";
import { useLatest, useWindow } from "./hooks.ts";
import { COLORS, type Editing } from "./lines.tsx";

const COLUMN_WIDTH = 160;
/** Up to here all are drawn, so that a screen reader has the whole table. */
const FEW_COLUMNS = 30;
/** A wide table is laid out anew as it scrolls, which must fit in a frame. */
const ROWS_IF_WIDE = 30;

interface Cell {
  value?: unknown;
  problem?: string;
}

/** What an error says after its place, which the cell itself shows. */
const problemOf = ({ message }: Error) => message.replace(/^.*?, column \d+: /, "");

export function Rows({ preview, type, columns, selected, onSelect }: Editing): VNode {
  const [scroller, from, to] = useWindow(COLUMN_WIDTH);
  const isWide = columns.length > FEW_COLUMNS;
  const first = isWide ? Math.min(Math.max(0, from / COLUMN_WIDTH), columns.length - 1) : 0;
  const shown = isWide ? columns.slice(first, Math.max(first + 1, to / COLUMN_WIDTH)) : columns;
  const records = preview.records.filter((line) => (line.type ?? type) === type).slice(
    0,
    isWide ? ROWS_IF_WIDE : undefined,
  );
  const alone = useFieldsAlone(preview, records, shown);

  useEffect(() => {
    const element = scroller.current!;
    const left = selected ? columns.indexOf(selected) * COLUMN_WIDTH : element.scrollLeft;
    if (left < element.scrollLeft || left + 1.5 * COLUMN_WIDTH > element.scrollLeft + element.clientWidth) {
      element.scrollLeft = left;
    }
  }, [selected?.name]);

  function cellOf(line: Line, { name, path }: Column): Cell {
    const { row, error } = line.row ? line : alone?.get(`${path[0]}`)?.get(line.number) ?? line;
    return error?.field === name
      ? { value: valueAt(row, path), problem: problemOf(error) }
      : { value: valueAt(row, path) };
  }
  const table = records.map((line) => shown.map((column) => cellOf(line, column)));
  const bad = records.filter((line) => line.error).length;
  return (
    <section class="rows" aria-labelledby="rows">
      <header>
        <h2 id="rows">Rows</h2>
        <p role="status">
          {records.length} {preview.records.length >= (isWide ? ROWS_IF_WIDE : MOST_RECORDS)
            ? "from the start of the file"
            : "in the file"}
          {bad > 0 && <strong>, {bad} with errors</strong>}
        </p>
      </header>
      <div class="scroller" ref={scroller} tabIndex={0} role="group" aria-label="The typed rows">
        <div style={{ width: `${columns.length * COLUMN_WIDTH + 56}px` }}>
          <table
            aria-colcount={columns.length + 1}
            style={{ marginLeft: `${first * COLUMN_WIDTH}px`, width: `${shown.length * COLUMN_WIDTH + 56}px` }}
          >
            <thead>
              <tr>
                <th scope="col" class="number">Line</th>
                {shown.map((column, n) => (
                  <th
                    key={column.name}
                    scope="col"
                    aria-colindex={first + n + 2}
                    class={`color${(first + n) % COLORS}${column === selected ? " selected" : ""}`}
                  >
                    <button
                      type="button"
                      aria-pressed={column === selected}
                      title={column.field.description}
                      onClick={() => onSelect(column.name)}
                    >
                      <b>{visible(column.name)}</b> <small>{column.type}</small>
                    </button>
                    <Chart values={table.map((cells) => cells[n]!.value)} type={column.type} />
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {records.map((line, r) => (
                <tr key={line.number} class={line.error ? "bad" : ""}>
                  <th scope="row" class="number">{line.number}</th>
                  {line.error && !line.error.field && !line.row
                    ? <td colSpan={shown.length} class="problem">{problemOf(line.error)}</td>
                    : shown.map((column, n) => valueCell(table[r]![n]!, column, line))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </div>
    </section>
  );
}

/** Reads the columns in view one at a time, if a record has no row. */
function useFieldsAlone(
  preview: Editing["preview"],
  records: readonly Line[],
  shown: readonly Column[],
): Map<string, Map<number, Line>> | undefined {
  const known = useMemo(() => new Map<string, Promise<Map<number, Line>>>(), [preview]);
  const names = records.some((line) => !line.row && line.error?.field)
    ? [...new Set(shown.map(({ path }) => `${path[0]}`))]
    : [];
  const found = useLatest(() => {
    if (names.length === 0) return undefined;
    for (const name of names) if (!known.has(name)) known.set(name, preview.fieldAlone(name));
    const entries = names.map(async (name) => [name, await known.get(name)!] as const);
    return Promise.all(entries).then((all) => ({ preview, byName: new Map(all) }));
  }, [preview, names.join("\n")]);
  return found?.preview === preview ? found.byName : undefined;
}

function valueCell({ value, problem }: Cell, column: Column, line: Line): VNode {
  if (problem) {
    return (
      <td key={column.name} class="problem" title={problem}>
        <div>{problem}</div>
      </td>
    );
  }
  if (value === undefined || value === null) return <td key={column.name} class="null">{value === null && "null"}</td>;
  const title = column.isStored ? hexOf(bytesOf(line, column)).join(" ") : undefined;
  return (
    <td key={column.name} class={/int|float|decimal/.test(column.type) ? "figure" : ""} title={title}>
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
