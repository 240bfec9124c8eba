import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { progressLine } from "../../../src/cli/terminal/status.ts";
import { wrap } from "../../../src/cli/terminal/screen.ts";
import { deno, Folder, PARTS } from "../run.ts";

Deno.test("the progress bar shows the part done and the time left, and fits its terminal", () => {
  assertEquals(progressLine(25e6, 100e6, 2, 65), `${"█".repeat(5)}${"░".repeat(15)}  25%  25 MB  13 MB/s  6 s left`);
  assertEquals(progressLine(3e6, undefined, 2, 80), "3.0 MB  1.5 MB/s");
  assertEquals(progressLine(25e6, 100e6, 2, 20).length, 19);
});

Deno.test("messages are not wrapped inside quotes", () => {
  assertEquals(wrap('expected a date, found "16  \\" x"; see', 20), ["expected a date,", 'found "16  \\" x";', "see"]);
});

const ignore = Deno.build.os !== "linux" || !existsSync("/usr/bin/script");
Deno.test({
  name: `flatrec on a terminal${ignore ? " (skipped: it needs the script command of util-linux)" : ""}`,
  ignore,
  async fn(t) {
    using folder = new Folder();
    folder.save({
      "parts.json": PARTS,
      "a.csv": "a\n\x1b[2J\x9b\u202e\n",
      "a.jsonl": '{"a":"\\u001b[2J"}',
      "p": "bolt  012",
    });
    /** `FLATREC` in the shell command stands for the program. */
    async function onTerminal(command: string): Promise<string> {
      const line = command.replace("FLATREC", deno("--allow-read").map((word) => `'${word}'`).join(" "));
      const child = folder.start([line, "/dev/null"], ["/usr/bin/script", "-qec"]);
      const { code, stdout } = await child.output();
      await child.stdin.close();
      const shown = new TextDecoder().decode(stdout);
      assertEquals(code, 0, shown);
      return shown;
    }

    await t.step("escapes control characters from the data", async () => {
      for (const args of ["read a.csv", "read a.csv --to csv", "write a.jsonl", "view a.csv"]) {
        const shown = await onTerminal(`FLATREC ${args}`);
        assertStringIncludes(shown, "\\u001b[2J");
        assert(!["\x1b", "\x9b", "\u202e"].some((char) => shown.includes(char)), args);
      }
    });
    await t.step("uses color unless NO_COLOR is set", async () => {
      assertStringIncludes(await onTerminal("env -u NO_COLOR FLATREC view p -l parts.json"), "\x1b[36m");
      assertEquals((await onTerminal("FLATREC view p -l parts.json")).includes("\x1b"), false);
    });
    await t.step("draws a progress bar for long work, and erases it", async () => {
      // The first part is larger than a pipe holds, so the pause begins once the command is reading.
      const slow = "(yes 'bolt  012' | head -n 50000; sleep 0.7; cat p)";
      const shown = await onTerminal(`${slow} | FLATREC read - -l parts.json >/dev/null`);
      assertMatch(shown, /MB\/s/);
      assert(shown.endsWith("\r\x1b[K"));
    });
  },
});
