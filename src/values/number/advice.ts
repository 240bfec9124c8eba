// What to say of text that is not a number.

import { show } from "../../text/show.ts";
import { commonAdvice, LONGEST_ADVISED } from "../advice.ts";
import type { Field } from "../field.ts";
import { decimalText } from "./decimal.ts";
import { nonFiniteOf } from "./non_finite.ts";
import { OVERPUNCHES } from "./sign.ts";
import { parseUnsigned } from "./unsigned.ts";

/** The end of a message. `body` is the text without the sign and symbols that the field knows. */
export function numberAdvice(field: Field, text: string, body: string): string {
  if (text.length > LONGEST_ADVISED) return "";
  const isFloat = field.type === "float";
  const special = isFloat ? nonFiniteOf(text) : undefined;
  if (special !== undefined) return `; "nonFinite" would read it as ${special}`;
  if (isFloat && /^\d*\.\d+[-+]\d+$/.test(body)) return '; if it ends in an exponent, set "exponent": "fortran"';
  if (!isFloat && /^[\d.]+e[-+]?\d+$/i.test(body)) {
    return '; unless a spreadsheet has cut its digits short, "type": "float" would read it';
  }
  if (/^\d[\d.,'’ ]*$/.test(body)) return marksAdvice(field, body);
  const [, before = "", after = ""] = /^([^-+\d.,]*?) *[-+]?[\d.,]*\d *(\D*)$/.exec(body) ?? [];
  return commonAdvice(field, text) ?? (before && after ? "" : symbolAdvice(field, before || after, !before));
}

/** Each pair of marks that makes a number of it, with that number. */
function marksAdvice(field: Field, body: string): string {
  const ways = [".", ","].flatMap((mark) => {
    const group = /\D/.exec(body.split(mark)[0]!)?.[0];
    const number = parseUnsigned({ ...field, groupMark: undefined }, body, false, mark, group ?? "");
    const keys = [body.includes(mark) && `"decimalMark": "${mark}"`, group && `"groupMark": "${group}"`];
    return number ? `; if it means ${decimalText(number)}, set ${keys.filter(Boolean).join(" and ")}` : [];
  });
  return [...new Set(ways)].join("");
}

function symbolAdvice(field: Field, symbol: string, isAfter: boolean): string {
  if (/^([cd]r?|db)\.?$/i.test(symbol)) {
    return `; if ${show(symbol)} means debit or credit, list it in "negative" or "positive"`;
  }
  if (/^[A-Z]{0,2}\p{Sc}$/u.test(symbol) && !field.currency) return `; "currency": "${symbol}" would accept it`;
  if (!isAfter) return "";
  if (/^[%‰°]$/.test(symbol) && !field.suffix) return `; "suffix": "${symbol}" would read the number before it`;
  // In CSV, 12K is thousands and 12A a house.
  const punch = symbol.length === 1 && (!field.spellings || /[{}]/.test(symbol)) ? OVERPUNCHES.ibm.indexOf(symbol) : -1;
  if (punch < 0 || field.sign === "overpunch") return "";
  const meaning = `a last digit ${punch % 10} and a ${punch < 10 ? "plus" : "minus"}`;
  return `; if "${symbol}" stands for ${meaning}, set "sign": "overpunch"`;
}
