// Moves through the file.

import type { VNode } from "preact";
import { Button } from "./buttons.tsx";
import { useEditing, useViewing } from "./context.ts";

export function Pager({ onPage }: { onPage(from: number): void }): VNode {
  const { say } = useEditing();
  const { page: { lines, isLast, hasLines }, goTo } = useViewing();
  const [first, last] = [lines[0]?.number ?? 1, lines.at(-1)?.lastNumber ?? 0];
  function onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    const text = (event.currentTarget as Element).querySelector("input")!.value.replace(/[\s,.]/g, "");
    if (/^\d+$/.test(text) && +text > 0) goTo(+text);
    else say("Give the number of a line, from 1.");
  }
  const label = `Go to ${hasLines ? "line" : "record"}`;
  return (
    <form class="buttons" onSubmit={onSubmit}>
      <input aria-label={label} placeholder={label} inputMode="numeric" data-own-undo />
      <Button onClick={first > 1 && (() => onPage(1))}>First</Button>
      <Button onClick={first > 1 && (() => onPage(Math.max(first - Math.max(last - first + 1, 20), 1)))}>
        Earlier
      </Button>
      <Button onClick={!isLast && last > 0 && (() => onPage(last + 1))}>Later</Button>
      <Button onClick={last > 0 && (() => goTo(isLast ? last : Infinity))}>Last</Button>
    </form>
  );
}
