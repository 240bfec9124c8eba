// Opens a workbook: `openWorkbook` gives its sheets' names, and `head` a sheet's first rows as text.

import { asChunk, letGo, type Source, sourceOpener, unlessAborted } from "../io/source.ts";
import { checkOptionNames, suggestion } from "../layout/keys.ts";
import { Fault } from "../spec/fault.ts";
import { recordError } from "../spec/messages.ts";
import { show, showChoices } from "../text/show.ts";
import { Archive } from "./archive.ts";
import { readingLibraries } from "./libraries.ts";
import { checkLimit, DEFAULT_LIMITS, type Limits, type XlsxLimits } from "./limits.ts";
import { type NumberFormat, numberFormat } from "./number_format.ts";
import { type Lookups, SheetListener, type SheetRow, StringsListener } from "./sheet_cells.ts";
import { OLD_WORKBOOK, workbookKind } from "./signature.ts";
import { type Attributes, scanXml, unescapedText, withoutEntities, type XmlListener } from "./xml.ts";

export interface WorkbookOptions {
  readonly limits?: XlsxLimits | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** Everything here throws a RecordError for a file that cannot be read. */
export interface Workbook {
  /** Of the file, in bytes. */
  readonly size: number;
  readonly limits: Limits;
  /** In the order of their tabs, without those that hold only a chart. */
  readonly sheetNames: readonly string[];
  /** The rows that hold something, some at a time, with the share of the sheet that has been read. */
  rows(sheet?: string): AsyncGenerator<[rows: SheetRow[], share: number]>;
  /** The first of those as text, all as long as the longest. */
  head(count: number, sheet?: string): Promise<{ line: number; cells: string[] }[]>;
}

type Scan = (part: string, listener: XmlListener) => AsyncGenerator<number>;

export async function openWorkbook(
  source: Source,
  { limits: given, signal }: WorkbookOptions = {},
  load = readingLibraries,
): Promise<Workbook> {
  const limits = limitsOf(given);
  try {
    const bytes = await allBytes(source, limits, signal);
    const [zip, { Parser }] = await load();
    const archive = new Archive(zip, bytes, limits, signal);
    const scan: Scan = (part, listener) => scanXml(Parser, archive, part, listener);
    const { sheets, lookups } = await readContents(archive, scan, limits);
    const sheetNames = sheets.map(({ name }) => name);

    const rows: Workbook["rows"] = async function* (wanted) {
      const listener = new SheetListener(lookups, limits);
      try {
        const sheet = sheets.find(({ name, isHidden }) => wanted === undefined ? !isHidden : name === wanted) ??
          (wanted === undefined ? sheets[0] : undefined);
        if (!sheet) {
          const found = showChoices(sheetNames, "and") + suggestion(`${wanted}`, sheetNames);
          throw new Fault("header", [wanted === undefined ? "a sheet" : `the sheet ${show(wanted)}`, found]);
        }
        for await (const share of scan(sheet.part, listener)) yield [listener.rows.splice(0), share];
      } catch (caught) {
        throw workbookError(caught, listener.line);
      }
    };
    return { size: bytes.length, limits, sheetNames, rows, head: (count, sheet) => headOf(rows(sheet), count) };
  } catch (caught) {
    throw workbookError(caught, 1);
  }
}

/** A Fault as the error that ends the reading. Anything else stays as it is. */
export function workbookError(caught: unknown, line: number): unknown {
  return caught instanceof Fault ? recordError("parse", caught, { line }) : caught;
}

export function limitsOf(given: XlsxLimits = {}): Limits {
  const limits = { ...DEFAULT_LIMITS };
  checkOptionNames(given, Object.keys(limits));
  for (const key of Object.keys(limits) as (keyof Limits)[]) {
    const value = limits[key] = given[key] ?? limits[key];
    if (typeof value === "number" && value >= 1) continue;
    throw new RangeError(`Cannot read as "limits.${key}" must be a positive number: current value is ${show(value)}`);
  }
  return limits;
}

/** A zip lists its members at its end, so all of it is needed. */
async function allBytes(source: Source, limits: Limits, signal: AbortSignal | undefined): Promise<Uint8Array> {
  const puller = sourceOpener(source)();
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for (let step; !(step = await unlessAborted(puller.next(), signal)).done;) {
      const chunk = asChunk(step.value);
      if (typeof chunk === "string") throw new TypeError("Cannot read a workbook from text: pass its bytes");
      checkLimit(limits, "bytes", size += chunk.length);
      // A source may fill the same buffer again.
      chunks.push(chunk.slice());
    }
  } catch (caught) {
    await letGo(puller, caught, !!signal?.aborted);
    throw caught;
  }
  const bytes = new Uint8Array(size);
  for (const chunk of chunks.reverse()) bytes.set(chunk, size -= chunk.length);
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) return bytes;
  throw notAWorkbook(workbookKind(bytes) ? OLD_WORKBOOK : bytes.length ? "another kind of file" : "an empty file");
}

function notAWorkbook(found: string): Fault {
  return new Fault("not-text", ["an .xlsx workbook", found]);
}

async function readContents(
  archive: Archive,
  scan: Scan,
  limits: Limits,
): Promise<{ sheets: { name: string; part: string; isHidden: boolean }[]; lookups: Lookups }> {
  const readPart = async (part: string | undefined, listener: XmlListener, count: () => number) => {
    if (!part || !archive.has(part)) return;
    for await (const _ of scan(part, listener)) checkLimit(limits, "cells", count());
  };
  const elements = async (part: string, wanted: RegExp) => {
    const found: Attributes[] = [];
    await readPart(part, { open: (name, read) => wanted.test(name) && found.push(read()) }, () => found.length);
    return found;
  };
  const linksOf = async (part: string) =>
    (await elements(part.replace(/[^/]*$/, "_rels/$&.rels"), /^Relationship$/)).map((
      { Id, Type = "", Target = "" },
    ) => ({
      id: Id,
      type: Type.slice(Type.lastIndexOf("/") + 1),
      part: resolved(withoutEntities(Target), part),
    }));

  const main = (await linksOf("")).find(({ type }) => type === "officeDocument")?.part ?? "xl/workbook.xml";
  if (main.endsWith(".bin")) throw notAWorkbook("an .xlsb workbook; save it as .xlsx or as CSV");
  const entries = await elements(main, /^(sheet|workbookPr)$/);
  if (entries.length === 0) throw notAWorkbook("another kind of zip, such as an .ods or a .docx file");
  const links = await linksOf(main);
  const linksById = new Map(links.map((link) => [link.id, link]));
  const sheets = entries.flatMap((entry) => {
    const link = linksById.get(Object.entries(entry).find(([key]) => key.endsWith(":id"))?.[1]);
    const name = unescapedText(withoutEntities(entry.name ?? ""));
    return link?.type === "worksheet" ? { name, part: link.part, isHidden: /hidden/i.test(entry.state ?? "") } : [];
  });
  const partOf = (wanted: string) => links.find(({ type }) => type === wanted)?.part;
  const [shared, styles] = [new StringsListener(), new StylesListener()];
  await readPart(partOf("sharedStrings"), shared, () => shared.strings.length);
  await readPart(partOf("styles"), styles, () => styles.formats.length);
  const system = entries.some(({ date1904 }) => date1904 === "1" || date1904 === "true") ? 1904 : 1900;
  return { sheets, lookups: { strings: shared.strings, formats: styles.formats, system } };
}

/** The member that a link from the part `from` leads to. */
function resolved(target: string, from: string): string {
  const steps = /^[/\\]/.test(target) ? [] : from.split("/").slice(0, -1);
  for (const step of target.split(/[/\\]/)) {
    if (step === "..") steps.pop();
    else if (step !== "" && step !== ".") steps.push(step);
  }
  return steps.join("/");
}

/** Finds the number format of each style of cell. */
class StylesListener implements XmlListener {
  readonly formats: NumberFormat[] = [];
  readonly #declared = new Map<number, NumberFormat>();
  #list = "";

  open(name: string, attributes: () => Attributes): void {
    if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) this.#list = name;
    else if (name === "numFmt" && this.#list === "numFmts") {
      const { numFmtId, formatCode = "" } = attributes();
      this.#declared.set(Number(numFmtId) & 0xffff, numberFormat(Number(numFmtId), withoutEntities(formatCode)));
    } else if (name === "xf" && this.#list === "cellXfs") {
      const id = Number(attributes().numFmtId ?? 0);
      this.formats.push(this.#declared.get(id) ?? numberFormat(id, undefined));
    }
  }
}

async function headOf(all: ReturnType<Workbook["rows"]>, count: number): ReturnType<Workbook["head"]> {
  let rows: SheetRow[] = [];
  for await (const [more] of all) if ((rows = rows.concat(more).slice(0, count)).length === count) break;
  const length = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  return rows.map(({ line, cells }) => ({
    line,
    cells: Array.from({ length }, (_, n) => typeof cells[n] === "object" ? cells[n].value : cells[n] ?? ""),
  }));
}
