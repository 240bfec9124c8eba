// Runs a check or a save, and says what became of it.

import { useEffect, useRef, useState } from "preact/hooks";
import { download, stemOf } from "../model/download.ts";
import type { LineIndex } from "../model/line_index.ts";
import type { Saver } from "../model/savers.ts";
import { faultOf, layoutOf, messageOf, type Spec } from "../model/spec.ts";
import { FileCheck } from "../model/whole_file.ts";

interface Job {
  file: File;
  spec: Spec;
  check: FileCheck;
  saver: Saver | undefined;
  controller: AbortController;
}

export interface WholeFile {
  running: Job | undefined;
  /** Of this file under this layout. It may be unfinished. */
  check: FileCheck | undefined;
  outcome: string;
  start(saver?: Saver): void;
  stop(): void;
}

function verdictOf({ check, saver }: Job, isWhole: boolean): string {
  const end = isWhole ? "" : "; the rest could not be read";
  const lacks = !!saver?.rows && check.tally.errors > 0;
  const verb = !saver ? "Checked" : lacks ? "Saved without the records that could not be read" : "Saved";
  return `${verb}: ${check.figures}${end}`;
}

export function useWholeFile(file: File | undefined, spec: Spec, index: LineIndex): WholeFile {
  const [{ job, isRunning, outcome }, setState] = useState<{ job?: Job; isRunning?: boolean; outcome: string }>({
    outcome: "",
  });
  const active = useRef<Job | undefined>(undefined);
  const isCurrent = job?.file === file && job?.spec === spec;

  function end(outcome: string): void {
    const ended = active.current;
    ended?.controller.abort();
    active.current = undefined;
    setState({ ...ended && { job: ended }, outcome });
  }
  // A check says nothing of another layout or file. A save is still wanted, so it goes on.
  useEffect(() => {
    const job = active.current;
    if (job && !job.saver && (job.file !== file || job.spec !== spec)) end("");
  }, [file, spec]);

  async function start(saver?: Saver): Promise<void> {
    const layout = layoutOf(spec);
    if (!layout) return end(`The file was not read. ${faultOf(spec)!.message}`);
    active.current?.controller.abort();
    const job = active.current = {
      file: file!,
      spec,
      check: new FileCheck(layout),
      saver,
      controller: new AbortController(),
    };
    setState({ job, isRunning: true, outcome: "" });
    try {
      const isWhole = await job.check.run(job.file, index, job.controller.signal, saver);
      if (active.current !== job) return;
      if (saver) {
        download(`${stemOf(job.file)}${isWhole || !saver.rows ? "" : ".partial"}.${saver.suffix}`, saver.output.blob);
      }
      end(verdictOf(job, isWhole));
    } catch (thrown) {
      if (active.current === job) end(`${saver ? "Not saved" : "Not checked"}. ${messageOf(thrown)}.`);
    }
  }

  function staleOutcome({ saver, file: old }: Job): string {
    const before = old === file ? "the layout as it was before your change" : "the file that was open before";
    if (isRunning) return saver ? `The save goes on with ${before}.` : "";
    if (saver && outcome.startsWith("Saved")) return `The last save was made with ${before}.`;
    return old === file ? "The layout has changed since the file was checked." : "";
  }
  return {
    running: isRunning ? job : undefined,
    check: isCurrent ? job?.check : undefined,
    outcome: job && !isCurrent ? staleOutcome(job) : outcome,
    start,
    stop: () => end(`${job!.saver ? "Not saved. " : ""}Stopped after ${job!.check.figures}`),
  };
}
