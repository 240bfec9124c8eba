import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { FixedWidthParser } from "../../../src/compat/mod.ts";
import { LayoutError, RecordError } from "../../../src/spec/errors.ts";

const LINE = "Q012 -3 9007199254740993";

function parserFor(Expression: string): FixedWidthParser {
  const Rule = { K: [1, 1], N: [2, 3], M: [6, 2], Big: [9, 16], Blank: [5, 1], Past: [90, 1], Expression };
  return new FixedWidthParser({ StringMapper: { Rule, K: [1, 1] } });
}

async function holds(expression: string): Promise<boolean> {
  return (await parserFor(expression).readAll(LINE)).length === 1;
}

Deno.test("Rule expressions follow Math::Expression", async () => {
  // deno-fmt-ignore
  const truths = [
    "N == 12", "N ne 12", "N eq 012", "$K eq 'Q'", "K . N eq \"Q012\"", "N + M * 2 == 6", "(N + M) * 2 == 18",
    "2 ** 3 ** 2 == 64", "-2 ** 2 == 4", "M % 5 == 2", "N % -5 == -3", "7.9 % 2 == 1", "1e1 + .5 == 10.5",
    "1 + 2 . 3 eq '33'", "0.1 + 0.2 eq '0.3'", "N <> 1 && N <= 12 && N >= 12", "K lt 'R' && K ge 'Q' && N lt 2",
    "1 || 0 && 0", "!(K eq 'X')", "+N == 12", "~0 eq '18446744073709551615'", "N > 20 ? 0 : M < 0 ? 1 : 0",
    "abs(M) == 3", "int(-7 / 2) == -3", "round(2.5) == 3", "round(-2.6) == -2", "strlen(N) == 3",
    "aindex('P', 'Q', K) == 1", "aindex(('A', 'B'), K) == -1", "defined(K) && !defined(Nope)", "Nope eq ''",
    "Blank eq ''", "'00'", "'0.0'", "'12abc' == 12", "0, 1", "0; 1;", "if (N == 12) { K eq 'Q' }",
    '"\\x51\\u{51}\\t" eq K . K . "\t"', "'\\t' ne \"\\t\"", "Big != 9007199254740992", "equal eq '' && constructor eq ''",
  ];
  for (const expression of truths) assert(await holds(expression), expression);
  for (const expression of ["0", "''", "Blank", "N - 12", "!N", "1, 0", "if (0) 1", "Past eq ''", "Past ne 'x'"]) {
    assert(!await holds(expression), expression);
  }
});

Deno.test("Rule expressions are false where a number is wanted and text is found", async () => {
  for (const expression of ["K != 1", "K > 1 || N == 12", "!(K == 1)", "-K", "Blank == 0", "K + 1 ? 1 : 1"]) {
    assert(!await holds(expression), expression);
  }
  assert(await holds("N == 12 || K > 1"));
});

Deno.test("Rule expressions that cannot work are refused with advice", () => {
  const refusals = {
    "N := 1": "assignment",
    "N++": "assignment",
    "N[0]": "arrays",
    "split(',', K)": "arrays",
    "mktime(1)": "time functions",
    "_TIME > 0": "time functions",
    "K = 'Q'": '"eq"',
    "K =~ /Q/": "regular expressions",
    "N or M": '"||"',
    "not N": '"!"',
    "K eq 'Q": "never closed",
    "K == 'Q'": "compare text",
    "substr(K, 1)": '"abs"',
    "(N": 'expected ")", found the end',
    "N ? 1": 'expected ":"',
    "": "expected a value",
    '"\\u{110000}"': "10FFFF",
  };
  for (const [expression, advice] of Object.entries(refusals)) {
    const error = assertThrows(() => parserFor(expression), LayoutError, advice);
    assertEquals(error.path, "StringMapper.Rule.Expression");
  }
});

Deno.test("Rule expressions may be long but not deep", async () => {
  for (const opening of ["(", "!", "- ", "abs(", "1?1:", "1?", "if(1)", "if(1){"]) {
    assertThrows(() => parserFor(opening.repeat(10_000) + "1"), LayoutError, "levels of nesting");
  }
  assertThrows(() => parserFor("1+".repeat(60_000) + "1"), LayoutError, "at most 100000 characters");
  assert(await holds("1+".repeat(40_000) + "1 == 40001"));
  assert(await holds("0||".repeat(30_000) + "1"));
});

Deno.test("A rule that divides by zero is an error with its line", async () => {
  for (const expression of ["1 / (N - 12)", "1 % 0.5"]) {
    await assertRejects(() => holds(expression), RecordError, "at line 1: a rule divides by zero");
  }
});

Deno.test("Random rule expressions throw only flatrec's errors", async () => {
  // deno-fmt-ignore
  const pieces = [
    "K", "N", "Past", "Big", "0", "2", "1e999", ".5", "'a'", '"\\u{d800}"', "'", "(", ")", "(", ")", ",", ";", "?", ":",
    "+", "-", "*", "/", "%", "**", ".", "==", "eq", "&&", "||", "!", "~", "abs(", "aindex(", "strlen(", "if", "{", "}", "é",
  ];
  let seed = 1;
  const random = (limit: number) => (seed = seed * 48271 % 0x7fffffff) % limit;
  let accepted = 0;
  for (let round = 0; round < 5000; round++) {
    const expression = Array.from({ length: 1 + random(7) }, () => pieces[random(pieces.length)]).join(" ");
    await holds(expression).then(
      () => accepted++,
      (error) => assert(error instanceof LayoutError || error instanceof RecordError, `${expression}: ${error}`),
    );
  }
  assert(accepted > 100, `only ${accepted} expressions ran`);
});
