// Why a command stops, and the exit code that says so.

import { LayoutError, RecordError } from "../../mod.ts";
import { BAD_DATA, Failure } from "../print/failure.ts";
import { escapeControls } from "../text/show.ts";

export { BAD_DATA, BAD_USAGE, DONE, Failure } from "../print/failure.ts";

/** Whoever read standard output has gone, as `head` does. */
export class ClosedPipe extends Error {}

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  EFBIG: "the file has reached the limit on its size",
  ELOOP: "its links lead in a circle",
  EROFS: "the file system is read-only",
};

export function systemCode(thrown: unknown): string {
  return String((thrown as { code?: unknown } | undefined)?.code);
}

/** A path in quotes. Unlike data, it is never cut short. */
export function showPath(path: string): string {
  return `"${escapeControls(path)}"`;
}

/** What the system threw while we tried to `action`, such as `read "a.txt"`. */
export function systemFailure(action: string, thrown: unknown): Failure {
  if (thrown instanceof Failure) return thrown;
  return new Failure(`Cannot ${action}: ${SYSTEM_ERRORS[systemCode(thrown)] ?? (thrown as Error).message}`);
}

/** Undefined for anything else, which is a bug and keeps its stack trace. */
export function asFailure(thrown: unknown): Failure | undefined {
  if (thrown instanceof Failure) return thrown;
  if (thrown instanceof RecordError) return new Failure(thrown.message, BAD_DATA);
  if (thrown instanceof LayoutError) return new Failure(thrown.message);
  return undefined;
}
