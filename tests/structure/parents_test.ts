import { assert, assertEquals, assertLess, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { defineLayout, parse, stringify } from "../../mod.ts";
import { outcome, warningsOf } from "../support/reading.ts";

/** Each type is a letter, and each record has a number. */
function specOf(order, keys = {}) {
  const letters = [...new Set(order.replace(/\w+:/g, "").match(/[a-z]/g))];
  const fields = { n: { start: 2, width: 3, type: "int" } };
  const records = letters.map((letter) => [letter, { match: [{ start: 1, equals: letter }], fields }]);
  return { format: "fixed", order, records: Object.fromEntries(records), ...keys };
}

/** A capital is a row that is too wide, and `?` one of no type. Gives the types written, and the errors' codes. */
function written(order, letters) {
  const rows = [...letters].map((letter, n) => ({
    type: letter.toLowerCase(),
    record: { n: letter < "a" ? 1000 : n + 1 },
  }));
  const errors = [];
  const text = stringify(rows, specOf(order), { onError: ({ line, code }) => errors.push(`${line} ${code}`) });
  return [text.replace(/ /g, "").trim().replaceAll("\n", " "), errors];
}

Deno.test("a refused parent takes the rest of its group along", () => {
  assertEquals(written("payment:(p i*)+ e", "piPie"), ["p1 i2 e5", ["3 overflow", "4 value"]]);
  assertEquals(written("(p i*)+ e", "piPiipie"), ["p1 i2 p6 i7 e8", ["3 overflow", "4 value", "5 value"]]);
  assertEquals(written("(h (p i*)+ t)+", "hptHpithpt"), [
    "h1 p2 t3 h8 p9 t10",
    ["4 overflow", "5 value", "6 value", "7 value"],
  ]);
});

Deno.test("a record that repeats is no parent of those after it", () => {
  assertEquals(written("(h (p* t | q* u))+", "hPpt"), ["h1 p3 t4", ["2 overflow"]]);
  assertEquals(written("h ((p i*)+ | q+) t", "hPipit"), ["h1 p4 i5 t6", ["2 overflow", "3 value"]]);
});

Deno.test("a row of no type, or out of order, may be a parent too", () => {
  assertEquals(written("(p i*)+ e", "pi?ipe"), ["p1 i2 p5 e6", ["3 no-match", "4 value"]]);
  assertEquals(written("(p i*)+ e", "p?pe"), ["p1 p3 e4", ["2 no-match"]]);
  assertEquals(written("(h p+ t)+", "hphp"), ["h1 p2", ["3 order", "4 value", "4 order"]]);
});

Deno.test("a refused child that was required leaves the order error", () => {
  assertEquals(written("(p i)+", "pIpi"), ["p1", ["2 overflow", "3 order", "4 value", "4 order"]]);
});

Deno.test("rows that are read without their parent come with a warning", async () => {
  const text = "p  1\ni  2\np  x\ni  4\ni  5\np  x\np  7\n?  8\ni  9\ne 10\n";
  for (const strict of [false, true]) {
    const spec = specOf("payment:(p i*)+ e", { strict });
    const warnings = await warningsOf(text, spec);
    assertEquals(warnings.map(({ code, line }) => [code, line]), [["orphan", 3], ["orphan", 8]]);
    assertStringIncludes(warnings[0].message, "line 3");
    assertEquals(outcome(text, spec, { onWarning() {} }).rows.map(({ record }) => record.n), [1, 2, 4, 5, 7, 9, 10]);
  }
});

Deno.test("so do those whose parent a schema refused", () => {
  const validate = (value) => value.record.n === 3 ? { issues: [{ message: "no" }] } : { value };
  const heard = [];
  const hear = ({ code, line }) => heard.push(`${code} ${line}`);
  const options = { schema: { "~standard": { validate } }, onError: hear, onWarning: hear };
  parse("p  1\ni  2\np  3\ni  4\ni  5\np  6\ni  7\n", specOf("(p i*)+"), options);
  assertEquals(heard, ["value 3", "orphan 3"]);
});

// An order in which each letter stands once, as a tree: a pair of parentheses is its first letter and its members.
const quantifier = fc.constantFrom("", "?", "*", "+");
const { pair } = fc.letrec((tie) => ({
  pair: fc.record({
    members: fc.array(tie("member"), { maxLength: 3 }),
    times: fc.constantFrom("*", "+"),
    isNamed: fc.boolean(),
  }),
  member: fc.oneof({ maxDepth: 2 }, fc.record({ times: quantifier }), tie("pair")),
}));

function lettered(node, letters) {
  return { ...node, letter: letters.shift(), members: node.members?.map((member) => lettered(member, letters)) };
}

function orderOf({ letter, members, times, isNamed }) {
  return members
    ? `${isNamed ? `G${letter}:` : ""}(${[letter, ...members.map(orderOf)].join(" ")})${times}`
    : letter + times;
}

/** Rows that the order allows, each with the number of its parent. */
function rowsOf({ letter, members = [], times }, parent, pick, rows) {
  const count = times === "" ? 1 : times === "?" ? pick(2) : pick(3) + (times === "+" ? 1 : 0);
  for (let made = 0; made < count; made++) {
    const n = rows.push({ type: letter, parent });
    for (const member of members) rowsOf(member, n, pick, rows);
  }
  return rows;
}

function parentLetters({ letter, members = [] }, parent) {
  return [[letter, parent], ...members.flatMap((member) => parentLetters(member, letter))];
}

Deno.test("whichever rows are refused, each record that is written has the parent that it had", () => {
  const counts = { written: 0, takenAlong: 0 };
  fc.assert(
    fc.property(pair, fc.infiniteStream(fc.nat(59)), fc.boolean(), (given, numbers, jit) => {
      const pick = (most) => numbers.next().value % most;
      const tree = lettered(given, [..."abcdefghijklmnopqrstuvwxyz"]);
      fc.pre(!orderOf(tree).includes("undefined"));
      const rows = rowsOf(tree, undefined, pick, []).slice(0, 900);
      const spoiled = rows.map(() => pick(6) === 0);
      const input = rows.map(({ type }, n) => ({
        type: spoiled[n] && pick(4) === 0 ? "unknown" : type,
        record: { n: spoiled[n] ? 1000 : n + 1 },
      }));
      const refused = new Set();
      const text = stringify(input, defineLayout(specOf(orderOf(tree))), {
        jit,
        onError: ({ line }) => refused.add(line),
      });

      const parentLetter = new Map(parentLetters(tree));
      const latest = new Map();
      const kept = new Set();
      for (const line of text.split("\n").filter(Boolean)) {
        const n = Number(line.slice(1));
        assertEquals(latest.get(parentLetter.get(line[0])), rows[n - 1].parent, `${orderOf(tree)}: ${line}`);
        latest.set(line[0], n);
        kept.add(n);
      }
      rows.forEach((_, n) => assert(kept.has(n + 1) || refused.has(n + 1), "a row was lost without a word"));
      counts.written += kept.size;
      counts.takenAlong += rows.filter((_, n) => !spoiled[n] && !kept.has(n + 1)).length;
    }),
    { seed: Number(Deno.env.get("SEED") ?? 1), numRuns: Number(Deno.env.get("RUNS") ?? 600) },
  );
  assertLess(600, Math.min(counts.written, counts.takenAlong));
});
