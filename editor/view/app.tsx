// The page: takes files, and holds the spec with its history.

import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import * as formats from "../../src/formats/mod.ts";
import {
  dataOf,
  type Found,
  guessSpec,
  isLayout,
  type LayoutFile,
  layoutFileOf,
  specOfLayout,
  WHOLE_LINES,
} from "../model/open.ts";
import type { DataFile } from "../model/preview.ts";
import { editable, messageOf } from "../model/spec.ts";
import { Choice, FileButton, Text } from "./controls.tsx";
import { useHistory } from "./hooks.ts";
import { Workspace } from "./workspace.tsx";

interface Step extends Found {
  /** A layout that the user brought is kept for the next file. A guess is made again. */
  isGuess: boolean;
}

const painted = () => new Promise((resolve) => setTimeout(resolve, 60));

export function App(): VNode {
  const [data, setData] = useState<DataFile>();
  const [source, setSource] = useState<LayoutFile>();
  const [problem, setProblem] = useState("");
  const [isGuessing, setGuessing] = useState(false);
  const { value: step, set, undo, redo } = useHistory<Step | undefined>(undefined);

  async function attempt(job: () => void | Promise<void>): Promise<void> {
    try {
      await job();
      setProblem("");
    } catch (thrown) {
      setProblem(messageOf(thrown));
    }
    setGuessing(false);
  }
  async function guess(from: DataFile): Promise<void> {
    // The lines show first, since guessing takes a moment.
    setGuessing(true);
    await painted();
    set({ ...await guessSpec(from), isGuess: true });
  }
  function applyLayout(from: LayoutFile, on: DataFile | undefined, table?: string): void {
    setSource(from);
    set({ ...specOfLayout(from, on, table), isGuess: false });
  }
  async function open(files: File[], as?: "data" | "layout"): Promise<void> {
    const kinds = await Promise.all(
      files.map((file) => as === "layout" || isLayout(file, !as && (!!data || files.length > 1))),
    );
    const [layoutFile, dataFile] = [files[kinds.indexOf(true)], files[kinds.indexOf(false)]];
    // A machine-readable table holds its own data.
    const rows = dataFile ?? (/\.mrt$/i.test(layoutFile?.name ?? "") ? layoutFile : undefined);
    const next = rows ? await dataOf(rows) : data;
    setData(next);
    if (layoutFile) applyLayout(await layoutFileOf(layoutFile), next);
    else if (!step || step.isGuess) await guess(next!);
    else if (!data && source && /\.c(py|ob|bl)$/i.test(source.name)) applyLayout(source, next);
  }
  function chooseFormat(name: string): void {
    setSource(undefined);
    if (name) {
      attempt(() => set({ spec: editable(formats[name as keyof typeof formats].spec), notes: [], isGuess: false }));
    }
  }

  useEffect(() => {
    document.ondragover = (event) => event.preventDefault();
    document.ondrop = (event) => {
      event.preventDefault();
      const files = [...event.dataTransfer?.files ?? []];
      if (files.length > 0) attempt(() => open(files));
    };
    document.onkeydown = (event) => {
      const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
      if (key !== "z" && key !== "y") return;
      event.preventDefault();
      // A box that has the focus goes on showing what was typed in it.
      if (event.target instanceof HTMLInputElement) event.target.blur();
      (key === "y" || event.shiftKey ? redo : undo)?.();
    };
  });

  const ready = Object.entries(formats).find(([, { spec }]) => spec === step?.spec as unknown)?.[0] ?? "";
  const shown = isGuessing || (data && !step) ? { spec: WHOLE_LINES, notes: [] } : step;
  return (
    <>
      <header class="bar">
        <h1>
          flatrec <span>layout editor</span>
        </h1>
        <FileButton onFile={(file) => attempt(() => open([file], "data"))}>Open data</FileButton>
        <FileButton onFile={(file) => attempt(() => open([file], "layout"))}>Open layout</FileButton>
        <Choice
          label="Ready format"
          value={ready}
          onChange={chooseFormat}
          options={[["", "Ready format…"], ...Object.keys(formats).map((name): [string, string] => [name, name])]}
        />
        <button type="button" disabled={!data} onClick={() => attempt(() => guess(data!))}>Guess again</button>
        <button type="button" disabled={!undo} onClick={undo}>Undo</button>
        <button type="button" disabled={!redo} onClick={redo}>Redo</button>
        <p role="status">{isGuessing ? "Finding the columns…" : data?.file.name ?? (step && "Now open the data")}</p>
      </header>
      {problem && (
        <div class="alert" role="alert">
          <p>{problem}</p>
          {source && problem.includes('set "table"') && (
            <Text
              label="Table"
              value=""
              onChange={(table) => table && attempt(() => applyLayout(source, data, table))}
            />
          )}
        </div>
      )}
      {shown
        ? (
          <Workspace
            data={data}
            spec={shown.spec}
            isBusy={isGuessing}
            notes={shown.notes}
            onChange={(spec, gesture) => set({ isGuess: true, ...step, spec, notes: shown.notes }, gesture)}
          />
        )
        : <Welcome />}
    </>
  );
}

function Welcome(): VNode {
  return (
    <main class="welcome">
      <h2>Drop a fixed-width or CSV file here</h2>
      <p>You will see its columns, and can move, name and type them. Then save the layout.</p>
      <p>If the file came with a layout, a COBOL copybook or a data dictionary, drop that too.</p>
      <p>Your data stays in this browser. The page cannot reach the network.</p>
    </main>
  );
}
