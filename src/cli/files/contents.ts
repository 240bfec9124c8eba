// What an input holds: a flat file, or a workbook, which its first bytes tell.

import { BatchFeed } from "../../io/batch_feed.ts";
import { createDecoder } from "../../io/decoder.ts";
import { planOf } from "../../layout/define.ts";
import { suggestion } from "../../layout/keys.ts";
import type { AnyLayout } from "../../print/any_layout.ts";
import type { DecoderSettings } from "../../read/decoder.ts";
import type { AnyReadOptions } from "../../spec/options.ts";
import { show } from "../../text/show.ts";
import { OLD_WORKBOOK, SIGNATURE_LENGTH, workbookKind } from "../../xlsx/signature.ts";
import type { Workbook } from "../../xlsx/workbook.ts";
import { BAD_DATA, Failure, showPath } from "../failure.ts";
import { library } from "../library.ts";
import type { Arguments } from "../options.ts";
import type { Input } from "./input.ts";

export interface Contents {
  /** A flat file's bytes. */
  readonly chunks?: AsyncIterable<Uint8Array>;
  readonly workbook?: Workbook;
  /** A flat file can be fed only once. */
  feed(layout: AnyLayout, options: AnyReadOptions, settings?: DecoderSettings): BatchFeed;
}

export function flatContents(source: object, parts?: DecoderSettings): Pick<Contents, "feed"> {
  return {
    feed: (layout, options, settings) =>
      new BatchFeed(source, createDecoder(layout, options, { ...settings, ...parts })),
  };
}

/** `all` are the input's bytes. */
export async function contentsOf(input: Input, all: AsyncIterable<Uint8Array>, args: Arguments): Promise<Contents> {
  const sheet = args.text("sheet");
  const name = input.path === "-" ? "standard input" : showPath(input.path);
  const { head, chunks } = await peek(all);
  const kind = workbookKind(head);
  if (kind === "xls") throw new Failure(`Cannot read ${name}: found ${OLD_WORKBOOK}`, BAD_DATA);
  if (kind) return await workbookContents(chunks, name, sheet);
  // Among several files, another may be the workbook.
  if (sheet !== undefined && args.files.length === 1) {
    throw new Failure(`Cannot use --sheet: ${name} is no .xlsx workbook`);
  }
  return { chunks, ...flatContents(chunks) };
}

async function workbookContents(
  chunks: AsyncIterable<Uint8Array>,
  name: string,
  sheet: string | undefined,
): Promise<Contents> {
  const [{ xmlLibrary, zipLibrary }, { openWorkbook }, { sheetFeed }] = await Promise.all([
    import("../../xlsx/libraries.ts"),
    import("../../xlsx/workbook.ts"),
    import("../../xlsx/sheet_feed.ts"),
  ]);
  const job = "read a workbook";
  const libraries = await Promise.all([library("fflate", job, zipLibrary), library("saxen", job, xmlLibrary)]);
  const workbook = await openWorkbook(chunks, {}, () => Promise.resolve(libraries));
  if (sheet !== undefined && !workbook.sheetNames.includes(sheet)) {
    throw new Failure(`Cannot find the sheet ${show(sheet)} in ${name}${suggestion(sheet, workbook.sheetNames)}`);
  }
  return {
    workbook,
    feed(layout, options, settings) {
      const plan = planOf(layout);
      if (plan.format === "csv" && !plan.hasParts) return sheetFeed(workbook, layout, { ...options, sheet }, settings);
      const problem = "it is a workbook, and the layout does not have a cell for each value";
      throw new Failure(`Cannot read ${name}: ${problem}; give a CSV layout or none, or see "flatrec write"`);
    },
  };
}

/** A pipe is waited for only while its bytes may begin a workbook. */
async function peek(all: AsyncIterable<Uint8Array>): Promise<{ head: Uint8Array; chunks: AsyncIterable<Uint8Array> }> {
  const rest = all[Symbol.asyncIterator]();
  const seen: Uint8Array[] = [];
  let head: number[] = [];
  while (head.length < SIGNATURE_LENGTH && /^(P?$|PK|\xd0($|\xcf))/.test(String.fromCharCode(...head))) {
    const { done, value } = await rest.next();
    if (done) break;
    seen.push(value);
    head = [...head, ...value.subarray(0, SIGNATURE_LENGTH)];
  }
  const chunks: AsyncIterableIterator<Uint8Array> = {
    [Symbol.asyncIterator]: () => chunks,
    next: () => seen.length > 0 ? Promise.resolve({ value: seen.shift()! }) : rest.next(),
    return: async () => await rest.return?.() ?? { done: true, value: undefined },
  };
  return { head: Uint8Array.from(head), chunks };
}
