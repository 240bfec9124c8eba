// Random layouts, with values that they can write and values that they cannot.

import fc from "fast-check";

const pick = fc.constantFrom;
const some = (keys) => fc.record(keys, { requiredKeys: [], noNullPrototype: true });
const LETTERS = [..."abZ09", ..." ,;|\t\"'\\#-=.\n\r\0\x1a", ..."é€\u00a0\ufeff\u0301東", "😀", "\ud800"];

export const text = fc.oneof(
  { weight: 3, arbitrary: fc.string({ unit: pick(..."abcXY12 é"), maxLength: 6 }).map((text) => text.trim()) },
  fc.string({ unit: pick(...LETTERS), maxLength: 6 }),
);
const instant = fc.date({ min: new Date("1900-01-01"), max: new Date("2100-01-01"), noInvalidDate: true });
const day = instant.map((at) => at.toJSON().slice(0, 10));
const clock = instant.map((at) => at.toJSON().slice(11, 19));
const serial = pick({ serial: 1900 }, { serial: 1904 });
const namedMonth = pick({ pattern: "d MMM yyyy" }, { pattern: " EEE d MMMM yyyy" });
const anyFloat = fc.oneof(fc.double().filter((n) => !Object.is(n, -0)), pick(Infinity, -Infinity, NaN, 2.5e-105));
const signWords = pick(
  {},
  { negative: ["CR"] },
  { positive: ["C"], negative: ["DR"] },
  { positive: ["Cr"], negative: [""] },
);
const units = fc.oneof(fc.integer({ min: -999, max: 99_999 }), fc.maxSafeInteger());
const listedUnits = fc.oneof(units, pick(0, 7, 99, 198, -9));
const listedNumbers = pick([99, -9], ["", { min: 90 }], [{ max: -1 }, "NA", 7], [{ invalid: "^[x.]" }, 0]);
const withPoint = (scale) => (n) =>
  `${n < 0 ? "-" : ""}${`${Math.abs(n)}`.padStart(scale + 1, "0").replace(new RegExp(`(?=.{${scale}}$)`), ".")}`;

/** `{ spec, value }`, where every value is in the form that reading gives. */
function field(isFixed) {
  const placed = (keys) => isFixed ? keys : {};
  const number = {
    sign: pick("leading", "trailing", "overpunch", "leading-overpunch", "parentheses", "none"),
    ...placed({ pad: pick("0", "*") }),
  };
  const scaled = fc.oneof(
    fc.constant({ impliedDecimals: 2 }),
    fc.constant({ decimals: 2 }),
    fc.constant({ decimals: 2, decimalMark: ",", groupMark: "." }),
  );
  const spelled = {
    suffix: pick("%", " kg"),
    currency: pick("$", "R"),
    fullWidth: pick(true),
    ...placed({ pad: pick("0", "*"), strict: pick(true) }),
  };
  const kind = (type, keys, value, more = fc.constant({})) =>
    fc.tuple(some(keys), more).map(([own, extra]) => ({ spec: { type, ...own, ...extra }, value }));
  const typed = fc.oneof(
    kind("string", {
      trim: pick("both", "start", "end", "none"),
      ...placed({ align: pick("right"), pad: pick("_", "0") }),
    }, text),
    kind("string", {}, text),
    kind("int", number, units),
    kind("bigint", number, fc.oneof(units.map(BigInt), fc.bigInt())),
    kind("float", {}, anyFloat),
    kind("float", number, fc.oneof(units.map((n) => n / 100), fc.constant(0.125)), scaled),
    kind("decimal", number, fc.oneof(units.map(withPoint(2)), fc.constant("1.005")), scaled),
    kind(
      "float",
      { nonFinite: pick(true), exponent: pick("fortran", "spss"), ...placed({ pad: pick("0") }) },
      anyFloat,
    ),
    kind("int", { ...number, nulls: listedNumbers }, listedUnits),
    kind("decimal", { ...number, nulls: listedNumbers }, listedUnits.map((n) => `${n}.00`), scaled),
    kind("float", { nulls: listedNumbers, ...placed({ mayBeCut: pick(true) }) }, listedUnits.map((n) => n / 2)),
    kind("int", { blank: pick(0, 7), ...placed({ mayBeCut: pick(true) }) }, listedUnits),
    kind("float", { ...number, powerOfTen: pick(-2, 3) }, units.map((n) => n / 100)),
    kind("decimal", number, units.map(withPoint(5)), pick({ powerOfTen: -3, decimals: 2 }, { powerOfTen: -5 })),
    kind("int", spelled, units, signWords),
    kind("decimal", spelled, units.map(withPoint(2)), signWords),
    kind("string", isFixed ? {} : { formulaText: pick(true) }, text),
    kind("date", { locale: pick("fr", "de", "ru"), fullWidth: pick(true) }, day, namedMonth),
    kind("date", {}, day, serial),
    kind("datetime", { endOfDay: pick(true) }, instant, serial),
    kind("time", { endOfDay: pick(true), serial: pick(1900) }, fc.oneof(clock, pick("24:00:00"))),
    kind("boolean", { true: pick(["J", "ja"]) }, fc.boolean()),
    kind(
      "date",
      { pattern: pick("yyyyMMdd", "dd.MM.yy", "%j/%Y", "d MMM yyyy", ["dd.MM.yyyy", "yyyyMMdd"]) },
      day,
    ),
    kind("time", { pattern: pick("HHmmss", "h:mm a") }, clock),
    kind("datetime", { pattern: pick("yyyyMMddHHmmssSSS"), timeZone: pick("America/New_York", "+05:30") }, instant),
  );
  const common = some({ optional: fc.boolean(), nulls: pick(["NA"], ["0", "-1"]), repeat: pick(2) });
  return fc.tuple(typed, common, fc.oneof(fc.integer({ min: 1, max: 10 }), fc.integer({ min: 1, max: 30 }))).map(
    ([{ spec, value }, keys, width]) => {
      const item = fc.oneof({ weight: 9, arbitrary: value }, fc.constant(null));
      if ("blank" in spec) keys = { ...keys, optional: undefined };
      return { spec: { ...keys, ...spec, ...placed({ width }) }, value: keys.repeat ? fc.tuple(item, item) : item };
    },
  );
}

const storedField = fc.tuple(
  pick("packed", "binary"),
  pick(["int", units], ["decimal", units.map(withPoint(2)), { impliedDecimals: 2 }], ["bigint", fc.bigInt()]),
  fc.integer({ min: 1, max: 9 }),
  some({ sign: pick("none") }),
  fc.boolean(),
).map(([storage, [type, value, scale], width, keys, little]) => {
  const order = little && storage === "binary" ? { byteOrder: "little" } : {};
  return { spec: { type, storage, width, ...scale, ...keys, ...order }, value };
});

const COMMON = {
  encoding: pick("utf-8", "utf-16le", "windows-1252", "cp037", "shift_jis"),
  eol: pick("\n", "\r\n", "\r"),
  comment: pick("#"),
  skipLines: pick(1),
  skipTrailingLines: pick(1, 2),
  skipBlankLines: fc.boolean(),
  lengthCheck: pick("exact", "none"),
};

const fixedKeys = fc.oneof(
  some({ ...COMMON, unit: pick("char", "byte", "grapheme") }),
  some({ encoding: COMMON.encoding, unit: pick("char", "byte"), framing: pick("fixed", "auto") }),
  some({ encoding: pick("cp037") }).map((keys) => ({ ...keys, framing: "rdw" })),
).filter((keys) => !(keys.unit === "byte" && keys.encoding === "utf-16le"));

const csvKeys = some({
  ...COMMON,
  header: fc.boolean(),
  delimiter: pick(",", ";", "\t", "::"),
  quote: pick("'", ""),
  escape: pick("\\"),
  multiline: fc.boolean(),
}).map((keys) => ({ ...keys, escapeFormulas: false }));

/** `{ spec, rows }`. */
export const layoutAndRows = fc.boolean().chain((isFixed) =>
  fc.tuple(fc.array(field(isFixed), { minLength: 1, maxLength: 4 }), isFixed ? fixedKeys : csvKeys, storedField)
    .chain(([textual, keys, stored]) => {
      const takesBinary = keys.framing === "rdw" || (keys.framing === "fixed" && keys.unit === "byte");
      const fields = takesBinary ? [...textual, stored] : textual;
      const named = (member) => Object.fromEntries(fields.map((field, n) => [`f${n}`, field[member]]));
      const spec = { format: isFixed ? "fixed" : "csv", ...keys, fields: named("spec") };
      const rows = fc.array(fc.record(named("value"), { noNullPrototype: true }), { minLength: 3, maxLength: 12 });
      return fc.record({ spec: fc.constant(spec), rows });
    })
);

/** Changes to a file: at a share of its length, drop some bytes and put in others. */
export const damage = fc.array(
  fc.tuple(
    fc.nat(1000),
    fc.nat(2),
    fc.array(pick(...[...'\n\r",; \t-.19x\\'].map((char) => char.charCodeAt(0)), 0xc3, 0xff, 0), { maxLength: 2 }),
  ),
  { maxLength: 4 },
);

export function damaged(bytes, changes) {
  const list = [...bytes];
  for (const [share, count, added] of changes) list.splice(Math.floor(list.length * share / 1000), count, ...added);
  return new Uint8Array(list);
}
