import { defineLayout, type Layout, type LayoutSpec } from "../../mod.ts";
import { findEncoding } from "../text/encoding.ts";

/** The command line knows a row's shape only at run time. */
export type AnyLayout = Layout<unknown, unknown>;

export function layoutOf(spec: LayoutSpec): AnyLayout {
  return defineLayout(spec as never) as AnyLayout;
}

/** The large code pages are loaded only for a layout that names an encoding which is not known without them. */
export async function loadEncoding({ encoding }: LayoutSpec): Promise<void> {
  if (typeof encoding === "string" && !findEncoding(encoding)) await import("../cobol/mod.ts");
}
