import { assert, assertEquals, assertThrows } from "@std/assert";
import { defineLayout, describeLayout, LayoutError } from "../../mod.ts";
import { bai2 } from "../../src/formats/mod.ts";

const fixed = (fields, keys = {}) => describeLayout({ format: "fixed", fields, ...keys }).records[0];
const csv = (fields, keys = {}) => describeLayout({ format: "csv", fields, ...keys }).records[0];
const places = ({ fields }) => fields.map(({ path, start, width }) => `${path} ${start} ${width}`);

Deno.test("describeLayout counts from 1 in the whole record, however the spec says it", () => {
  const record = fixed({
    id: { end: 4, type: "int", description: "Number" },
    "a.b": { gap: 1, width: 2, gapAfter: 1, optional: true },
    card: { fields: { kind: { start: 2, width: 1 }, limit: { end: 6, width: 3, type: "int", storage: "packed" } } },
    day: { parts: [{ start: 18, width: 2 }, { start: 15, width: 2 }] },
  }, { length: 21, unit: "byte", framing: "fixed" });
  const leaf = { type: "string", nullable: false };
  assertEquals(record, {
    type: null,
    length: 21,
    fields: [
      { ...leaf, path: "id", names: ["id"], type: "int", start: 1, width: 4, description: "Number" },
      { ...leaf, path: "a.b", names: ["a.b"], nullable: true, start: 6, width: 2 },
      { ...leaf, path: "card.kind", names: ["card", "kind"], start: 10, width: 1 },
      { ...leaf, path: "card.limit", names: ["card", "limit"], type: "int", start: 12, width: 3, storage: "packed" },
      {
        ...leaf,
        path: "day",
        names: ["day"],
        start: 15,
        width: 5,
        parts: [{ start: 18, width: 2 }, { start: 15, width: 2 }],
      },
    ],
    gaps: [[5, 1], [8, 2], [11, 1], [17, 1], [20, 2]].map(([start, width]) => ({ start, width })),
    overlaps: [],
  });
});

Deno.test("describeLayout gives one entry for the items of arrays, with the first item's gaps and overlaps", () => {
  const inner = { low: { width: 2 }, all: { start: 1, width: 3 }, marks: { gap: 1, width: 1, repeat: 2 } };
  const record = fixed({ days: { repeat: 3, width: 7, fields: inner }, end: { gap: 1, width: "rest" } });
  assertEquals(places(record), ["days.low 1 2", "days.all 1 3", "days.marks 5 1", "end 23 null"]);
  assertEquals(record.fields[2].repeats, [
    { path: "days", count: 3, stride: 7 },
    { path: "days.marks", count: 2, stride: 1 },
  ]);
  assertEquals(record.gaps, [{ start: 4, width: 1 }, { start: 7, width: 1 }, { start: 22, width: 1 }]);
  assertEquals([record.overlaps, record.length], [[{ start: 1, width: 2 }], null]);
});

Deno.test("describeLayout gives null for what the data decides", () => {
  const record = fixed({
    count: { width: 1, type: "int" },
    items: { repeat: 2, repeatFrom: "count", fields: { kind: { width: 1 }, extra: { width: 2, when: { kind: "x" } } } },
    after: { gap: 1, width: 2 },
    inside: { gap: -1, width: 1 },
    pinned: { start: 11, width: 1 },
    last: { gap: 1, width: 1 },
  });
  assertEquals(places(record).slice(1), [
    "items.kind 2 1",
    "items.extra 3 2",
    "after null 2",
    "inside null 1",
    "pinned 11 1",
    "last 13 1",
  ]);
  assertEquals(record.fields.filter(({ nullable }) => nullable).map(({ path }) => path), ["items.extra"]);
  assertEquals(record.fields.filter(({ conditional }) => conditional).map(({ path }) => path), ["items.extra"]);
  assertEquals([record.length, record.fields[1].repeats[0].stride], [null, null]);
  assertEquals(record.gaps, [{ start: null, width: 1 }, { start: 12, width: 1 }]);
  assertEquals(record.overlaps, [{ start: null, width: 1 }]);
});

Deno.test("describeLayout takes what match tests for no gap and no overlap", () => {
  const { records } = describeLayout({
    format: "fixed",
    records: {
      head: { match: [{ start: 1, equals: ["H", "HD"] }], fields: { title: { start: 4, width: 2 } } },
      item: { match: [{ start: 1, regex: "I\\d" }, { start: 5, equals: "x" }], fields: { id: { start: 4, width: 2 } } },
      end: { match: [{ start: 2, equals: "E" }], fields: {} },
    },
  });
  assertEquals(records.map(({ type, length, gaps, overlaps }) => [type, length, gaps, overlaps]), [
    ["head", 5, [{ start: 3, width: 1 }], []],
    ["item", 5, [], []],
    ["end", null, [{ start: 1, width: 1 }], []],
  ]);
});

Deno.test("describeLayout counts cells in CSV, and names the columns that a header places", () => {
  const fields = { id: { column: 2 }, sizes: { repeat: 2 }, name: { header: "Full name" } };
  const columns = (record) => record.fields.map(({ column, header, repeats }) => [column, header, repeats?.[0].stride]);
  const plain = csv(fields, { header: false });
  assertEquals(columns(plain), [[2, undefined, undefined], [3, undefined, 1], [5, undefined, undefined]]);
  assertEquals([plain.length, plain.gaps, places(plain)[2]], [5, [{ start: 1, width: 1 }], "name 5 1"]);
  const headed = csv(fields);
  assertEquals(columns(headed), [[2, "id", undefined], [undefined, "sizes_1", null], [
    undefined,
    "Full name",
    undefined,
  ]]);
  assertEquals([headed.length, headed.gaps, places(headed)[2]], [null, [], "name null 1"]);
  assertEquals(places(csv({ id: {}, text: { width: "rest" } }, { header: false, delimiter: ",", quote: "" })), [
    "id 1 1",
    "text 2 null",
  ]);
  assertEquals(describeLayout({ format: "csv" }), { format: "csv", records: [] });
});

Deno.test("describeLayout is as large as the spec, whatever repeat says", () => {
  const inner = { a: { width: 1, repeat: 9 } };
  const record = fixed({ outer: { repeat: 100_000, width: 12, fields: inner }, last: { width: 1 } });
  assertEquals([places(record), record.gaps], [["outer.a 1 1", "last 1200001 1"], [{ start: 10, width: 3 }]]);
  const inverse = fixed({ outer: { repeat: 9, fields: { a: { width: 2, repeat: 100_000 } } }, last: { width: 1 } });
  assertEquals(places(inverse), ["outer.a 1 2", "last 1800001 1"]);
  assertEquals(csv({ a: { repeat: 100_000 } }).fields.map(({ header }) => header), ["a_1"]);
  const { fields } = describeLayout(bai2).records.find(({ type }) => type === "accountHeader");
  assertEquals(fields.filter(({ path }) => path === "summaries.distributions.days").map(({ repeats }) => repeats), [[
    { path: "summaries", count: 400, stride: null },
    { path: "summaries.distributions", count: 99, stride: 2 },
  ]]);
});

Deno.test("describeLayout gives frozen data that survives JSON, and leaves the spec alone", () => {
  const spec = { format: "fixed", fields: { a: { parts: [{ start: 2, width: 1 }] }, b: { width: "rest" } } };
  const isFrozen = (value) =>
    Object.isFrozen(value) && Object.values(Object(value)).every((one) => one === value || isFrozen(one));
  for (const description of [describeLayout(defineLayout(spec)), describeLayout(bai2)]) {
    assertEquals(JSON.parse(JSON.stringify(description)), description);
    assert(isFrozen(description));
  }
  assert(!Object.isFrozen(spec.fields.a.parts));
  assertThrows(() => fixed({ a: {} }), LayoutError);
});
