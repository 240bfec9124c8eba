import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { LayoutError, parse } from "../../mod.ts";
import { onBoth } from "../support/node.ts";
import { assertUnwritable } from "../support/reading.ts";
import { assertRefused, assertSpellings, layoutOf, valueOf } from "./support.ts";

const INSTANT = { type: "datetime", as: "string" };

function warningsOf(text, field) {
  const heard = [];
  parse(text, layoutOf(field), { onWarning: (warning) => heard.push(warning) });
  return heard;
}

Deno.test("endOfDay reads 24:00, and nothing later", () => {
  const field = { ...INSTANT, endOfDay: true };
  assertSpellings(field, [
    ["2025-01-31 24:00", "2025-02-01T00:00:00Z", "2025-02-01T00:00:00Z"],
    ["31/12/2024 24:00:00", "2025-01-01T00:00:00Z", "2025-01-01T00:00:00Z"],
  ]);
  assertSpellings({ ...field, pattern: "yyyyMMddHH", timeZone: "Europe/Paris" }, [
    ["2025033024", "2025-03-30T22:00:00Z", "2025033100"],
  ]);
  assertSpellings({ type: "time", endOfDay: true }, [["24:00", "24:00:00", "24:00:00"]]);
  assertRefused(field, ["2025-01-31 24:01", "2025-01-31 24:00:00.5", "2025-02-30 24:00"]);
});

Deno.test("locale gives the names of months and weekdays", () => {
  assertSpellings({ type: "date", locale: "fr", pattern: "d MMM yyyy" }, [
    ["3 févr. 2025", "2025-02-03"],
    ["3 FEVR 2025", "2025-02-03", "3 févr. 2025"],
    ["14 juil. 2025", "2025-07-14"],
  ]);
  assertSpellings({ type: "date", locale: "de", pattern: "EEEE, d. MMMM yyyy" }, [
    ["Montag, 3. März 2025", "2025-03-03"],
  ]);
  assertEquals(valueOf("3 févr. 2025", { type: "date", locale: "fr" }), "2025-02-03");
  assertEquals(valueOf("4 mar 2025", { type: "date", locale: "es" }), "2025-03-04");
  assertEquals(valueOf("3 lutego 2025", { type: "date", locale: "pl" }), "2025-02-03");
  assertRefused({ type: "date", locale: "fr" }, ["3 jui 2025"]);
});

Deno.test("every month of a locale reads back, on Deno and on Node", async () => {
  const failures = await onBoth("mod.ts", ({ defineLayout, parse, stringify }) => {
    const rows = Array.from({ length: 12 }, (_, n) => ({ v: `2025-${`${n + 1}`.padStart(2, "0")}-03` }));
    return "fr de es pt-BR it nl pl cs fi ru el tr ja ko vi ar hi".split(" ").filter((locale) =>
      ["d MMM yyyy", "EEE d MMMM yyyy"].some((pattern) => {
        const layout = defineLayout({ format: "csv", fields: { v: { type: "date", locale, pattern } } });
        return JSON.stringify(parse(stringify(rows, layout), layout)) !== JSON.stringify(rows);
      })
    );
  });
  assertEquals(failures, [[], []]);
});

Deno.test("serial reads a spreadsheet's days", () => {
  const day = { type: "date", serial: 1900 };
  assertSpellings(day, [["46402", "2027-01-15"], ["1", "1900-01-01"], ["59", "1900-02-28"], ["61", "1900-03-01"]]);
  assertSpellings({ type: "date", serial: 1904 }, [["0", "1904-01-01"], ["44940", "2027-01-15"]]);
  assertSpellings({ ...INSTANT, serial: 1900 }, [
    ["46402.5", "2027-01-15T12:00:00Z"],
    ["46402.60417", "2027-01-15T14:30:00Z", "46402.6041666667"],
  ]);
  assertSpellings({ type: "time", serial: 1900 }, [["0.75", "18:00:00"]]);
  assertRefused(day, ["0", "60", "-1", "46402.5", "46,402"]);
  assertUnwritable([{ v: "1899-12-01" }], layoutOf(day), { code: "value" });
});

Deno.test("a blank at the edge of a pattern is written", () => {
  assertSpellings({ type: "date", width: 6, pattern: " yyDDD" }, [[" 26226", "2026-08-14"]]);
  assertSpellings({ type: "time", width: 6, pattern: "HHmm ", align: "right" }, [[" 0930 ", "09:30:00"]]);
});

Deno.test("a zone's abbreviation has the offset of its day", () => {
  const field = { ...INSTANT, pattern: "%Y-%m-%d %H:%M %Z" };
  assertEquals(valueOf("2012-07-01 12:00 MSK", field), "2012-07-01T08:00:00Z");
  assertEquals(valueOf("2020-07-01 12:00 MSK", field), "2020-07-01T09:00:00Z");
  assertEquals(valueOf("2005-01-01 12:00 MSK", field), "2005-01-01T09:00:00Z");
  assertEquals(valueOf("1975-01-01 12:00 SGT", field), "1975-01-01T04:30:00Z");
  assertRefused(field, ["2020-07-01 12:00 BST", "2020-07-01 12:00 IST", "2020-01-01 12:00 CST"]);
});

Deno.test("a timeZone with several meanings is a warning that names the zone taken", async () => {
  const heard = await onBoth(
    "mod.ts",
    ({ defineLayout, parse }) =>
      ["BST", "AST", "NST", "IST", "CET", "UTC", "Europe/London"].map((timeZone) => {
        const layout = defineLayout({ format: "csv", fields: { v: { type: "datetime", timeZone } } });
        let zone = "";
        parse("v\n2020-07-01 12:00\n", layout, { onWarning: ({ message }) => zone = /for \w+/.exec(message)[0] });
        return zone;
      }),
  );
  const zones = ["for Asia", "for America", "for Pacific", "for Asia", "", "", ""];
  assertEquals(heard, [zones, zones]);
  assertThrows(() => layoutOf({ ...INSTANT, timeZone: "BST" }, { strict: true }), LayoutError, "Asia/Dhaka");
});

Deno.test("a year of two digits is a warning once for its column, until pivot or pattern is set", () => {
  const text = "16/07/58\n17/07/58\n16/07/58\n";
  const heard = warningsOf(text, { type: "date" });
  assertEquals(heard.map(({ code, line }) => [code, line]), [["century", 1]]);
  assertStringIncludes(heard[0].message, '"pivot"');
  assertEquals(warningsOf(text, { type: "date", pivot: 1930 }), []);
  assertEquals(warningsOf(text, { type: "date", pattern: "dd/MM/yy" }), []);
  assertEquals(valueOf("16/07/58", { type: "date", pivot: 1930 }), "1958-07-16");
  assertRefused({ type: "date", strict: true }, ["16/07/58"], '"pivot"');
});
