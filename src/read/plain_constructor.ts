/**
 * Makes `fill` a constructor of plain objects, to use in place of a literal. If a literal's first objects happen to
 * survive a collection, V8 puts all its later ones in the old generation, which doubles a stream's time and memory.
 */
export function plainConstructor<Made, Given extends unknown[]>(
  fill: (this: Made, ...given: Given) => void,
): new (...given: Given) => Made {
  fill.prototype = Object.prototype;
  return fill as never;
}
