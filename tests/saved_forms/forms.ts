// One CSV and one fixed-width sample, in the forms that programs and people save them in.

import { gzipSync } from "node:zlib";

export const CLEAN_ROWS = [
  { id: 1, payee: "Zoë Müller", amount: "1234.50", due: "2024-03-04", créé: "2024-03-10T02:30:00.000Z" },
  { id: 2, payee: "Acme, Inc.", amount: "-12.00", due: "2024-03-31", créé: "2024-10-06T02:15:00.000Z" },
  { id: 3, payee: "Bob", amount: "0.75", due: "2024-12-01", créé: null },
];

export interface Form {
  name: string;
  data: string | Uint8Array;
  /** Layout keys that the form needs. */
  keys?: object;
  /** Keys for single fields. */
  fields?: Record<string, object>;
  /** The error's code, and texts that its message has. Without it, the form gives the clean rows. */
  error?: [code: string, ...texts: string[]];
}

const FIELDS = {
  id: { width: 3, type: "int" },
  payee: { width: 13 },
  amount: { width: 10, type: "decimal" },
  due: { width: 11, type: "date" },
  créé: { width: 16, type: "datetime", optional: true },
};

export function specOf(format: string, form: Form): object {
  const fields = Object.entries(FIELDS).map(([name, { width, ...keys }]) => [
    name,
    { ...format === "fixed" && { width }, ...keys, ...form.fields?.[name] },
  ]);
  return { format, ...form.keys, fields: Object.fromEntries(fields) };
}

const COLUMNS = {
  id: ["1", "2", "3"],
  payee: ["Zoë Müller", "Acme, Inc.", "Bob"],
  amount: ["1234.50", "-12.00", "0.75"],
  due: ["2024-03-04", "2024-03-31", "2024-12-01"],
  // New York's clocks skip the first of these times, and Sydney's the second.
  créé: ["2024-03-10T02:30", "2024-10-06T02:15", ""],
};

function cellsWith(changes: Partial<typeof COLUMNS>): string[][] {
  return CLEAN_ROWS.map((_, i) => Object.values({ ...COLUMNS, ...changes }).map((column) => column[i]!));
}

function csv(changes: Partial<typeof COLUMNS> = {}, delimiter = ",", header = Object.keys(COLUMNS)): string {
  const quoted = (cell: string) => cell.includes(delimiter) ? `"${cell}"` : cell;
  return [header, ...cellsWith(changes)].map((cells) => cells.map(quoted).join(delimiter) + "\n").join("");
}

function fixed(changes: Partial<typeof COLUMNS> = {}): string {
  return cellsWith(changes).map(([id, payee, amount, due, stamp]) =>
    `${id!.padStart(3)}${payee!.padEnd(13)}${amount!.padStart(10)}${due!.padEnd(11)}${stamp!.padEnd(16)}\n`
  ).join("");
}

function utf16(text: string, order: "le" | "be"): Uint8Array {
  return Uint8Array.from([...text].flatMap((char) => {
    const pair = [char.charCodeAt(0) & 0xff, char.charCodeAt(0) >> 8];
    return order === "le" ? pair : pair.reverse();
  }));
}

function latin1(text: string): Uint8Array {
  return Uint8Array.from(text, (char) => char.charCodeAt(0));
}

function dos(text: string): Uint8Array {
  return latin1(text.replaceAll("ë", "\x89").replaceAll("ü", "\x81").replaceAll("é", "\x82"));
}

function mac(text: string): Uint8Array {
  return latin1(text.replaceAll("ë", "\x91").replaceAll("ü", "\x9f").replaceAll("é", "\x8e"));
}

/** The forms that are the same for both formats. */
function common(text: string): Form[] {
  const crlf = text.replaceAll("\n", "\r\n");
  let count = 0;
  return [
    { name: "a clean file", data: text },
    { name: "UTF-8 with a byte-order mark", data: "\ufeff" + text },
    { name: "UTF-16LE with a mark", data: utf16("\ufeff" + crlf, "le") },
    { name: "UTF-16BE with a mark", data: utf16("\ufeff" + text, "be") },
    { name: "UTF-16LE without a mark", data: utf16(crlf, "le") },
    { name: "UTF-16BE without a mark", data: utf16(text, "be") },
    { name: "UTF-8 with a mark, declared as Windows-1252", data: "\ufeff" + text, keys: { encoding: "windows-1252" } },
    { name: "UTF-32", data: latin1("\xff\xfe\0\0" + text.replace(/[^]/g, "$&\0\0\0")), error: ["encoding", "UTF-32"] },
    { name: "Windows-1252, undeclared", data: latin1(crlf), error: ["encoding", '"encoding"'] },
    { name: "Windows-1252", data: latin1(crlf), keys: { encoding: "windows-1252" } },
    { name: "a DOS export, undeclared", data: dos(crlf + "\x1a"), error: ["encoding", '"encoding"'] },
    { name: "a DOS export in page 437", data: dos(crlf + "\x1a"), keys: { encoding: "cp437" } },
    { name: "a DOS export in page 850", data: dos(crlf + "\x1a"), keys: { encoding: "cp850" } },
    { name: "an old Mac's file", data: mac(text.replaceAll("\n", "\r")), keys: { encoding: "macintosh" } },
    { name: "CRLF", data: crlf },
    { name: "CR", data: text.replaceAll("\n", "\r") },
    { name: "CR CR LF", data: text.replaceAll("\n", "\r\r\n") },
    { name: "mixed line ends", data: text.replaceAll("\n", () => ["\r\n", "\r", "\n"][count++ % 3]!) },
    { name: "no final line end", data: text.slice(0, -1) },
    { name: "Ctrl-Z after the last line", data: crlf + "\x1a" },
    { name: "Ctrl-Z in place of the last line end", data: text.slice(0, -1) + "\x1a" },
    { name: "Ctrl-Z in UTF-16", data: utf16("\ufeff" + crlf + "\x1a", "le") },
    { name: "empty rows", data: "\n" + text.replaceAll("\n", "\n\n") + "\n" },
    { name: "rows of blanks", data: text.replaceAll("\n", "\n   \n") },
    { name: "blanks at line ends", data: text.replaceAll("\n", "  \n") },
    { name: "title lines with skipLines", data: "Payments\nMarch 2024\n\n" + text, keys: { skipLines: 3 } },
    { name: "a footer with skipTrailingLines", data: text + "3 rows\n\n", keys: { skipTrailingLines: 1 } },
    { name: "a zip or xlsx file", data: latin1("PK\x03\x04\x14\0\x06\0" + text), error: ["encoding", "zip", "xlsx"] },
    { name: "an xls file", data: latin1("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + text), error: ["encoding", "xls"] },
    { name: "a gzip file", data: new Uint8Array(gzipSync(text)), error: ["encoding", "gzip"] },
    { name: "a PDF file", data: "%PDF-1.7\n" + text, error: ["encoding", "PDF"] },
  ];
}

const COMMAS = ["1234,50", "-12,00", "0,75"];
const GERMAN = { amount: ["1.234,50", "-12,00", "0,75"], due: ["04.03.2024", "31.03.2024", "01.12.2024"] };
const AMERICAN = { amount: ["1,234.50", "-12.00", "0.75"], due: ["3/4/2024", "3/31/2024", "12/1/2024"] };
const NAMED_MONTHS = ["4 Mar 2024", "31 Mar 2024", "1 Dec 2024"];

function amounts(first: string, second = "-12.00", third = "0.75"): Partial<typeof COLUMNS> {
  return { amount: [first, second, third] };
}

const CSV_FORMS: Form[] = [
  ...common(csv()),
  { name: "semicolons", data: csv({}, ";") },
  { name: "tabs", data: csv({}, "\t") },
  { name: "bars", data: csv({}, "|") },
  { name: "Excel's Unicode text", data: utf16("\ufeff" + csv({}, "\t").replaceAll("\n", "\r\n"), "le") },
  { name: "a sep= line", data: "sep=;\r\n" + csv({}, ";") },
  { name: "a sep= line with a delimiter that is not detected", data: "sep=^\n" + csv({}, "^") },
  { name: "a sep= line after a mark", data: "\ufeffsep=|\n" + csv({}, "|") },
  { name: "a sep= line and the same delimiter given", data: "sep=;\n" + csv({}, ";"), keys: { delimiter: ";" } },
  { name: "an unusual delimiter, undeclared", data: csv({}, "~"), error: ["header", '"delimiter"'] },
  { name: "an unusual delimiter", data: csv({}, "~"), keys: { delimiter: "~" } },
  {
    name: "another delimiter than the given one",
    data: csv({}, ";"),
    keys: { delimiter: "," },
    error: ["header", '"delimiter"'],
  },
  { name: "title lines", data: "Payments\nMarch 2024\n\n" + csv() },
  { name: "title lines padded with delimiters", data: "Payments,,,,\n,,,,\n" + csv() },
  { name: "a title with commas over semicolons", data: "Payments, March, 2024\n" + csv({}, ";") },
  { name: "a title with a quote", data: '"Best" payers of 2024\n' + csv() },
  {
    name: "more title lines than are searched",
    data: "Payments\n".repeat(25) + csv(),
    error: ["header", '"skipLines"'],
  },
  { name: "a header in capitals", data: csv({}, ",", ["ID", "Payee", "AMOUNT", "Due", "CRÉÉ"]) },
  { name: "blanks around names", data: csv({}, ",", [" id", "payee ", '" amount "', "\xa0due\xa0", " créé "]) },
  { name: "a decomposed header", data: csv({}, ",", Object.keys(COLUMNS).map((name) => name.normalize("NFD"))) },
  {
    name: "a missing column",
    data: csv({}, ",", ["id", "payee", "sum", "due", "créé"]),
    error: ["header", '"amount"'],
  },
  { name: "no header line", data: csv().replace(/.*\n/, ""), error: ["header", '"header"'] },
  { name: "rows of only delimiters", data: csv().replaceAll("\n", "\n,,,,\n") + ",,\n,,,,,,,\n" },
  { name: "trailing delimiters", data: csv().replaceAll("\n", ",,\n") },
  { name: "trailing delimiters below the header", data: csv().replaceAll("\n", ",\n").replace(",\n", "\n") },
  { name: "a trailing delimiter in the header alone", data: csv().replace("\n", ",\n") },
  { name: "every cell in quotes", data: csv({}, ";").replace(/[^;\n]+/g, '"$&"') },
  { name: "a blank after each delimiter", data: csv().replace(/,(?! )/g, ", ") },
  {
    name: "no-break spaces around values",
    data: csv({ id: ["\xa01", "2\xa0", "3"], payee: ["Zoë Müller\xa0", "Acme, Inc.", "\xa0Bob"] }),
  },
  { name: "decimal commas and semicolons", data: csv({ amount: COMMAS }, ";") },
  { name: "decimal commas in quotes", data: csv({ amount: COMMAS }) },
  { name: "decimal commas without quotes", data: csv().replace("1234.50", "1234,50"), error: ["length"] },
  { name: "a German export", data: latin1(csv(GERMAN, ";")), keys: { encoding: "windows-1252" } },
  { name: "an American export", data: csv(AMERICAN) },
  { name: "spaces between thousands", data: csv(amounts("1 234.50")) },
  { name: "no-break spaces between thousands", data: csv(amounts("1\xa0234,50", "-12,00", "0,75"), ";") },
  { name: "narrow spaces between thousands", data: csv(amounts("1\u202f234,50", "-12,00", "0,75"), ";") },
  { name: "apostrophes between thousands", data: csv(amounts("1'234.50"), ";") },
  { name: "a negative in parentheses", data: csv(amounts("1234.50", "(12.00)")) },
  { name: "a trailing minus", data: csv(amounts("1234.50", "12.00-")) },
  { name: "a typographic minus", data: csv(amounts("1234.50", "−12.00")) },
  { name: "a currency sign, undeclared", data: csv(amounts("$1,234.50")), error: ["value", '"currency"'] },
  { name: "a currency sign", data: csv(amounts("$1,234.50", "-$12.00")), fields: { amount: { currency: "$" } } },
  { name: "a spreadsheet's exponent", data: csv(amounts("1.23E+03")), error: ["value", '"float"'] },
  {
    name: "a comma that may be either mark",
    data: csv(amounts("1,234", "12", "7")),
    error: ["value", '"decimalMark"', '"groupMark"'],
  },
  {
    name: "a point that may be either mark",
    data: csv(amounts("1.234", "12", "7"), ";"),
    error: ["value", '"decimalMark"'],
  },
  {
    name: "both marks in one column",
    data: csv(amounts("1234.50", "-12,00")),
    error: ["value", "line 3", '"decimalMark"'],
  },
  {
    name: "another mark than the given one",
    data: csv({ amount: COMMAS }),
    fields: { amount: { decimalMark: "." } },
    error: ["value", '"decimalMark"'],
  },
  { name: "year-first dates with slashes", data: csv({ due: ["2024/03/04", "2024/03/31", "2024/12/01"] }) },
  { name: "day-first dates that a later row settles", data: csv({ due: ["04/03/2024", "31/03/2024", "01/12/2024"] }) },
  { name: "dates with month names", data: csv({ due: NAMED_MONTHS }) },
  { name: "Excel's short dates", data: csv({ due: ["4-Mar-24", "31-Mar-24", "1-Dec-24"] }) },
  { name: "dates in words", data: csv({ due: ["March 4, 2024", "March 31, 2024", "December 1, 2024"] }) },
  { name: "dates without separators", data: csv({ due: ["20240304", "20240331", "20241201"] }) },
  { name: "dates with a time of midnight", data: csv({ due: COLUMNS.due.map((day) => `${day} 00:00:00`) }) },
  {
    name: "times whose dates may be either order",
    data: csv({ créé: ["3/10/2024 2:30 AM", "10/6/2024 2:15 AM", ""] }),
    error: ["value", '"pattern"'],
  },
  { name: "times with offsets", data: csv({ créé: ["2024-03-10 03:30:00+01:00", "2024-10-06 02:15:00Z", ""] }) },
  {
    name: "dates that may be either order",
    data: csv({ due: ["04/03/2024", "03/03/2024", "01/12/2024"] }),
    error: ["value", '"pattern"'],
  },
  {
    name: "both orders in one column",
    data: csv({ due: ["13/03/2024", "03/31/2024", "01/12/2024"] }),
    error: ["value", "line 3", '"pattern"'],
  },
  {
    name: "a spreadsheet's serial days",
    data: csv({ due: ["45355", "45382", "45627"] }),
    error: ["value", "serial number"],
  },
];

const TABBED = fixed().replace("Bob          ", "Bob\t\t");

const FIXED_FORMS: Form[] = [
  ...common(fixed()),
  { name: "blanks stripped from line ends", data: fixed().replace(/ +$/gm, "") },
  { name: "no-break spaces as padding", data: fixed().replace(/ {2,}/g, (run) => "\xa0".repeat(run.length)) },
  { name: "NULs as padding", data: fixed().replace(/(?<=\D) {2,}/g, (run) => "\0".repeat(run.length)) },
  { name: "tabs as padding, undeclared", data: TABBED, error: ["length", '"tabStops"'] },
  { name: "tabs as padding", data: TABBED, keys: { tabStops: 8 } },
  { name: "title lines, undeclared", data: "Payments\n" + fixed(), error: ["value", "line 1", '"skipLines"'] },
  { name: "no line ends, undeclared", data: fixed().replaceAll("\n", ""), error: ["length", '"framing"'] },
  { name: "no line ends", data: fixed().replaceAll("\n", ""), keys: { framing: "auto" } },
  {
    name: "padding counted in bytes, undeclared",
    data: fixed().replace("ller  ", "ller"),
    error: ["length", '"unit"'],
  },
  { name: "padding counted in bytes", data: fixed().replace("ller  ", "ller"), keys: { unit: "byte" } },
  { name: "decomposed letters, undeclared", data: fixed().normalize("NFD"), error: ["length", '"unit"'] },
  { name: "decimal commas, undeclared", data: fixed({ amount: COMMAS }), error: ["value", '"decimalMark"'] },
  { name: "decimal commas", data: fixed({ amount: COMMAS }), fields: { amount: { decimalMark: "," } } },
  { name: "group marks, undeclared", data: fixed(amounts("1,234.50")), error: ["value", '"groupMark"'] },
  {
    name: "no-break spaces between thousands",
    data: fixed(amounts("1\xa0234.50")),
    fields: { amount: { groupMark: " " } },
  },
  { name: "a trailing minus", data: fixed(amounts("1234.50", "12.00-")) },
  { name: "another date spelling, undeclared", data: fixed({ due: GERMAN.due }), error: ["value", '"pattern"'] },
  { name: "dates with month names", data: fixed({ due: NAMED_MONTHS }), fields: { due: { pattern: "d MMM yyyy" } } },
  {
    name: "a German export",
    data: fixed(GERMAN),
    keys: { defaults: { decimalMark: ",", groupMark: "." } },
    fields: { due: { pattern: "dd.MM.yyyy" } },
  },
  {
    name: "an American export",
    data: fixed(AMERICAN),
    fields: { amount: { groupMark: "," }, due: { pattern: "M/d/yyyy" } },
  },
];

export const FORMS = { csv: CSV_FORMS, fixed: FIXED_FORMS };
