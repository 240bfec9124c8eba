import { assertEquals, assertStringIncludes } from "@std/assert";
import { CLEAN_ROWS, FORMS } from "./forms.ts";

const HOSTS = [
  { timeZone: "America/New_York", locale: "de-DE" },
  // Turkish has its own lower case of "I".
  { timeZone: "Australia/Sydney", locale: "tr-TR" },
];

for (const { timeZone, locale } of HOSTS) {
  Deno.test(`read() takes files as people save them, under ${timeZone} and ${locale}`, async (t) => {
    const language = `${locale.replace("-", "_")}.UTF-8`;
    const { stdout } = await new Deno.Command(Deno.execPath(), {
      args: ["run", "--no-check", import.meta.resolve("./read_all.ts")],
      env: { TZ: timeZone, LANG: language, LC_ALL: language },
      stderr: "inherit",
    }).output();
    const { outcomes, ...host } = JSON.parse(new TextDecoder().decode(stdout));
    // Elsewhere, the runtime takes its locale from the system's settings.
    if (Deno.build.os === "linux") assertEquals(host, { timeZone, locale });

    for (const [format, forms] of Object.entries(FORMS)) {
      for (const { name, error } of forms) {
        await t.step(`${format}: ${name}`, () => {
          const [whole, byteByByte] = outcomes[`${format}: ${name}`];
          assertEquals(byteByByte, whole);
          if (!error) return assertEquals(whole, { rows: CLEAN_ROWS });
          const [code, ...texts] = error;
          assertEquals(whole.code, code, JSON.stringify(whole));
          for (const text of texts) assertStringIncludes(whole.message, text);
        });
      }
    }
  });
}
