// Reads the lines that are to be shown, again after each edit.

import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { LineIndex } from "../model/line_index.ts";
import { type Page, pageOf, withChecked } from "../model/page.ts";
import { messageOf, type Spec } from "../model/spec.ts";
import { useTicks } from "./hooks.ts";
import type { WholeFile } from "./use_whole_file.ts";

export interface Paging {
  /** The one before stays until the next is there. */
  page: Page | undefined;
  /** The `from` that it was read for. */
  pageFrom: number | undefined;
  /** The file is being gone through to find the line. */
  isSeeking: boolean;
  problem: string | undefined;
}

export function usePage(file: File, spec: Spec, from: number, index: LineIndex, whole: WholeFile): Paging {
  const [shown, setShown] = useState<{ page: Page; from: number }>();
  const [far, setFar] = useState<{ from: number; index: LineIndex; spec: Spec }>();
  const [problem, setProblem] = useState<string>();
  const isFar = far?.from === from && far.index === index && far.spec === spec;
  const isFound = isFar && index.covers(from);
  useTicks(isFar && !isFound && !!whole.running);

  const [found, setFound] = useState(0);
  useEffect(() => void (isFound && setFound(found + 1)), [isFound]);
  useLayoutEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    pageOf({ file, spec, from, index, signal }).then((page) => {
      if (signal.aborted) return;
      setProblem(undefined);
      setFar(page.isFar ? { from, index, spec } : undefined);
      if (!page.isFar) setShown({ page, from });
    }, (thrown) => signal.aborted || setProblem(messageOf(thrown)));
    return () => controller.abort();
  }, [file, spec, from, found]);
  // Only a reading from the start tells where a far line is.
  useEffect(() => void (isFar && !isFound && !whole.running && whole.start()), [far, !whole.running?.saver]);

  const checked = shown?.page.spec === spec && shown.page.file === file ? whole.check : undefined;
  const page = useMemo(
    () => shown && (checked ? withChecked(shown.page, checked.problems) : shown.page),
    [shown, checked, !whole.running],
  );
  return { page, pageFrom: shown?.from, isSeeking: isFar && !!whole.running, problem };
}
