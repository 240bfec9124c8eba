// Asks the reader's own filter whether it would take a line for a record.

import type { Plan } from "../layout/plan.ts";
import { Cursor } from "../read/cursor.ts";
import { LineFilter } from "../read/line_filter.ts";
import { Fault, type Hint } from "../spec/fault.ts";
import { show } from "../text/show.ts";
import { Window } from "../text/window.ts";
import { testRegex } from "../values/regex.ts";

export const IF_BLANK_LINES: Hint = ['"skipBlankLines": false would accept it', { skipBlankLines: false }];

export class LineCheck {
  readonly #plan: Plan;
  readonly #cursor: Cursor;
  readonly #filter: LineFilter;
  /** A head has been written, and a reader would mind a copy of it. */
  #mindsCopies = false;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#cursor = new Cursor(plan, {});
    this.#filter = new LineFilter(plan, this.#cursor);
  }

  /** Otherwise only a line's start can hide it. Known once the head has been written. */
  get isNeeded(): boolean {
    return this.#plan.skipPattern !== undefined || this.#mindsCopies;
  }

  /** Takes note of a line of the head. */
  remember(line: string): void {
    this.#cursor.watch(Window.of(line));
    this.#filter.remember(0, line.length);
    this.#mindsCopies = this.#plan.skipRepeatedHeaders ?? this.#plan.strict;
  }

  rememberNames(names: readonly string[], delimiter: string, quote: string): void {
    this.#filter.rememberNames(names, delimiter, quote);
    this.#mindsCopies = this.#plan.skipRepeatedHeaders ?? this.#plan.strict;
  }

  /** Throws a Fault for a record that a reader would pass over, or take for a header. */
  check(text: string): void {
    this.checkPattern(text);
    if (!this.#mindsCopies) return;
    this.#cursor.watch(Window.of(text));
    if (!this.#filter.headerCopy(0, text.length)) return;
    throw new Fault("read-back", `found the line ${show(text)}, which repeats the header`).advise(
      '"skipRepeatedHeaders": false makes it a record',
      { skipRepeatedHeaders: false },
    );
  }

  /** Throws a Fault if `skipPattern` matches in the first line of the text. */
  checkPattern(text: string): void {
    const { skipPattern } = this.#plan;
    if (!skipPattern || !testRegex(skipPattern, this.#firstLine(text))) return;
    throw new Fault("read-back", `found the line ${show(text)}, which "skipPattern" would skip`);
  }

  #firstLine(text: string): string {
    const { eol } = this.#plan;
    if (!/[^ -~]/.test(text) && !(eol && text.includes(eol))) return text;
    this.#cursor.watch(Window.of(text));
    return text.slice(0, this.#cursor.lines.find(0));
  }
}
