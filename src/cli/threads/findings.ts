// What byte ranges have shown, added up as one reader would have seen it.

import type { ReadWarning } from "../../../mod.ts";
import { addTallies, rareShortLines } from "../../read/fixed/short_lines.ts";
import type { Findings, ShortLineTally } from "../../read/parts.ts";
import { lineWarning, type Report } from "../../spec/messages.ts";

/** The codes that a reader tells once for each column. */
const ONCE = ["century", "decimal-mark", "date-order"];

export class JoinedFindings {
  readonly #shortLines: ShortLineTally[] = [];
  #conventions: readonly number[] = [];
  readonly #told = new Set<string>();

  /** False, and nothing changes, if the range reads a column by a convention that earlier ones have ruled out. */
  add({ shortLines, conventions }: Findings, linesBefore: number): boolean {
    const narrowed = conventions?.map((mask, id) => mask & (this.#conventions[id] ?? mask));
    if (narrowed?.includes(0)) return false;
    this.#conventions = narrowed ?? this.#conventions;
    if (shortLines) addTallies(this.#shortLines, shortLines, linesBefore);
    return true;
  }

  /** False for a warning that an earlier range has given of the same column. */
  isNew({ faults }: Report): boolean {
    const [{ reason, field }] = faults[0]!;
    if (!ONCE.includes(reason)) return true;
    const key = `${reason} ${field}`;
    return !this.#told.has(key) && !!this.#told.add(key);
  }

  /** Those that only the whole file can give. */
  get finalWarnings(): ReadWarning[] {
    return rareShortLines(this.#shortLines).map(([doubt, line]) => lineWarning(doubt, line));
  }
}
