// The builders of numbers, and what they do in a CSV column whose decimal mark the layout leaves open.

import { fastNumber } from "../fast/read/value.ts";
import { Fault } from "../spec/fault.ts";
import { LIMITS } from "../spec/limits.ts";
import { POINT } from "../text/codes.ts";
import { show } from "../text/show.ts";
import { HEAD_ROWS, isContinental } from "../values/conventions.ts";
import type { Codec, Field } from "../values/field.ts";
import { readNumber } from "../values/number/read.ts";
import { readText } from "../values/read_value.ts";
import { build, type Kind, type Marks } from "./field.ts";
import { integer, matching } from "./keys.ts";
import type { Built, CommonKeys, FractionKeys, IntKeys, Only } from "./types.ts";

/** A whole number below 2^53. */
export function int<const Keys extends IntKeys = CommonKeys & object>(keys?: Only<Keys, IntKeys>): Built<"int", Keys> {
  return build("int", keys, numberKind(false));
}

/** A number, as near as a double comes to it. */
export function float<const Keys extends FractionKeys = CommonKeys & object>(
  keys?: Only<Keys, FractionKeys>,
): Built<"float", Keys> {
  return build("float", keys, numberKind(true));
}

/** An exact number, as text such as `"12.50"`. */
export function decimal<const Keys extends FractionKeys = CommonKeys & object>(
  keys?: Only<Keys, FractionKeys>,
): Built<"decimal", Keys> {
  return build("decimal", keys, numberKind(true));
}

/** The writer adds `format`, so that a reader does not carry it. */
const CODEC: Omit<Codec, "format"> = {
  read(field, window, start, end, quoted, column) {
    const mark = column ? column.marks[field.id]! : field.decimalMark!.charCodeAt(0);
    const isPlain = field.nulls.length === 0 && !field.stripsPad;
    return (isPlain ? fastNumber(field, window.codes, start, end, mark) : undefined) ??
      readText(field, window, start, end, quoted, column);
  },
  parse: readNumber,
  hints: (_, text) => /\d[.,'’ ]\d/.test(text) ? [['see "decimalMark" and "groupMark"', MARKS]] : [],
};
const MARKS = { "field.decimalMark": undefined, "field.groupMark": undefined };

function numberKind(hasFraction: boolean): Kind {
  const decimals = integer(0, LIMITS.decimals);
  return {
    rules: {
      decimalMark: matching(/^[.,]$/),
      groupMark: matching(/^[., '’\xa0\u202f]?$/),
      ...hasFraction && { impliedDecimals: decimals, decimals },
    },
    settle({ impliedDecimals, decimals, decimalMark, groupMark, align, pad = " ", width }, refuse) {
      const alignRight = align !== "left";
      if (impliedDecimals !== undefined && decimals !== undefined) refuse("decimals");
      if (groupMark && groupMark === decimalMark) refuse("groupMark");
      if (/[\d.,+-]/.test(pad) && !(pad === "0" && alignRight)) refuse("pad");
      return {
        codec: CODEC as Codec,
        alignRight,
        stripsPad: pad !== " " && pad !== "0",
        impliedDecimals,
        decimals,
        decimalMark: decimalMark ?? (groupMark === "." ? "," : groupMark === "," || width ? "." : undefined),
        groupMark,
        powerOfTen: 0,
        bareSign: 1,
        blankTail: 0,
        signWords: [],
        marks: openMarks,
      };
    },
  };
}

/**
 * Takes a point for the decimal mark where the full reader is sure to. That one lets the first rows vote, so after
 * a value such as `1.234` rows wait until those have shown no decimal comma. Anything else is in doubt.
 */
function openMarks(fields: readonly Field[], delimiter: string): Marks {
  const marks = Int16Array.from(fields, (field) => field.decimalMark?.charCodeAt(0) ?? -1);
  let mayHaveCommas = isContinental(fields, delimiter);
  let rows = 0;
  let waiting: Fault | undefined;
  return {
    marks,
    get waits() {
      return !!waiting && rows < HEAD_ROWS;
    },
    begin(others) {
      if (rows++ >= HEAD_ROWS) return;
      mayHaveCommas ||= others().some((cell) => /^\D*[\d.\s]+,\d+\D*$/.test(cell));
      if (mayHaveCommas && waiting) throw waiting;
    },
    choose(field, text, [withPoint, withComma]) {
      if (rows > HEAD_ROWS && !mayHaveCommas) marks[field.id] = POINT;
      if (!withComma) return withPoint!;
      const doubt = () =>
        new Fault("ambiguous", `found ${show(text)}, and the layout does not say what its mark means`)
          .advise('set "decimalMark"', { "field.decimalMark": undefined });
      if (!withPoint || mayHaveCommas || field.type === "int" || text.includes(",")) throw doubt();
      waiting ??= doubt().within(field.name, field);
      return withPoint;
    },
  };
}
