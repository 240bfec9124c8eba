// `flatrec diff` beside `flatrec check`, on two ledgers: `deno run -A bench/diff.ts [rows]`. It needs GNU time.

import { type Entry, entry, FIXED_FIELDS, fixedLine } from "./ledger.ts";
import { Random } from "./random.ts";
import { table } from "./report.ts";

const ROWS = Number(Deno.args[0] ?? 2_000_000);
const MAIN = `${import.meta.dirname}/../src/cli/main.ts`;
const folder = Deno.makeTempDirSync();

function saveLedger(name: string, edit: (row: Entry) => Entry, isReversed = false): void {
  const random = new Random();
  const lines = Array.from({ length: ROWS }, (_, n) => `${fixedLine(edit(entry(random, n)))}\n`);
  Deno.writeTextFileSync(`${folder}/${name}`, (isReversed ? lines.reverse() : lines).join(""));
}

async function measure(command: string): Promise<string[]> {
  const flatrec = [Deno.execPath(), "run", "-A", "--no-config", MAIN, ...command.split(" "), "-l", "ledger.json"];
  const options = { args: ["-q", "-f", "%e %U %S %M", ...flatrec], cwd: folder, stdout: "null" } as const;
  const { stderr } = await new Deno.Command("time", { ...options, args: [...options.args] }).output();
  const [seconds, user, system, kilobytes] = new TextDecoder().decode(stderr).split(" ").map(Number);
  return [`\`${command}\``, seconds!.toFixed(1), (user! + system!).toFixed(1), (kilobytes! * 1024 / 1e6).toFixed(0)];
}

try {
  Deno.writeTextFileSync(`${folder}/ledger.json`, JSON.stringify({ format: "fixed", fields: FIXED_FIELDS }));
  saveLedger("old", (row) => row);
  // One row in 100 is changed, and one in 100 has a new key.
  saveLedger(
    "new",
    (row) => ({ ...row, qty: row.qty + +(row.id % 100 === 0), id: row.id + (row.id % 100 === 1 ? ROWS : 0) }),
    true,
  );
  saveLedger("all-changed", (row) => ({ ...row, qty: row.qty + 1 }));
  saveLedger("all-new", (row) => ({ ...row, id: row.id + ROWS }));
  const diffs = ["old --key id", "new --key id", "new", "all-changed --key id", "all-new --key id"];
  const rows = [];
  for (const command of ["check old new", ...diffs.map((rest) => `diff old ${rest}`)]) {
    rows.push(await measure(command));
  }
  console.log(table(["Command", "Seconds", "CPU seconds", "Peak MB"], rows));
} finally {
  Deno.removeSync(folder, { recursive: true });
}
