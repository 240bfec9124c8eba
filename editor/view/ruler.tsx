// The ruler, where boundaries are added, and the handles that move and remove them.

import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { type Boundary, rangeOf } from "../model/boundaries.ts";
import type { Spec } from "../model/spec.ts";
import { useEditing } from "./context.ts";
import { useGesture } from "./controls.tsx";

/** Pixels for each position. The style sheet spaces the letters to fit. */
export const CELL = 10;

export const leftOf = (position: number): number => (position - 1) * CELL;

function stepOf({ key, shiftKey }: KeyboardEvent): number {
  return (key === "ArrowLeft" ? -1 : key === "ArrowRight" ? 1 : 0) * (shiftKey ? 10 : 1);
}

interface RulerProps {
  length: number;
  from: number;
  to: number;
  onAdd: ((at: number) => void) | undefined;
}

export function Ruler({ length, from, to, onAdd }: RulerProps): VNode {
  const [cursor, setCursor] = useState(2);
  const clamp = (at: number) => Math.min(Math.max(at, 2), length + 1);
  const placeOf = (event: MouseEvent) =>
    clamp(Math.round((event.clientX - (event.currentTarget as Element).getBoundingClientRect().left) / CELL) + 1);
  const tens = [];
  for (let at = Math.max(10, Math.floor(from / 10) * 10); at <= Math.min(to, length); at += 10) tens.push(at);
  const numbers = tens.map((at) => <span key={at} style={{ left: `${leftOf(at + 1)}px` }}>{at}</span>);
  if (!onAdd) return <div class="ruler" aria-hidden="true">{numbers}</div>;

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Enter" || event.key === " ") onAdd!(cursor);
    else if (stepOf(event) === 0) return;
    else setCursor(clamp(cursor + stepOf(event)));
    event.preventDefault();
    (event.currentTarget as Element).lastElementChild!.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
  return (
    <div
      class="ruler"
      role="slider"
      tabIndex={0}
      aria-label="Ruler. Enter adds a boundary"
      aria-valuemin={2}
      aria-valuemax={length + 1}
      aria-valuenow={cursor}
      aria-valuetext={`before position ${cursor}`}
      onPointerMove={(event) => setCursor(placeOf(event))}
      onClick={(event) => onAdd(placeOf(event))}
      onKeyDown={onKeyDown}
    >
      {numbers}
      <i class="cursor" style={{ left: `${leftOf(cursor)}px` }} />
    </div>
  );
}

interface HandleProps {
  boundary: Boundary;
  length: number;
  move(to: number): Spec;
  remove(): Spec;
}

export function Handle({ boundary, length, move, remove }: HandleProps): VNode {
  const { act, say } = useEditing();
  const gesture = useGesture(move);
  const { at, left, right } = boundary;
  const [least, most] = rangeOf(boundary);
  const drag = useRef<{ x: number; at: number } | undefined>(undefined);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Delete" || event.key === "Backspace") {
      document.querySelector<HTMLElement>(".ruler")!.focus({ preventScroll: true });
      act(remove);
    } else if (stepOf(event) === 0) return;
    else act(() => move(at + stepOf(event)));
    event.preventDefault();
  }
  function onPointerMove({ clientX }: PointerEvent): void {
    if (!drag.current) return;
    const to = drag.current.at + Math.round((clientX - drag.current.x) / CELL);
    const refusal = to !== at && gesture.enter(to);
    if (refusal) say(`Not changed. ${refusal}.`);
  }
  return (
    <div
      class="handle"
      style={{ left: `${leftOf(at)}px` }}
      role="slider"
      tabIndex={0}
      aria-label={left && right
        ? `Boundary between ${left.names[0]} and ${right.names[0]}`
        : `Boundary ${left ? "after" : "before"} ${(left ?? right)!.names[0]}`}
      aria-valuemin={least}
      aria-valuemax={Math.min(most, length + 1)}
      aria-valuenow={at}
      aria-valuetext={`before position ${at}`}
      onPointerDown={({ currentTarget, pointerId, clientX }) => {
        currentTarget.setPointerCapture(pointerId);
        drag.current = { x: clientX, at };
        gesture.end();
      }}
      onPointerMove={onPointerMove}
      onLostPointerCapture={() => drag.current = undefined}
      onDblClick={() => act(remove)}
      onKeyDown={onKeyDown}
    />
  );
}
