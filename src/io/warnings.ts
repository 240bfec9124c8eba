// Where warnings go when nobody listens. Logs travel, so they get no text from the file.

import type { Plan } from "../layout/plan.ts";
import type { LayoutLike } from "../spec/layout_like.ts";
import { warningOf } from "../spec/messages.ts";
import type { WarningCode } from "../spec/reasons.ts";
import type { ReadWarning } from "../spec/warnings.ts";
import { showChoices } from "../text/show.ts";

type Listener = (warning: ReadWarning) => unknown;

const OF_LAYOUT = /^(layout|time-zone)$/;
const WITHOUT_FILE_TEXT = /^(lines|path|orphan|blank-line)$/;

/** Plans, and what they were made from, whose own warnings the console has had. */
const told = /* @__PURE__ */ new WeakSet<object>();

/** Prints the first warning of each code. */
export function consoleListener(plan: Plan, layout: LayoutLike): Listener {
  const codes = new Set<WarningCode>();
  const isLayoutNew = !told.has(plan) && !told.has(layout ?? plan);
  return ({ code, line, message, advice }) => {
    const isOfLayout = OF_LAYOUT.test(code);
    if (codes.has(code) || (isOfLayout && !isLayoutNew)) return;
    codes.add(code);
    if (isOfLayout) told.add(plan).add(layout ?? plan);
    const keys = advice.length > 0 ? `; see ${showChoices(advice.map(({ path }) => path))} in the layout` : "";
    const words = isOfLayout || WITHOUT_FILE_TEXT.test(code)
      ? message
      : `At line ${line}: the input may be misread${keys}`;
    console.warn(`flatrec: ${words} (warning "${code}"; pass "onWarning" to get each one)`);
  };
}

/** For a writer, whose only warnings are those about its layout. */
export function warnOfLayout(plan: Plan, layout: LayoutLike, onWarning: Listener | undefined): void {
  if (plan.warnings.length > 0) onWarning ??= consoleListener(plan, layout);
  for (const doubt of plan.warnings) onWarning!(warningOf(doubt));
}
