import { assert, assertEquals } from "@std/assert";
import { stringify, write } from "../../mod.ts";
import { Input } from "../../src/cli/files/input.ts";
import * as formats from "../../src/formats/mod.ts";
import { outcome, rowsOf } from "../support/reading.ts";
import { sharedPath, sharedTest } from "../support/shared.ts";

/** Files that their sources call valid, with the error that the spec asks for. */
const SPEC_DISAGREES = {
  // Its trailers miscount, and its source adds nothing up.
  "bai2/sample4-continuations-newline-delimited.txt": "Account Control Total",
};

const bytesOf = async (chunks) => new Uint8Array(await new Blob(await Array.fromAsync(chunks)).arrayBuffer());

/** The records, without line ends, trailing blanks and padding. */
function recordsOf(bytes, length) {
  const lines = String.fromCharCode(...bytes).split(/[\r\n]+/);
  const records = lines.flatMap((line) => line.match(new RegExp(`.{1,${length}}`, "gs")) ?? []);
  return records.map((record) => record.replace(/ +$/, "")).filter((record) => !/^9{94}$|^$/.test(record));
}

sharedTest("real bank and meter files get their verdicts, and write back the same", "formats", async (t) => {
  for (const { file, format, valid } of JSON.parse(Deno.readTextFileSync(sharedPath("formats/cases.json")))) {
    await t.step(file, async () => {
      const layout = formats[format];
      const bytes = await bytesOf(new Input(`${sharedPath("formats")}/${file}`).chunks());
      const { rows, errors } = outcome(bytes, layout);
      if (!valid || SPEC_DISAGREES[file]) return assert(errors[0].message.includes(SPEC_DISAGREES[file] ?? ""));
      assertEquals(errors.map((error) => error.message), []);
      const { length } = layout.spec;
      if (!length) return assertEquals(rowsOf(stringify(rows, layout), layout), rows);
      assertEquals(recordsOf(await bytesOf(write(rows, layout)), length), recordsOf(bytes, length));
    });
  }
});
