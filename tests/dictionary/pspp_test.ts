// GNU PSPP says what an SPSS program means.

import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { parse } from "../../mod.ts";
import { fromDictionary } from "../../src/dictionary/mod.ts";
import { inTempDir, testWithProgram } from "../cobol/support.ts";
import { spssProgram } from "./spss_programs.ts";

const SEED = 20_240_331;
const PROGRAMS = 200;
const SAVE = [
  "EXECUTE.",
  "SET DECIMAL=DOT.",
  'SAVE TRANSLATE /OUTFILE="out.csv" /TYPE=CSV /REPLACE /FIELDNAMES /MISSING=RECODE.',
];

/** PSPP's rows, as text. It writes a blank for every kind of missing value. */
function psppRows(program, data, directory) {
  Deno.writeTextFileSync(`${directory}/data.txt`, data);
  Deno.writeTextFileSync(`${directory}/out.csv`, "");
  Deno.writeTextFileSync(`${directory}/program.sps`, [program, ...SAVE, ""].join("\n"));
  const { stdout } = new Deno.Command("pspp", { args: ["--no-statrc", "program.sps"], cwd: directory }).outputSync();
  const printed = new TextDecoder().decode(stdout);
  // It warns of a blank in the N format, and then reads it as any other blank.
  assert(!/error|not valid as format [^N]/i.test(printed), `${program}\n${data}\n${printed}`);
  return parse(Deno.readTextFileSync(`${directory}/out.csv`), { format: "csv" }, {
    onWarning() {},
  });
}

function comparable(name, value) {
  if (value === null || `${value}`.trim() === "") return null;
  if (name === "day") return value.replace(/^(\d\d)\/(\d\d)\/(\d{4})$/, "$3-$1-$2");
  // PSPP computes in doubles, where 0.07 * 100 is not 7.
  return Number(Number(value).toPrecision(13)) + 0;
}

/** The variables of the statements that flatrec cannot follow. Each statement must be in a note, with its variables. */
function excused(statements, notes) {
  return statements.flatMap(({ text, changes, follows }, index) => {
    const named = new RegExp(`"${text.split(" ")[0]} [^"]*" at line ${index + 1}\\b[^"(]*\\(for ([^)]*)\\)`).exec(
      notes,
    );
    assertEquals(named?.[1], follows ? undefined : changes.map((name) => `"${name}"`).join(", "), `${text}\n${notes}`);
    return follows ? [] : changes;
  });
}

testWithProgram("generated SPSS programs give PSPP's values, or a note", "pspp", () =>
  inTempDir((directory) => {
    let [all, compared] = [0, 0];
    for (const { statements, data } of fc.sample(spssProgram, { seed: SEED, numRuns: PROGRAMS })) {
      const program = statements.map(({ text }) => text).join("\n");
      const { spec, notes } = fromDictionary(program);
      const read = (text, jit) => parse(text, spec, { jit, onWarning: ({ code }) => assertEquals(code, "short-line") });
      const [rows, theirs] = [read(data, true), psppRows(program, data, directory)];
      assertEquals(read(data, false), rows, program);
      const leftOut = excused(statements, notes.join("\n"));
      const changed = statements.flatMap(({ changes }) => changes);
      for (const name of Object.keys(spec.fields)) {
        const columnOf = (rows) => rows.map((row) => comparable(name, row[name]));
        if (!leftOut.includes(name)) assertEquals(columnOf(rows), columnOf(theirs), `${name} of\n${program}\n${data}`);
        if (changed.includes(name)) all++;
        if (changed.includes(name) && !leftOut.includes(name)) compared++;
      }
    }
    assert(compared > all * 0.6, `only ${compared} of the ${all} variables that a statement changes were compared`);
  }));
