// Everything that shows once there is a layout.

import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { columnsOf, untypedColumns } from "../model/columns.ts";
import { withCsvColumns } from "../model/open.ts";
import { type DataFile, previewOf, typesFound } from "../model/preview.ts";
import { fieldsOf, type Spec, typesOf, withFields } from "../model/spec.ts";
import { FieldPanel } from "./field_panel.tsx";
import { useLatest } from "./hooks.ts";
import { COLORS, type Editing, Lines } from "./lines.tsx";
import { Rows } from "./rows.tsx";
import { Settings } from "./settings.tsx";
import { WholeFilePanel } from "./whole_file_panel.tsx";

interface Props {
  data: DataFile | undefined;
  spec: Spec;
  notes: readonly string[];
  /** The spec is a stand-in, so only the lines are shown. */
  isBusy: boolean;
  onChange(spec: Spec, gesture?: string): void;
}

const NO_DATA: DataFile = { file: new File([], ""), head: new Uint8Array() };

export function Workspace({ data, spec, notes, isBusy, onChange }: Props): VNode | null {
  const preview = useLatest(() => previewOf(data ?? NO_DATA, spec), [data, spec]);
  const [wantedType, setType] = useState<string>();
  const [selectedName, onSelect] = useState<string>();
  const types = typesOf(spec);
  const found = preview ? typesFound(preview).filter((type) => types.includes(type)) : [];
  const type = types.find((type) => type === wantedType) ?? found[0] ?? types[0]!;
  const isUntyped = !spec.fields && !spec.records;
  const columns = useMemo(
    () =>
      isUntyped ? untypedColumns(preview?.records.map(({ row }) => row) ?? []) : columnsOf(spec, fieldsOf(spec, type)),
    [spec, type, isUntyped && preview],
  );
  if (!preview) return null;

  const selected = columns.find(({ name }) => name === selectedName) ?? columns[0];
  const onFields: Editing["onFields"] = (fields, gesture) => onChange(withFields(spec, type, fields), gesture);
  const editing = { spec, preview, type, columns, selected, onSelect, onFields };
  const remarks = [...notes, ...preview.warnings.slice(0, 5)];
  return (
    <main class="workspace" inert={isBusy}>
      <div class="panes">
        <Settings
          spec={spec}
          onChange={onChange}
          onDialect={async (next) => onChange(await withCsvColumns(data ?? NO_DATA, next))}
        />
        {spec.records && (
          <div class="types" role="group" aria-label="Record type">
            {found.map((name, n) => (
              <button
                key={name}
                type="button"
                class={`color${n % COLORS}`}
                aria-pressed={name === type}
                onClick={() => setType(name)}
              >
                {name}
              </button>
            ))}
            {found.length < types.length && (
              <select
                aria-label="Other record types"
                value={found.includes(type) ? "" : type}
                onChange={({ currentTarget }) => setType(currentTarget.value)}
              >
                <option value="">Other types…</option>
                {types.filter((name) => !found.includes(name)).map((name) => <option key={name}>{name}</option>)}
              </select>
            )}
          </div>
        )}
        {data && preview.problems.length > 0 && <p class="alert" role="alert">{preview.problems[0]}</p>}
        <Lines {...editing} />
        {!isBusy && <Rows {...editing} />}
      </div>
      <aside>
        <FieldPanel {...editing} />
        <WholeFilePanel file={data?.file} spec={spec} />
        {remarks.length > 0 && (
          <section aria-labelledby="notes">
            <header>
              <h2 id="notes">Worth a look</h2>
            </header>
            <ul class="messages">{remarks.map((note, n) => <li key={n}>{note}</li>)}</ul>
          </section>
        )}
      </aside>
    </main>
  );
}
