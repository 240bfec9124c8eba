// Everything that shows once there is a layout.

import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { keyAt, withLabels } from "../model/keys.ts";
import { framingOf, LineIndex } from "../model/line_index.ts";
import type { CsvStyle } from "../model/savers.ts";
import type { Path } from "../model/spec.ts";
import { noteShown } from "../model/storage.ts";
import { Alerts } from "./alerts.tsx";
import { Tabs } from "./buttons.tsx";
import { useEditing, type Viewing, ViewingContext } from "./context.ts";
import { CopybookPanel } from "./copybook_panel.tsx";
import { ErrorsPanel, errorsTitle } from "./errors_panel.tsx";
import { FieldPanel } from "./field_panel.tsx";
import { FieldTable } from "./field_table.tsx";
import { Footer } from "./footer.tsx";
import { focusOn, useAfterDraw } from "./hooks.ts";
import { LayoutJson } from "./json_view.tsx";
import { Lines } from "./lines.tsx";
import { RecordPanel, TypeButtons } from "./record_types.tsx";
import { Rows } from "./rows.tsx";
import { Settings } from "./settings.tsx";
import { usePage } from "./use_page.ts";
import { type LineTarget, useSelection } from "./use_selection.ts";
import { useWholeFile } from "./use_whole_file.ts";

interface Props {
  /** The spec is a stand-in, so only the lines are shown. */
  isBusy: boolean;
  notice: string;
}

const NO_FILE = new File([], "");
/** Lines that are shown above the one that was asked for. */
const LINES_BEFORE = 3;

export function Workspace({ isBusy, notice }: Props): VNode | null {
  const { draft: { spec, copybook, notes }, data } = useEditing();
  const file = data?.file ?? NO_FILE;
  const framing = useMemo(() => framingOf(spec), [spec]);
  const index = useMemo(() => new LineIndex(), [file, framing]);
  const whole = useWholeFile(data?.file, spec, index);
  const [place, setPlace] = useState<{ file: File; from: number; target?: LineTarget }>();
  const { from, target } = place?.file === file ? place : { from: 1, target: undefined };
  const { page, pageFrom, isSeeking, problem } = usePage(file, spec, from, index, whole);
  const arrived = pageFrom === from ? target : undefined;
  const selection = useSelection(spec, page, arrived);

  const [wantedSide, setSide] = useState<"fields" | "errors" | "copybook" | "json">("fields");
  const side = wantedSide === "copybook" && !copybook ? "fields" : wantedSide;
  const [jsonKey, setJsonKey] = useState<Path>();
  const [csvStyle, setCsvStyle] = useState<CsvStyle>({});
  const afterDraw = useAfterDraw();
  useEffect(() => void (copybook?.problem && setSide("copybook")), [copybook?.problem]);

  const hasFound = !!whole.check && !whole.running?.saver && whole.check.tally.errors > 0;
  useEffect(() => void (hasFound && setSide("errors")), [hasFound && whole.check]);
  useEffect(() => void (page && noteShown()), [!page]);
  if (!page) return problem ? <p class="alert" role="alert">{problem}</p> : null;

  function goTo(line: number, field?: string): void {
    const isShown = page!.file === file && pageFrom === from && page!.lines.some(({ number }) => number === line);
    setPlace({ file, from: isShown ? from : Math.max(line - LINES_BEFORE, 1), target: { line, field } });
  }
  function reveal(dotted: string): void {
    const { path, field, name, label } = keyAt(spec, dotted);
    if (field) selection.selectField(field);
    if (field && label && side !== "errors") setSide("fields");
    afterDraw(() => {
      const control = label && document.querySelector(`${field ? ".field" : ".settings"} [data-key="${name}"]`);
      if (control) return focusOn(control);
      setSide("json");
      setJsonKey(path);
    });
  }
  function stop(): void {
    whole.stop();
    if (isSeeking) setPlace({ file, from: pageFrom ?? 1 });
  }
  const viewing: Viewing = { ...selection, page, target: arrived, goTo, reveal };
  return (
    <ViewingContext value={viewing}>
      <main class="workspace" tabIndex={-1} inert={isBusy}>
        <div class="panes">
          <Settings />
          {!isBusy && <Alerts problem={problem} onCopybook={() => setSide("copybook")} />}
          {spec.records && <TypeButtons />}
          <Lines seeking={isSeeking ? target?.line ?? from : undefined} onPage={(from) => setPlace({ file, from })} />
          {!isBusy && <Rows />}
        </div>
        <aside>
          <Tabs
            label="Beside the lines"
            value={side}
            onChange={setSide}
            tabs={[
              ["fields", "Fields"],
              ["errors", errorsTitle(page, whole.check)],
              ...copybook ? [["copybook", "Copybook"] as const] : [],
              ["json", "JSON"],
            ]}
          />
          <div role="tabpanel" hidden={side !== "fields" && side !== "errors"}>
            {side === "fields" && spec.records && <RecordPanel />}
            {side === "fields" && <FieldTable />}
            {side === "errors" && <ErrorsPanel whole={whole} csvStyle={csvStyle} />}
            <FieldPanel />
            {side === "fields" && notes.length > 0 && (
              <section class="card notes" aria-labelledby="notes" tabIndex={0}>
                <h2 id="notes">Worth a look</h2>
                <ul class="messages">{notes.map((note, n) => <li key={n}>{withLabels(note)}</li>)}</ul>
              </section>
            )}
          </div>
          <div role="tabpanel" hidden={side !== "copybook"}>{side === "copybook" && <CopybookPanel />}</div>
          <div role="tabpanel" hidden={side !== "json"}>
            <LayoutJson isShown={side === "json"} wantedKey={jsonKey} />
          </div>
        </aside>
      </main>
      <Footer whole={{ ...whole, stop }} notice={notice} isBusy={isBusy} csvStyle={csvStyle} onCsvStyle={setCsvStyle} />
    </ViewingContext>
  );
}
