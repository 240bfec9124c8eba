// Chooses each column's type. A type is proposed from the values' spelling and then tried on them.

import type { FieldSpec } from "../spec/field.ts";
import { show, showChoices } from "../text/show.ts";
import { type DateReading, dateReadings, foreignReadings } from "./dates.ts";
import type { SampleColumn } from "./draft.ts";
import { isNullMarker } from "./kinds.ts";
import { type DecimalMark, type NumberReading, numberReadings } from "./numbers.ts";
import { type Accepts, fieldTester } from "./trial.ts";
import { doubtLists, doubtNines, doubtSigns, doubtText, mayBeLists } from "./type_doubts.ts";

/** What bears on the types besides the values. */
export interface Setting {
  /** Undefined in fixed-width. */
  delimiter: string | undefined;
  /** The sample is the whole file. */
  complete: boolean;
}

export interface TypeGuess {
  /** No keys for text. */
  field: FieldSpec;
  note?: string;
  /** A note that a person should check. */
  doubt?: string;
}

interface ColumnFacts {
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

const SHORTENED = /^\d(?:[.,]\d+)?e\+?(?:1[1-9]|[23]\d)$/i;
const FORMULA_TEXT = /^="[^"]*"$/;
/** Marks of a missing value that could be names or units anywhere but among values. */
const MISSING = /^(?:MM|[Nn]\.[AaDd]\.?|[Mm]issing|MISSING|NaT)$/;
const DATE_NAME = /(?:^| )(?:date|datum|fecha|dob|due)$|^date |^day$|(?:ed|due) (?:on|at)$/;
const ID_NAME = /(?:^| )(?:id|key|no|nr|ref|reference|account|barcode|gtin|sku)$|^id |\w number$/;
const WHOLE_NAME = /(?:^| )(?:id|key|no|nr|num|number|year|count|qty|quantity)$|^id /;
const CODE_NAME =
  /(?:^| )(?:zip|zipcode|postal|postcode|plz|cep|fips|phone|telephone|tel|mobile|fax|ssn|isbn|ean|upc|iban|code)(?: |$)/;
const AS_CODE: TypeGuess = { field: {}, note: "is kept as text, since its digits look like a code" };
const MANY_DATES = 30;
const TRUTH_PAIRS = [["true", "false"], ["yes", "no"], ["y", "n"], ["t", "f"]];

export function chooseTypes(columns: readonly SampleColumn[], setting: Setting): TypeGuess[] {
  const accepts = fieldTester(setting.delimiter === undefined ? "fixed" : "csv");
  const surveys = columns.map((column) => survey(column, accepts, setting));
  const marksOf = (some: readonly ColumnFacts[]) =>
    some.flatMap(({ numbers: [only, other] }) => only?.marked && !other ? [only.mark] : []);
  const sureMark = unanimous(marksOf(surveys.filter(({ values }) => !mayBeLists(values))));
  const expectsComma = sureMark ? sureMark === "," : setting.delimiter !== ",";
  const lists = surveys.map((column) => doubtLists(column.values, marksOf([column])[0] === ",", expectsComma));
  // A column that can be read in two ways follows those of the file that can be read in one.
  const marks = marksOf(surveys.filter((_, i) => !lists[i]));
  const orders = surveys.flatMap(({ dates: [only, other] }) => only?.order && !other ? [only.order] : []);
  return surveys.map((column, i) => {
    const choice = chooseShortened(column) ?? chooseBoolean(column) ?? chooseDate(column, unanimous(orders)) ??
      chooseSerial(column) ??
      chooseNumber(column, unanimous(marks), setting) ?? chooseText(column);
    if (!choice.field.type) return choice;
    const { nulls, hasBlanks } = column;
    const optional = hasBlanks || !setting.complete;
    const doubt = lists[i] ?? choice.doubt;
    return {
      ...choice,
      ...doubt && { doubt },
      field: { ...choice.field, ...optional && { optional }, ...nulls.length > 0 && { nulls } },
    };
  });
}

function unanimous<T>(votes: readonly T[]): T | undefined {
  return new Set(votes).size === 1 ? votes[0] : undefined;
}

function survey({ name, cells }: SampleColumn, accepts: Accepts, setting: Setting): ColumnFacts {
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
function chooseText({ values, formulaText }: ColumnFacts): TypeGuess {
  if (formulaText) return { field: { formulaText }, note: 'has cells such as ="007", read as 007 by "formulaText"' };
  const padded = values.every((value) => /^[-+]?\d+(?:[.,]\d+)?$/.test(value)) &&
    values.find((value) => /^[-+]?0\d/.test(value));
  if (padded) return { field: {}, note: `is kept as text for the leading zero of ${show(padded)}` };
  if (values.length > 0 && values.every((value) => /^[-+]?\d+(?:\.\d{1,2})? ?%$/.test(value))) {
    return { field: {}, note: 'is kept as text; "type": "decimal" with "suffix": "%" would read 5% as 5' };
  }
  const doubt = doubtText(values);
  return { field: {}, ...doubt && { doubt } };
}

/** Ids of which a spreadsheet has rounded some. A `float` would hide that, and round the longest of the others. */
function chooseShortened({ words, values, numbers }: ColumnFacts): TypeGuess | undefined {
  const shortened = values.find((value) => SHORTENED.test(value));
  if (!shortened) return undefined;
  const others = values.filter((value) => !SHORTENED.test(value));
  const isLong = (value: string) => /^\d{12,}$/.test(value);
  const areWhole = others.every((value) => /^\d+$/.test(value));
  // R writes exact amounts as "1e+12", in lower case.
  const isSpreadsheets = shortened.includes("E") && others.length > 0 && areWhole;
  const isNamed = ID_NAME.test(words) || CODE_NAME.test(words);
  const doubt = `${show(shortened)} may be an id that has lost digits`;
  if ((isNamed && areWhole) || (others.some(isLong) && (isSpreadsheets || numbers.length === 0))) {
    return { field: {}, doubt: `is kept as text, since ${doubt}` };
  }
  return isSpreadsheets && numbers[0] ? { field: numbers[0].field, doubt: `is a float, but ${doubt}` } : undefined;
}

/** Under the name of a date, the days from 1982 to 2064 as a spreadsheet counts them. */
function chooseSerial({ words, values }: ColumnFacts): TypeGuess | undefined {
  const isSerial = (value: string) => /^[3-5]\d{4}(?:\.\d+)?$/.test(value);
  if (!DATE_NAME.test(words) || values.length === 0 || !values.every(isSerial)) return undefined;
  const type = values.some((value) => /\.0*[1-9]/.test(value)) ? "datetime" : "date";
  const doubt = `is read as a spreadsheet's serial days, but ${show(values[0])} may be a number; see "serial"`;
  return { field: { type, serial: 1900 } as FieldSpec, doubt };
}

function chooseBoolean({ values }: ColumnFacts): TypeGuess | undefined {
  const words = new Set(values.map((value) => value.toLowerCase()));
  const isTruth = TRUTH_PAIRS.some((pair, i) => {
    const found = pair.filter((word) => words.has(word)).length;
    // One word alone may be a code: "N" for north, "NO" for Norway.
    return found === words.size && found >= (i === 0 ? 1 : 2);
  });
  return isTruth ? { field: { type: "boolean" } } : undefined;
}

function chooseDate(column: ColumnFacts, fileOrder: string | undefined): TypeGuess | undefined {
  const { name, words, values, dates, numbers } = column;
  const first = dates[0];
  if (!first) return undefined;
  const patternOf = ({ field }: DateReading) => ("pattern" in field && field.pattern) || "";
  const isNamed = /date|datum|day|dt|dob/i.test(name) || DATE_NAME.test(words);
  // Sort codes and part numbers come in three pairs too, but many of them would not all be dates.
  const mayBeCodes = !isNamed && values.length < MANY_DATES &&
    values.every((value) => /^\d\d[-./]\d\d[-./]\d\d$/.test(value));
  if (mayBeCodes && (CODE_NAME.test(words) || ID_NAME.test(words))) return AS_CODE;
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
  if (numbers.length > 0 && !isNamed) {
    if (values.length < 2) return undefined;
    doubts.push(`is read as dates, but ${show(values[0])} may be a number or a code`);
  } else if (mayBeCodes && (values[0]!.includes("-") || areScattered(values))) {
    doubts.push(`is read as dates, but ${show(values[0])} may be a code`);
  }
  if (/(?<!y)yy(?!y)/.test(`${patternOf(chosen)}`)) {
    doubts.push('has two-digit years, read as 1969 to 2068; see "pivot"');
  }
  if (chosen.field.type === "datetime" && !values.every((value) => /:.*(?:Z|UTC|GMT|[-+][\d:]+)$/i.test(value))) {
    doubts.push('has times without a zone, read as UTC; see "timeZone"');
  }
  return { field: chosen.field, ...doubts.length > 0 && { doubt: doubts.join(". It ") } };
}

/** Whether the last two digits would put the dates decades apart. */
function areScattered(values: readonly string[]): boolean {
  const years = values.map((value) => Number(value.slice(-2)));
  return Math.max(...years) - Math.min(...years) > 10;
}

function chooseNumber(column: ColumnFacts, fileMark: DecimalMark | undefined, setting: Setting): TypeGuess | undefined {
  const { values, numbers } = column;
  const first = numbers[0];
  if (!first) return undefined;
  if (isCode(column, setting)) return AS_CODE;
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
function isWhole({ words, values }: ColumnFacts): boolean {
  if (!values.every((value) => /^-?\d{1,15}\.0$/.test(value))) return false;
  return WHOLE_NAME.test(words) || values.length >= 20 || values.every((value) => /^\d{3,}[1-9]\./.test(value));
}

function chooseMark({ values, numbers }: ColumnFacts, fileMark: DecimalMark | undefined, setting: Setting): TypeGuess {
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
function isCode({ words, values, numbers }: ColumnFacts, { complete }: Setting): boolean {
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
