// A text that every row has, such as a key. It is written four bytes at a time, and so scribbles up to three past its end.

export interface FixedText {
  readonly words: Int32Array;
  /** In bytes. */
  readonly length: number;
}

export function fixedText(text: string): FixedText {
  const bytes = new TextEncoder().encode(`${text}   `);
  const view = new DataView(bytes.buffer);
  const words = Int32Array.from({ length: bytes.length >> 2 }, (_, n) => view.getInt32(n * 4, true));
  return { words, length: bytes.length - 3 };
}

/** Gives the index after it. */
export function putFixed(target: DataView, at: number, { words, length }: FixedText): number {
  for (let n = 0; n < words.length; n++) target.setInt32(at + n * 4, words[n]!, true);
  return at + length;
}

/** The same as code, which moves `at` on. The text enters it only as numbers. */
export function fixedCode({ words, length }: FixedText, target: string, at: string): string {
  const stores = Array.from(words, (word, n) => `${target}.setInt32(${at} + ${n * 4} | 0, ${word}, true);`);
  return `${stores.join(" ")} ${at} = ${at} + ${length} | 0;`;
}
