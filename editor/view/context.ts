// What every part of the page can see and do.

import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Column } from "../model/columns.ts";
import type { Change, Draft } from "../model/draft.ts";
import type { Coverage, Entry } from "../model/entries.ts";
import type { Scope } from "../model/field_edits.ts";
import type { Page } from "../model/page.ts";
import type { DataFile } from "../model/sample.ts";

export interface ChangeOptions {
  /** Changes with the same gesture are one step, and a refusal takes back all of it. */
  gesture?: symbol | undefined;
  /** The change is made even if the layout then does not load, as it may take two settings to be right. */
  mayBreak?: boolean | undefined;
}

export interface Editing {
  draft: Draft;
  data: DataFile | undefined;
  /** Counts the changes that were no gesture. After one, nothing that was being typed is current. */
  epoch: number;
  /** Gives why the change is refused, if it is. */
  change(make: () => Change, options?: ChangeOptions): string | undefined;
  /** The same for a button, which has no place of its own to say why. True if the change was made. */
  act(make: () => Change, options?: ChangeOptions): boolean;
  say(text: string): void;
}

export interface Viewing extends Scope {
  page: Page;
  entries: Entry[];
  columns: Column[];
  coverage: Coverage;
  selected: Entry | undefined;
  /** The line that was last asked for. */
  target: { line: number } | undefined;
  /** By its index in `entries`. */
  select(index: number): void;
  selectType(type: string): void;
  /** Also selects the line's record type and the field, once the line is there. */
  goTo(line: number, field?: string): void;
  /** Puts the focus on the key's control, or else on the key in the JSON. */
  reveal(path: string): void;
}

export const EditingContext = createContext<Editing | undefined>(undefined);
export const ViewingContext = createContext<Viewing | undefined>(undefined);

export const useEditing = (): Editing => useContext(EditingContext)!;
export const useViewing = (): Viewing => useContext(ViewingContext)!;

export const COLORS = 6;
