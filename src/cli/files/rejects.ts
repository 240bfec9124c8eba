// What `read` and `write` do with bad records under `--rejects`.

import type { RecordError } from "../../../mod.ts";
import { asFailure, BAD_DATA, ClosedPipe, Failure, showPath } from "../failure.ts";
import { openOutput, type Output } from "./output.ts";
import { say } from "../terminal/status.ts";
import { counted } from "../terminal/screen.ts";

/** Takes a bad record. The work should wait for a promise that it gives. */
export type OnReject = (error: RecordError) => unknown;

const MOST_PENDING = 64 * 1024;

/** The file as a whole is wrong, so leaving a record out does not mend it. */
function spoilsFile({ code }: RecordError): boolean {
  return code === "order" || code === "total";
}

export class Rejects {
  readonly #path: string;
  readonly #output: Output;
  #pending = "";
  #written = Promise.resolve();
  /** Whoever read the rejects has seen enough. The good records are still wanted. */
  #unheard = false;
  #count = 0;
  #spoiler: RecordError | undefined;

  constructor(path: string) {
    this.#path = path;
    this.#output = openOutput(path);
  }

  /** `file` is given where there are several. */
  readonly add = (error: RecordError, file?: string): unknown => {
    this.#count++;
    if (spoilsFile(error)) this.#spoiler ??= error;
    this.#pending += `${JSON.stringify({ file, ...error.toJSON() })}\n`;
    return this.#pending.length > MOST_PENDING ? this.#flush() : undefined;
  };

  #flush(): Promise<void> {
    const bytes = new TextEncoder().encode(this.#pending);
    this.#pending = "";
    return this.#written = this.#written.then(async () => {
      try {
        if (!this.#unheard) await this.#output.write(bytes);
      } catch (thrown) {
        if (!(thrown instanceof ClosedPipe)) throw thrown;
        this.#unheard = true;
      }
    });
  }

  /** Runs the work, and keeps the file even if bad data stops it. Throws after an `order` or `total` error. */
  async during(work: () => Promise<void>): Promise<void> {
    let stop: unknown;
    try {
      await work();
    } catch (thrown) {
      if (!(thrown instanceof ClosedPipe) && asFailure(thrown)?.exitCode !== BAD_DATA) throw thrown;
      stop = thrown;
    }
    await this.#flush();
    await this.#output.commit();
    if (this.#count > 0) say(`${counted(this.#count, "record")} rejected: see ${showPath(this.#path)}`);
    if (this.#spoiler && !asFailure(stop)) throw new Failure(this.#spoiler.message, BAD_DATA);
    if (stop) throw stop;
  }
}
