// Takes the files that are chosen or dropped.

import { useRef, useState } from "preact/hooks";
import { NoSuchTable } from "../../src/dictionary/errors.ts";
import type { Draft, LayoutFile } from "../model/draft.ts";
import { guessDraft } from "../model/guess.ts";
import { draftOf, isLayout, layoutFileOf } from "../model/open.ts";
import { type DataFile, dataOf } from "../model/sample.ts";
import { messageOf } from "../model/spec.ts";
import type { Drafting } from "./use_draft.ts";

export interface Files {
  data: DataFile | undefined;
  isGuessing: boolean;
  /** Why the last file was not taken. */
  problem: string;
  open(files: File[], as?: "data" | "layout"): void;
  guessAgain(): void;
  /** Defined while a dictionary waits to be told which of its tables to take. */
  chooseTable: ((table: string) => void) | undefined;
}

const painted = () => new Promise((resolve) => setTimeout(resolve, 60));

export function useFiles({ latest, replace, say }: Drafting): Files {
  const [data, setData] = useState<DataFile>();
  const [failure, setFailure] = useState<{ thrown: unknown }>();
  const [isGuessing, setGuessing] = useState(false);
  const [dictionary, setDictionary] = useState<LayoutFile[]>();
  const current = useRef(data);
  const queue = useRef(Promise.resolve());
  /** What was made of a copybook before there was data to try it on. */
  const untried = useRef<Draft | undefined>(undefined);

  /** One at a time, so that a slow guess cannot replace a layout that came after it. */
  function attempt(job: () => void | Promise<void>): void {
    queue.current = queue.current.then(job).then(() => undefined, (thrown) => ({ thrown })).then((failure) => {
      setFailure(failure);
      setGuessing(false);
    });
  }
  async function guess(): Promise<void> {
    const old = latest();
    // The lines show first, since guessing takes a moment.
    setGuessing(true);
    await painted();
    const draft = await guessDraft(current.current!);
    const remark = old && !old.isGuess ? "This is a new guess. Undo brings your layout back." : undefined;
    if (latest() === old) replace({ ...draft, remark });
  }
  function applyLayout(files: LayoutFile[], table?: string): void {
    setDictionary(files);
    const draft = draftOf(files, current.current, latest(), table);
    untried.current = current.current ? undefined : draft;
    replace(draft);
    setDictionary(undefined);
  }
  async function open(files: File[], as?: "data" | "layout"): Promise<void> {
    const mayBeLayout = !as && (!!current.current || files.length > 1);
    const kinds = await Promise.all(files.map((file) => as ? as === "layout" : isLayout(file, mayBeLayout)));
    const layouts = files.filter((_, n) => kinds[n]);
    // A machine-readable table holds its own data.
    const rows = files[kinds.indexOf(false)] ?? layouts.find(({ name }) => /\.mrt$/i.test(name));
    if (rows) setData(current.current = await dataOf(rows));
    const draft = latest();
    if (layouts.length > 0) applyLayout(await Promise.all(layouts.map(layoutFileOf)));
    else if (!draft || draft.isGuess) await guess();
    else if (draft === untried.current && draft.copybook) applyLayout([draft.copybook, ...draft.copybook.members]);
    else say(`${rows!.name} is read with the layout that was open. “Guess again” makes a new one from it.`);
  }
  return {
    data,
    isGuessing,
    problem: failure ? messageOf(failure.thrown) : "",
    open: (files, as) => attempt(() => open(files, as)),
    guessAgain: () => attempt(guess),
    chooseTable: dictionary && failure?.thrown instanceof NoSuchTable
      ? (table) => attempt(() => applyLayout(dictionary, table))
      : undefined,
  };
}
