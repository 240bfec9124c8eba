// The text of the lines, with each bad field marked, and what is wrong with the one that was asked for.

import type { VNode } from "preact";
import { badSpansOf, glyphsOf } from "../model/glyphs.ts";
import { type Page, typesFound } from "../model/page.ts";
import type { Line } from "../model/records.ts";
import { grouped, visible } from "../model/words.ts";
import { AdviceButtons } from "./advice.tsx";
import { COLORS, useViewing } from "./context.ts";
import { CELL } from "./ruler.tsx";

export function LineList({ page, type, target }: { page: Page; type: string; target: number | undefined }): VNode {
  const { lines, spec } = page;
  const types = typesFound(page);
  function classOf(line: Line): string {
    const isBad = line.problems.length > 0;
    return [
      line.kind,
      spec.records && line.type && `color${types.indexOf(line.type) % COLORS} typed`,
      spec.format === "fixed" && line.type !== undefined && line.type !== type && "other",
      isBad && "bad",
      line.number <= target! && target! <= line.lastNumber && "target",
    ].filter(Boolean).join(" ");
  }
  const hasBytes = lines.some(({ parts }) => [...parts.values()].some(({ bytes }) => bytes));
  return (
    <ol class={hasBytes ? "tall" : ""}>
      {lines.map((line, index) => (
        <li
          key={index}
          data-index={index}
          class={classOf(line)}
          title={line.problems.map(({ words }) => words).join("\n") || line.type}
        >
          <span class="number">{line.number}</span>
          <span class="text">
            {glyphsOf(line).map(({ text, width, isHex }, n) =>
              width
                ? <span key={n} class={isHex ? "box hex" : "box"} style={{ width: `${width * CELL}px` }}>{text}</span>
                : text
            )}
          </span>
          {/skipped|header/.test(line.kind) && <em>{line.kind}</em>}
          {badSpansOf(line).map(([start, end], n) => (
            <i
              key={n}
              class="caret"
              style={{ left: `${start * CELL}px`, width: `${Math.max(end - start, 1) * CELL}px` }}
            />
          ))}
        </li>
      ))}
    </ol>
  );
}

export function Verdict({ targeted }: { targeted: readonly Line[] }): VNode {
  const { page, target } = useViewing();
  return (
    <div class="verdict" role="status">
      {targeted.flatMap(({ problems }) => problems).map(({ line, column, field, words, advice }, n) => (
        <p key={n}>
          <b>
            {page.hasLines ? "Line" : "Record"} {line}, {field === undefined ? `column ${column}` : visible(field)}:
          </b>{" "}
          {visible(words)} <AdviceButtons advice={advice} />
        </p>
      ))}
      {targeted.some(({ isWaiting, problems }) => isWaiting && problems.length === 0) && (
        <p>This record depends on an earlier one that is bad.</p>
      )}
      {target && target.line < Infinity && targeted.length === 0 && page.isLast && (
        <p>The file ends before line {grouped(target.line)}.</p>
      )}
    </div>
  );
}
