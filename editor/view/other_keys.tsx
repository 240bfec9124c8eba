// Shows the keys that are in force but have no control, and leads to each in the JSON.

import type { VNode } from "preact";
import { setKey } from "../model/settings.ts";
import { type Path, valueAt } from "../model/spec.ts";
import { brief, pathText } from "../model/words.ts";
import { Button } from "./buttons.tsx";
import { useEditing, useViewing } from "./context.ts";

interface Props {
  label: string;
  /** To the object whose keys these are. */
  path: Path;
  /** Those that are shown elsewhere. */
  except: readonly string[];
}

export function OtherKeys({ label, path, except }: Props): VNode | null {
  const { draft, data, act } = useEditing();
  const { reveal } = useViewing();
  const members = Object.entries(valueAt(draft.spec, path) ?? {}).filter(([key]) => !except.includes(key));
  if (members.length === 0) return null;
  return (
    <div class="keys" role="group" aria-label={label}>
      <span aria-hidden="true">{label}</span>
      {members.map(([key, value]) => (
        <span key={key} class="key">
          <Button title="Edit it in the JSON" onClick={() => reveal(pathText([...path, key]))}>
            {key}: {typeof value === "object" && brief(value, 99).length > 22 ? "…" : brief(value, 18)}
          </Button>
          <Button title={`Remove ${key}`} onClick={() => act(() => setKey(draft, data, [...path, key], undefined))}>
            <span aria-hidden="true">×</span>
            <span class="unseen">Remove {key}</span>
          </Button>
        </span>
      ))}
    </div>
  );
}

/** The keys that these controls set. */
export function namesOf(controls: readonly (VNode<{ name?: string }> | false | undefined)[]): string[] {
  return controls.flatMap((control) => control && control.props.name || []);
}
