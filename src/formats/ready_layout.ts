import type { Layout } from "../spec/layout.ts";
import type { InputOf, RowOf } from "../spec/rows.ts";

/**
 * A layout whose offset tables are worked out on its first use, so that importing it costs nothing.
 *
 * @internal
 */
export type ReadyLayout<Spec> = Layout<RowOf<Spec>, InputOf<Spec>, Spec>;
