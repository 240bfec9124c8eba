import type { Values } from "../structure/record_type.ts";

/**
 * Sets `record[name]`, the nth field of its type. An engine learns names for each place in the code, so a
 * place for each of the first fields is several times as fast as one for all.
 */
// deno-fmt-ignore
export function assign(record: Values, n: number, name: string, value: unknown): void {
  switch (n) {
    case 0: record[name] = value; break;
    case 1: record[name] = value; break;
    case 2: record[name] = value; break;
    case 3: record[name] = value; break;
    case 4: record[name] = value; break;
    case 5: record[name] = value; break;
    case 6: record[name] = value; break;
    case 7: record[name] = value; break;
    case 8: record[name] = value; break;
    case 9: record[name] = value; break;
    case 10: record[name] = value; break;
    case 11: record[name] = value; break;
    default: record[name] = value;
  }
}
