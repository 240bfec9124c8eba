// What a path stands for.

import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, join, normalize, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { show } from "../text/show.ts";

export function pathOf(given: string | URL): string {
  if (typeof given === "string") return given.startsWith("file://") ? fileURLToPath(given) : given;
  if (given?.protocol === "file:") return fileURLToPath(given.href);
  throw new TypeError(`Cannot use ${show(given?.href ?? given)} as a file: pass a path or a file URL`);
}

export function isGzip(path: string): boolean {
  return /\.gz$/i.test(path);
}

/** A free name beside the place, so that renaming it stays on one file system. */
export function temporaryFor(place: string): string {
  return join(dirname(place), `.${basename(place).slice(0, 60)}.${crypto.randomUUID().slice(0, 8)}.tmp`);
}

const MOST_LINKS = 40;

/** Where the path's links lead, whether or not a file is there yet. */
export function placeOf(path: string): string {
  try {
    for (let n = 0; n < MOST_LINKS && descriptorOf(path) === undefined && lstatSync(path).isSymbolicLink(); n++) {
      const folder = realpathSync(dirname(path));
      const real = join(folder, basename(path));
      path = descriptorOf(real) === undefined ? resolve(folder, readlinkSync(path)) : real;
    }
  } catch {
    // It is yet to be made, or opening it will say what is wrong.
  }
  return path;
}

/** The number of the open file that the path stands for: -1 if it is another process's. */
export function descriptorOf(path: string): number | undefined {
  if (!path.startsWith("/")) return undefined;
  const [, name, owner, number] =
    /^\/(?:dev\/(stdout|stderr)|(?:dev|proc\/([^/]+)(?:\/task\/\d+)?)\/fd\/(\d+))$/.exec(normalize(path)) ?? [];
  if (name) return name === "stdout" ? 1 : 2;
  if (number === undefined) return undefined;
  return owner === undefined || owner.endsWith("self") || owner === `${process.pid}` ? Number(number) : -1;
}
