import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { defineLayout, LayoutError } from "../../mod.ts";

const field = (a, keys = {}) => ({ format: "fixed", fields: { a }, ...keys });
const one = { a: { width: 1 } };
const records = (records, keys = {}) => ({ format: "fixed", records, ...keys });
const total = (total, order) => records({ t: { fields: { n: { width: 3, type: "int", total } } } }, { order });
const nested = (depth) => depth === 0 ? { width: 1 } : { fields: { a: nested(depth - 1) } };

const cases = [
  [null, "", "an object"],
  [{ fields: one }, "format", '"fixed" or "csv"'],
  [{ format: "fixed" }, "fields", "at least one"],
  [{ format: "fixed", fields: one, skipLine: 1 }, "skipLine", '"skipLines"'],
  [{ format: "fixed", fields: one, delimiter: "," }, "delimiter", '"csv"'],
  [{ format: "fixed", fields: one, encoding: "klingon" }, "encoding", "klingon"],
  [{ format: "fixed", fields: one, order: "a" }, "order", '"records"'],
  [{ format: "csv", delimiter: '"' }, "delimiter", '"quote"'],
  [{ format: "csv", fields: one }, "fields.a.width", '"fixed"'],
  [field({ widht: 2 }), "fields.a.widht", '"width"'],
  [field({}), "fields.a.width", '"width"'],
  [field({ width: -5 }), "fields.a.width", "-5"],
  [field({ width: 2, type: "integer" }), "fields.a.type", '"int"'],
  [field({ start: 2, width: 2, end: 9 }), "fields.a.end", "3"],
  [field({ width: 9 }, { length: 5 }), "fields.a", '"length"'],
  [field({ width: 2, pattern: "yy" }), "fields.a.pattern", "date"],
  [field({ width: 8, type: "date", pattern: "yyyymmdd" }), "fields.a.pattern", '"MM"'],
  [field({ width: 8, type: "datetime", timeZone: "Mars/Base" }), "fields.a.timeZone", "Mars"],
  [field({ width: 4, type: "int", impliedDecimals: 2 }), "fields.a.impliedDecimals", '"decimal"'],
  [field({ width: 4, type: "int", align: "left", pad: "0" }), "fields.a.pad", '"align"'],
  [field({ width: 4, type: "int", storage: "packed" }), "unit", '"byte"'],
  [field({ width: "rest" }, { framing: "fixed" }), "length", "length"],
  [field({ width: 1, repeat: 2, repeatFrom: "n" }), "fields.a.repeatFrom", "earlier int"],
  [field({ width: 1, repeat: 1e9 }), "fields.a.repeat", "100000"],
  [field({ repeat: 9999, fields: { b: { width: 1, repeat: 9999 } } }), "fields", "at most"],
  [field(nested(100)), `fields${".a.fields".repeat(64)}`, "64"],
  [{ format: "fixed", fields: { a: { width: "rest" }, b: { width: 1 } } }, "fields.b", '"start"'],
  [{ format: "fixed", fields: { name: { width: 1 }, 2024: { width: 1 } } }, "fields.2024", '"start"'],
  [records({ t: { match: [{ start: 1 }], fields: one } }), "records.t.match[0]", '"equals"'],
  [records({ t: { match: [{ field: "b", equals: 1 }], fields: one } }), "records.t.match[0].field", '"a"'],
  [records({ t: { match: [{ start: 1, regex: "(" }], fields: one } }), "records.t.match[0].regex", "regular"],
  [
    records({
      x: { match: [{ start: 1, equals: "10" }], fields: one },
      1: { match: [{ start: 1, equals: "1" }], fields: one },
    }),
    "records.1",
    "front",
  ],
  [records({ t: { fields: one } }, { order: "t (u)" }), "order", "position 4"],
  [records({ t: { fields: one } }, { order: "a:(t) | b:(t t)" }), "order", "which group"],
  [records({ t: { fields: one } }, { order: "((t{999}){999}){999}" }), "order", "at most"],
  [total({ count: "u" }), "records.t.fields.n.total.count", '"u"'],
  [total({ sum: "t.m" }), "records.t.fields.n.total.sum", '"t.m"'],
  [total({ count: "t", over: "batch" }, "t*"), "records.t.fields.n.total.over", '"batch"'],
];

for (const [spec, path, words] of cases) {
  Deno.test(`defineLayout names ${path.slice(0, 40) || "the spec"} and ${words}`, () => {
    const error = assertThrows(() => defineLayout(spec), LayoutError);
    assertEquals(error.path, path, error.message);
    assertStringIncludes(error.message, words);
  });
}

Deno.test("numeric names pass where they cannot change a position or a priority", () => {
  const specs = [
    { format: "fixed", fields: { name: { start: 1, width: 1 }, 2024: { start: 2, width: 1 } } },
    { format: "csv", fields: { name: {}, 2024: {} } },
    records({
      200: { match: [{ start: 1, equals: "2" }], fields: one },
      100: { match: [{ start: 1, equals: "1" }], fields: one },
    }),
  ];
  for (const spec of specs) assertEquals(defineLayout(spec).spec, spec);
});
