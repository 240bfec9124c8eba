import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { WindowDecoder } from "../../src/text/decode.ts";
import { utf8 } from "../../src/text/encoding.ts";
import { Window } from "../../src/text/window.ts";

const seenOf = ({ text, codes, irregular }) => ({ text, codes: [...codes.subarray(0, text.length)], irregular });

Deno.test("UTF-8 gets the codes of its text, with few or many characters beyond ASCII", () => {
  const chars = [..."a, \n\x7f\u0080\u00a0éЖ\u0301\u2007\u202f€東\uffff", "😀", "\u{10ffff}"];
  const piece = fc.oneof(fc.constantFrom(...chars), fc.nat(60).map((length) => "x".repeat(length)));
  const texts = fc.oneof(fc.array(fc.constantFrom(...chars)), fc.array(piece)).map((parts) => parts.join(""));
  fc.assert(
    fc.property(fc.array(texts, { maxLength: 3 }), fc.boolean(), (windows, graphemes) => {
      // One decoder for all, since it reuses its buffer.
      const decoder = new WindowDecoder(utf8(), false, graphemes);
      for (const text of windows) {
        assertEquals(seenOf(decoder.decode(new TextEncoder().encode(text), true)), seenOf(Window.of(text, graphemes)));
      }
    }),
    { numRuns: 1000 },
  );
});
