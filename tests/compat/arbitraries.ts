// Specs of the older systems, with short files and rows for them.

import fc from "fast-check";

const pick = (...values) => fc.constantFrom(...values);
const some = (keys) => fc.record(keys, { requiredKeys: [], noNullPrototype: true });
const few = (item, maxLength = 3) => fc.array(item, { minLength: 1, maxLength });
const named = (values) => Object.fromEntries(values.map((value, n) => [`f${n}`, value]));
/** Mostly one of the first list. */
const mostly = (usual, odd) => fc.oneof({ weight: 4, arbitrary: pick(...usual) }, pick(...odd));

const DAY = new Date("2024-01-31T00:00:00Z");
const MOMENT = new Date("2024-07-01T13:05:09Z");

const kindOf = ([keys, usual, odd, values]) => ({ keys, usual, odd, values });

/** For each kind of field: its keys, texts that are usual and odd in a file, and values to write. */
const KINDS = [
  [{ type: "string" }, ["ab", "é x", "12"], ["", " ", " a", "a\tb", "0a0", "\u00a0a"], [
    "ab",
    "é x",
    "",
    " a",
    "a,b",
    'a"b',
    "=1",
    "a\tb",
    null,
  ]],
  [{ type: "int" }, ["7", "-12", "007"], [
    "",
    " ",
    "+3",
    "3.0",
    "1.200",
    "1e2",
    "5-",
    "(5)",
    "x",
    "-0",
    "9007199254740993",
  ], [7, -12, 0, 1200, null]],
  [{ type: "float" }, ["7", "-12", "0"], ["", "1.5", "1,5", ".5", "5.", "1e2", "1.200,5", "5-", "x"], [
    7,
    -1.5,
    1200.125,
    1 / 3,
    1e-7,
    null,
  ]],
  [{ type: "number" }, ["7", "-12", "010"], ["", "1.50", "1,50", ".5", "5.", "1e2", "1.200", "5-", "x"], [
    "7",
    "-1.50",
    "1200.125",
    null,
  ]],
  [{ type: "date" }, ["2024-01-31", "20240131"], [
    "",
    "20240701130509",
    "2024-07-01 13:05:09",
    "2024-07-01T13:05Z",
    "2024-03-31 02:30",
    "2024-10-27 02:30",
    "31/01/2024",
  ], [DAY, MOMENT, null]],
  [{ type: "date", format: "DD.MM.YY" }, ["31.01.24", "01.02.99"], [
    "",
    "31/01/24",
    "31.01.2024",
    "1.2.24",
    "30.02.24",
    " 31.01.24",
  ], [DAY, MOMENT, null]],
  [{ type: "date", format: "YYYYMMDDHHmm" }, ["202407011305"], ["", "202403310230", "202410270230"], [DAY, MOMENT]],
].map(kindOf);

const RARE_KINDS = [
  [{ type: "date", format: "YYYYMMDDhhmm" }, ["202407011305"], [""], [DAY, MOMENT]],
  [{ type: "date", format: "HH:mm" }, ["13:05"], [""], [MOMENT]],
].map(kindOf);

const BOOL = {
  keys: { type: "bool" },
  usual: ["true", "No", "1", "0"],
  odd: ["", "t", "2", "tRue", "x"],
  values: [true, false, null],
};

const csvField = fc.tuple(mostly([...KINDS, BOOL], RARE_KINDS), fc.boolean()).map(([kind, optional]) => {
  return { ...kind, keys: { ...kind.keys, type: (optional ? "*" : "") + kind.keys.type } };
});
const csvCell = ({ usual, odd }) =>
  fc.tuple(mostly(usual, odd), mostly(["_"], ['"_"', " _ ", ' "_"', '"_" ', '"_\\""', '"_\r\n"']))
    .map(([text, frame]) => ({
      text: frame.replace("_", text),
      isUsual: usual.includes(text) && /^("_"|_)$/.test(frame),
    }));

export const csvFiles = fc.tuple(
  few(csvField),
  pick("fields", "fields", "header", "header only", "headers", "nothing", "spec"),
  some({
    number_format: pick(".,", ",.2"),
    timezone: pick("Europe/Oslo"),
    ignore_empty: fc.boolean(),
    ignore_whitespace: fc.boolean(),
    verify_columns: fc.boolean(),
    compat_force_empty_string: fc.boolean(),
  }),
).chain(([kinds, form, more]) =>
  fc.tuple(fc.tuple(...kinds.map(csvCell)), mostly(["_"], ["_;", "_;x", "", ";", "\n_", "x"])).map(([cells, frame]) => {
    const fields = named(kinds.map((kind) => kind.keys));
    const names = Object.keys(fields);
    const options = { separator: ";", ...more };
    const settings = {
      "fields": [{ ...options, fields }],
      "header": [{ ...options, fields, header_names: true }],
      "header only": [{ ...options, header_names: true }],
      "headers": [{ ...options, headers: names }],
      "nothing": [options],
      "spec": [{ a: { k: { value: "x" } }, b: { ...fields } }, { ...options, extended_record: true }],
    }[form];
    const line = frame.replace("_", cells.map((cell) => cell.text).join(";"));
    const isUsual = frame === "_" && cells.every((cell) => cell.isUsual);
    return { settings, line, isUsual, text: `${settings[0].header_names ? `${names.join(";")}\n` : ""}${line}\n` };
  })
);

const valuesFor = (kinds) => fc.tuple(...kinds.map((kind) => pick(...kind.values))).map(named);

export const csvRows = fc.tuple(
  few(csvField),
  some({
    header_names: pick(true),
    separator: pick(";"),
    number_format: pick(".,", "?.2"),
    date_format: pick("YYYY-MM-DD HH:mm"),
  }),
)
  .chain(([kinds, more]) =>
    fc.tuple(valuesFor(kinds), mostly([false], [true])).map(([row, write_headers]) => {
      const options = { ...more, fields: named(kinds.map((kind) => kind.keys)) };
      return { options, write_headers: write_headers || !!more.header_names, row };
    })
  );

const fixedField = fc.tuple(
  mostly(KINDS, RARE_KINDS),
  pick(4, 8, 14, 20),
  fc.oneof(fc.constant({}), some({ padding: pick("left", "right"), padding_char: pick("0", "*") })),
).map(([kind, length, more]) => ({
  ...kind,
  keys: { ...kind.keys, length: Math.max(length, kind.usual[0].length), ...more },
}));

/** One type of these fields: alone, or after a field with a rule and beside another type. */
const fixedSpecs = fc.tuple(
  few(fixedField, 2),
  pick(undefined, undefined, { value: "A" }, { value: 1, type: "int" }, { regex: "^[A1]" }),
  some({
    number_format: pick(".,", "?.2"),
    timezone: pick("Europe/Oslo"),
    ignore_empty: fc.boolean(),
    truncate: fc.boolean(),
    tab2space: pick(2),
  }),
).map(([kinds, rule, options]) => {
  const fields = named(kinds.map((kind) => kind.keys));
  const spec = rule ? { t: { k: { length: 1, ...rule }, ...fields }, u: { s: { length: 3 } } } : { t: fields };
  return { kinds, spec, options, mark: rule && (rule.value ?? "A") };
});

export const fixedFiles = fixedSpecs.chain(({ kinds, spec, options, mark = "" }) =>
  fc.tuple(
    fc.tuple(...kinds.map(({ usual, odd }) => fc.tuple(mostly(usual, odd), mostly(["padEnd"], ["padStart"])))),
    mostly(["whole"], ["stripped", "longer", "empty", "other"]),
  ).map(([cells, shape]) => {
    const whole = mark + cells.map(([text, pad], n) => text[pad](kinds[n].keys.length)).join("");
    const line = { whole, stripped: whole.trimEnd(), longer: `${whole}x`, empty: "", other: "xyz" }[shape];
    const isUsual = shape === "whole" && cells.every(([text], n) => kinds[n].usual.includes(text));
    return { spec, options, line, isUsual, text: `${line}\n` };
  })
);

export const fixedRows = fixedSpecs.chain(({ kinds, spec, options, mark }) =>
  valuesFor(kinds).map((record) => ({ spec, options, row: { ...mark && { k: mark }, ...record } }))
);

const piece = fc.tuple(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 5 }));
const mapper = some({
  A: piece,
  B: fc.tuple(piece, piece).map((pieces) => pieces.flat()),
  In: fc.record({ C: piece }, { noNullPrototype: true }),
  Rule: pick({ K: [1, 1], Expression: "K eq '2'" }, { K: [1, 2], Expression: "K > 10" }),
  DayPattern: pick("%y%m%d", "%d/%m/%Y"),
}).map((keys) => ({ Day: [1, 10], ...keys }));

export const perlFiles = fc.record({
  options: fc.tuple(
    fc.oneof(mapper, few(mapper, 2)),
    some({
      ConcateString: pick("-", ""),
      EmptyAsUndef: pick(1),
      TimestampToEpochFields: pick(["Day"]),
      DefaultTimezone: pick("Europe/Oslo"),
    }),
  ).map(([StringMapper, more]) => ({ StringMapper, ...more })),
  text: fc.tuple(
    mostly(["20240131  "], ["240131    ", "31/01/2024", "", "690101    ", "1/2/2024  ", "          "]),
    pick("", "ab cd ef", "é😀 x   y", "\ta\u00a0    "),
  )
    .map(([day, rest]) => `${day}${rest}\n`),
});
