// Asks the reader's own filter whether it would take a line for a record.

import type { Plan } from "../layout/plan.ts";
import { Cursor } from "../read/cursor.ts";
import { LineFilter } from "../read/line_filter.ts";
import { Fault } from "../spec/errors.ts";
import { show } from "../text/show.ts";
import { Window } from "../text/window.ts";

export class LineCheck {
  /** Otherwise only a line's start can hide it. */
  readonly isNeeded: boolean;
  readonly #plan: Plan;
  readonly #cursor: Cursor;
  readonly #filter: LineFilter;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#cursor = new Cursor(plan, {});
    this.#filter = new LineFilter(plan, this.#cursor);
    this.isNeeded = plan.skipPattern !== undefined || (plan.skipRepeatedHeaders ?? plan.strict);
  }

  /** Takes note of a line of the head. */
  remember(line: string): void {
    this.#cursor.watch(Window.of(line));
    this.#filter.remember(0, line.length);
  }

  rememberNames(names: readonly string[], delimiter: string, quote: string): void {
    this.#filter.rememberNames(names, delimiter, quote);
  }

  /** Throws a Fault for a record that a reader would pass over, or take for a header. */
  check(text: string): void {
    if (!this.isNeeded) return;
    this.checkPattern(text);
    if (!(this.#plan.skipRepeatedHeaders ?? this.#plan.strict) || !this.#filter.headerCopy(0, text.length)) return;
    const problem = 'repeats the header; "skipRepeatedHeaders": false makes it a record';
    throw new Fault("value", `found the line ${show(text)}, which ${problem}`);
  }

  /** Throws a Fault if `skipPattern` matches in the first line of the text. */
  checkPattern(text: string): void {
    this.#cursor.watch(Window.of(text));
    if (!this.#plan.skipPattern?.test(text.slice(0, this.#cursor.lines.find(0)))) return;
    throw new Fault("value", `found the line ${show(text)}, which "skipPattern" would pass over`);
  }
}
