// Any series of edits, on layouts of every kind.

import { assert, assertEquals, assertInstanceOf, assertLess } from "@std/assert";
import fc from "fast-check";
import { defineLayout, LayoutError } from "../../mod.ts";
import { addBoundary, boundariesOf, isFlat, moveBoundary, removeBoundary } from "../../editor/model/boundaries.ts";
import { changed } from "../../editor/model/draft.ts";
import { entriesOf } from "../../editor/model/entries.ts";
import * as fields from "../../editor/model/field_edits.ts";
import { historyOf, pushed, redone, undone } from "../../editor/model/history.ts";
import { renameField } from "../../editor/model/rename.ts";
import { setFormat, setKey } from "../../editor/model/settings.ts";
import { faultOf, fieldPath, mistakeIn, Refusal, typesOf } from "../../editor/model/spec.ts";
import { SAMPLES } from "./support.ts";

const TYPES = ["string", "int", "bigint", "float", "decimal", "boolean", "date", "time", "datetime"];
const FIELD_KEYS = [["optional", true], ["nulls", ["NA"]], ["pattern", "yyyyMMdd"], ["impliedDecimals", 2], [
  "nulls",
  undefined,
]];
const SETTINGS = [
  ["encoding", "latin1"],
  ["encoding", "none such"],
  ["skipLines", 1],
  ["skipLines", undefined],
  ["skipTrailingLines", 1],
  ["framing", "fixed"],
  ["framing", "lines"],
  ["length", 30],
  ["delimiter", ","],
  ["delimiter", ";"],
  ["header", true],
  ["header", false],
];
const PLACE = /^(start|end|gap|column)$/;
const pick = (list, n) => list[n % list.length];

/** Each value of a spec, by its path. */
function leavesOf(value, path = []) {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    return [[JSON.stringify(path), JSON.stringify(value)]];
  }
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, [...path, key]));
}

function changedPaths(before, after) {
  const [a, b] = [before, after].map((spec) => new Map(leavesOf(spec)));
  return [...new Set([...a.keys(), ...b.keys()])].filter((key) => a.get(key) !== b.get(key)).map((key) =>
    JSON.parse(key)
  );
}

/** Gives the change, and which keys it may touch. `moves` are the fields that it may move or resize. */
function editOf(draft, data, [kind, a, b, c], step) {
  const { spec } = draft;
  const type = pick(typesOf(spec), a);
  const scope = { spec, type };
  const entries = entriesOf(spec, type);
  const entry = pick(entries, b);
  const isIn = (entry, path) => !!entry && fieldPath(spec, type, entry.names).every((key, n) => path[n] === key);
  const own = (keys) => (path) => isIn(entry, path) && keys.test(path[fieldPath(spec, type, entry.names).length]);
  const isNew = (path) => /^column\d+$/.test(path.at(-2)) && !entries.some((one) => one.type && isIn(one, path));
  const isPlace = (path) => PLACE.test(path.at(-1));
  const flat = spec.format === "fixed" && isFlat(entries);
  const boundary = flat && pick(boundariesOf(entries), b);
  const sides = boundary && [boundary.left, boundary.right];
  const atBoundary = (path) => isPlace(path) || sides.some((side) => isIn(side, path) && path.at(-1) === "width");

  if (kind === "setting") {
    const [key, value] = pick(SETTINGS, c);
    // A CSV field that is named as its column follows the header, with all that names it.
    const follows = (path) => spec.format === "csv" && /fields|rules/.test(path[0]);
    return {
      make: () => setKey(draft, data, [key], value),
      mayBreak: c % 2 === 0,
      may: (path) => path[0] === key || follows(path),
      keepsTypes: true,
    };
  }
  if (kind === "format") {
    const there = () => changed(draft, setFormat(draft, data, spec.format === "csv" ? "fixed" : "csv"), true);
    return { make: () => setFormat(there(), data, spec.format), mayBreak: true, may: () => false };
  }
  if (kind === "add") return { make: () => fields.addField(scope, c % 2 ? entry : undefined), may: isNew };
  if (kind === "cut" && flat) {
    const make = () => addBoundary(scope, entries, c % 20)?.[0] ?? spec;
    return { make, may: (path) => isNew(path) || isPlace(path) || path.at(-1) === "width", moves: [], type };
  }
  if (kind === "drag" && boundary) {
    return { make: () => moveBoundary(scope, boundary, c % 20), may: atBoundary, moves: sides, type };
  }
  if (kind === "join" && boundary) {
    const may = (path) => atBoundary(path) || isIn(boundary.right ?? boundary.left, path);
    return { make: () => removeBoundary(scope, boundary), may, moves: [], type };
  }
  if (!entry) return undefined;
  const name = `new${step}name`;
  if (kind === "rename") {
    const undo = (text) => text.replaceAll(name, entry.names.at(-1));
    return { make: () => renameField(spec, { type, names: entry.names }, name), may: own(/^header$/), undo };
  }
  if (kind === "remove") {
    return {
      make: () => fields.removeField(scope, entry),
      may: (path) => isIn(entry, path) || isPlace(path),
      moves: [],
      type,
    };
  }
  if (kind === "move") {
    return { make: () => fields.moveField(scope, entry, c % 2 ? 1 : -1), may: isPlace, moves: [], type };
  }
  if (!entry.type) return undefined;
  if (kind === "retype") {
    return { make: () => fields.retype(scope, entry, pick(TYPES, c)), may: own(/^type$/), tells: entry };
  }
  if (kind === "place") return { make: () => fields.place(scope, entry, c % 20 + 1), may: own(PLACE) };
  if (kind === "resize") {
    return { make: () => fields.resize(scope, entry, c % 9 || Infinity), may: own(/^(start|width|end)$/) };
  }
  const [key, value] = pick(FIELD_KEYS, c);
  return { make: () => fields.setKeys(scope, entry.names, { [key]: value }), may: own(new RegExp(`^${key}$`)) };
}

function checkEdit({ spec }, next, { may, undo = (text) => text, tells, moves, type, keepsTypes }) {
  const wasTold = (path) =>
    tells && path.includes(tells.names.at(-1)) && path.some((key) => next.remark?.includes(key));
  const after = JSON.parse(undo(JSON.stringify(next.spec)));
  assertEquals(changedPaths(spec, after).filter((path) => !may(path) && !wasTold(path)), []);
  if (keepsTypes && spec.fields) {
    const bare = ({ fields }) => Object.values(fields).map(({ header: _header, column: _column, ...keys }) => keys);
    assertEquals(bare(next.spec), bare(spec));
  }
  if (!moves || faultOf(next.spec)) return;
  const starts = new Map(entriesOf(next.spec, type).map(({ names, start }) => [`${names}`, start]));
  for (const { names, start, field } of entriesOf(spec, type)) {
    const stays = !field.fields && starts.has(`${names}`) && !moves.some((one) => `${one?.names}` === `${names}`);
    if (stays && start) assertEquals(starts.get(`${names}`), start, `${names} has moved`);
  }
}

Deno.test("after any edits the layout loads or says why, only the edited keys differ, and undo restores it", () => {
  const kinds = [
    "setting",
    "format",
    "add",
    "cut",
    "drag",
    "join",
    "rename",
    "remove",
    "move",
    "retype",
    "place",
    "resize",
    "key",
  ];
  const edit = fc.tuple(fc.constantFrom(...kinds), fc.nat(40), fc.nat(40), fc.nat(99));
  const made = new Set();
  const property = fc.property(
    fc.constantFrom(...Object.keys(SAMPLES)),
    fc.array(edit, { maxLength: 12, size: "max" }),
    (sample, edits) => {
      const [spec, data] = SAMPLES[sample];
      let history = historyOf({ spec, notes: [] });
      const texts = [JSON.stringify(spec)];
      for (const [step, one] of edits.entries()) {
        const draft = history.now;
        const edit = editOf(draft, data, one, step);
        if (!edit) continue;
        let next;
        try {
          next = changed(draft, edit.make(), edit.mayBreak);
        } catch (thrown) {
          assertInstanceOf(thrown, Refusal, thrown.stack);
          assertLess(10, thrown.message.length);
          continue;
        }
        try {
          defineLayout(JSON.parse(JSON.stringify(next.spec)));
          assertEquals(faultOf(next.spec), undefined);
        } catch (thrown) {
          assertInstanceOf(thrown, LayoutError);
          assertEquals(faultOf(next.spec).message, thrown.message);
          assert(edit.mayBreak || mistakeIn(draft.spec) || !mistakeIn(next.spec));
        }
        checkEdit(draft, next, edit);
        made.add(one[0]);
        history = pushed(history, next);
        texts.push(JSON.stringify(next.spec));
      }
      for (const text of texts.toReversed()) {
        assertEquals(JSON.stringify(history.now.spec), text);
        history = undone(history);
      }
      for (const text of texts.slice(1)) assertEquals(JSON.stringify((history = redone(history)).now.spec), text);
    },
  );
  fc.assert(property, { numRuns: 150 });
  assertEquals([...made].sort(), kinds.toSorted());
});
