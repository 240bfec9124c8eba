// Reads dates by Qore's masks. A mask only says where the parts are; the engine's scanner reads them.

import { Fault } from "../../spec/fault.ts";
import { trimBlanks } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { Window } from "../../text/window.ts";
import type { Moment, Zone } from "../../values/time/calendar.ts";
import { type NumberPart, numberToken, textToken, type Token } from "../../values/time/pattern.ts";
import { MomentScanner } from "../../values/time/scanner.ts";
import { findZone, instantOf, UTC } from "../../values/time/zone.ts";
import { plainMomentReader } from "../plain_moment.ts";

const NUMBERS: Readonly<Record<string, readonly [NumberPart, number]>> = {
  YYYY: ["year", 4],
  YY: ["shortYear", 2],
  MM: ["month", 2],
  DD: ["day", 2],
  dd: ["day", 2],
  HH: ["hour", 2],
  hh: ["hour", 2],
  mm: ["minute", 2],
  SS: ["second", 2],
  ss: ["second", 2],
  ms: ["fraction", 3],
  sss: ["fraction", 3],
  us: ["fraction", 6],
  ssssss: ["fraction", 6],
};

const MASK_PIECE = /YYYY|YY|MM|Mon|MON|DD|dd|HH|hh|mm|SS|ms|us|ssssss|sss|ss|[^]/gu;

/** Two-digit years fall in the current century. */
export function currentCentury(): number {
  return Math.floor(new Date().getUTCFullYear() / 100) * 100;
}

export type DateReader = (text: string) => Date;

/** The reader throws a Fault. Without a mask it takes ISO 8601, with or without separators. */
export function dateReader(mask: string | undefined, zone: Zone = UTC): DateReader {
  const scan = mask ? maskScanner(mask) : scanIso;
  return (text) => {
    const moment = scan(text);
    if (!moment) {
      throw new Fault("type", [`a date ${mask ? `as ${show(mask)}` : "in ISO 8601"}`, show(text)]);
    }
    if (moment.nanosecond % 1e6 !== 0) {
      throw new Fault("precision", `found ${show(text)}, which is finer than the millisecond that a Date holds`);
    }
    const inZone = moment.zone ?? zone;
    if (instantOf(moment.seconds, inZone, "reject") === "skipped") {
      throw new Fault("type", `found ${show(text)}, a local time that the clocks of ${inZone.name} skipped`);
    }
    return new Date((instantOf(moment.seconds, inZone, "later") as number) * 1000 + moment.nanosecond / 1e6);
  };
}

function scannerOver(text: string): MomentScanner {
  return new MomentScanner(Window.of(text), 0, text.length);
}

function scanIso(text: string): Moment | undefined {
  return scannerOver(trimBlanks(text)).isoDay().afterDay(false).result;
}

function maskScanner(mask: string): (text: string) => Moment | undefined {
  const pieces = mask.match(MASK_PIECE)!;
  const twelveHours = pieces.includes("hh") && pieces.some((piece) => piece === "P" || piece === "p");
  const steps = pieces.map((piece): { piece: string; width: number; token?: Token } => {
    if (piece === "Mon" || piece === "MON") return { piece, width: 3, token: textToken("monthName", piece) };
    if (twelveHours && /^p$/i.test(piece)) return { piece, width: 2, token: textToken("meridiem", piece) };
    if (!Object.hasOwn(NUMBERS, piece)) return { piece, width: piece.length };
    const [part, width] = NUMBERS[piece]!;
    return { piece, width, token: numberToken(twelveHours && piece === "hh" ? "hour12" : part, width) };
  });
  const separator = textToken("literal", "|");
  const pattern = { source: mask, tokens: steps.flatMap(({ token }) => token ? [token, separator] : []) };
  const pivot = currentCentury();
  const readPlain = plainMomentReader(steps.map(({ piece, token }) => token ?? textToken("literal", piece)), pivot);

  return (text) => {
    const plain = readPlain(text);
    if (plain) return plain;
    let parts = "";
    let at = 0;
    for (const { piece, width, token } of steps) {
      const part = text.slice(at, at += width);
      if (token) parts += `${part}|`;
      else if (piece === "Y" || (/[DMHhmS]/.test(piece) && /\d/.test(part))) {
        throw new Fault("type", `found a lone ${show(piece)} in the mask ${show(mask)}`).advise(
          "reading needs both letters",
        );
      }
    }
    // Text after the mask is ignored, which would make the year 20 of "2024".
    if (pieces.at(-1) === "YY" && /^(19|20)\d\d(?!\d)/.test(text.slice(at - 2))) return undefined;
    const moment = scannerOver(parts).pattern(pattern, pivot).result;
    const offset = mask.endsWith("Z") ? trimBlanks(text.slice(at - 1)) : "";
    if (moment && /^(Z$|[-+])/.test(offset)) moment.zone = findZone(offset);
    return moment;
  };
}
