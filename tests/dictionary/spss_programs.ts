// Random SPSS programs, with data that is valid in each variable's format.

import fc from "fast-check";

const pick = fc.constantFrom;
const NUMBERS = ["a", "b", "c", "d", "e", "f"];
const WIDTH = 9;
const ROWS = 16;
/** The data and the statements share these, so that they meet. */
const CODES = [0, 1, 9, 98, 99, -9, 9.9, 0.99, 990, 12.5];

const format = fc.record({ type: pick("F", "F", "F", "E", "N", "Z", "COMMA", "DOLLAR"), decimals: pick(0, 0, 1, 2) });
const code = pick(...CODES);
const cell = fc.record({
  value: fc.oneof({ weight: 3, arbitrary: code }, fc.integer({ min: -999, max: 9999 })),
  style: pick("right", "right", "left", "zeros", "point", "digits", "marked", "blank", "lone point"),
});

/** A cell's text. `marks` are the decimal mark and the mark between thousands. */
function spelled({ value, style }, { type, decimals }, [point, group]) {
  if (style === "blank" || style === "lone point") return (style === "blank" ? "" : ".").padStart(WIDTH);
  const sign = value < 0 ? "-" : "";
  const size = Math.abs(value);
  const digits = `${Math.round(size * 10 ** decimals)}`;
  if (type === "N") return digits.padStart(WIDTH, "0");
  if (type === "Z") {
    return digits.padStart(WIDTH, "0").replace(/.$/, (last) => (sign ? "}JKLMNOPQR" : "{ABCDEFGHI")[last]);
  }
  let text = style === "digits" ? digits : style === "point" ? size.toFixed(2) : `${size}`;
  if (style === "zeros") text = text.padStart(WIDTH - sign.length, "0");
  if (style === "marked" && type === "E") text = size.toExponential().replace("e", size > 50 ? "" : "E");
  text = text.replace(".", point);
  if (style === "marked" && /COMMA|DOLLAR/.test(type)) text = text.replace(/^\d(?=\d{3}$)/, `$&${group}`);
  if (style === "marked" && type === "DOLLAR") text = `$${text}`;
  return style === "left" ? (sign + text).padEnd(WIDTH) : (sign + text).padStart(WIDTH);
}

const name = pick(...NUMBERS);
const names = fc.oneof(
  { weight: 4, arbitrary: name.map((one) => [one, [one]]) },
  pick(["a c", ["a", "c"]], ["d TO f", ["d", "e", "f"]]),
);
const values = fc.oneof(
  fc.uniqueArray(code, { minLength: 1, maxLength: 3 }).map((codes) => codes.join(", ")),
  pick("LO THRU -1", "98 THRU HI", "0.5 THRU 9.9, 99", "LOWEST THRU 0, 990"),
);

/** A statement: its `text`, the variables that it `changes`, and whether flatrec `follows` it outside a block. */
const of = (changes, follows) => (text) => ({ text, changes, follows });
const missing = fc.tuple(names, fc.oneof({ weight: 5, arbitrary: values }, pick("")), pick("MISSING VALUES", "mis val"))
  .map(([[list, all], codes, command]) => ({ ...of(all, true)(`${command} ${list} (${codes}).`), isAtOnce: true }));
const blanking = fc.tuple(names, fc.oneof(values, values, pick("MISSING")), pick("", " (1=SYSMIS)", " (ELSE=COPY)"))
  .map(([[list, all], codes, rest]) => of(all, true)(`RECODE ${list} (${codes}=SYSMIS)${rest}.`));
const scaling = fc.tuple(name, pick("/ 10", "/ 100", "* 100", "/ 1"), pick("COMPUTE", "comp"))
  .map(([one, step, command]) => of([one], true)(`${command} ${one} = ${one} ${step}.`));
const other = fc.tuple(name, name).chain(([one, two]) =>
  pick(
    `RECODE ${one} (98=SYSMIS) (99=1).`,
    `RECODE ${one} (SYSMIS=0).`,
    `RECODE ${two} (99=SYSMIS) (9=1) INTO ${one}.`,
    `COMPUTE ${one} = ${two} / 100 + 1.`,
    `COMPUTE ${one} = ${one} / 12.`,
    `IF (${two} = 99 OR id = 2) ${one} = 0.`,
  ).map(of([one], false))
);
const change = fc.oneof(missing, missing, blanking, blanking, scaling, scaling, other);
const plain = of([], true);
const inBlock = (one) => ({ ...one, follows: !!one.isAtOnce });
const block = fc.oneof(
  fc.tuple(change, change).map(([inner, outer]) => [
    plain("DO IF id > 4."),
    plain("DO IF id < 9."),
    inBlock(inner),
    plain("END IF."),
    inBlock(outer),
    plain("END IF."),
  ]),
  change.map((one) => [plain("LOOP #i = 1 TO 2."), inBlock(one), plain("END LOOP.")]),
  change.map((one) => [plain("TEMPORARY."), { ...one, follows: false }, plain("EXECUTE.")]),
);
const step = fc.oneof({ weight: 8, arbitrary: change.map((one) => [one]) }, block, pick([plain("EXECUTE.")]));

const DATES = ["03/31/2024", "03-31-2024", " 3.1.1999 ", "12 25 2001", "Feb/1/2020", "          "];

/** `{ statements, data }`. Each statement is one line, and the program reads `data.txt`. */
export const spssProgram = fc.record({
  formats: fc.array(format, { minLength: NUMBERS.length, maxLength: NUMBERS.length }),
  rows: fc.array(
    fc.tuple(pick(...DATES), fc.array(cell, { minLength: NUMBERS.length, maxLength: NUMBERS.length }), fc.boolean()),
    { minLength: ROWS, maxLength: ROWS },
  ),
  steps: fc.array(step, { minLength: 2, maxLength: 8 }),
  hasComma: pick(false, false, true),
  blanks: pick("SYSMIS", "SYSMIS", "SYSMIS", 0, 99),
  place: pick("before", "after", "too late"),
  command: pick("columns", "columns", "formats", "GET DATA"),
}).map(({ formats, rows, steps, hasComma, blanks, place, command }) => {
  const set = plain(`SET BLANKS=${blanks} /DECIMAL=${hasComma ? "COMMA" : "DOT"}.`);
  const reading = plain(readingCommand(command, formats));
  const head = { before: [set, reading], after: [reading, set], "too late": [reading, plain("EXECUTE."), set] }[place];
  const marks = hasComma && place !== "too late" ? ",." : ".,";
  const fillsBlanks = blanks !== "SYSMIS" && place !== "too late";
  const lines = rows.map(([date, cells, isStripped], n) => {
    // Under SET BLANKS, PSPP takes a lone point for a blank, and a note says that flatrec does not.
    const texts = cells.map((one, i) =>
      spelled(fillsBlanks && one.style === "lone point" ? { style: "blank" } : one, formats[i], marks)
    );
    const line = `${n + 1}`.padStart(2) + (fillsBlanks && !date.trim() ? DATES[0] : date) + texts.join("");
    // In the N format, PSPP implies decimals in the value for blanks only past the end of a line.
    return isStripped && blanks !== 99 ? line.trimEnd() : line;
  });
  return { statements: [...head, ...steps.flat()], data: `${lines.join("\n")}\n` };
});

function readingCommand(command, formats) {
  const fields = formats.map(({ type, decimals }, n) => {
    const [start, whole] = [13 + n * WIDTH, `${type}${WIDTH}.${decimals}`];
    if (command === "formats") return `${NUMBERS[n]} (${whole})`;
    if (command === "GET DATA") return `${NUMBERS[n]} ${start - 1}-${start + WIDTH - 2} ${whole}`;
    return `${NUMBERS[n]} ${start}-${start + WIDTH - 1} (${type},${decimals})`;
  }).join(" ");
  return command === "GET DATA"
    ? `GET DATA /TYPE=TXT /FILE="data.txt" /ARRANGEMENT=FIXED /VARIABLES= id 0-1 F2.0 day 2-11 ADATE10 ${fields}.`
    : `DATA LIST NOTABLE FILE="data.txt" /id 1-2 day 3-12 (ADATE) ${fields}.`;
}
