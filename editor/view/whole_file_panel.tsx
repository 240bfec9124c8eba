// Checks the whole file, and saves the layout or the rows.

import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { layoutOf } from "../model/preview.ts";
import { asJson, asTypeScript, download, stemOf } from "../model/save.ts";
import { messageOf, type Spec } from "../model/spec.ts";
import { checkFile, convertFile, type RowFormat, type Tally } from "../model/whole_file.ts";

const counted = (count: number, noun: string) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export function WholeFilePanel({ file, spec }: { file: File | undefined; spec: Spec }): VNode {
  const [tally, setTally] = useState<Tally>();
  const [outcome, setOutcome] = useState("");
  const running = useRef<AbortController | undefined>(undefined);

  function stop(why: string): void {
    running.current?.abort();
    running.current = undefined;
    setOutcome(why);
  }
  // A result says nothing of another layout or file.
  useEffect(() => {
    stop("");
    setTally(undefined);
  }, [file, spec]);

  async function start(format?: RowFormat): Promise<void> {
    stop("");
    const { signal } = running.current = new AbortController();
    let bad = 0;
    const onProgress = (now: Tally) => signal.aborted || (bad = now.bad, setTally(now));
    setTally({ bytes: 0, good: 0, bad: 0, warnings: 0, messages: [] });
    try {
      const run = { file: file!, spec, signal, onProgress };
      if (format) download(`${stemOf(file)}.rows.${format}`, await convertFile(run, format));
      else await checkFile(run);
      stop(!format ? "Checked:" : bad > 0 ? "Saved without the records that could not be read:" : "Saved:");
    } catch (thrown) {
      if (!signal.aborted) stop(`${messageOf(thrown)}. Stopped after`);
    }
  }
  function saveLayout(extension: string, print: (spec: Spec) => string): void {
    try {
      layoutOf(spec);
      download(`${stemOf(file)}.layout.${extension}`, print(spec));
    } catch (thrown) {
      stop(`Not saved. ${messageOf(thrown)}`);
    }
  }
  const figures = tally &&
    `${counted(tally.good, "good record")}, ${counted(tally.bad, "error")}, ${counted(tally.warnings, "warning")}`;
  return (
    <section aria-labelledby="whole">
      <header>
        <h2 id="whole">Check and save</h2>
      </header>
      <div class="controls pairs">
        <button
          type="button"
          class="wide"
          disabled={!file}
          onClick={() => running.current ? stop("Stopped after") : start()}
        >
          {running.current ? "Stop" : "Check the whole file"}
        </button>
        <button type="button" class="primary" onClick={() => saveLayout("json", asJson)}>Save layout as JSON</button>
        <button type="button" onClick={() => saveLayout("ts", asTypeScript)}>Save as TypeScript</button>
        <button type="button" disabled={!file} onClick={() => start("csv")}>Save rows as CSV</button>
        <button type="button" disabled={!file} onClick={() => start("jsonl")}>Save as JSON Lines</button>
      </div>
      {running.current && <progress aria-label="Progress" max={file!.size} value={tally?.bytes ?? 0} />}
      {running.current && <p aria-hidden="true">{figures}</p>}
      <p role="status">{outcome && `${outcome} ${figures ?? ""}`}</p>
      <ul class="messages">{tally?.messages.map((message, n) => <li key={n}>{message}</li>)}</ul>
    </section>
  );
}
