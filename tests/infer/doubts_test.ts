import { assertEquals } from "@std/assert";
import { infer } from "../../src/infer/mod.ts";
import { assertNoted, inferAndRead, lines } from "./support.ts";

const statement = (...rest) => lines("date,text,amount", "2024-01-02,Tea,4.00", "2024-01-03,Cake,7.00", ...rest);

/** For each kind of file: its text, and what one doubt must say. */
const DOUBTED = {
  "lists between commas": [lines("who,rooms", 'Ann,"3,4"', 'Bob,"101,102"', "Cy,7"), '"3,4" may be a list'],
  "lists beside decimal points": [lines("price;tags", "1.50;8,2", "2.25;14,3"), '"8,2" may be a list'],
  "lists that pass for thousands": [lines("who|seats", "Ann|210,211,212", "Bob|9"), '"210,211,212" may be a list'],
  "lists with blanks": [lines("who,rooms", "Ann,101 102", "Bob,204 205", "Cy,7"), '"101 102" may be a list'],
  "lists of neighbors between bars": [lines("who|rooms", "Ann|3,4", "Bob|11,12", "Cy|7"), '"3,4" may be a list'],
  "a sum under any name": [lines("area,sold", "North,10.50", "South,20.25", "East,1.00", "Overall,31.75"), "line 5"],
  "a closing balance": [statement("2024-01-05,Closing balance,911.00"), 'line 4: "Closing balance"'],
  "a bare balance": [statement(",Saldo,911.00"), 'line 4: "Saldo"'],
  "a dated total": [statement("2024-01-05,Total,11.00"), 'line 4: "Total"'],
  "a sum without a date": [statement(",All,11.00"), "line 4"],
  "a pivot table's subtotals": [
    lines("area,sold", "East,10", "East,15", "East Total,25", "West,30", "West,12", "West Total,42"),
    'lines 4, 7: "East Total"',
  ],
  "an opening balance in aligned text": [
    lines(
      "date        text             amount",
      "2024-01-01  Brought forward  900.00",
      "2024-01-02  Tea                4.00",
      "2024-01-03  Cake               7.00",
    ),
    'line 2: "Brought forward"',
  ],
  "records of which one is too long": [
    lines(...Array.from({ length: 12 }, (_, i) => `000${i + 10}ACME0012500`), "00099ACME00125000"),
    "is an error on reading: line 13",
  ],
  "records between a header and a trailer": [
    lines("H20240102", "00017ACME0012500", "00018BOLT0003400", "00019COGS0000900", "T00003"),
    "no blank between",
  ],
  "records with dates and signs": [lines("A17NY20240102+125.00Y", "B18CA20240103-034.00N"), "no blank between"],
  "a code that touches a name": [lines("00017ACME  12500", "00018BOLT    900"), "no blank between"],
};

for (const [name, [text, doubt]] of Object.entries(DOUBTED)) {
  Deno.test(`infer() has a doubt about ${name}`, async () => assertNoted((await infer([text])).doubts, doubt));
}

const PLAIN = {
  "amounts with quoted commas": lines("who,paid", 'Ann,"12,50"', 'Bob,"3,99"'),
  "decimal commas between semicolons": lines("who;mark", "Ann;3,4", "Bob;1,25"),
  "thousands with blanks": lines("town;people", "Ans;12 480", "Bure;101 102"),
  "two amounts that add up by chance": statement("2024-01-05,Lunch,11.00"),
  "a shop called Total": statement("2024-01-05,Total,45.10"),
  "a shop called New Balance": statement("2024-01-05,New Balance,89.00"),
  "nothing but balances": lines("day,kind,amount", "1,Closing balance,5.00", "2,Closing balance,6.00"),
  "times of day": lines("who,at", "Ann,11:02:33", "Bob,20:11:45"),
  "a list of file names": lines("IMG_0001.jpg", "IMG_0002.jpg", "IMG_0003.jpg"),
  "named ids of one length": lines("CustomerId", "AB00000017", "AB00000018"),
};

for (const [name, text] of Object.entries(PLAIN)) {
  Deno.test(`infer() has no doubt about ${name}`, async () => assertEquals((await inferAndRead(text)).doubts, []));
}

for (const total of [",Transactions Total,11.00", "Card totals,,11.00"]) {
  Deno.test(`infer() passes over the last row ${total}`, async () => {
    const { cells, notes } = await inferAndRead(statement("2024-01-04,Water,0.00", "2024-01-04,Air,0.00", total));
    assertEquals(cells.map(([date]) => date), ["2024-01-02", "2024-01-03", "2024-01-04", "2024-01-04"]);
    assertNoted(notes, total, '"skipTrailingLines"');
  });
}

Deno.test("infer() passes over a total below dates in another language", async () => {
  const { cells } = await inferAndRead(
    lines("jour;lieu;solde", "3 févr. 2025;Nice;1,50 Dr", "4 août 2025;Metz;2,00 Cr", "Total;;0,50 Cr"),
  );
  assertEquals(cells, [["2025-02-03", "Nice", "-1.50"], ["2025-08-04", "Metz", "2.00"]]);
});

Deno.test("infer() doubts a closing balance beyond the sample", async () => {
  const text = statement() + `2024-01-04,${"Tea ".repeat(50)}urn,4.00\n`.repeat(5000);
  const { doubts } = await infer(new Blob([text, "2024-01-05,Closing balance,911.00\n"]));
  assertNoted(doubts, 'the last line: "Closing balance"');
});

Deno.test("infer() lets no list settle another column's decimal mark", async () => {
  const { rows } = await inferAndRead(lines("rooms,rent", '"3,4","1,250"', "7,980"));
  assertEquals(rows.map(({ rent }) => rent), [1250, 980]);
});

Deno.test("infer() keeps sort codes and shortened ids as text under their names", async () => {
  const { cells, doubts } = await inferAndRead(lines("Sort code,id", "11-02-33,7.02608E+17", "20-11-45,7.0261E+17"));
  assertEquals(cells, [["11-02-33", "7.02608E+17"], ["20-11-45", "7.0261E+17"]]);
  assertNoted(doubts, '"id"', "lost digits");
});

for (const records of [["00017ACME0012500", "00018BOLT0000900"], ["K104NUT-00125", "K2 PINS+04000", "K377TIN+00010"]]) {
  Deno.test(`infer() takes lines such as ${records[0]} for fixed-width records`, async () => {
    const { spec, cells, doubts } = await inferAndRead(lines(...records));
    assertEquals([spec.format, cells.flat()], ["fixed", records]);
    assertNoted(doubts, "dictionary or the widths");
  });
}
