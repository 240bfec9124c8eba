// The layout that a command's options describe.

import { LayoutError, type LayoutSpec } from "../../mod.ts";
import { type AnyLayout, layoutOf, loadEncoding } from "./any_layout.ts";
import { isCopybook } from "./copybook.ts";
import { Failure } from "./failure.ts";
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
    if (source === undefined || !isCopybook(source)) refuseCopybookOptions(args);
    const { spec, notes = [] } = source === undefined ? { spec: { format: "csv" } } : await specFrom(source, args);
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

function overrides(args: Arguments): object {
  return {
    ...args.has("encoding") && { encoding: args.text("encoding") },
    ...args.has("framing") && { framing: args.text("framing") },
    ...args.has("strict") && { strict: true },
    ...args.has("no-multiline") && { multiline: false },
  };
}
