// What public functions take where they want a layout.

import type { Layout, LayoutSpec } from "./layout.ts";

/** A layout, a plain spec, or nothing for CSV with a header. */
export type LayoutLike = Layout<unknown, never> | LayoutSpec | undefined;
