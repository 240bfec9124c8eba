import { defineLayout, type Layout, type LayoutSpec } from "../../mod.ts";

/** The command line knows a row's shape only at run time. */
export type AnyLayout = Layout<unknown, unknown>;

export function layoutOf(spec: LayoutSpec): AnyLayout {
  return defineLayout(spec as never) as AnyLayout;
}
