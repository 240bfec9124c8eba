// An exact running sum that stays in a double for as long as that is exact.

import { MINUS, POINT, ZERO } from "../text/codes.ts";
import { type Decimal, decimalOf, EXACT_DIGITS, POWERS_OF_TEN, rescale, scaled, unscaled } from "../values/decimal.ts";

const SPILL_AT = 2 ** 52;

export class Sum {
  /** The sum is (#small + #large) × 10^-#scale. */
  #small = 0;
  #large = 0n;
  #scale = 0;

  copy(): Sum {
    const copy = new Sum();
    [copy.#small, copy.#large, copy.#scale] = [this.#small, this.#large, this.#scale];
    return copy;
  }

  /** What has been added since an earlier copy was made. */
  minus(earlier: Sum): Decimal {
    return scaled(this.#unitsAt(this.#scale) - earlier.#unitsAt(this.#scale), this.#scale);
  }

  #unitsAt(scale: number): bigint {
    const units = this.#large + BigInt(this.#small);
    return scale === this.#scale ? units : units * 10n ** BigInt(scale - this.#scale);
  }

  /** For a sum that only counts. */
  addOne(): void {
    this.#small++;
  }

  /** False if the value is not a number. Null and blank add nothing. */
  add(value: unknown): boolean {
    if (value === null || value === undefined || value === "") return true;
    const units = typeof value === "string" ? this.#unitsOfText(value) : this.#unitsOfNumber(value);
    if (units !== undefined) {
      this.#small += units;
      if (Math.abs(this.#small) >= SPILL_AT) this.#add({ negative: false, digits: "0", scale: 0 });
      return true;
    }
    const number = decimalOf(value);
    if (number) this.#add(number);
    return number !== undefined;
  }

  #add(number: Decimal): void {
    const scale = Math.max(this.#scale, number.scale);
    this.#large = this.#unitsAt(scale) + unitsAt(number, scale);
    this.#small = 0;
    this.#scale = scale;
  }

  #unitsOfNumber(value: unknown): number | undefined {
    const power = POWERS_OF_TEN[this.#scale];
    if (typeof value !== "number" || power === undefined) return undefined;
    const units = Math.round(value * power);
    return Math.abs(units) < 1e15 && units / power === value ? units : undefined;
  }

  #unitsOfText(text: string): number | undefined {
    const first = text.charCodeAt(0) === MINUS ? 1 : 0;
    const pointAt = this.#scale === 0 ? -1 : text.length - this.#scale - 1;
    if (text.length > EXACT_DIGITS || text.length === first) return undefined;
    if (this.#scale > 0 && text.charCodeAt(pointAt) !== POINT) return undefined;
    let units = 0;
    for (let i = first; i < text.length; i++) {
      if (i === pointAt) continue;
      const digit = text.charCodeAt(i) - ZERO;
      if (digit >>> 0 > 9) return undefined;
      units = units * 10 + digit;
    }
    return first ? -units : units;
  }
}

/** The number in units of 10^-`scale`, which must be at least its own scale. */
export function unitsAt(number: Decimal, scale: number): bigint {
  return unscaled(rescale(number, scale, false)!);
}
