// What is known of one field's values so far.

import { compare } from "../../structure/compare.ts";
import { Sum } from "../../structure/sum.ts";
import { type Field, isNumberType } from "../../values/field.ts";
import { decimalText } from "../../values/number/decimal.ts";
import { Commonest } from "./commonest.ts";
import { type Bins, Histogram } from "./histogram.ts";

const DAY = 86_400_000;
const COMMONEST_SHOWN = 5;
/** With a leading zero it is a code. */
const PLAIN_NUMBER = /^-?(?:0|[1-9]\d{0,99})(?:\.\d{1,99})?$/;

export interface FieldSummary {
  field: string;
  type: string;
  /** Of values that are not null. */
  count: number;
  nulls: number;
  least?: string;
  greatest?: string;
  sum?: string;
  distinct?: number;
  commonest: { value: string; count: number }[];
  /** False if the counts in `commonest` may be too low. */
  exact: boolean;
  /** For dates and instants, in days since 1970. */
  histogram?: Bins;
}

class Extremes {
  least: unknown;
  greatest: unknown;

  add(value: unknown, order: (a: unknown, b: unknown) => number): void {
    if (this.least === undefined || order(value, this.least) < 0) this.least = value;
    if (this.greatest === undefined || order(value, this.greatest) > 0) this.greatest = value;
  }
}

function textOf(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  if (typeof value !== "object") return `${value}`;
  return JSON.stringify(value, (_, inner) => typeof inner === "bigint" ? `${inner}` : inner);
}

const byText = (a: unknown, b: unknown): number => a === b ? 0 : (a as string) < (b as string) ? -1 : 1;

export class FieldStats {
  readonly #name: string;
  /** Without one the values are text, blank is null, and a column of nothing but plain numbers counts as numbers. */
  readonly #field: Field | undefined;
  #count = 0;
  #nulls = 0;
  /** Dropped at the first value that is no finite number. */
  #sum: Sum | undefined;
  readonly #asText = new Extremes();
  readonly #typed = new Extremes();
  readonly #order: (a: unknown, b: unknown) => number;
  readonly #commonest = new Commonest();
  readonly #histogram: Histogram;

  constructor(name: string, field: Field | undefined) {
    this.#name = name;
    this.#field = field;
    const orderedAs = field ?? { type: "decimal" } as Field;
    this.#order = (a, b) => compare(orderedAs, a, b);
    this.#sum = isNumberType(orderedAs.type) ? new Sum() : undefined;
    this.#histogram = new Histogram(/int|date$/.test(orderedAs.type));
  }

  add(value: unknown): void {
    const field = this.#field;
    if (value === null || value === undefined || (value === "" && !field)) return void this.#nulls++;
    const text = textOf(value);
    this.#count++;
    this.#commonest.add(text);
    if (this.#sum && ((!field && !PLAIN_NUMBER.test(text)) || !this.#sum.add(value))) this.#sum = undefined;
    if (!field || /string|boolean/.test(field.type)) this.#asText.add(text, byText);
    if (!this.#isOrdered || Number.isNaN(value)) return;
    this.#typed.add(value, this.#order);
    if (!field || isNumberType(field.type)) this.#histogram.add(Number(value));
    else if (field.type !== "time") {
      // A `Date` would take a local time for one in the host's zone.
      const inUtc = field.type === "datetime" && field.as === "local" ? `${text}Z` : text;
      this.#histogram.add((typeof value === "number" ? value * 1000 : Date.parse(inUtc)) / DAY);
    }
  }

  get #isOrdered(): boolean {
    return this.#field ? !/string|boolean/.test(this.#field.type) : !!this.#sum;
  }

  get summary(): FieldSummary {
    const { least, greatest } = this.#isOrdered ? this.#typed : this.#asText;
    const { distinct, isExact } = this.#commonest;
    const histogram = this.#isOrdered && this.#histogram.bins;
    const sum = this.#count > 0 && this.#sum;
    return {
      field: this.#name,
      type: this.#field?.type ?? (sum ? "number" : "string"),
      count: this.#count,
      nulls: this.#nulls,
      ...least !== undefined && { least: textOf(least), greatest: textOf(greatest) },
      ...sum && { sum: decimalText(sum.minus(new Sum())) },
      ...distinct !== undefined && { distinct },
      commonest: this.#commonest.top(COMMONEST_SHOWN),
      exact: isExact,
      ...histogram && { histogram },
    };
  }
}
