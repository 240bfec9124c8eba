// Other projects' files are not part of this one. They live in `shared`, beside the checkout.

import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

export function sharedPath(relative: string): string {
  return fileURLToPath(new URL(`../../../shared/${relative}`, import.meta.url));
}

/** A test that needs `../shared/<needs>`, and is skipped with a message where that is absent. */
export function sharedTest(name: string, needs: string, fn: (t: Deno.TestContext) => void | Promise<void>): void {
  const ignore = !existsSync(sharedPath(needs));
  Deno.test({ name: ignore ? `${name} (skipped: ../shared/${needs} is absent)` : name, ignore, fn });
}
