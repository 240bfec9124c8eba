// One step of the work: the spec, and what the editor knows of where it came from.

import type { CopybookOptions } from "../../src/cobol/mod.ts";
import { type Fields, mistakeIn, Refusal, type Spec } from "./spec.ts";

export interface LayoutFile {
  name: string;
  text: string;
}

export interface Copybook extends LayoutFile {
  /** What its COPY statements may name. */
  members: readonly LayoutFile[];
  options: CopybookOptions;
  /** What it gave, before any edit. */
  made?: Spec | undefined;
  /** Why it gives nothing under these options. */
  problem?: string | undefined;
}

export interface Draft {
  spec: Spec;
  /** What a guess or a dictionary says should be checked. */
  notes: readonly string[];
  /** The user has set nothing, so the next file gets a guess of its own. */
  isGuess?: boolean | undefined;
  /** The fields as they were guessed, for as long as the user has edited none. */
  guessedFields?: Fields | undefined;
  /** The layout from before the format was changed. */
  otherFormat?: Spec | undefined;
  copybook?: Copybook | undefined;
  /** What this step did beyond what was asked. */
  remark?: string | undefined;
}

/** What an edit gives. */
export type Change = Spec | DraftChange;

export type DraftChange = Partial<Draft> & { spec: Spec; format?: never };

export function specOf(change: Change): Spec {
  return change.format ? change : change.spec;
}

/** Unless it `mayBreak`, a change is refused if the layout would no longer load. */
export function changed(draft: Draft, change: Change, mayBreak = false): Draft {
  const spec = specOf(change);
  const mistake = !mayBreak && !mistakeIn(draft.spec) && mistakeIn(spec);
  if (mistake) throw new Refusal(`${mistake.problem[0]!.toUpperCase()}${mistake.problem.slice(1)}`);
  const guessedFields = spec.fields === draft.spec.fields ? draft.guessedFields : undefined;
  return { ...draft, isGuess: false, remark: undefined, guessedFields, ...change.format ? { spec } : change };
}
