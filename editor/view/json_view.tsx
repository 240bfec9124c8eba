// Text boxes for JSON, which is checked as it is typed.

import type { Ref, VNode } from "preact";
import { useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { LayoutSpec } from "../../mod.ts";
import { specAsJson } from "../../src/spec/spec_text.ts";
import type { Change } from "../model/draft.ts";
import { parseSpec, spanOfKey } from "../model/json_text.ts";
import type { Path } from "../model/spec.ts";
import { Button } from "./buttons.tsx";
import { useEditing } from "./context.ts";

interface Props {
  label: string;
  value: string;
  edit(text: string): Change;
  box?: Ref<HTMLTextAreaElement>;
}

/** Text that is refused stays until it is fixed or dropped, and the layout stays as the last good text left it. */
export function JsonBox({ label, value, edit, box }: Props): VNode {
  const { epoch, change } = useEditing();
  const [state, setTyped] = useState<{ epoch: number; text: string; problem: string | undefined }>();
  const typed = state?.problem || state?.epoch === epoch ? state : undefined;
  const gesture = useRef(Symbol());
  const id = useId();

  function enter(text: string): void {
    let made: Change;
    try {
      made = edit(text);
    } catch (thrown) {
      return setTyped({ epoch, text, problem: (thrown as Error).message });
    }
    setTyped({ epoch, text, problem: change(() => made, { gesture: gesture.current, mayBreak: true }) });
  }
  function finish(): void {
    gesture.current = Symbol();
    if (!typed?.problem) setTyped(undefined);
  }
  return (
    <div class="json" tabIndex={-1}>
      <textarea
        ref={box ?? null}
        wrap="off"
        spellcheck={false}
        aria-label={label}
        aria-invalid={!!typed?.problem}
        aria-describedby={id}
        value={typed?.text ?? value}
        onInput={({ currentTarget }) => enter(currentTarget.value)}
        onBlur={finish}
      />
      <div class={typed?.problem ? "alert" : "hint"}>
        <p id={id} role="status">
          {typed?.problem ? `Not in use yet. ${typed.problem}` : "What you type is used as soon as it is right."}
        </p>
        {typed?.problem && <Button onClick={() => setTyped(undefined)}>Show what is in use</Button>}
      </div>
    </div>
  );
}

export function LayoutJson({ isShown, wantedKey }: { isShown: boolean; wantedKey: Path | undefined }): VNode {
  const { draft: { spec } } = useEditing();
  const text = useMemo(() => isShown ? specAsJson(spec as unknown as LayoutSpec) : "", [isShown && spec]);
  const box = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    const area = box.current!;
    if (!wantedKey) return;
    const span = spanOfKey(area.value, wantedKey);
    area.focus();
    area.setSelectionRange(...span);
    const lineHeight = parseFloat(getComputedStyle(area).lineHeight);
    area.scrollTop = area.value.slice(0, span[0]).split("\n").length * lineHeight - area.clientHeight / 3;
  }, [wantedKey]);
  return <JsonBox label="The layout's JSON" value={text} edit={parseSpec} box={box} />;
}
