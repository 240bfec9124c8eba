// A table's columns as Parquet names and types them.

import type * as Hyparquet from "hyparquet-writer";
import type { Column, ColumnType } from "../column_type.ts";

export type Element = Hyparquet.SchemaElement;

export function schemaOf(columns: readonly Column[]): Element[] {
  return [{ name: "root", num_children: columns.length }, ...columns.flatMap(elementsOf)];
}

export function descriptionsOf({ name, type, description }: Column, outer: string): [path: string, text: string][] {
  const inner = type.kind === "list" ? type.item.type : type;
  const members = inner.kind === "group" ? inner.columns.flatMap((one) => descriptionsOf(one, `${outer}${name}.`)) : [];
  return description ? [[outer + name, description], ...members] : members;
}

function elementsOf({ name, type, nullable }: Column): Element[] {
  const own = { name, repetition_type: nullable ? "OPTIONAL" : "REQUIRED" } as const;
  if (type.kind === "group") {
    return [{ ...own, num_children: type.columns.length }, ...type.columns.flatMap(elementsOf)];
  }
  if (type.kind !== "list") return [{ ...own, ...leafOf(type) }];
  return [
    { ...own, converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    ...elementsOf({ ...type.item, name: "element" }),
  ];
}

export function leafOf(type: ColumnType): Partial<Element> {
  switch (type.kind) {
    case "text":
      return { type: "BYTE_ARRAY", converted_type: "UTF8" };
    case "float":
      return { type: "DOUBLE" };
    case "boolean":
      return { type: "BOOLEAN" };
    case "date":
      return { type: "INT32", converted_type: "DATE" };
    case "decimal": {
      const { precision, scale } = type;
      const storage = precision <= 18
        ? { type: "INT64" } as const
        : { type: "FIXED_LEN_BYTE_ARRAY", type_length: 16 } as const;
      return { ...storage, converted_type: "DECIMAL", precision, scale };
    }
    case "time":
    case "localTimestamp":
    case "timestamp": {
      const unit = type.digits === 6 ? "MICROS" : "NANOS";
      return {
        type: "INT64",
        logical_type: {
          type: type.kind === "time" ? "TIME" : "TIMESTAMP",
          isAdjustedToUTC: type.kind === "timestamp",
          unit,
        },
      };
    }
    default:
      return { type: "INT64" };
  }
}
