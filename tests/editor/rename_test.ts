import { assertEquals, assertLess, assertThrows } from "@std/assert";
import { specOf } from "../../editor/model/draft.ts";
import { entriesOf } from "../../editor/model/entries.ts";
import { removeField } from "../../editor/model/field_edits.ts";
import { READY_FORMATS, readySpec } from "../../editor/model/guess.ts";
import { renameField, renameType } from "../../editor/model/rename.ts";
import { planOf } from "../../src/layout/define.ts";
import { layoutOf, Refusal, typesOf } from "../../editor/model/spec.ts";
import { namelessReading, SAMPLES } from "./support.ts";

const fieldsIn = (spec) => typesOf(spec).flatMap((type) => entriesOf(spec, type).map(({ names }) => ({ type, names })));

Deno.test("a file reads the same, faults and all, whichever field or record type is renamed", () => {
  for (const [name, [spec, data]] of Object.entries(SAMPLES).filter(([name]) => name !== "nacha")) {
    const expected = namelessReading(data, spec);
    for (const target of fieldsIn(spec)) {
      const renamed = specOf(renameField(spec, target, "new name"));
      assertEquals(namelessReading(data, renamed), expected, `${name} ${target.type} ${target.names}`);
    }
    for (const type of Object.keys(spec.records ?? {})) {
      assertEquals(namelessReading(data, renameType(spec, type, "other")), expected, type);
    }
  }
  const reasons = new Set(namelessReading(SAMPLES.linked[1], SAMPLES.linked[0]).faults.flat(2));
  assertEquals(
    ["max", "min", "sameAs", "checkDigit", "sequence", "total", "next"].filter((one) => !reasons.has(one)),
    [],
  );
});

Deno.test("no rule of a ready format stops applying after a rename", () => {
  const census = (spec) => {
    const { valueRules, totals, sequences, ascending, references } = planOf(layoutOf(spec));
    return [
      valueRules.map(({ length }) => length),
      [totals, sequences, ascending, references].map(({ length }) => length),
    ];
  };
  for (const spec of READY_FORMATS.map(readySpec)) {
    const expected = census(spec);
    // Each name once, in the first record type that has it.
    const targets = new Map(fieldsIn(spec).toReversed().map((target) => [`${target.names}`, target]));
    assertLess(5, targets.size);
    const renamed = [...targets.values()].sort((a, b) => b.names.length - a.names.length)
      .reduce((spec, target, n) => specOf(renameField(spec, target, `x${n}`)), spec);
    assertEquals(census(renamed), expected);
    assertEquals(census(typesOf(spec).reduce((spec, type, n) => renameType(spec, type, `t${n}`), spec)), expected);
  }
});

Deno.test("record types that share a rule are renamed together, and the step says so", () => {
  const { spec, remark } = renameField(SAMPLES.linked[0], { type: "item", names: ["amount"] }, "value");
  assertEquals([spec.rules[0].field, "value" in spec.records.refund.fields], ["value", true]);
  assertEquals(spec.records.foot.fields.sum.total.minus.sum, "refund.value");
  assertEquals(/1 other record type/.test(remark), true);
});

Deno.test("a name that is taken, has no letter or would fall under a rule is refused, as is deleting what is named", () => {
  const [spec] = SAMPLES.linked;
  for (const name of ["sum", "12", " ", "amount"]) {
    assertThrows(() => renameField(spec, { type: "foot", names: ["count"] }, name), Refusal);
  }
  const amount = entriesOf(spec, "refund").find(({ names }) => names[0] === "amount");
  assertThrows(() => removeField({ spec, type: "refund" }, amount), Refusal, "amount");
});
