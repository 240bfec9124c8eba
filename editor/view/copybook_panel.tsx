// Asks for what a copybook does not say.

import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { CopybookOptions } from "../../src/cobol/mod.ts";
import { findEncoding } from "../../src/text/encoding.ts";
import { choicesOf, withOptions } from "../model/copybook.ts";
import { parseObject } from "../model/json_text.ts";
import { valueAt, withKeys } from "../model/spec.ts";
import { listOf } from "../model/words.ts";
import { Button } from "./buttons.tsx";
import { useEditing } from "./context.ts";
import { Choice, type Options, Text } from "./controls.tsx";
import { JsonBox } from "./json_view.tsx";

const ORIGINS: Options = [["ebcdic", "EBCDIC, from a mainframe"], ["ascii", "ASCII or UTF-8"]];
const FLOATS: Options = [["hexfloat", "IBM hexadecimal"], ["ieee", "IEEE"]];

function useOptions() {
  const { draft } = useEditing();
  const copybook = draft.copybook!;
  const set = (keys: object) => withOptions(draft, withKeys(copybook.options, keys));
  return { draft, copybook, options: copybook.options, set };
}

/** It stays in view, since numbers that are read in the wrong encoding may still look like numbers. */
export function CopybookQuestion({ onMore }: { onMore(): void }): VNode {
  const { copybook, options, set } = useOptions();
  const isEbcdic = !!findEncoding(options.encoding ?? "utf-8")?.ebcdic;
  return (
    <div class={copybook.problem ? "alert" : "offer"}>
      {copybook.problem
        ? <p role="alert">{copybook.problem}</p>
        : <p>A copybook does not say how the data is written. Is this right?</p>}
      <Choice
        isCell
        label="The data is"
        value={isEbcdic ? "ebcdic" : "ascii"}
        options={ORIGINS}
        edit={(origin) =>
          set(
            origin === "ebcdic" ? { encoding: "cp037", floats: "hexfloat" } : { encoding: undefined, floats: "ieee" },
          )}
      />
      <Button onClick={onMore}>Copybook options</Button>
    </div>
  );
}

export function CopybookPanel(): VNode {
  const { draft, copybook, options, set } = useOptions();
  const { alternatives, values, hasFloats } = useMemo(() => choicesOf(copybook), [
    copybook.text,
    copybook.members,
    options.replacing,
  ]);
  const use = options.use ?? [];
  return (
    <section class="card copybook" aria-labelledby="copybook" tabIndex={-1}>
      <h2 id="copybook">{copybook.name}</h2>
      {copybook.problem && /\bcopy\b/i.test(copybook.text) && (
        <p class="hint">If it copies another file, open that as a layout too.</p>
      )}
      <div class="controls">
        {hasFloats && (
          <Choice
            label="COMP-1 and COMP-2"
            value={options.floats ?? ""}
            options={FLOATS}
            edit={(floats) => set({ floats })}
          />
        )}
        {alternatives.map((names, n) => (
          <Choice
            key={n}
            label={`Use in place of ${names[0]}`}
            value={names.find((name) => use.includes(name)) ?? ""}
            options={[["", "Default"], ...names.map((name) => [name, name] as const)]}
            edit={(name) => {
              const next = [...use.filter((one) => !names.includes(one)), ...name ? [name] : []];
              return set({ use: next.length > 0 ? next : undefined });
            }}
          />
        ))}
      </div>
      {alternatives.length > 0 && <RecordTypes items={alternatives.flat()} values={values} />}
      <h2>All options</h2>
      <JsonBox
        label="The copybook's options"
        value={JSON.stringify(options, null, 2)}
        edit={(text) => withOptions(draft, parseObject(text) as CopybookOptions)}
      />
    </section>
  );
}

/** The usual case of `records`: one item's value says which of the others a record holds. */
function RecordTypes({ items, values }: { items: string[]; values: string[] }): VNode {
  const { options: { records = {} }, set } = useOptions();
  const matchOf = (item: string, key: string) => valueAt(records, [item, "match", 0, key]) as string | undefined;
  const teller = Object.keys(records).map((item) => matchOf(item, "field")).find(Boolean) ?? values[0] ?? "";
  function withTypes(field: string, changed: Record<string, string[]> = {}) {
    const types = [...new Set([...Object.keys(records), ...Object.keys(changed)])].flatMap((item) => {
      const equals = changed[item] ?? [matchOf(item, "equals") ?? []].flat();
      if (equals.length === 0) return item in changed ? [] : [[item, records[item]]];
      const [, ...others] = records[item]?.match ?? [];
      return [[item, {
        ...records[item],
        match: [{ field, equals: equals.length === 1 ? equals[0] : equals }, ...others],
      }]];
    });
    return set({ records: types.length > 0 ? Object.fromEntries(types) : undefined });
  }
  return (
    <>
      <h2>If records differ, give the value that marks each kind</h2>
      <div class="controls">
        {items.map((item) => (
          <Text
            key={item}
            label={item}
            value={[matchOf(item, "equals") ?? []].flat().join(" | ")}
            edit={(text) => withTypes(teller, { [item]: listOf(text) })}
          />
        ))}
        {Object.keys(records).length > 0 && (
          <Choice
            label="The value is in"
            value={teller}
            options={values.map((name) => [name, name])}
            edit={withTypes}
          />
        )}
      </div>
    </>
  );
}
