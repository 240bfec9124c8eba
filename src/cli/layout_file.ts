// The layout that a command's options describe.

import { LayoutError, type LayoutSpec } from "../../mod.ts";
import type { BatchFeed } from "../io/batch_feed.ts";
import { type AnyLayout, layoutOf, loadEncoding } from "../print/any_layout.ts";
import type { DecoderSettings } from "../read/decoder.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import { show } from "../text/show.ts";
import { isCopybook } from "./copybook.ts";
import { refuseDictionaryOptions } from "./dictionary.ts";
import { Failure } from "./failure.ts";
import type { Contents } from "./files/contents.ts";
import { specFrom } from "./layout_source.ts";
import { type Arguments, COPYBOOK_OPTIONS } from "./options.ts";
import { say } from "./terminal/status.ts";

export interface NotedLayout {
  layout: AnyLayout;
  notes: readonly string[];
}

/** The layout of `--layout`. Its notes go to standard error. */
export async function loadLayout(args: Arguments): Promise<AnyLayout> {
  const { layout, notes } = await loadNotedLayout(args, args.text("layout"));
  notes.forEach((note) => say(note));
  return layout;
}

export async function loadNotedLayout(args: Arguments, source: string | undefined): Promise<NotedLayout> {
  try {
    if (source !== undefined && args.has("widths")) throw new Failure("Cannot use --widths with a layout");
    if (source === undefined || !isCopybook(source)) refuseCopybookOptions(args);
    if (source === undefined) refuseDictionaryOptions(args);
    const { spec, notes = [] } = source === undefined ? { spec: specWithoutFile(args) } : await specFrom(source, args);
    const whole = { ...spec, ...overrides(args) } as LayoutSpec;
    await loadEncoding(whole);
    return { layout: layoutOf(whole), notes };
  } catch (thrown) {
    if (source === undefined || !(thrown instanceof LayoutError)) throw thrown;
    throw new Failure(`${source}: ${thrown.message}`);
  }
}

export function refuseCopybookOptions(args: Arguments): void {
  const given = COPYBOOK_OPTIONS.find((name) => args.has(name));
  if (given) throw new Failure(`Cannot use --${given} without a copybook, whose name ends in .cpy, .cob or .cbl`);
}

function specWithoutFile(args: Arguments): object {
  const widths = args.list("widths");
  if (!widths) return { format: "csv" };
  let start = 1;
  const fields = new Map(widths.map((item, n): [string, object] => {
    const [, name = `column${n + 1}`, width] = /^(?:(.+):)?([1-9]\d{0,8}|rest)$/.exec(item) ?? [];
    if (!width) throw new Failure(`Expected WIDTH or NAME:WIDTH in --widths, such as 5 or id:5, found ${show(item)}`);
    if (width === "rest" && n === widths.length - 1) return [name, { start, width }];
    if (width === "rest") throw new Failure('Expected "rest" only at the end of --widths');
    start += Number(width);
    return [name, { start: start - Number(width), width: Number(width) }];
  }));
  if (fields.size < widths.length) throw new Failure("Expected each name in --widths only once");
  return { format: "fixed", fields: Object.fromEntries(fields) };
}

/** A feed that follows `--select` and `--max-record-size`. */
export function feedFor(
  contents: Pick<Contents, "feed">,
  layout: AnyLayout,
  args: Arguments,
  options: AnyReadOptions = {},
  settings?: DecoderSettings,
): BatchFeed {
  const maxRecordSize = args.count("max-record-size", 1);
  const all = { select: args.list("select"), maxRecordSize, onWarning() {}, ...options };
  try {
    return contents.feed(layout, all, { namesColumns: !args.has("layout"), ...settings });
  } catch (thrown) {
    // To the library, a wrong name is a programmer's mistake.
    throw new Failure((thrown as Error).message);
  }
}

export function delimiterOf(typed: string | undefined): string | undefined {
  return typed && /^(tab|\\t)$/i.test(typed) ? "\t" : typed;
}

function overrides(args: Arguments): object {
  const delimiter = delimiterOf(args.text("delimiter"));
  return {
    ...args.has("encoding") && { encoding: args.text("encoding") },
    ...args.has("framing") && { framing: args.text("framing") },
    ...delimiter && { delimiter },
    ...args.has("no-header") && !args.has("widths") && { header: false },
    ...args.has("strict") && { strict: true },
    ...args.has("no-multiline") && { multiline: false },
  };
}
