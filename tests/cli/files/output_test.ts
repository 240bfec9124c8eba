import { assertEquals } from "@std/assert";
import { cliTest, type Folder, PARTS } from "../run.ts";

const FILES = { "out": "old", "parts.json": PARTS };
const UNIX = Deno.build.os !== "windows";

/** Starts a run that has written some of its output and waits for more input. */
async function startWriting(folder: Folder): Promise<{ child: Deno.ChildProcess; finish(): Promise<number> }> {
  const child = folder.start("read - -l parts.json -o out");
  const writer = child.stdin.getWriter();
  await writer.write(new TextEncoder().encode("bolt  012\n".repeat(20_000)));
  const isWritten = (name: string) => name.endsWith(".tmp") && folder.text(name) !== "";
  while (!folder.names().some(isWritten)) await new Promise((resolve) => setTimeout(resolve, 10));
  async function finish(): Promise<number> {
    const { code } = await child.output();
    await writer.close().catch(() => {});
    return code;
  }
  return { child, finish };
}

cliTest("-o leaves the old file untouched when the data is bad", FILES, async (folder) => {
  const inputs = {
    read: `${"bolt  012\n".repeat(20_000)}nut   0x7\n`,
    write: `${'{"name":"bolt","qty":1}\n'.repeat(20_000)}{"name":"nut","qty":1000}\n`,
  };
  for (const [command, stdin] of Object.entries(inputs)) {
    assertEquals((await folder.run(`${command} - -l parts.json -o out`, { stdin })).code, 1);
    assertEquals([folder.text("out"), folder.names()], ["old", ["out", "parts.json"]]);
  }
});

cliTest("-o leaves the old file untouched when the process is killed", FILES, async (folder) => {
  const { child, finish } = await startWriting(folder);
  child.kill("SIGKILL");
  await finish();
  assertEquals(folder.text("out"), "old");
});

if (UNIX) {
  cliTest("-o removes its temporary file when the process is interrupted", FILES, async (folder) => {
    for (const [signal, code] of [["SIGINT", 130], ["SIGTERM", 143]] as const) {
      const { child, finish } = await startWriting(folder);
      child.kill(signal);
      assertEquals([await finish(), folder.text("out"), folder.names()], [code, "old", ["out", "parts.json"]]);
    }
  });

  cliTest("-o keeps the old file's permissions, and a link to it", FILES, async (folder) => {
    Deno.chmodSync(`${folder.path}/out`, 0o640);
    Deno.symlinkSync("out", `${folder.path}/link`);
    await folder.run("read - -o link", { stdin: "a\n1\n" });
    assertEquals(folder.text("out"), '{"a":"1"}\n');
    assertEquals(Deno.statSync(`${folder.path}/out`).mode! & 0o777, 0o640);
    assertEquals(Deno.readLinkSync(`${folder.path}/link`), "out");
  });
}

cliTest("stops quietly when its output is closed", {
  "parts.json": PARTS,
  "good.txt": "bolt  012\n".repeat(200_000),
  "bad.txt": "bolt  0x2\n".repeat(20_000),
}, async (folder) => {
  const cases = { "read good.txt": 0, "read good.txt --jobs 2": 0, "view good.txt": 0, "check bad.txt": 1 };
  for (const [args, expected] of Object.entries(cases)) {
    const child = folder.start(`${args} -l parts.json`);
    await child.stdin.close();
    for await (const _ of child.stdout) break;
    assertEquals([await new Response(child.stderr).text(), (await child.status).code], ["", expected], args);
  }
});

cliTest("ends at --limit while standard input is still open", FILES, async (folder) => {
  const child = folder.start("read - -l parts.json --limit 1");
  const writer = child.stdin.getWriter();
  await writer.write(new TextEncoder().encode("bolt  012\nnut   007\n"));
  const { code, stdout } = await child.output();
  await writer.close().catch(() => {});
  assertEquals([code, new TextDecoder().decode(stdout)], [0, '{"name":"bolt","qty":12}\n']);
});
