// One fixed-width record, addressed by position.

import { skipBlanksBack } from "../../text/codes.ts";
import { unitStarts } from "../../text/units.ts";
import { Window } from "../../text/window.ts";

export class Positions {
  window: Window = new Window();
  start = 0;
  end = 0;
  length = 0;
  /** Where each position begins, unless every one is a single index wide. */
  units: number[] | undefined;

  set(window: Window, start: number, end: number): void {
    this.window = window;
    this.start = start;
    this.end = end;
    this.length = end - start;
    this.units = undefined;
  }

  /** The line of the same length that begins there. */
  movedTo(start: number): this {
    this.start = start;
    this.end = start + this.length;
    return this;
  }

  /** Call after `set` for a line with characters that may take several indexes. `split` cuts text into positions. */
  measureBy(split: (text: string) => Iterable<string>): void {
    this.units = unitStarts(split(this.window.text.slice(this.start, this.end)), this.start);
    this.length = this.units.length - 1;
  }

  /** The index in the window. Positions past the end are at the end. */
  index(position: number): number {
    if (position >= this.length) return this.end;
    return this.units ? this.units[position]! : this.start + position;
  }

  positionOf(index: number): number {
    if (!this.units) return index - this.start;
    return this.units.findLastIndex((start) => start <= index);
  }

  usedLength(): number {
    const used = skipBlanksBack(this.window.codes, this.start, this.end);
    return used === this.start ? 0 : this.positionOf(used - 1) + 1;
  }
}
