// What to say of text that is not a number.

import type { Hint } from "../../spec/fault.ts";
import { show } from "../../text/show.ts";
import { commonHint, LONGEST_ADVISED } from "../advice.ts";
import type { Field } from "../field.ts";
import { decimalText } from "./decimal.ts";
import { nonFiniteOf } from "./non_finite.ts";
import { OVERPUNCHES } from "./sign.ts";
import { parseUnsigned } from "./unsigned.ts";

/** `body` is the text without the sign and symbols that the field knows. */
export function numberHints(field: Field, text: string, body: string): (Hint | undefined)[] {
  if (text.length > LONGEST_ADVISED) return [];
  const isFloat = field.type === "float";
  const special = isFloat ? nonFiniteOf(text) : undefined;
  if (special !== undefined) return [[`"nonFinite" would read it as ${special}`, { "field.nonFinite": true }]];
  if (isFloat && /^\d*\.\d+[-+]\d+$/.test(body)) {
    return [['if it ends in an exponent, set "exponent": "fortran"', { "field.exponent": "fortran" }]];
  }
  if (!isFloat && /^[\d.]+e[-+]?\d+$/i.test(body)) {
    return [['unless a spreadsheet has cut its digits short, "type": "float" would read it', {
      "field.type": "float",
    }]];
  }
  if (/^\d[\d.,'’ ]*$/.test(body)) return marksHints(field, body);
  const [, before = "", after = ""] = /^([^-+\d.,]*?) *[-+]?[\d.,]*\d *(\D*)$/.exec(body) ?? [];
  return [commonHint(field, text) ?? (before && after ? undefined : symbolHint(field, before || after, !before))];
}

/** Each pair of marks that makes a number of it, with that number. */
function marksHints(field: Field, body: string): Hint[] {
  const ways = [".", ","].flatMap((mark): Hint[] => {
    const group = /\D/.exec(body.split(mark)[0]!)?.[0];
    const number = parseUnsigned({ ...field, groupMark: undefined }, body, false, mark, group ?? "");
    if (!number) return [];
    const marks = Object.entries({ decimalMark: body.includes(mark) && mark, groupMark: group }).filter(([, mark]) =>
      mark
    );
    const words = marks.map(([key, mark]) => `"${key}": "${mark}"`).join(" and ");
    return [[
      `if it means ${decimalText(number)}, set ${words}`,
      Object.fromEntries(marks.map(([key, mark]) => [`field.${key}`, mark])),
    ]];
  });
  return [...new Map(ways as [string, Hint[1]][])];
}

function symbolHint(field: Field, symbol: string, isAfter: boolean): Hint | undefined {
  if (/^([cd]r?|db)\.?$/i.test(symbol)) {
    return [`if ${show(symbol)} means debit or credit, list it in "negative" or "positive"`, {
      "field.negative": undefined,
      "field.positive": undefined,
    }];
  }
  if (/^[A-Z]{0,2}\p{Sc}$/u.test(symbol) && !field.currency) {
    return [`"currency": "${symbol}" would accept it`, { "field.currency": symbol }];
  }
  if (!isAfter) return undefined;
  if (/^[%‰°]$/.test(symbol) && !field.suffix) {
    return [`"suffix": "${symbol}" would read the number before it`, { "field.suffix": symbol }];
  }
  // In CSV, 12K is thousands and 12A a house.
  const punch = symbol.length === 1 && (!field.spellings || /[{}]/.test(symbol)) ? OVERPUNCHES.ibm.indexOf(symbol) : -1;
  if (punch < 0 || field.sign === "overpunch") return undefined;
  const meaning = `a last digit ${punch % 10} and a ${punch < 10 ? "plus" : "minus"}`;
  return [`if "${symbol}" stands for ${meaning}, set "sign": "overpunch"`, { "field.sign": "overpunch" }];
}
