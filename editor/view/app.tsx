// The page: its bar, and what shows before there is a layout.

import type { ComponentChildren, VNode } from "preact";
import { useEffect, useErrorBoundary, useLayoutEffect } from "preact/hooks";
import { download } from "../model/download.ts";
import type { Draft } from "../model/draft.ts";
import { READY_FORMATS, readySpec } from "../model/guess.ts";
import { emptySpec } from "../model/settings.ts";
import { messageOf } from "../model/spec.ts";
import { Button, FileButton } from "./buttons.tsx";
import { EditingContext } from "./context.ts";
import { Select } from "./controls.tsx";
import { useKeptFocus } from "./hooks.ts";
import { type Drafting, useDraft } from "./use_draft.ts";
import { type Files, useFiles } from "./use_files.ts";
import { Workspace } from "./workspace.tsx";

/** Shows the lines while the columns are being found. */
const STAND_IN: Draft = { spec: emptySpec("fixed"), notes: [] };

export function App(): VNode {
  const drafting = useDraft();
  const files = useFiles(drafting);
  const { draft, suspect, undo, redo } = drafting;
  const { data, isGuessing, problem, chooseTable } = files;
  useKeptFocus();
  useLayoutEffect(() => {
    document.ondragover = (event) => event.preventDefault();
    document.ondrop = (event) => {
      event.preventDefault();
      const dropped = [...event.dataTransfer?.files ?? []];
      if (dropped.length > 0) files.open(dropped);
    };
    document.onkeydown = (event) => {
      const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
      // Text that is not yet part of the layout has the browser's own undo.
      if ((key !== "z" && key !== "y") || (event.target as Element).matches("textarea, [data-own-undo]")) return;
      event.preventDefault();
      (key === "y" || event.shiftKey ? redo : undo)?.();
    };
  });

  const shown = isGuessing ? STAND_IN : draft;
  return (
    <>
      <Bar {...drafting} files={files} />
      {problem && (
        <div class="alert" role="alert">
          <p>{problem}</p>
          {chooseTable && (
            <label>
              Table <input data-own-undo onInput={({ currentTarget: { value } }) => value && chooseTable(value)} />
            </label>
          )}
        </div>
      )}
      {shown
        ? (
          <EditingContext value={{ ...drafting, draft: shown, data }}>
            <Guard draft={shown}>
              <Workspace isBusy={isGuessing} notice={drafting.notice} />
            </Guard>
          </EditingContext>
        )
        : suspect
        ? <Suspect draft={suspect} replace={drafting.replace} />
        : <Welcome />}
    </>
  );
}

function Bar({ draft, replace, undo, redo, files }: Drafting & { files: Files }): VNode {
  const { data, isGuessing, open } = files;
  const ready = READY_FORMATS.find((name) => draft?.spec.records && readySpec(name) === draft.spec) ?? "";
  const remark = draft && !draft.isGuess ? "Undo brings back the layout from before." : undefined;
  return (
    <header class="bar">
      <h1>
        flatrec <span>layout editor</span>
      </h1>
      <FileButton onFiles={(chosen) => open(chosen, "data")}>Open data</FileButton>
      <FileButton multiple onFiles={(chosen) => open(chosen, "layout")}>Open layout</FileButton>
      <Select
        isCell
        label="Ready format"
        value={ready}
        onChange={(name) => name && replace({ spec: readySpec(name), notes: [], remark })}
        options={[["", "Ready format…"], ...READY_FORMATS.map((name) => [name, name] as const)]}
      />
      <Button onClick={() => replace({ spec: emptySpec("fixed", draft?.spec), notes: [], remark })}>Start empty</Button>
      <Button onClick={data && files.guessAgain}>Guess again</Button>
      <Button onClick={undo}>Undo</Button>
      <Button onClick={redo}>Redo</Button>
      <Button
        title="The layout is kept in this tab until the tab is closed"
        onClick={draft && (() => replace(undefined))}
      >
        Forget layout
      </Button>
      <p role="status" class={draft && !data ? "wanted" : ""}>
        {isGuessing ? "Finding the columns…" : data?.file.name ?? (draft && "Now open the data")}
      </p>
    </header>
  );
}

function Welcome(): VNode {
  return (
    <main class="welcome" tabIndex={-1}>
      <h2>Drop a fixed-width or CSV file here</h2>
      <p>You will see its columns, and can move, name and type them. Then save the layout.</p>
      <p>If the file came with a layout, a COBOL copybook or a data dictionary, drop that too.</p>
      <p>To find out why a file was rejected, open it with its layout or a ready format, and check it.</p>
      <p>Your data stays in this browser. The page cannot reach the network.</p>
    </main>
  );
}

function SaveAsItIs({ draft }: { draft: Draft }): VNode {
  return (
    <Button onClick={() => download("kept.layout.json", JSON.stringify(draft.spec, null, 2))}>Save it to a file</Button>
  );
}

function Suspect({ draft, replace }: { draft: Draft; replace: Drafting["replace"] }): VNode {
  return (
    <main class="welcome" tabIndex={-1}>
      <h2>A layout is kept, but the page stopped while opening it</h2>
      <div class="buttons">
        <SaveAsItIs draft={draft} />
        <Button onClick={() => replace(draft)}>Open it anyway</Button>
        <Button onClick={() => replace(undefined)}>Forget it</Button>
      </div>
    </main>
  );
}

/** Whatever goes wrong below, the bar with Undo stays, and the layout can be saved. */
function Guard({ draft, children }: { draft: Draft; children: ComponentChildren }): VNode {
  const [thrown, reset] = useErrorBoundary();
  useEffect(() => void (thrown && reset()), [draft]);
  if (!thrown) return children as VNode;
  return (
    <main class="welcome" tabIndex={-1}>
      <h2>This layout cannot be shown</h2>
      <p role="alert">{messageOf(thrown)}</p>
      <div class="buttons">
        <SaveAsItIs draft={draft} />
      </div>
    </main>
  );
}
