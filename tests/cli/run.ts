// Runs the real command in a process of its own.

import { fileURLToPath } from "node:url";

export const MAIN = fileURLToPath(new URL("../../src/cli/main.ts", import.meta.url));
const CONFIG = fileURLToPath(new URL("../../deno.json", import.meta.url));

export interface Outcome {
  code: number;
  out: string;
  err: string;
  bytes: Uint8Array;
}

export interface RunOptions {
  stdin?: string | Uint8Array;
  /** In place of `deno run` with leave to read and write. */
  launcher?: string[];
}

export function deno(...flags: string[]): string[] {
  return [Deno.execPath(), "run", "--quiet", "--no-prompt", "--no-config", ...flags, MAIN];
}

export function jsonLines(text: string): Record<string, unknown>[] {
  return text.split("\n").filter((line) => line !== "").map((line) => JSON.parse(line));
}

/** A folder to run commands in. */
export class Folder {
  readonly path = Deno.makeTempDirSync({ prefix: "flatrec" });

  /** Anything but text and bytes is saved as JSON. */
  save(files: Record<string, unknown>): void {
    for (const [name, content] of Object.entries(files)) {
      if (content instanceof Uint8Array) Deno.writeFileSync(`${this.path}/${name}`, content);
      else {Deno.writeTextFileSync(
          `${this.path}/${name}`,
          typeof content === "string" ? content : JSON.stringify(content),
        );}
    }
  }

  text(name: string): string {
    return Deno.readTextFileSync(`${this.path}/${name}`);
  }

  names(): string[] {
    return [...Deno.readDirSync(this.path)].map(({ name }) => name).sort();
  }

  /** A string of arguments is cut at its spaces. */
  start(args: string | string[], launcher = deno("--allow-read", "--allow-write")): Deno.ChildProcess {
    return new Deno.Command(launcher[0]!, {
      args: [...launcher.slice(1), ...typeof args === "string" ? args.split(" ") : args],
      cwd: this.path,
      env: { NO_COLOR: "1" },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  }

  async run(args: string | string[], { stdin = "", launcher }: RunOptions = {}): Promise<Outcome> {
    const child = this.start(args, launcher);
    // The command may end before it has read everything.
    const feeding = new Blob([stdin as BlobPart]).stream().pipeTo(child.stdin).catch(() => {});
    const { code, stdout, stderr } = await child.output();
    await feeding;
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    return { code, out: decoder.decode(stdout), err: decoder.decode(stderr), bytes: stdout };
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.path, { recursive: true });
  }
}

export function cliTest(name: string, files: Record<string, unknown>, fn: (folder: Folder) => Promise<void>): void {
  Deno.test(`flatrec ${name}`, async () => {
    using folder = new Folder();
    folder.save(files);
    await fn(folder);
  });
}

export const PARTS = {
  format: "fixed",
  fields: { name: { width: 6 }, qty: { width: 3, type: "int" } },
};

/** Items between a head and a tail that carries their sum. */
export const BATCH = {
  format: "fixed",
  order: "head item* tail",
  records: {
    head: { match: [{ start: 1, equals: "H" }], fields: { title: { start: 2, width: 5 } } },
    item: { match: [{ start: 1, equals: "I" }], fields: { qty: { start: 2, width: 3, type: "int" } } },
    tail: {
      match: [{ start: 1, equals: "T" }],
      fields: { sum: { start: 2, width: 4, type: "int", total: { sum: "item.qty" } } },
    },
  },
};

/** Reading a workbook needs libraries that Deno finds only through the configuration. */
export const WITH_CONFIG: RunOptions = {
  launcher: [Deno.execPath(), "run", "--quiet", "--allow-read", "--allow-write", "--config", CONFIG, MAIN],
};
