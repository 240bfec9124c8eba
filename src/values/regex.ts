import { Fault } from "../spec/fault.ts";

/** Runs a layout's regular expression. Throws a Fault where that takes more room than the runtime has. */
export function testRegex(regex: RegExp, text: string): boolean {
  try {
    return regex.test(text);
  } catch {
    throw new Fault("limit", `found ${text.length} characters, which are too many for the regular expression`);
  }
}
