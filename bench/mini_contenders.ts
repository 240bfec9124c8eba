import * as mini from "../src/mini/mod.ts";
import { arriving, type Contender } from "./contender.ts";
import { CSV_FIELDS, type Entry, FIXED_FIELDS } from "./ledger.ts";

/** The ledger's fields, each from its builder. */
function built(fields: Record<string, { readonly type?: "int" | "float" | "date"; readonly width?: number }>) {
  return Object.fromEntries(
    Object.entries(fields).map(([name, { type, ...keys }]) => [name, (mini[type ?? "text"] as typeof mini.text)(keys)]),
  );
}

function rowByRow(workload: "ledger" | "csv"): Contender {
  return {
    workload,
    prepare() {
      const layout = workload === "csv"
        ? mini.csv({ fields: built(CSV_FIELDS) })
        : mini.fixed({ fields: built(FIXED_FIELDS) });
      return async (chunks, take) => {
        for await (const row of mini.read(arriving(chunks), layout)) take(row as unknown as Entry);
      };
    },
  };
}

export const MINI: Record<string, Contender> = {
  "flatrec/mini": rowByRow("ledger"),
  "flatrec/mini CSV": rowByRow("csv"),
};
