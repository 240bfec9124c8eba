// A button for each key that a message advises.

import type { VNode } from "preact";
import type { Advice } from "../../mod.ts";
import { adviceText, keyAt } from "../model/keys.ts";
import { setKey } from "../model/settings.ts";
import { Button } from "./buttons.tsx";
import { useEditing, useViewing } from "./context.ts";

export function AdviceButtons(
  { advice, onSet }: { advice: readonly Advice[]; onSet?: (() => void) | undefined },
): VNode {
  const { draft, data, act } = useEditing();
  const { reveal } = useViewing();
  function follow({ path, value }: Advice): void {
    if (value === undefined) reveal(path);
    else if (act(() => setKey(draft, data, keyAt(draft.spec, path).path, value))) onSet?.();
  }
  return (
    <>
      {advice.map((one, n) => (
        <Button key={n} class="advice" onClick={() => follow(one)}>{adviceText(draft.spec, one)}</Button>
      ))}
    </>
  );
}
