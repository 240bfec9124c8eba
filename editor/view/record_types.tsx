// The record types: which one is being edited, its name, and how a line is told to be of it.

import type { VNode } from "preact";
import { typesFound } from "../model/page.ts";
import { markerOf, removeType, setMarker } from "../model/record_types.ts";
import { renameType } from "../model/rename.ts";
import { Refusal, typesOf } from "../model/spec.ts";
import { listOf, listText } from "../model/words.ts";
import { Button } from "./buttons.tsx";
import { COLORS, useEditing, useViewing } from "./context.ts";
import { Count, Select, Text } from "./controls.tsx";
import { OtherKeys } from "./other_keys.tsx";

/** Up to here, all have a button. */
const FEW_TYPES = 6;

export function TypeButtons(): VNode {
  const { spec, page, type, selectType } = useViewing();
  const [types, found] = [typesOf(spec), typesFound(page)];
  const shown = types.length <= FEW_TYPES ? types : found.filter((name) => types.includes(name));
  const others = types.filter((name) => !shown.includes(name));
  return (
    <div class="types" role="group" aria-label="Kinds of record" tabIndex={-1}>
      {shown.map((name) => (
        <Button
          key={name}
          class={found.includes(name) ? `color${found.indexOf(name) % COLORS}` : ""}
          aria-pressed={name === type}
          onClick={() => selectType(name)}
        >
          {name}
        </Button>
      ))}
      {others.length > 0 && (
        <Select
          isCell
          label="Other record types"
          value={others.includes(type) ? type : ""}
          options={[["", "Other types…"], ...others.map((name) => [name, name] as const)]}
          onChange={(name) => name && selectType(name)}
        />
      )}
    </div>
  );
}

export function RecordPanel(): VNode {
  const { act } = useEditing();
  const scope = useViewing();
  const { spec, type, selectType } = scope;
  const marker = markerOf(scope);
  const texts = marker && listText(marker.texts);
  function moveMarker(at: number | undefined) {
    if (!at || marker!.texts.length === 0) throw new Refusal(at ? "Give the text first" : "Expected a position");
    return setMarker(scope, { ...marker!, at });
  }
  return (
    <section class="card record" aria-label="This kind of record" tabIndex={-1} onFocusIn={() => selectType(type)}>
      <div class="controls">
        <Text label="Record type" value={type} edit={(name) => renameType(spec, type, name)} />
        {texts !== undefined && (
          <>
            <Text
              label="Has the text"
              value={texts}
              placeholder="D | E"
              edit={(text) => setMarker(scope, { ...marker!, texts: listOf(text) })}
            />
            <Count
              label={spec.format === "csv" ? "In cell" : "At position"}
              least={1}
              value={marker!.at}
              edit={moveMarker}
            />
          </>
        )}
        <Button onClick={() => act(() => removeType(scope))}>Remove type</Button>
      </div>
      <OtherKeys
        label="Also set for it"
        path={["records", type]}
        except={texts === undefined ? ["fields"] : ["fields", "match"]}
      />
    </section>
  );
}
