import type { FixedSpec, RecordSpec } from "../spec/layout.ts";
import { findEncoding } from "../text/encoding.ts";
import { show } from "../text/show.ts";
import { checkOptions, LAYOUT_KEYS } from "./check_options.ts";
import { parseEntries } from "./source/entries.ts";
import { optionError } from "./errors.ts";
import type { CopybookOptions } from "./options.ts";
import { nameKey } from "./item.ts";
import { addMixedPages } from "./pages/mixed.ts";
import { type BuiltRecord, recordTypes } from "./record_types.ts";
import { buildTree } from "./tree.ts";

/**
 * Makes a layout spec from a COBOL copybook. The spec is plain data: pass it to `defineLayout`, change
 * it first, or save it as JSON. Names have `_` for `-`, groups are objects, and FILLER is left out.
 *
 * - The named items of a FILLER group go into the group around it. A FILLER table is kept, as `FILLER`, if it has named
 *   items or DEPENDING ON.
 * - A number that could be misread is an error, because the layout has `defaults: { strict: "value" }`.
 * - In EBCDIC a zoned sign is the zone nibble, where B and D are minus. In ASCII both `{A-I}J-R` and `p-y` are read,
 *   and the first is written.
 * - Edited numbers are written as COBOL edits them, except that a zero keeps its last digit. Blanks read as null under
 *   BLANK WHEN ZERO too. A number with more digits than its picture is refused, but a binary item is limited only by
 *   its bytes.
 * - COMP-1 reads as its exact value, such as `-30503.9296875`. A hexadecimal COMP-2 has up to three bits more than a
 *   `number`, and reads as the nearest one.
 * - An FD's `RECORD CONTAINS` gives the record's length. Under fixed framing, every record type is as long as the
 *   longest.
 * - `REPLACING` may have `LEADING` and `TRAILING`, and a cycle of members is an error. Without a replacement,
 *   `:TAG:-ID` loses its colons.
 *
 * @param text The copybook, in fixed or free format.
 * @param options What the copybook does not say, such as the file's encoding.
 * @returns A fixed-width spec whose positions are bytes.
 * @throws {LayoutError} With the line's number, for a clause that is wrong or not supported.
 *
 * @example A packed amount
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { fromCopybook } from "@flatrec/flatrec/cobol";
 *
 * const spec = fromCopybook("01 SALE. 05 ITEM-CODE PIC X(4). 05 PRICE PIC S9(5)V99 COMP-3.", { encoding: "cp037" });
 *
 * assertEquals(spec.length, 8);
 * assertEquals(spec.fields?.ITEM_CODE, { start: 1, width: 4 });
 * ```
 */
export function fromCopybook(text: string, options: CopybookOptions = {}): FixedSpec {
  if (typeof text !== "string") throw optionError("", `expected a copybook's text, found ${show(text)}`);
  addMixedPages();
  checkOptions(options);
  const { items, decimalComma } = parseEntries(text, options);
  const types = recordTypes(buildTree(items), decimalComma ? { ...options, decimalMark: "," } : options);

  const { encoding } = options;
  // Binary fields may hold any byte, so no line end could separate their records.
  const isEbcdic = findEncoding(encoding ?? "")?.ebcdic;
  const unseparated = isEbcdic || options.lengthFrom || options.padded === false || types.some(({ binary }) => binary);
  const framing = options.framing ?? (options.rdw ? "rdw" : unseparated ? "fixed" : "lines");
  const given = LAYOUT_KEYS.filter((key) => options[key] !== undefined).map((key) => [key, options[key]]);
  const spec: FixedSpec = { format: "fixed", ...encoding && { encoding }, unit: "byte", framing, keepBytes: true };
  // Programs move signed values into unsigned items, which then end in a plus.
  const defaults = { strict: "value" as const, ...isEbcdic && { overpunch: "ibm" as const }, ...options.defaults };

  // Without separators, every record is as long as the longest.
  const padded = (framing === "fixed" || framing === "auto") && options.padded !== false && !options.lengthFrom;
  const lengthOf = (type: BuiltRecord) =>
    type.varies || padded || options.length !== undefined
      ? undefined
      : types.length === 1 && framing === "lines"
      ? type.area
      : type.size;
  const single = types.length === 1 && !options.records ? types[0] : undefined;
  const length = padded ? Math.max(...types.map(({ area }) => area)) : single && lengthOf(single);
  // Compilers differ on whether fields move up, so bytes that are left over may be theirs.
  const blankTail = padded && options.slide === undefined && types.some(({ slides }) => slides);
  const head: FixedSpec = {
    ...spec,
    ...length && { length },
    ...blankTail && { blankTail },
    ...Object.fromEntries(given),
    ...options.lengthFrom &&
      { lengthFrom: { ...options.lengthFrom, field: pathOf(options.lengthFrom.field, types[0]!) } },
    defaults,
  };
  if (single) return { ...head, fields: single.fields };

  const records = types.map((type): [string, RecordSpec] => {
    const { match, fields, length = lengthOf(type) } = type;
    return [type.name, { ...match && { match }, ...length !== undefined && { length }, fields }];
  });
  return { ...head, records: Object.fromEntries(records) };
}

/** The path of the field that an item became, or the name as it is. */
function pathOf(name: string, { paths }: BuiltRecord): string {
  return [...paths].find(([item]) => item.key === nameKey(`${name}`))?.[1].join(".") ?? name;
}
