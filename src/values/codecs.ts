// Every codec, and which one a field takes. Only the maker of layouts imports this, so a reader carries none.

import { asFault, Fault } from "../spec/fault.ts";
import { trimBlanks } from "../text/codes.ts";
import { show } from "../text/show.ts";
import { Window } from "../text/window.ts";
import { nullBytesHint } from "./advice.ts";
import { BOOLEAN_CODEC } from "./boolean.ts";
import { type Codec, type Field, isNullNumber, isNumberType, isTemporalType } from "./field.ts";
import { numberHints } from "./number/advice.ts";
import { decimalOf, decimalText, typedNumber, withoutLeadingZeros } from "./number/decimal.ts";
import { readNumber } from "./number/read.ts";
import { readStored } from "./number/stored.ts";
import { checkPadding } from "./number/strict.ts";
import { exactNumber, formatNumber, isNonFinite } from "./number/write.ts";
import { readText } from "./read_value.ts";
import { TEXT_CODEC } from "./text.ts";
import { readTemporal } from "./time/read.ts";
import { formatTemporal, localMoment } from "./time/write.ts";
import { formulaOfText, narrowed, textOfFormula } from "./unwrap.ts";
import { decodeWide, isWide, narrowField } from "./wide_text.ts";
import { formatValue, nullFault, refuseIfReadAsNull } from "./write_value.ts";

/** Longer text is no mark for a missing value, and could exhaust a regular expression. */
const LONGEST_INVALID = 1000;

export function codecOf(
  { type, storage, formulaText, fullWidth }: Pick<Field, "type" | "storage" | "formulaText" | "fullWidth">,
): Codec {
  let codec = type === "string"
    ? TEXT_CODEC
    : type === "boolean"
    ? BOOLEAN_CODEC
    : isNumberType(type)
    ? NUMBER_CODEC
    : TIME_CODEC;
  if (formulaText && type === "string") codec = { ...codec, format: formatFormula };
  if (storage !== "text") return { ...codec, read: readNotText };
  return formulaText || fullWidth ? { ...codec, read: readUnwrapped } : codec;
}

const NUMBER_CODEC: Codec = {
  read: readText,
  checkPadding,
  hints: numberHints,
  parse(field, window, start, end, column) {
    try {
      const value = start === end
        ? typedNumber(field, decimalOf(field.blank)!)
        : readNumber(field, window, start, end, column);
      return field.nullRanges.length > 0 && field.nulls.length > 0 && isNullNumber(field, value) ? null : value;
    } catch (caught) {
      return nullIfInvalid(field, window.slice(start, end), asFault(caught));
    }
  },
  format(field, value, ebcdicPage) {
    if (field.nullRanges.length > 0 && (value ?? null) !== null) {
      const rounded = isNonFinite(field, value) ? value : decimalText(exactNumber(field, value));
      if (isNullNumber(field, rounded)) throw nullFault(value, "nulls");
    }
    return formatNumber(field, value ?? field.nullNumber, ebcdicPage);
  },
};

const TIME_CODEC: Codec = {
  read: readText,
  parse(field, window, start, end, column) {
    let fault: Fault;
    try {
      return readTemporal(field, window, start, end, column);
    } catch (caught) {
      fault = asFault(caught);
    }
    for (const pattern of field.otherPatterns) {
      try {
        return readTemporal({ ...field, pattern, dayLayout: undefined }, window, start, end, undefined);
      } catch (caught) {
        asFault(caught);
      }
    }
    return nullIfInvalid(field, window.slice(start, end), fault);
  },
  format: formatTemporal,
};

/** Throws the fault, unless `nulls` takes the text that gave it. */
function nullIfInvalid({ nulls, nullsIfInvalid }: Field, text: string, fault: Fault): null {
  const mayBeNull = nulls.length > 0 && fault.reason !== "ambiguous" && text.length <= LONGEST_INVALID;
  if (mayBeNull && nullsIfInvalid.some((regex) => regex.test(text))) return null;
  throw fault;
}

const readUnwrapped: Codec["read"] = (field, window, start, end, quoted, column) => {
  const given = window.slice(start, end);
  const trimmed = quoted && field.type === "string" ? given : trimBlanks(given);
  if (field.nulls.includes(trimmed)) return null;
  const inner = field.formulaText ? textOfFormula(trimmed) : undefined;
  const text = field.fullWidth ? narrowed(field, inner ?? given) : inner ?? given;
  if (text === given) return readText(field, window, start, end, quoted, column);
  return readText(field, Window.of(text), 0, text.length, quoted || inner !== undefined, column);
};

function formatFormula(field: Field, value: unknown): string {
  const text = TEXT_CODEC.format(field, value, undefined);
  if (text !== "") refuseIfReadAsNull(field, text, true);
  return text && formulaOfText(text);
}

function readNotText(field: Field, window: Window, start: number, end: number): unknown {
  let text: string;
  if (isWide(field.storage)) text = decodeWide(field, window.bytes.subarray(start, end), window.encoding);
  else if (isNumberType(field.type)) return readStored(field, window, start, end);
  else {
    const number = readStored(storedDigits(field), window, start, end);
    if (number === null) return null;
    const length = field.pattern!.tokens.reduce((sum, { max, text }) => sum + (max || text.length), 0);
    text = `${number}`.padStart(length, "0");
    if (!/[^0]/.test(text) && field.type === "date") {
      throw new Fault("type", ["a date", "zeros"]).with(nullBytesHint(field, window.bytes.subarray(start, end)));
    }
  }
  return readText(narrowField(field), Window.of(text), 0, text.length, false);
}

/** The number that a stored date or time is. */
export function storedDigits(field: Field): Field {
  return { ...field, type: "bigint", sign: "none" };
}

/** Throws a Fault for a value of the wrong type, or with more characters or digits than the field has room for. */
export function checkValue(field: Field, value: unknown): void {
  const { type, storage, width } = field;
  let length = 0;
  if (value === null) formatValue(field, value);
  else if (isTemporalType(type)) localMoment(field, value);
  else if (!isNumberType(type)) {
    // Only of ASCII is it sure that each character takes a position in every unit.
    length = (type === "string" ? TEXT_CODEC : BOOLEAN_CODEC).format(field, value, undefined).replace(/\P{ASCII}/gu, "")
      .length;
  } else if (!isNonFinite(field, value) && !(typeof value === "number" && /ieee|hexfloat/.test(storage))) {
    const { digits, negative } = exactNumber(field, value);
    const signs = negative && !field.sign?.endsWith("overpunch") ? 1 : 0;
    if (storage === "text" && type !== "float") length = withoutLeadingZeros(digits).length + signs;
  }
  if (length > width && !field.truncate) throw new Fault("overflow", [`at most ${width} characters`, show(value)]);
}
