// Declared missing values are numbers, and `nulls` lists texts. This spells each number as a file might.

import { show } from "../text/show.ts";
import type { Draft, Range, Variable } from "./draft.ts";
import { DictionaryError } from "./errors.ts";

const MOST_IN_RANGE = 100;
const MOST_IN_ALL = 2_000_000;

export class MissingCodes {
  readonly #draft: Draft;
  readonly #areKept: boolean;
  #count = 0;

  constructor(draft: Draft, areKept: boolean) {
    this.#draft = draft;
    this.#areKept = areKept;
  }

  /** Null is written as the first, which is a blank wherever a blank is null too. */
  nullsOf(variable: Variable): string[] {
    const { kind, width, missing = [], nulls = [], optional = true } = variable;
    const declared = this.#areKept ? [] : [...nulls, ...missing.flatMap((item) => this.#textsOf(item, variable))];
    const fitting = declared.map((text) => text.trim()).filter((text) => text.length <= width);
    if (fitting.some((text) => text !== "")) {
      this.#draft.note("Declared missing values are read as null", show(variable.name));
    }
    if (kind === "text") return [...new Set(fitting)];
    const texts = this.#draft.pointIsNull ? [".", ...fitting] : fitting;
    return [...new Set(texts.length === 0 || !optional ? texts : ["", ...texts])];
  }

  #textsOf(item: string | Range, variable: Variable): string[] {
    if (typeof item === "string") return [item];
    const { kind, width, decimals = 0, name, line } = variable;
    if (kind === "text" || kind === "date") return item.from === item.to ? [`${item.from}`] : [];
    const values = item.from === item.to ? [item.from] : valuesIn(item, variable);
    if (!values) this.#draft.note("Missing values in a range too wide to list are read as numbers", show(name));
    const texts = (values ?? []).flatMap((value) => {
      const written = [`${value}`, value.toFixed(Math.max(0, decimals))].filter((text) => Number(text) === value);
      if (kind === "real" || decimals === 0) return written;
      const digits = Number((value * 10 ** decimals).toPrecision(15));
      return [...written.filter((text) => text.includes(".")), ...Number.isInteger(digits) ? [`${digits}`] : []];
    });
    this.#count += texts.length;
    if (this.#count > MOST_IN_ALL) throw new DictionaryError(line, `expected at most ${MOST_IN_ALL} missing values`);
    return texts.flatMap((text) => [text, zeroPadded(text, Math.min(width, 40))]);
  }
}

/** Those that the field has room for. Undefined if they are too many. */
function valuesIn({ from, to, fromOpen, toOpen }: Range, { width, decimals = 0 }: Variable): number[] | undefined {
  const scale = 10 ** decimals;
  const scaled = (value: number) => Number((value * scale).toPrecision(15));
  const first = Math.max(fromOpen ? Math.floor(scaled(from)) + 1 : Math.ceil(scaled(from)), 1 - 10 ** (width - 1));
  const last = Math.min(toOpen ? Math.ceil(scaled(to)) - 1 : Math.floor(scaled(to)), 10 ** width - 1);
  if (!(last - first < MOST_IN_RANGE)) return undefined;
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, n) => (first + n) / scale);
}

function zeroPadded(text: string, width: number): string {
  return text.startsWith("-") ? `-${text.slice(1).padStart(width - 1, "0")}` : text.padStart(width, "0");
}
