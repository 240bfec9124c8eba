// Runs a sheet through a decoder of the caller's settings: `sheetFeed` is to a workbook what a `BatchFeed` with
// `createDecoder` is to a file.

import { BatchFeed } from "../io/batch_feed.ts";
import { createDecoder } from "../io/decoder.ts";
import { type Source, sourceOpener } from "../io/source.ts";
import { planOf } from "../layout/define.ts";
import type { Decoder, DecoderSettings } from "../read/decoder.ts";
import type { CsvReading } from "../read/parts.ts";
import type { CsvSpec } from "../spec/layout.ts";
import type { LayoutLike } from "../spec/layout_like.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import { show } from "../text/show.ts";
import { specOf, withoutDialect } from "./sheet_layout.ts";
import { SheetScanner } from "./sheet_scanner.ts";
import { ROW_END, type SheetChoice, sheetText } from "./sheet_text.ts";
import { limitsOf, openWorkbook, type Workbook, type WorkbookOptions } from "./workbook.ts";

/** The source is not touched before the first batch is asked for. */
export function sheetFeed(
  source: Source | Workbook,
  layout: LayoutLike,
  { sheet, limits, onProgress, ...options }: AnyReadOptions & SheetChoice & WorkbookOptions = {},
  settings?: DecoderSettings,
): BatchFeed {
  const isOpen = (given: Source | Workbook): given is Workbook => "sheetNames" in Object(given);
  if (!isOpen(source)) sourceOpener(source);
  if (sheet !== undefined && typeof sheet !== "string") {
    throw new TypeError(`Cannot use "sheet" as it must be a sheet's name: found ${show(sheet)}`);
  }
  const opening = { limits: limitsOf(limits), signal: options.signal };
  const decoder = sheetDecoder(layout, options, settings);
  async function* text(): AsyncGenerator<string> {
    const workbook = isOpen(source) ? source : await openWorkbook(source, opening);
    yield* sheetText(workbook, { sheet, onProgress }, !decoder.plan.skipBlankLines);
  }
  return new BatchFeed(text(), decoder);
}

/** A decoder for the chunks of `sheetText`. */
export function sheetDecoder(layout: LayoutLike, options: AnyReadOptions = {}, settings?: DecoderSettings): Decoder {
  const plan = planOf(layout);
  if (plan.format !== "csv" || plan.hasParts) {
    throw new TypeError('Cannot read a sheet by this layout: it needs "format": "csv", with one cell for each value');
  }
  const misfit = (["lines", "firstLine"] as const).find((key) => options[key] !== undefined);
  if (misfit) throw new TypeError(`Cannot use "${misfit}" for a sheet, whose rows have their own numbers`);
  const spec: CsvSpec = {
    ...withoutDialect(specOf(layout) as CsvSpec),
    eol: ROW_END,
    multiline: true,
    skipBlankLines: plan.skipBlankLines,
    // A row has no end: its cells are only empty.
    lengthCheck: plan.lengthCheck === "none" ? "none" : "at-most",
  };
  return createDecoder(spec, options, {
    ...settings,
    fast: undefined,
    scanner: (reading, namesColumns) => new SheetScanner(reading as CsvReading, namesColumns),
  });
}
