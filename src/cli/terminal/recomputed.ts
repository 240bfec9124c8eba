// Says which figures `write --recompute` has changed.

import { show } from "../../text/show.ts";
import type { Recomputed } from "../../write/recomputer.ts";
import { counted } from "./screen.ts";
import { say } from "./status.ts";

/** One record less renumbers all that follow, which must not push the totals off the screen. */
const MOST_FOR_A_FIELD = 5;

export class RecomputedFigures {
  readonly #lines: string[] = [];
  readonly #counts = new Map<string, number>();

  /** `place` is that of the row in the input. */
  add({ type, field, given, written }: Recomputed, place: string): void {
    const subject = field === undefined
      ? `the number of ${show(type)} records`
      : `${show(field)}${type === undefined ? "" : ` of ${show(type)}`}`;
    const count = (this.#counts.get(subject) ?? 0) + 1;
    this.#counts.set(subject, count);
    if (count <= MOST_FOR_A_FIELD) this.#lines.push(`${subject}${place}: ${figure(given)} -> ${figure(written)}`);
  }

  say(): void {
    for (const line of this.#lines) say(`Recomputed ${line}`);
    for (const [subject, count] of this.#counts) {
      if (count > MOST_FOR_A_FIELD) say(`Recomputed ${subject} in ${counted(count - MOST_FOR_A_FIELD, "more record")}`);
    }
    if (this.#lines.length === 0) say("--recompute changed no figure");
  }
}

function figure(value: unknown): string {
  return typeof value !== "object" && /^-?[\d.]{1,40}$/.test(`${value}`) ? `${value}` : show(value);
}
