import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { parse, RecordError, stringify, write } from "../../mod.ts";
import { Input } from "../../src/cli/files/input.ts";
import * as formats from "../../src/formats/mod.ts";
import { outcome } from "../support/reading.ts";
import { sharedPath, sharedTest } from "../support/shared.ts";

const tagged = (tag, fields) => ({ match: [{ start: 1, equals: tag }], fields });
const number = (start, keys) => ({ start, width: 2, type: "int", ...keys });
const BLOCKED = {
  format: "fixed",
  order: "head item* tail pad*",
  padding: { type: "pad", block: 4 },
  records: {
    head: tagged("H", { count: number(2, { total: { count: "item" } }) }),
    item: tagged("I", { n: number(2, { sequence: true }), qty: number(4) }),
    tail: tagged("T", { sum: number(2, { optional: true, total: { sum: "item.qty" } }) }),
    pad: tagged("9", {}),
  },
};
const THREE = "H 3\nI 1 5\nI 2 6\nI 3 7\nT18\n9\n9\n9\n";
const recompute = true;

Deno.test("recompute works out totals before and after, sequence numbers and padding", () => {
  const rows = parse(THREE, BLOCKED);
  assertThrows(() => stringify(rows.toSpliced(2, 1), BLOCKED), RecordError);
  for (const jit of [true, false]) {
    assertEquals(stringify(rows.toSpliced(2, 1), BLOCKED, { recompute, jit }), "H 2\nI 1 5\nI 2 7\nT12\n");
    assertEquals(
      stringify(rows.toSpliced(1, 0, rows[3]), BLOCKED, { recompute, jit }),
      "H 4\nI 1 7\nI 2 5\nI 3 6\nI 4 7\nT25\n9\n9\n",
    );
  }
  assertEquals(rows, parse(THREE, BLOCKED));
});

Deno.test("recompute leaves a figure that is right as it is spelled, and filler that does not end the file", () => {
  const blank = "H 0\nT  \n9\n9\n";
  assertEquals(stringify(parse(blank, BLOCKED), BLOCKED, { recompute }), blank);
  const spec = { ...BLOCKED, order: "head (item | pad)* tail pad*" };
  const text = "H 1\n9\nI 1 5\nT 5\n";
  assertEquals(stringify(parse(text, spec), spec, { recompute }), text);
});

Deno.test("recompute from a stream checks a total that comes first, and says what would mend it", async () => {
  const rows = parse(THREE, BLOCKED);
  const text = (rows) => new Response(write(rows.values(), BLOCKED, { recompute })).text();
  assertEquals(await text(rows), THREE);
  await assertRejects(() => text(rows.toSpliced(2, 1)), RecordError, "pass the rows as an array");
});

Deno.test("recompute turns the sign that a total has in another field", () => {
  const sum = number(2, { total: { sum: "item.qty" }, signFrom: { field: "side", negative: "D", positive: "C" } });
  const spec = {
    format: "fixed",
    order: "item* tail",
    records: { item: tagged("I", { qty: number(2) }), tail: tagged("T", { sum, side: { width: 1 } }) },
  };
  assertEquals(stringify(parse("I 9\nI-4\nT 5C\n", spec).slice(1), spec, { recompute }), "I-4\nT 4D\n");
});

Deno.test("recompute keeps trace numbers, and still refuses a wrong check digit or sameAs", () => {
  const { nacha } = formats;
  const rows = parse(Deno.readFileSync(new URL("../../examples/payroll.ach", import.meta.url)), nacha).toSpliced(3, 1);
  const entries = parse(stringify(rows, nacha, { recompute }), nacha).filter(({ type }) => type === "entry");
  assertEquals(entries.map(({ record }) => record.traceSequence), ["0000001", "0000003"]);
  for (const [at, field, value] of [[2, "checkDigit", "7"], [4, "batchNumber", 2]]) {
    const changed = rows.with(at, { ...rows[at], record: { ...rows[at].record, [field]: value } });
    assertEquals(assertThrows(() => stringify(changed, nacha, { recompute }), RecordError).field, field);
  }
});

/** By format, the types of a detail record, and of those that belong to the one before. */
const DETAILS = {
  nacha: [/entry$/i, /addenda/i],
  aba: [/^payment$/],
  zengin: [/^(transfer|debit)$/],
  bai2: [/^transaction$/],
  cfonb120: [/^movement$/, /^detail$/],
  nem12: [/^day$/, /^(event|service)$/],
};

const bytesOf = async (chunks) => new Uint8Array(await new Blob(await Array.fromAsync(chunks)).arrayBuffer());

sharedTest(
  "recompute mends each real file that has lost a detail record, and changes no other",
  "formats",
  async () => {
    const mended = new Set();
    for (const { file, format, valid } of JSON.parse(Deno.readTextFileSync(sharedPath("formats/cases.json")))) {
      const layout = formats[format];
      const { rows, errors } = outcome(await bytesOf(new Input(`${sharedPath("formats")}/${file}`).chunks()), layout);
      if (!valid || errors.length > 0) continue;
      assertEquals(await bytesOf(write(rows, layout, { recompute })), await bytesOf(write(rows, layout)), file);
      const [detail, child] = DETAILS[format];
      for (const [start, { type }] of rows.entries()) {
        if (!detail.test(type)) continue;
        let end = start + 1;
        while (child?.test(rows[end].type)) end++;
        const rest = rows.toSpliced(start, end - start);
        const isOnlyOne = !detail.test(rows[end].type) && !detail.test(rows[start - 1].type) &&
          !child?.test(rows[start - 1].type);
        const bytes = await bytesOf(write(rest, layout, { recompute })).catch((error) => {
          // Most formats have no empty batch.
          assertEquals([file, error.code, isOnlyOne], [file, "order", true], error.message);
        });
        if (!bytes) continue;
        const back = outcome(bytes, layout);
        const details = (rows) => rows.filter(({ type }) => detail.test(type));
        assertEquals([back.errors, details(back.rows)], [[], details(rest)], file);
        mended.add(format);
      }
    }
    assertEquals([...mended].sort(), Object.keys(DETAILS).sort());
  },
);
