// JSON.parse, without the two ways in which it loses data silently.

import { isObject } from "../../layout/keys.ts";
import { show } from "../../text/show.ts";
import { Failure } from "../failure.ts";

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;

/** A JSON object that people edit. A repeated key is refused: dropping a field would move those after it. */
export function parseSettings(text: string, name: string): Record<string, unknown> {
  const lineAt = (index: number) => `at line ${text.slice(0, index).split("\n").length}`;
  let settings: unknown;
  try {
    settings = JSON.parse(text);
  } catch (thrown) {
    const { message } = thrown as Error;
    const [, problem = message, position] = /^(.*) in JSON at position (\d+)/s.exec(message) ?? [];
    throw new Failure(`Cannot parse ${name} as JSON${position ? ` ${lineAt(+position)}` : ""}: ${problem}`);
  }
  if (!isObject(settings)) throw new Failure(`Cannot use ${name}: expected a JSON object, found ${show(settings)}`);

  const open: Set<string>[] = [];
  for (const { 0: token, 1: string, 2: colon, index } of text.matchAll(new RegExp(`[{}]|(${STRING})(\\s*:)?`, "g"))) {
    if (token === "{") open.push(new Set());
    if (token === "}") open.pop();
    if (!colon) continue;
    const key: string = JSON.parse(string!);
    if (open.at(-1)!.has(key)) {
      throw new Failure(`Cannot use ${name}: found the key ${show(key)} again ${lineAt(index)}`);
    }
    open.at(-1)!.add(key);
  }
  return settings;
}

const STRING_OR_NUMBER = new RegExp(String.raw`${STRING}|-?\d[\d.eE+-]*`, "g");

/** Whether the text is a JSON number with more digits than a double is sure to keep. */
export function isLongNumber(text: string): boolean {
  return /^-?(?=[\d.]{16})\d+(\.\d+)?([eE][+-]?\d+)?$/.test(text);
}

/** Data, in which a long number arrives as its text. Throws a SyntaxError. */
export function parseExactly(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!/[:,[]\s*-?[\d.]{16}/.test(text)) return value;
  return JSON.parse(text.replace(STRING_OR_NUMBER, (token) => isLongNumber(token) ? `"${token}"` : token));
}
