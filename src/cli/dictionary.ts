// A data dictionary as the layout.

import { show } from "../text/show.ts";
import { Failure, showPath } from "./failure.ts";
import { library } from "./library.ts";
import { type Arguments, DICTIONARY_OPTIONS } from "./options.ts";

export function refuseDictionaryOptions(args: Arguments): void {
  const given = DICTIONARY_OPTIONS.find((name) => args.has(name));
  if (given) throw new Failure(`Cannot use --${given} without a data dictionary as the layout`);
}

export async function dictionarySpec(
  args: Arguments,
  path: string,
  text: string,
): Promise<{ spec: object; notes: string[] }> {
  const { isXml, readDictionary, UnknownKind } = await import("../dictionary/read_dictionary.ts");
  const xml = isXml(text)
    ? await library("@rgrove/parse-xml", "read a DDI codebook", () => import("@rgrove/parse-xml"))
    : undefined;
  const origin = args.has("origin") ? Number(args.text("origin")) as 0 | 1 : undefined;
  const options = {
    table: args.text("table"),
    keepMissing: args.has("keep-missing"),
    fractions: args.has("fractions"),
    origin,
  };
  try {
    return readDictionary(text, options, xml?.parseXml);
  } catch (thrown) {
    if (!(thrown instanceof UnknownKind)) throw thrown;
    throw new Failure(
      `Cannot use ${showPath(path)} as a layout: expected a JSON object, a module, a data dictionary, or a copybook ` +
        `whose name ends in .cpy, .cob or .cbl, found ${show(text.trim())}`,
    );
  }
}
