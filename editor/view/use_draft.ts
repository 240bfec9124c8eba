// The draft with its history, kept over a reload.

import { useRef, useState } from "preact/hooks";
import { changed, type Draft } from "../model/draft.ts";
import { cancelled, type History, historyOf, pushed, redone, undone } from "../model/history.ts";
import { messageOf } from "../model/spec.ts";
import { keep, keptDraft } from "../model/storage.ts";
import type { Editing } from "./context.ts";

export interface Drafting extends Pick<Editing, "epoch" | "change" | "act" | "say"> {
  draft: Draft | undefined;
  /** A kept layout that has not been opened, since it stopped the page the last time. */
  suspect: Draft | undefined;
  notice: string;
  /** Undefined forgets the layout. */
  replace(draft: Draft | undefined): void;
  /** For work that has waited, during which the draft may have changed. */
  latest(): Draft | undefined;
  undo: (() => void) | undefined;
  redo: (() => void) | undefined;
}

export function useDraft(): Drafting {
  const [kept] = useState(keptDraft);
  const [suspect, setSuspect] = useState(kept?.isSuspect ? kept.draft : undefined);
  // Undo leads back to a suspect, even after a file has been opened in its place.
  const history = useRef(suspect ? pushed(historyOf<Draft | undefined>(suspect), undefined) : historyOf(kept?.draft));
  const [{ epoch }, redraw] = useState({ epoch: 0 });
  const [notice, say] = useState("");

  function commit(next: History<Draft | undefined>, isGesture = false, remark = ""): void {
    history.current = next;
    say(keep(next.now) ? remark : "This browser cannot keep the layout over a reload, so save it before you leave.");
    setSuspect(undefined);
    redraw(({ epoch }) => ({ epoch: isGesture ? epoch : epoch + 1 }));
  }

  const { past, now: draft, future } = history.current;
  const change: Editing["change"] = (make, { gesture, mayBreak } = {}) => {
    try {
      const next = changed(draft!, make(), mayBreak);
      commit(pushed(history.current, next, gesture), !!gesture, next.remark);
    } catch (thrown) {
      if (gesture) commit(cancelled(history.current, gesture), true);
      return messageOf(thrown);
    }
  };
  return {
    draft,
    suspect,
    epoch,
    notice,
    say,
    change,
    act(make, options) {
      const refusal = change(make, options);
      if (refusal) say(`Not changed. ${refusal}.`);
      return !refusal;
    },
    replace: (next) => commit(pushed(history.current, next), false, next?.remark),
    latest: () => history.current.now,
    undo: past.length > 0 ? () => commit(undone(history.current)) : undefined,
    redo: future.length > 0 ? () => commit(redone(history.current)) : undefined,
  };
}
