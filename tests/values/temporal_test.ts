import { assertEquals, assertThrows } from "@std/assert";
import { patch, RecordError, stringify } from "../../mod.ts";
import { PATHS, writeOn } from "../support/paths.ts";

const { Instant, PlainDate, PlainDateTime, PlainTime, ZonedDateTime, Duration, PlainYearMonth } = Temporal;

Deno.test("Temporal's dates, times and instants are written as their ISO text is, on every path", () => {
  const cases = [
    [{ type: "date", pattern: "dd.MM.yyyy" }, PlainDate.from("2024-03-31"), "31.03.2024"],
    [{ type: "date" }, PlainDate.from("2024-03-31").withCalendar("hebrew"), "2024-03-31"],
    [{ type: "time" }, PlainTime.from("14:30"), "14:30:00"],
    [{ type: "datetime" }, Instant.from("2024-03-31T01:02:03.004Z"), "2024-03-31T01:02:03.004Z"],
    [{ type: "datetime", as: "epoch" }, ZonedDateTime.from("2024-07-01T12:00[Asia/Tokyo]"), "2024-07-01T03:00:00Z"],
    // This zone's offset had seconds.
    [{ type: "datetime" }, ZonedDateTime.from("1960-01-01T00:00[Africa/Monrovia]"), "1960-01-01T00:44:30Z"],
    [
      { type: "datetime", timeZone: "Europe/Paris" },
      PlainDateTime.from("2024-07-01T12:00"),
      "2024-07-01T12:00:00+02:00",
    ],
    [{ type: "datetime", as: "local" }, PlainDateTime.from("2024-07-01T12:00"), "2024-07-01T12:00:00"],
    [{ type: "datetime", as: "string" }, new Instant(1n), "1970-01-01T00:00:00.000000001Z"],
  ];
  for (const [field, at, text] of cases) {
    const csv = { format: "csv", header: false, fields: { at: field } };
    const fixed = { format: "fixed", fields: { at: { ...field, width: text.length } } };
    for (const layout of [csv, fixed]) {
      for (const path of PATHS) {
        const { bytes, errors } = writeOn(path, [{ at }, { at }, { at }], layout);
        assertEquals([new TextDecoder().decode(bytes), errors], [`${text}\n`.repeat(3), []]);
      }
    }
  }
});

Deno.test("a Temporal value that the field would change is refused", () => {
  const cases = [
    [{ type: "date" }, Instant.from("2024-03-31T00:00Z"), "type"],
    [{ type: "date" }, PlainDateTime.from("2024-03-31T10:00"), "type"],
    [{ type: "date" }, PlainYearMonth.from("2024-03"), "type"],
    [{ type: "time" }, Duration.from({ hours: 1 }), "type"],
    [{ type: "datetime", as: "local" }, Instant.from("2024-03-31T00:00Z"), "type"],
    [{ type: "datetime" }, new Instant(1n), "precision"],
    [{}, PlainDate.from("2024-03-31"), "type"],
  ];
  for (const [field, at, reason] of cases) {
    const error = assertThrows(() => stringify([{ at }], { format: "csv", fields: { at: field } }), RecordError);
    assertEquals(error.reason, reason);
  }
});

Deno.test("Temporal values serve without fields, under rules, and in patch", () => {
  const [day, at] = [PlainDate.from("2024-03-31"), Instant.from("2024-03-31T10:00Z")];
  assertEquals(stringify([{ day, at }, { day, at }]), `day,at\n${"2024-03-31,2024-03-31T10:00:00Z\n".repeat(2)}`);
  const fields = {
    day: { type: "date", width: 8, min: "2024-01-01" },
    copy: { type: "date", width: 8, sameAs: "day" },
  };
  const layout = { format: "fixed", fields };
  assertEquals(stringify([{ day }, { day }], layout), "2024033120240331\n".repeat(2));
  for (const path of PATHS) {
    assertEquals(writeOn(path, [{ day }, { day: day.subtract({ years: 1 }) }], layout).errors.map((e) => e.reason), [
      "min",
    ]);
  }
  assertEquals(
    patch("20200101", { format: "fixed", fields: { day: { type: "date", width: 8 } } }, { day }),
    "20240331",
  );
});
