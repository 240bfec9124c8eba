// Writes a workbook of named sheets, whose rows may come in any order. `stored_cell.ts` makes the cells of typed values.
//
//   const book = new WorkbookWriter(await zipLibrary());
//   const sheet = book.addSheet("entry");
//   sheet.addHeader(names);
//   sheet.add(items.map(({ slot, steps }) => storedCell(slot.field, valueAt(record, steps))));
//   send(book.take()); … send(book.end());

import type { Zip, ZipDeflate } from "fflate";
import { Fault } from "../spec/fault.ts";
import { SHEET } from "./limits.ts";
import type { StoredCell } from "./stored_cell.ts";
import { escapedText } from "./xml.ts";

type Library = typeof import("fflate");
type Append = (xml: string, isLast: boolean) => void;

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
/** Formats below this are built in. */
const FIRST_FORMAT_ID = 164;
/** The styles that every workbook has. Under the format `@`, text stays text when it is edited. */
const [TEXT, LINES, HEADER, FIXED_STYLES] = [1, 2, 3, 4];
/** Widths stand before the rows, so they fit the first of those. */
const MEASURED_ROWS = 1000;
const [NARROWEST, WIDEST] = [8, 60];
const CHUNK_SIZE = 256 * 1024;

export class WorkbookWriter {
  readonly #library: Library;
  readonly #zip: Zip;
  readonly #pieces: Uint8Array[] = [];
  readonly #sheets = new Map<string, { name: string; writer: SheetWriter }>();
  readonly #formats = new Map<string, number>();

  constructor(library: Library) {
    this.#library = library;
    this.#zip = new library.Zip((error, piece) => {
      if (error) throw error;
      this.#pieces.push(piece);
    });
  }

  /** A name that Excel would refuse, or that is taken, is changed. All sheets but the first wait in memory, packed. */
  addSheet(wanted: string): SheetWriter {
    const plain = sheetName(wanted);
    let name = plain;
    for (let n = 2; this.#sheets.has(name.toLowerCase()); n++) {
      name = `${plain.slice(0, SHEET.nameLength - ` (${n})`.length)} (${n})`;
    }
    const part = this.#addPart(`xl/worksheets/sheet${this.#sheets.size + 1}.xml`, this.#sheets.size > 0);
    const writer = new SheetWriter(part, (format) => this.#styleOf(format));
    this.#sheets.set(name.toLowerCase(), { name, writer });
    return writer;
  }

  /** The bytes since the last call. */
  take(): Uint8Array<ArrayBuffer> {
    const pieces = this.#pieces.splice(0);
    const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
    pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
    return bytes;
  }

  /** The rest of the bytes. */
  end(): Uint8Array<ArrayBuffer> {
    if (this.#sheets.size === 0) this.addSheet("Sheet1");
    const sheets = [...this.#sheets.values()];
    for (const { writer } of sheets) writer.end();
    const parts = [...sheets.map((_, n) => ["worksheet", `worksheets/sheet${n + 1}.xml`]), ["styles", "styles.xml"]];
    const tabs = sheets.map(({ name }, n) =>
      `<sheet name="${escapedText(name)}" sheetId="${n + 1}" r:id="rId${n + 1}"/>`
    );
    const files = {
      "xl/styles.xml": stylesXml([...this.#formats.keys()]),
      "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${LINKS}"><bookViews><workbookView/></bookViews>` +
        `<sheets>${tabs.join("")}</sheets></workbook>`,
      "xl/_rels/workbook.xml.rels": linksXml(parts),
      "_rels/.rels": linksXml([["officeDocument", "xl/workbook.xml"]]),
      "[Content_Types].xml": contentTypesXml([["sheet.main", "workbook.xml"], ...parts]),
    };
    for (const [name, xml] of Object.entries(files)) this.#addPart(name)(DECLARATION + xml, true);
    this.#zip.end();
    return this.take();
  }

  /** A zip has one part open at a time. One that `waits` joins it with its last piece. */
  #addPart(name: string, waits = false): Append {
    const part: ZipDeflate = new this.#library.ZipDeflate(name, { level: 3 });
    // The same rows give the same bytes.
    part.mtime = new Date(1980, 0, 2);
    const waiting: Uint8Array<ArrayBuffer>[] = [];
    if (waits) part.ondata = (_, piece) => void waiting.push(piece);
    else this.#zip.add(part);
    return (xml, isLast) => {
      if (waits && isLast) {
        this.#zip.add(part);
        for (const piece of waiting.splice(0)) part.ondata(null, piece, false);
      }
      part.push(new TextEncoder().encode(xml), isLast);
    };
  }

  #styleOf(format: string): number {
    if (format === "General") return 0;
    if (!this.#formats.has(format)) this.#formats.set(format, FIXED_STYLES + this.#formats.size);
    return this.#formats.get(format)!;
  }
}

export class SheetWriter {
  readonly #append: Append;
  readonly #styleOf: (format: string) => number;
  /** Undefined once they have been written. */
  #widths: number[] | undefined = [];
  #xml = "";
  #line = 0;
  #frozen = 0;

  constructor(append: Append, styleOf: (format: string) => number) {
    [this.#append, this.#styleOf] = [append, styleOf];
  }

  /** It is bold, and stays in view. Throws a Fault. */
  addHeader(names: readonly string[]): void {
    this.add(names, true);
    this.#frozen = this.#line;
  }

  /** Throws a Fault if the sheet is full, and then adds nothing. */
  add(cells: readonly StoredCell[], isHeader = false): void {
    const refuse = (most: number, what: string) => new Fault("limit", [`at most ${most} ${what} in a sheet`, "more"]);
    if (this.#line === SHEET.rows) throw refuse(SHEET.rows, "rows");
    if (cells.length > SHEET.columns) throw refuse(SHEET.columns, "columns");
    const line = ++this.#line;
    let xml = `<row r="${line}">`;
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column];
      if (cell === undefined || cell === "") continue;
      xml += `<c r="${columnName(column)}${line}" ${this.#content(cell, isHeader)}</c>`;
      if (this.#widths) this.#widths[column] = Math.max(this.#widths[column] ?? 0, widthOf(cell));
    }
    this.#xml += `${xml}</row>`;
    if (this.#xml.length > (line < MEASURED_ROWS ? 64 : 1) * CHUNK_SIZE) this.#flush(false);
  }

  end(): void {
    this.#xml += "</sheetData></worksheet>";
    this.#flush(true);
  }

  #content(cell: NonNullable<StoredCell>, isHeader: boolean): string {
    if (typeof cell === "boolean") return `t="b"><v>${Number(cell)}</v>`;
    if (typeof cell === "object") return `s="${this.#styleOf(cell.format)}"><v>${cell.number}</v>`;
    const style = isHeader ? HEADER : cell.includes("\n") ? LINES : TEXT;
    return `s="${style}" t="inlineStr"><is><t${/^\s|\s$|\n/.test(cell) ? ' xml:space="preserve"' : ""}>${
      escapedText(cell)
    }</t></is>`;
  }

  #flush(isLast: boolean): void {
    this.#append((this.#widths ? sheetStart(this.#widths, this.#frozen) : "") + this.#xml, isLast);
    [this.#widths, this.#xml] = [undefined, ""];
  }
}

/** The nearest name that Excel takes. */
export function sheetName(wanted: string): string {
  const name = wanted.slice(0, SHEET.nameLength).replace(/[\\/?*[\]:\p{Cc}\p{Cs}]|^'|'$/gu, "_");
  return /^(history)?$/i.test(name) ? `${name}_` : name;
}

function columnName(column: number): string {
  return (column < 26 ? "" : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(0x41 + column % 26);
}

/** In digits. East Asian characters take about two. */
function widthOf(cell: NonNullable<StoredCell>): number {
  if (typeof cell !== "string") return typeof cell === "object" ? cell.width : "FALSE".length;
  const lines = cell.replace(/[\u2e80-\ud7a3\uff01-\uff60]/g, "00").split("\n");
  return lines.reduce((most, { length }) => Math.max(most, length), 0);
}

function sheetStart(widths: readonly number[], frozen: number): string {
  const pane = `<pane ySplit="${frozen}" topLeftCell="A${frozen + 1}" activePane="bottomLeft" state="frozen"/>`;
  const columns = widths.map((width, n) =>
    `<col min="${n + 1}" max="${n + 1}" width="${Math.min(Math.max(width, NARROWEST), WIDEST) + 2}" customWidth="1"/>`
  ).join("");
  return `${DECLARATION}<worksheet ${MAIN}>` +
    `<sheetViews><sheetView workbookViewId="0">${frozen ? pane : ""}</sheetView></sheetViews>` +
    `${columns && `<cols>${columns}</cols>`}<sheetData>`;
}

function stylesXml(formats: readonly string[]): string {
  const list = (name: string, items: string[]) =>
    items.length > 0 ? `<${name} count="${items.length}">${items.join("")}</${name}>` : "";
  const style = (format: number, font = 0, inner = "") =>
    `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"` +
    `${inner && ' applyAlignment="1"'}>${inner}</xf>`;
  const fixed = [style(0), style(49), style(49, 0, '<alignment wrapText="1"/>'), style(49, 1)];
  return `<styleSheet ${MAIN}>${
    [
      list("numFmts", formats.map((code, n) => `<numFmt numFmtId="${FIRST_FORMAT_ID + n}" formatCode="${code}"/>`)),
      list("fonts", ["", "<b/>"].map((bold) => `<font>${bold}<sz val="11"/><name val="Calibri"/></font>`)),
      list("fills", ["none", "gray125"].map((type) => `<fill><patternFill patternType="${type}"/></fill>`)),
      list("borders", ["<border><left/><right/><top/><bottom/><diagonal/></border>"]),
      list("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      list("cellXfs", [...fixed, ...formats.map((_, n) => style(FIRST_FORMAT_ID + n))]),
      list("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    ].join("")
  }</styleSheet>`;
}

function linksXml(parts: readonly string[][]): string {
  const links = parts.map(([type, part], n) =>
    `<Relationship Id="rId${n + 1}" Type="${LINKS}/${type}" Target="${part}"/>`
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${links.join("")}</Relationships>`;
}

function contentTypesXml(parts: readonly string[][]): string {
  const office = "application/vnd.openxmlformats";
  const overrides = parts.map(([type, part]) =>
    `<Override PartName="/xl/${part}" ContentType="${office}-officedocument.spreadsheetml.${type}+xml"/>`
  );
  return `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
    `<Default Extension="rels" ContentType="${office}-package.relationships+xml"/>` +
    `<Default Extension="xml" ContentType="application/xml"/>${overrides.join("")}</Types>`;
}
