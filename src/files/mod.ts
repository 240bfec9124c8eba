/**
 * Reads and writes files by their paths, on Deno, Node and Bun. A name that ends in `.gz` means gzip.
 *
 * ```ts
 * import { readFile } from "@flatrec/flatrec/files";
 * import { assertEquals } from "@std/assert";
 *
 * const people = await readFile("examples/people.csv").toArray();
 * assertEquals(people[0]?.name, "Zoë Martin");
 * ```
 *
 * @module
 */

export { readFile } from "./read_file.ts";
export { writeFile } from "./write_file.ts";
