// SET, as far as it changes how data is read.

import { show } from "../../text/show.ts";
import { type Draft, timesTenTo, type Variable } from "../draft.ts";
import type { Tokens } from "../tokens.ts";

export class Settings {
  #blanks: number | undefined;
  #hasDecimalComma = false;

  /** Takes the rest of a SET command, and says whether all that matters in it is followed. */
  take(tokens: Tokens): boolean {
    let isFollowed = true;
    while (!tokens.isDone) {
      const [, blanks, decimal, locale] = tokens.match(/^(?:(bla(?:n|nks?)?)|(dec(?:i|im|imal?)?)|(loc(?:ale)?))$/) ??
        [];
      if (!blanks && !decimal && !locale) tokens.at++;
      tokens.take("=");
      if (blanks) this.#blanks = tokens.number();
      if (decimal) this.#hasDecimalComma = tokens.peek().startsWith("com");
      if (locale || (blanks && this.#blanks === undefined && !tokens.match(/^sys/))) isFollowed = false;
    }
    return isFollowed;
  }

  /** Call when the data is read. */
  applyTo(variables: readonly Variable[], draft: Draft): void {
    for (const variable of variables) {
      const { kind, name, decimals = 0, grouped, overpunch } = variable;
      if (kind === "text") continue;
      if (this.#blanks !== undefined && kind === "date") {
        draft.note("SET BLANKS is not applied to dates", show(name), Infinity);
      } else if (this.#blanks !== undefined) {
        // PSPP gives this value the implied decimals too, except in the N format.
        variable.blank = timesTenTo(this.#blanks, kind === "whole" && !overpunch ? 0 : -decimals);
        draft.note("SET BLANKS is applied to blank numbers; a lone point is still read as null");
      }
      if (!this.#hasDecimalComma || kind === "date" || overpunch) continue;
      variable.decimalComma = true;
      if (grouped) draft.note("SET DECIMAL is taken to swap the marks of COMMA and DOLLAR, as in PSPP", show(name));
    }
  }
}
