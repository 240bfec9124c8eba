// Why the work stops, with the exit code that the command line gives for it.

export const DONE = 0;
export const BAD_DATA = 1;
export const BAD_USAGE = 2;

/** A fault that is the user's to mend, so it is shown without a stack trace. */
export class Failure extends Error {
  readonly exitCode: number;

  constructor(message: string, exitCode: number = BAD_USAGE) {
    super(message);
    this.exitCode = exitCode;
  }
}
