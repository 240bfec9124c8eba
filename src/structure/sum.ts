// An exact running sum that stays in a double for as long as that is exact.

import {
  type Decimal,
  decimalOf,
  rescale,
  scaled,
  unitsOfNumber,
  unitsOfText,
  unscaled,
} from "../values/number/decimal.ts";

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

  negate(): void {
    [this.#small, this.#large] = [0 - this.#small, -this.#large];
  }

  /** False if the value is not a number. Null and blank add nothing. */
  add(value: unknown): boolean {
    if (value === null || value === undefined || value === "") return true;
    let units = NaN;
    if (typeof value === "string") units = unitsOfText(value, this.#scale);
    else if (typeof value === "number") units = unitsOfNumber(value, this.#scale);
    if (!Number.isNaN(units)) {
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
}

/** The number in units of 10^-`scale`, which must be at least its own scale. */
export function unitsAt(number: Decimal, scale: number): bigint {
  return unscaled(rescale(number, scale, false)!);
}
