import { defineLayout } from "../layout/define.ts";
import { isObject } from "../layout/keys.ts";
import type { Layout } from "../spec/layout.ts";
import type { LayoutLike } from "../spec/layout_like.ts";
import { show } from "../text/show.ts";

/** What a public function was given, as a layout. A plain spec is checked anew each time, since it may have changed. */
export function toLayout(given: LayoutLike = { format: "csv" }): Layout<unknown, unknown> {
  if (!isObject(given)) throw new TypeError(`Cannot use ${show(given)} as a layout: pass a layout or its spec`);
  return (isObject(given.spec) ? given : defineLayout(given as never)) as Layout<unknown, unknown>;
}
