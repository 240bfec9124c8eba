// The size of an elementary item, and the field keys that read it.

import type { FieldDefaults } from "../spec/field.ts";
import { show } from "../text/show.ts";
import { EXACT_DIGITS } from "../values/number/decimal.ts";
import { findEncoding } from "../text/encoding.ts";
import type { Field } from "../values/field.ts";
import { CopybookError } from "./errors.ts";
import { type Item, lineage, showItem, type Usage } from "./item.ts";
import type { CopybookOptions } from "./options.ts";
import type { PictureClause } from "./picture.ts";

/** The keys of a field that say how its value is stored. */
export type ValueKeys = { -readonly [Key in Exclude<keyof FieldDefaults, "storage">]?: FieldDefaults[Key] } & {
  picture?: string;
  storage?: Field["storage"];
};

export interface Storage {
  readonly usage: Usage;
  readonly size: number;
  /** Called only for an item that is read: others need no more than a size. */
  keys(): ValueKeys;
}

export function storageOf(item: Item, options: CopybookOptions): Storage {
  const { picture } = item;
  const declared = lineage(item).find((outer) => outer.usage)?.usage;
  const refuse = (problem: string) => new CopybookError(item.line, `${showItem(item)} ${problem}`);
  if (declared?.kind === "pointer" || declared?.size !== undefined) {
    if (picture) throw refuse(`is ${declared.word}, which takes no PICTURE`);
    const size = declared.size ?? options.pointerSize ?? (findEncoding(options.encoding ?? "")?.ebcdic ? 4 : 8);
    return declared.kind === "float"
      ? floatStorage(item, size, options)
      : wholeBytes("native", size, declared.unsigned ?? declared.kind === "pointer", options);
  }
  if (!picture) throw refuse("needs a PICTURE, or items inside it");
  const usage = declared?.kind ?? "display";
  if (item.sign && ((usage !== "display" && usage !== "wide") || picture.kind !== "number")) {
    throw refuse("has a SIGN clause, which only an unedited DISPLAY number can have");
  }
  if (declared?.word.endsWith("-0") && picture.digits > 4) {
    throw refuse("is COMP-0, whose size is certain only up to 4 digits");
  }
  if (picture.kind === "wide" || usage === "wide") return wideStorage(item, picture, declared?.word, options);
  if (usage === "display") return displayStorage(item, picture, options);
  if ((usage === "compact" || usage === "native") && /^[X\d()]+$/i.test(picture.source) && picture.kind === "text") {
    return wholeBytes(usage, picture.width, true, options);
  }
  if (picture.kind === "number" && !picture.symbols.includes(".")) return storedNumber(usage, picture, options);
  // Text cannot be anything but DISPLAY, whatever its group says.
  if (!item.usage && picture.kind === "text") return displayStorage(item, picture, options);
  throw refuse(`is ${declared!.word}, which needs a PICTURE of 9, S, V and P, found ${show(picture.source)}`);
}

/** A group's SIGN clause applies to the signed numbers in it. */
function signOf(item: Item, picture: PictureClause): Item["sign"] {
  if (item.sign || !picture.symbols.startsWith("S")) return item.sign;
  return lineage(item).find((outer) => outer.sign)?.sign ?? { leading: false, separate: false };
}

function displayStorage(item: Item, picture: PictureClause, options: CopybookOptions): Storage {
  if (picture.kind === "text") {
    return { usage: "display", size: picture.width, keys: () => item.justified ? { align: "right" } : {} };
  }
  const keys: ValueKeys = { ...numberKeys(picture), ...markKeys(picture, options), optional: true };
  const sign = signOf(item, picture);
  if (picture.kind === "edited") Object.assign(keys, editingKeys(picture));
  else {
    if (!sign) keys.sign = "none";
    else if (sign.separate) keys.sign = sign.leading ? "leading" : "trailing";
    else keys.sign = sign.leading ? "leading-overpunch" : "overpunch";
    keys.pad = "0";
  }
  return { usage: "display", size: picture.width + (sign?.separate ? 1 : 0), keys: () => keys };
}

function wideStorage(
  item: Item,
  picture: PictureClause,
  usageWord: string | undefined,
  options: CopybookOptions,
): Storage {
  const narrow = displayStorage(item, picture.kind === "wide" ? { ...picture, kind: "text" } : picture, options);
  const keys = (): ValueKeys => {
    const refuse = (problem: string) => new CopybookError(item.line, `${showItem(item)} ${problem}`);
    const hasDoubles = findEncoding(options.encoding ?? "")?.kind === "multi-byte";
    const utf16 = options.national === "utf-16le" ? "utf-16le" : "utf-16be";
    let storage = options.national ?? (hasDoubles ? undefined : utf16);
    if (usageWord === "NATIONAL") storage = utf16;
    else if (usageWord === "DISPLAY-1" || /G/i.test(picture.source)) storage = "dbcs";
    if (!storage) throw refuse('is PIC N, so set "national" to "dbcs" (the encoding\'s own characters) or "utf-16be"');
    if (storage === "dbcs" && !hasDoubles) {
      throw refuse('has two-byte characters; set "encoding" to one that has them, such as "cp939"');
    }
    return { ...narrow.keys(), storage };
  };
  return { usage: "wide", size: narrow.size * 2, keys };
}

function numberKeys({ digits, scale, symbols }: PictureClause): ValueKeys {
  if (scale === 0) return { type: digits > EXACT_DIGITS ? "bigint" : "int" };
  return symbols.includes(".") ? { type: "decimal", decimals: scale } : { type: "decimal", impliedDecimals: scale };
}

function markKeys({ symbols, currency }: PictureClause, { decimalMark }: CopybookOptions): ValueKeys {
  const keys: ValueKeys = currency ? { currency } : {};
  if (/[.,]/.test(symbols) && decimalMark === ",") keys.decimalMark = ",";
  if (symbols.includes(",")) keys.groupMark = decimalMark === "," ? "." : ",";
  return keys;
}

function editingKeys({ symbols }: PictureClause): ValueKeys {
  if (/CR|DB/.test(symbols)) return { sign: "trailing", picture: symbols };
  return /[+-]/.test(symbols) ? { picture: symbols } : { sign: "none", picture: symbols };
}

function storedNumber(usage: Usage, picture: PictureClause, options: CopybookOptions): Storage {
  const signed = picture.symbols.startsWith("S");
  const keys = numberKeys(picture);
  // With a sign, COMP-6 is COMP-3.
  if (usage === "bcd" && signed) usage = "packed";
  if (usage === "bcd") {
    Object.assign(keys, { storage: "bcd" }, picture.digits % 2 === 1 && { picture: shortForm(picture) });
    return { usage, size: Math.ceil(picture.digits / 2), keys: () => keys };
  }
  if (usage === "packed") {
    Object.assign(keys, { storage: "packed" }, signed ? {} : { sign: "none" }, { optional: true });
    // An even number of digits leaves a spare nibble, which programs take to be zero.
    if (picture.digits % 2 === 0) keys.picture = shortForm(picture);
    return { usage, size: Math.floor(picture.digits / 2) + 1, keys: () => keys };
  }
  const size = binarySize(picture.digits, signed, usage === "compact" ? "1--8" : options.binarySize ?? "2-4-8");
  const whole = wholeBytes(usage, size, !signed, options);
  // COMP-5 and COMP-X may fill their bytes, whatever the picture says.
  return usage !== "binary" && keys.type === "int" ? whole : { ...whole, keys: () => ({ ...whole.keys(), ...keys }) };
}

function shortForm({ symbols }: PictureClause): string {
  return symbols.replace(/9{3,}/g, (nines) => `9(${nines.length})`);
}

function binarySize(digits: number, signed: boolean, sizes: NonNullable<CopybookOptions["binarySize"]>): number {
  if (sizes === "1--8" || digits > 18) {
    // No compiler goes past 18 digits; tools that do take the bytes that the number needs.
    const bits = (10n ** BigInt(digits) - 1n).toString(2).length;
    return Math.ceil((bits + (signed || digits > 18 ? 1 : 0)) / 8);
  }
  if (digits <= 2 && sizes === "1-2-4-8") return 1;
  return digits <= 4 ? 2 : digits <= 9 ? 4 : 8;
}

function wholeBytes(usage: Usage, size: number, unsigned: boolean, options: CopybookOptions): Storage {
  const keys: ValueKeys = { type: size > 6 ? "bigint" : "int", storage: "binary" };
  if (unsigned) keys.sign = "none";
  if (usage === "native" && options.nativeByteOrder === "little") keys.byteOrder = "little";
  return { usage, size, keys: () => keys };
}

function floatStorage(item: Item, size: number, { floats, nativeByteOrder }: CopybookOptions): Storage {
  const keys = (): ValueKeys => {
    if (!floats) {
      const problem = 'is a float, so set "floats" to "hexfloat" (z/OS) or "ieee" (most other systems)';
      throw new CopybookError(item.line, `${showItem(item)} ${problem}`);
    }
    const little = floats === "ieee" && nativeByteOrder === "little";
    return { type: "float", storage: floats, ...little && { byteOrder: "little" } };
  };
  return { usage: "float", size, keys };
}
