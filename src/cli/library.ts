// Libraries are loaded only when they are needed, so that the other commands run with nothing installed.

import { createRequire } from "node:module";
import { Failure } from "./failure.ts";

/** Undefined if the package is not installed. `load` imports it by its name, which bundlers and JSR can follow. */
export async function optionalLibrary<Module>(name: string, load: () => Promise<Module>): Promise<Module | undefined> {
  try {
    return await load();
  } catch { /* Under --no-config, Deno finds node_modules only through require. */ }
  // Looking for it must not make Deno ask for a permission.
  const { Deno } = globalThis as { Deno?: { permissions: { querySync(what: { name: "read" }): { state: string } } } };
  if (Deno && Deno.permissions.querySync({ name: "read" }).state !== "granted") return undefined;
  try {
    return createRequire(import.meta.url)(name);
  } catch {
    return undefined;
  }
}

/** `job` completes "Cannot …". */
export async function library<Module>(name: string, job: string, load: () => Promise<Module>): Promise<Module> {
  const module = await optionalLibrary(name, load);
  if (module) return module;
  const underDeno = "Deno" in globalThis ? ", and Deno needs the clone's deno.json to find it" : "";
  throw new Failure(`Cannot ${job} without the package ${name}; in a clone, "npm ci" installs it${underDeno}`);
}
