// What `read --to` takes. No other file tests a format's name.

import {
  delimitedFormat,
  jsonFormat,
  type ReadRequest,
  tableFormat,
  type TextFormat,
} from "../../print/output_format.ts";
import type { Table, TableWriter } from "../../tables/table.ts";
import type { WorkbookWriter } from "../../xlsx/workbook_writer.ts";
import type { Output } from "../files/output.ts";
import { library } from "../library.ts";
import { loadWidths } from "../terminal/width.ts";
import { aligned } from "./aligned.ts";

export interface TextOutput {
  kind: "text";
  formatOf(request: ReadRequest): TextFormat;
  /** Of its files in a folder, if that is not its name. */
  extension?: string;
  /** It follows the options for a spreadsheet's CSV. */
  isDelimited?: boolean;
  /** A last step for the bytes, on the main thread. */
  through?(output: Output): Promise<Output>;
}

/** Typed columns, with a table for each record type. */
export interface TableOutput {
  kind: "tables";
  loadWriter(isStream: boolean): Promise<(table: Table) => TableWriter>;
}

/** A sheet for each record type. */
export interface WorkbookOutput {
  kind: "workbook";
  loadWriter(): Promise<WorkbookWriter>;
}

/** The first is the default. */
export const OUTPUT_FORMATS: Readonly<Record<string, TextOutput | TableOutput | WorkbookOutput>> = {
  jsonl: { kind: "text", formatOf: () => jsonFormat(false) },
  json: { kind: "text", formatOf: () => jsonFormat(true) },
  csv: { kind: "text", isDelimited: true, formatOf: (request) => delimitedFormat(request, ",") },
  tsv: { kind: "text", isDelimited: true, formatOf: (request) => delimitedFormat(request, "\t") },
  table: {
    kind: "text",
    extension: "txt",
    formatOf: tableFormat,
    through: (output) => loadWidths().then(() => aligned(output)),
  },
  arrow: {
    kind: "tables",
    async loadWriter(isStream) {
      const arrow = await library("@uwdata/flechette", "write Arrow", () => import("@uwdata/flechette"));
      const { ArrowWriter } = await import("../../tables/arrow_writer.ts");
      return (table) => new ArrowWriter(arrow, table, isStream ? "stream" : "file");
    },
  },
  parquet: {
    kind: "tables",
    async loadWriter() {
      const parquet = await library("hyparquet-writer", "write Parquet", () => import("hyparquet-writer"));
      const { ParquetWriter } = await import("../../tables/parquet/writer.ts");
      return (table) => new ParquetWriter(parquet, table);
    },
  },
  xlsx: {
    kind: "workbook",
    async loadWriter() {
      const zip = await library("fflate", "write a workbook", () => import("fflate"));
      const { WorkbookWriter } = await import("../../xlsx/workbook_writer.ts");
      return new WorkbookWriter(zip);
    },
  },
};

/** The default where `--output` names a folder. */
export const FOLDER_FORMAT = "csv";
