// Keeps the layout over a reload. It may hold text from the file, so it goes to sessionStorage, which no other page reads.

import { isObject } from "../../src/layout/keys.ts";
import type { Draft } from "./draft.ts";

const LAYOUT = "flatrec.layout";
/** Set from when a kept layout is taken up until the page has shown it. */
const OPENING = "flatrec.opening";

export interface Kept {
  draft: Draft;
  /** The last load never got as far as showing it. */
  isSuspect: boolean;
}

export function keptDraft(): Kept | undefined {
  try {
    const { spec, otherFormat, isGuess, copybook } = JSON.parse(sessionStorage.getItem(LAYOUT)!);
    if (!isObject(spec)) return undefined;
    const isSuspect = sessionStorage.getItem(OPENING) !== null;
    sessionStorage.setItem(OPENING, "");
    return { draft: { spec: spec as Draft["spec"], otherFormat, isGuess, copybook, notes: [] }, isSuspect };
  } catch {
    return undefined;
  }
}

export function noteShown(): void {
  try {
    sessionStorage.removeItem(OPENING);
  } catch { /* Then nothing was kept either. */ }
}

/** False if the browser has no room, or allows no storage. */
export function keep(draft: Draft | undefined): boolean {
  try {
    // An older layout must not come back in place of one that does not fit.
    sessionStorage.removeItem(LAYOUT);
    if (!draft) {
      noteShown();
      return true;
    }
    const { spec, otherFormat, isGuess, copybook } = draft;
    sessionStorage.setItem(LAYOUT, JSON.stringify({ spec, otherFormat, isGuess, copybook }));
    return true;
  } catch {
    // The layout alone may still fit.
    return draft?.copybook ? keep({ ...draft, copybook: undefined }) : !draft;
  }
}
