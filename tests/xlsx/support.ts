// Workbooks made from their XML, as other programs write it.

import { strToU8, zipSync } from "fflate";
import { readXlsx } from "../../src/xlsx/mod.ts";

const LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

export const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
/** `style` counts the `formats` of `workbook` from 1. */
export const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
export const error = (value) => `<c t="e"><f>X</f><v>${value}</v></c>`;

/** A cell that is no XML is text. A row that is null is left out. */
export function sheet(...rows) {
  const cells = (row) => row.map((cell) => cell.startsWith("<") ? cell : text(cell)).join("");
  const xml = rows.map((row, n) => row ? `<row r="${n + 1}">${cells(row)}</row>` : "");
  return `<worksheet><sheetData>${xml.join("")}</sheetData></worksheet>`;
}

/** `sheets` is one sheet's XML, or several by name. A format is its code, or the number of one that is built in. */
export function workbook(
  sheets,
  { formats = [], strings = [], date1904 = false, hidden = "" } = {},
) {
  const entries = Object.entries(
    typeof sheets === "string" ? { Sheet1: sheets } : sheets,
  );
  const link = (id, type) => `<Relationship Id="${id}" Type="${LINKS}/${type}" Target="${id}.xml"/>`;
  const tab = ([name], n) => `<sheet name="${name}" r:id="s${n}"${name === hidden ? ' state="hidden"' : ""}/>`;
  const codes = formats.map((code, n) => code.length ? `<numFmt numFmtId="${164 + n}" formatCode='${code}'/>` : "");
  const styles = formats.map((code, n) => `<xf numFmtId="${code.length ? 164 + n : code}"/>`);
  const parts = {
    "xl/workbook.xml": `<workbook><workbookPr date1904="${+date1904}"/>${entries.map(tab).join("")}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${entries.map((_, n) => link(`s${n}`, "worksheet")).join("")}` +
      `${link("styles", "styles")}${link("strings", "sharedStrings")}</Relationships>`,
    "xl/styles.xml": `<s><numFmts>${codes.join("")}</numFmts><cellXfs><xf/>${styles.join("")}</cellXfs></s>`,
    "xl/strings.xml": `<sst>${strings.map((xml) => `<si>${xml}</si>`).join("")}</sst>`,
    ...Object.fromEntries(entries.map(([, xml], n) => [`xl/s${n}.xml`, xml])),
  };
  return zipSync(
    Object.fromEntries(
      Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]),
    ),
  );
}

/** The rows with their lines, and the errors. A warning fails. */
export async function readAll(source, layout, options = {}) {
  const [rows, lines, errors] = [[], [], []];
  const onWarning = ({ message }) => Promise.reject(new Error(message));
  const reader = readXlsx(source, layout, {
    onError: (error) => errors.push(error),
    onWarning,
    ...options,
  });
  for await (const row of reader) [rows.push(row), lines.push(reader.line)];
  return { rows, lines, errors };
}
