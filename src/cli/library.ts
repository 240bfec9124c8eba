// Libraries are loaded only when they are needed, so that the other commands run with nothing installed.

import { Failure } from "./failure.ts";

/** `job` completes "Cannot …". */
export async function library<Module>(name: string, job: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (thrown) {
    const why = `${thrown instanceof Error ? thrown.message : thrown}`.split("\n")[0];
    throw new Failure(`Cannot ${job} without the package ${name}; "npm ci" installs it in a clone (${why})`);
  }
}
