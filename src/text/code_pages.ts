// Single-byte pages that runtimes lack or disagree on. A page is 256 characters, indexed by byte.

import { UNMAPPED } from "./codes.ts";
import { EBCDIC_PAGES } from "./ebcdic_tables.ts";

const CP437_HIGH = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0";

const CP850_HIGH = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
  "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0";

const WINDOWS_1252_80_TO_9F = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const CP037 = "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f" +
  "\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f" +
  "\x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07" +
  "\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  " \xa0âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

/** The characters with codes from `first` up to, but not including, `end`. */
export function codeRange(first: number, end: number): string {
  return String.fromCharCode(...Array.from({ length: end - first }, (_, i) => first + i));
}

/** The page of that name whose first half is ASCII, if we carry it. */
export function asciiPage(name: string): string | undefined {
  const low = codeRange(0, 0x80);
  switch (name) {
    case "ascii":
      return low + UNMAPPED.repeat(0x80);
    case "cp437":
      return low + CP437_HIGH;
    case "cp850":
      return low + CP850_HIGH;
    case "windows-1252":
      return low + WINDOWS_1252_80_TO_9F + codeRange(0xa0, 0x100);
  }
}

/** The EBCDIC page of that number, if we carry it. */
export function ebcdicPage(number: number): string | undefined {
  const entry = number === 37 ? CP037.slice(0x41, 0xff) : EBCDIC_PAGES[number];
  if (typeof entry !== "object") return entry && CP037.slice(0, 0x41) + entry + CP037[0xff];
  const [base, changes] = [ebcdicPage(entry[0])!, entry[1]];
  const page = [...base];
  for (let i = 0; i < changes.length; i += 2) page[base.lastIndexOf(changes[i]!)] = changes[i + 1]!;
  return page.join("");
}
