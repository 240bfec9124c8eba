// What stands around the digits of a number: its sign in any form, its currency and its suffix.

import { isDigit, POINT } from "../../text/codes.ts";
import type { Window } from "../../text/window.ts";
import { type Field, isOverpunched } from "../field.ts";

/** The digits 0 to 9 with a plus punched over them, then with a minus. */
export const OVERPUNCHES = {
  ibm: "{ABCDEFGHI}JKLMNOPQR",
  ascii: "0123456789pqrstuvwxy",
  fujitsu: "@ABCDEFGHIPQRSTUVWXY",
} as const;

/** Where a sign of its own stands. */
export type SignSide = "leading" | "trailing" | undefined;

export interface SplitNumber {
  readonly negative: boolean;
  readonly side: SignSide;
  readonly body: string;
}

/** The overpunched digit, plus 10 if it is negative; or -1. */
export function overpunchAt({ ebcdicPage, overpunch }: Field, window: Window, index: number): number {
  const char = window.text[index]!;
  if (!window.encoding.ebcdic && !ebcdicPage) {
    if (overpunch === "fujitsu") return OVERPUNCHES.fujitsu.indexOf(char);
    return Math.max(OVERPUNCHES.ibm.indexOf(char), OVERPUNCHES.ascii.indexOf(char));
  }
  // The characters for the signed zeros move between pages; the zone nibbles do not. Joined text has no bytes.
  const byte = window.encoding.ebcdic ? window.bytes[index]! : ebcdicPage!.indexOf(char);
  const zone = byte >> 4;
  const digit = byte & 0xf;
  if (zone < 0xa || digit > 9) return -1;
  return zone === 0xb || zone === 0xd ? digit + 10 : digit;
}

export function plainSpaces(text: string): string {
  return text.replace(/[\xa0\u2007\u2009\u202f]/g, " ");
}

export function splitSign(field: Field, window: Window, start: number, end: number): SplitNumber {
  let body = plainSpaces(window.slice(start, end));
  let side: SignSide;
  if (field.picture?.includes("*")) {
    // Asterisks stand for leading zeros, and for all the digits of a zero.
    body = body.replaceAll("*", body.endsWith("*") || body.includes(".*") ? "0" : " ").trim();
  }
  const punchAt = field.sign === "overpunch" ? end - 1 : start;
  const punch = isOverpunched(field) && !isDigit(window.codes[punchAt]!) && window.codes[punchAt] !== POINT
    ? overpunchAt(field, window, punchAt)
    : -1;
  const takesPlus = field.sign === "none" && field.overpunch && window.encoding.ebcdic;
  if (takesPlus && window.bytes[end - 1]! >= 0xc0 && window.bytes[end - 1]! <= 0xc9) {
    return { negative: false, side, body: body.slice(0, -1) + (window.bytes[end - 1]! & 0xf) };
  }
  if (punch >= 0) {
    body = field.sign === "overpunch" ? body.slice(0, -1) + punch % 10 : punch % 10 + body.slice(1);
    return { negative: punch >= 10, side, body };
  }

  const takeOff = (before: string, after: string): boolean => {
    if (!body.startsWith(before) || !body.endsWith(after)) return false;
    body = body.slice(before.length, body.length - after.length).replace(/^ +/, "");
    while (body.endsWith(" ")) body = body.slice(0, -1);
    return true;
  };
  const takeSign = (before: string, after: string): boolean => {
    const found = takeOff(before, after);
    if (found) side = before ? "leading" : "trailing";
    return found;
  };
  const takeWord = (word: string): boolean => {
    const [head, tail] = [body.slice(0, word.length), body.slice(-word.length)];
    const isWord = (text: string) => word !== "" && text.toLowerCase() === word.toLowerCase();
    return (isWord(tail) && takeSign("", tail)) || (isWord(head) && takeSign(head, ""));
  };
  let { currency = "" } = field;
  let suffix = plainSpaces(field.suffix ?? "").trim();
  // They may stand outside the sign or inside it, but only once.
  const takeSymbols = () => {
    if (suffix && takeOff("", suffix)) suffix = "";
    if (currency && (takeOff(currency, "") || takeOff("", currency))) currency = "";
  };

  // A word may end as a symbol does, as "DR" and the rand's "R"; or a symbol as a word, as "USD" and "D".
  const findWord = (least: number) => field.signWords.find(({ word }) => word.length > least && takeWord(word));
  let word = findWord(Math.max(currency.length, suffix.length));
  takeSymbols();
  word ??= findWord(0);
  let negative = word?.negative ?? (takeSign("-", "") || takeSign("", "-") || takeSign("−", "") ||
    ((field.spellings || field.sign === "parentheses") && takeSign("(", ")")) ||
    (field.sign === "trailing" && (takeSign("", "CR") || takeSign("", "DB"))));
  if (!side && !takeSign("+", "") && !takeSign("", "+")) negative = field.bareSign < 0;
  takeSymbols();
  return { negative, side, body };
}
