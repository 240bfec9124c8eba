import { assertEquals } from "@std/assert";
import { endianness } from "node:os";
import { defineLayout } from "../../mod.ts";
import { fromCopybook } from "../../src/cobol/mod.ts";
import { assertBothWays, written } from "./io.ts";
import { inTempDir, run, testWithProgram } from "./support.ts";

const HERE = import.meta.dirname!;

/** What `round_trip.cob` writes for a factor of -1, 0 or 1. */
function sample(factor: number) {
  const decimal = (size: string) => factor < 0 ? `-${size}` : factor > 0 ? size : size.includes(".") ? "0.00" : "0";
  const cents = decimal("1234.50");
  const whole = factor * 2573;
  return {
    LABEL_TEXT: "Sample",
    ZONED_PLAIN: 4711,
    ZONED_TRAILING: cents,
    ZONED_LEADING: whole,
    SIGN_BEFORE: cents,
    SIGN_AFTER: whole,
    PACKED_GROUP: {
      PACKED_PLAIN: 4711,
      PACKED_CENTS: cents,
      PACKED_HUGE: decimal("123456789012345678901234567890123456.78"),
    },
    BINARY_HALF: whole,
    BINARY_CENTS: cents,
    BINARY_HUGE: BigInt(factor) * 999999999999999999n,
    NATIVE_FULL: whole,
    THOUSANDS: decimal("42000"),
    FLOAT_4: factor * 118.75,
    FLOAT_8: factor * 118.75,
    PART_COUNT: factor + 1,
    PART: [-111, -222].slice(0, factor + 1),
  };
}

/** The values as the program prints them: numbers with two decimals. */
function printed(value: unknown): string[] {
  if (typeof value === "object") return Object.values(value!).flatMap(printed);
  return [/^-?\d+$/.test(`${value}`) ? `${value}.00` : `${value}`];
}

for (const [signs, overpunch] of [["ASCII", "ascii"], ["EBCDIC", "ibm"]] as const) {
  testWithProgram(
    `GnuCOBOL with ${signs} signs and flatrec read each other's records`,
    "cobc",
    () =>
      inTempDir(async (directory) => {
        const layout = defineLayout(fromCopybook(Deno.readTextFileSync(`${HERE}/round_trip.cpy`), {
          framing: "rdw",
          rdw: { includesHeader: false },
          floats: "ieee",
          nativeByteOrder: endianness() === "LE" ? "little" : "big",
          defaults: { overpunch },
        }));
        const ours = [
          {
            ...sample(-1),
            LABEL_TEXT: "flatrec",
            ZONED_TRAILING: "-99999.99",
            ZONED_LEADING: -90001,
            BINARY_HALF: -9999,
          },
          { ...sample(1), SIGN_BEFORE: "0.01", BINARY_CENTS: "-0.01", PART_COUNT: 3, PART: [999, 0, -1] },
        ];
        await Deno.writeFile(`${directory}/ours.dat`, await written(ours, layout));

        run("cobc", ["-x", `-fsign=${signs}`, "-I", HERE, "-o", "program", `${HERE}/round_trip.cob`], directory);
        const lines = run(`${directory}/program`, [], directory).trim().split(/\s*\n\s*/);

        assertEquals(lines, [...printed(ours), "status 10"]);
        await assertBothWays(await Deno.readFile(`${directory}/theirs.dat`), layout, [-1, 0, 1].map(sample));
      }),
  );
}
