// Chooses each column's type. A type is proposed from the values' spelling and then tried on them.

import type { FieldSpec } from "../spec/field.ts";
import { show, showChoices } from "../text/show.ts";
import { type DateReading, dateReadings, foreignReadings } from "./dates.ts";
import type { Column } from "./draft.ts";
import { isNullMarker } from "./kinds.ts";
import { type DecimalMark, type NumberReading, numberReadings } from "./numbers.ts";
import { type Accepts, fieldTester } from "./trial.ts";
import { doubtNines, doubtSigns, doubtText } from "./type_doubts.ts";

/** What bears on the types besides the values. */
export interface Setting {
  /** Undefined in fixed-width. */
  delimiter: string | undefined;
  /** The sample is the whole file. */
  complete: boolean;
}

export interface Choice {
  /** No keys for text. */
  field: FieldSpec;
  note?: string;
  /** A note that a person should check. */
  doubt?: string;
}

interface Survey {
  name: string;
  /** The name in lower case, with blanks between its words. */
  words: string;
  /** Each value once, without blanks and null markers. */
  values: string[];
  nulls: string[];
  hasBlanks: boolean;
  formulaText: boolean;
  numbers: NumberReading[];
  dates: DateReading[];
}

const FORMULA_TEXT = /^="[^"]*"$/;
/** Marks of a missing value that could be names or units anywhere but among values. */
const MISSING = /^(?:MM|[Nn]\.[AaDd]\.?|[Mm]issing|MISSING|NaT)$/;
const DATE_NAME = /(?:^| )(?:date|datum|fecha|dob|due)$|^date |^day$|(?:ed|due) (?:on|at)$/;
const WHOLE_NAME = /(?:^| )(?:id|key|no|nr|num|number|year|count|qty|quantity)$|^id /;
const CODE_NAME =
  /(?:^| )(?:zip|zipcode|postal|postcode|plz|cep|fips|phone|telephone|tel|mobile|fax|ssn|isbn|ean|upc|iban|code)(?: |$)/;
const TRUTH_PAIRS = [["true", "false"], ["yes", "no"], ["y", "n"], ["t", "f"]];

export function chooseTypes(columns: readonly Column[], setting: Setting): Choice[] {
  const accepts = fieldTester(setting.delimiter === undefined ? "fixed" : "csv");
  const surveys = columns.map((column) => survey(column, accepts, setting));
  // A column that can be read in two ways follows those of the file that can be read in one.
  const marks = surveys.flatMap(({ numbers: [only, other] }) => only?.marked && !other ? [only.mark] : []);
  const orders = surveys.flatMap(({ dates: [only, other] }) => only?.order && !other ? [only.order] : []);
  return surveys.map((column) => {
    const choice = chooseBoolean(column) ?? chooseDate(column, unanimous(orders)) ?? chooseSerial(column) ??
      chooseNumber(column, unanimous(marks), setting) ?? chooseText(column);
    if (!choice.field.type) return choice;
    const { nulls, hasBlanks } = column;
    const optional = hasBlanks || !setting.complete;
    return { ...choice, field: { ...choice.field, ...optional && { optional }, ...nulls.length > 0 && { nulls } } };
  });
}

function unanimous<T>(votes: readonly T[]): T | undefined {
  return new Set(votes).size === 1 ? votes[0] : undefined;
}

function survey({ name, cells }: Column, accepts: Accepts, setting: Setting): Survey {
  const written = [...new Set(cells)];
  const formulaText = setting.delimiter !== undefined && written.some((cell) => FORMULA_TEXT.test(cell));
  const fullWidth = written.some((cell) => /[０-９]/.test(cell));
  const infinite = written.some((cell) => /^[-+]?inf(?:inity)?$/i.test(cell));
  const isNull = (cell: string) => (isNullMarker(cell) && !(infinite && /^nan$/i.test(cell))) || MISSING.test(cell);
  const present = written.filter((cell) => cell !== "" && !isNull(cell));
  const values = fullWidth
    ? present.map((value) => value.replace(/[！-～]/g, (char) => char.normalize("NFKC")))
    : present;
  const widened = <T extends { field: FieldSpec }>(reading: T): T =>
    fullWidth ? { ...reading, field: { ...reading.field, fullWidth } } : reading;
  const fits = ({ field }: { field: FieldSpec }) => accepts(field, present);
  const mayHaveType = values.length > 0 && !formulaText;
  const numbers = mayHaveType ? numberReadings(values).filter(({ marked, mark }) => marked || mark === ".") : [];
  // The commonest spelling needs no trial.
  const plain = present.every((value) => /^-?\d+(?:\.\d+)?$/.test(value));
  const dates = mayHaveType ? dateReadings(values).map(widened).filter(fits) : [];
  const foreign = mayHaveType && dates.length === 0 ? foreignReadings(values).filter(fits) : [];
  return {
    name,
    words: name.replace(/(?<=[a-z])(?=[A-Z])|[^A-Za-z]+/g, " ").toLowerCase().trim(),
    values,
    nulls: written.filter(isNull),
    hasBlanks: written.includes(""),
    formulaText,
    numbers: plain ? numbers : numbers.map(widened).filter(fits),
    dates: [...dates, ...foreign.slice(0, 1)],
  };
}

/** Text is the answer where no type fits; but some text has a key, or is nearly a type. */
function chooseText({ values, formulaText }: Survey): Choice {
  if (formulaText) return { field: { formulaText }, note: 'has cells such as ="007", read as 007 by "formulaText"' };
  const padded = values.every((value) => /^\d+$/.test(value)) && values.find((value) => /^0\d/.test(value));
  if (padded) return { field: {}, note: `is kept as text for the leading zero of ${show(padded)}` };
  if (values.length > 0 && values.every((value) => /^[-+]?\d+(?:\.\d{1,2})? ?%$/.test(value))) {
    return { field: {}, note: 'is kept as text; "type": "decimal" with "suffix": "%" would read 5% as 5' };
  }
  const doubt = doubtText(values);
  return { field: {}, ...doubt && { doubt } };
}

/** Under the name of a date, the days from 1982 to 2064 as a spreadsheet counts them. */
function chooseSerial({ words, values }: Survey): Choice | undefined {
  const isSerial = (value: string) => /^[3-5]\d{4}(?:\.\d+)?$/.test(value);
  if (!DATE_NAME.test(words) || values.length === 0 || !values.every(isSerial)) return undefined;
  const type = values.some((value) => /\.0*[1-9]/.test(value)) ? "datetime" : "date";
  const doubt = `is read as a spreadsheet's serial days, but ${show(values[0])} may be a number; see "serial"`;
  return { field: { type, serial: 1900 } as FieldSpec, doubt };
}

function chooseBoolean({ values }: Survey): Choice | undefined {
  const words = new Set(values.map((value) => value.toLowerCase()));
  const isTruth = TRUTH_PAIRS.some((pair, i) => {
    const found = pair.filter((word) => words.has(word)).length;
    // One word alone may be a code: "N" for north, "NO" for Norway.
    return found === words.size && found >= (i === 0 ? 1 : 2);
  });
  return isTruth ? { field: { type: "boolean" } } : undefined;
}

function chooseDate({ name, values, dates, numbers }: Survey, fileOrder: string | undefined): Choice | undefined {
  const first = dates[0];
  if (!first) return undefined;
  const patternOf = ({ field }: DateReading) => ("pattern" in field && field.pattern) || "";
  const doubts: string[] = [];
  let chosen = first;
  if (first.order && dates.length > 1) {
    const order = fileOrder ?? (patternOf(first).includes(".") ? "dmy" : undefined);
    const patterns = showChoices(dates.map(patternOf));
    const likely = dates.find((reading) => reading.order === order);
    if (!likely) {
      return { field: {}, doubt: `is kept as text, since its dates fit ${patterns}; set "type" and "pattern"` };
    }
    chosen = likely;
    doubts.push(`has dates that fit ${patterns}; check "pattern"`);
  }
  if (numbers.length > 0 && !/date|day|dt|dob/i.test(name)) {
    if (values.length < 2) return undefined;
    doubts.push(`is read as dates, but ${show(values[0])} may be a number or a code`);
  }
  if (/(?<!y)yy(?!y)/.test(patternOf(chosen))) doubts.push('has two-digit years, read as 1969 to 2068; see "pivot"');
  if (chosen.field.type === "datetime" && !values.every((value) => /:.*(?:Z|UTC|GMT|[-+][\d:]+)$/i.test(value))) {
    doubts.push('has times without a zone, read as UTC; see "timeZone"');
  }
  return { field: chosen.field, ...doubts.length > 0 && { doubt: doubts.join(". It ") } };
}

function chooseNumber(column: Survey, fileMark: DecimalMark | undefined, setting: Setting): Choice | undefined {
  const { values, numbers } = column;
  const first = numbers[0];
  if (!first) return undefined;
  if (isCode(column, setting)) return { field: {}, note: "is kept as text, since its digits look like a code" };
  const choice = numbers.length === 1
    ? { field: withoutIdleMark(first, setting) }
    : chooseMark(column, fileMark, setting);
  if (!choice.field.type) return choice;
  const doubt = choice.doubt ?? doubtSigns(choice.field) ?? doubtNines(values);
  if (!isWhole(column)) return { ...choice, ...doubt && { doubt } };
  const note = `is an int, since every value ends as ${show(values[0])} does`;
  return { field: { ...choice.field, type: "int" } as FieldSpec, note, ...doubt && { doubt } };
}

/** A data frame writes whole numbers with ".0" once their column has a null. */
function isWhole({ words, values }: Survey): boolean {
  if (!values.every((value) => /^-?\d{1,15}\.0$/.test(value))) return false;
  return WHOLE_NAME.test(words) || values.length >= 20 || values.every((value) => /^\d{3,}[1-9]\./.test(value));
}

function chooseMark({ values, numbers }: Survey, fileMark: DecimalMark | undefined, setting: Setting): Choice {
  const example = values.find((value) => /[.,]/.test(value))!;
  const { delimiter } = setting;
  const plainFraction = example.includes(".") && delimiter !== ";" && fileMark !== ",";
  const usualMark = example.includes(".") ? undefined : delimiter === "," ? "." : delimiter === ";" ? "," : undefined;
  const chosen = numbers.find(({ mark }) => mark === (plainFraction ? "." : fileMark ?? usualMark));
  const doubt = `${show(example)} may have a decimal mark or a group mark`;
  if (!chosen) return { field: {}, doubt: `is kept as text, since ${doubt}; set "type" and "decimalMark"` };
  const field = withoutIdleMark(chosen, setting);
  return plainFraction || fileMark
    ? { field }
    : { field, doubt: `is read with the decimal mark "${chosen.mark}", but ${doubt}` };
}

/** Digits that name something. Rows that the sample lacks may have leading zeros. */
function isCode({ words, values, numbers }: Survey, { complete }: Setting): boolean {
  const isAddress = (value: string) => /^\d+(?:\.\d+){3}$/.test(value) && value.split(".").every((part) => +part < 256);
  if (values.every(isAddress) || (CODE_NAME.test(words) && values.every((value) => /^\d[\d ]{2,}$/.test(value)))) {
    return true;
  }
  if (!values.every((value) => /^\d{3,}$/.test(value))) return false;
  const { length } = values[0]!;
  const sameLength = values.every((value) => value.length === length);
  return sameLength && (numbers[0]!.field.type === "bigint" || (length >= 5 && !complete));
}

/** The decimal mark is stated only where it decides something. */
function withoutIdleMark({ field, mark, marked }: NumberReading, { delimiter }: Setting): FieldSpec {
  if (marked && (mark === "," || delimiter !== undefined)) return field;
  return Object.fromEntries(Object.entries(field).filter(([key]) => key !== "decimalMark"));
}
