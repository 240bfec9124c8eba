import { Fault } from "../../../spec/fault.ts";
import { trimBlanks } from "../../../text/codes.ts";
import { show } from "../../../text/show.ts";
import { codePointsOf } from "../../positions.ts";
import { isNumberType, numberReader } from "../numbers.ts";
import { dateReader } from "../read_date.ts";
import { type Conversion, tabsAsBlanks } from "./spec.ts";

/** The reader throws a Fault. */
export function readerOf(field: Conversion): (text: string) => unknown {
  const { type, length } = field;
  if (isNumberType(type)) {
    const read = numberReader(type, field.numberFormat);
    return (text) => read(trimBlanks(text) || "0");
  }
  if (type === "date") {
    const read = dateReader(field.mask, field.zone);
    return (text) => text === "" ? null : read(text);
  }
  return (text) => {
    if (type !== "string") {
      throw new Fault("type", ['the type "string", "int", "float", "number" or "date"', show(type)]);
    }
    const value = codePointsOf(tabsAsBlanks(trimBlanks(text), field));
    if (value.length <= length || field.truncate) return value.cut(0, length);
    throw new Fault("overflow", `"tab2space" makes ${show(text)} longer than ${length}`).advise(
      '"truncate" would cut it',
      { "field.truncate": true },
    );
  };
}
