// Keeps the last few things that were costly to make, so that a second file starts with warm code.

const MOST_ENTRIES = 16;
/** What a longer key stands for would take too much memory to keep. */
const LONGEST_KEY = 50_000;

/** What `make` gave for this key before, if `known` still has it. */
export function recent<Made>(known: Map<string, Made>, key: string, make: () => Made): Made {
  if (known.has(key)) return known.get(key)!;
  const made = make();
  if (key.length > LONGEST_KEY) return made;
  if (known.size === MOST_ENTRIES) known.delete(known.keys().next().value!);
  known.set(key, made);
  return made;
}

/** As `recent`, for entries that go when their owner does. */
export function recentOf<Owner extends object, Made>(
  all: WeakMap<Owner, Map<string, Made>>,
  owner: Owner,
  key: unknown,
  make: () => Made,
): Made {
  if (!all.has(owner)) all.set(owner, new Map());
  return recent(all.get(owner)!, JSON.stringify(key), make);
}

/** Undefined unless the text would give back just this value, and is worth making. */
export function exactJson(value: unknown): string | undefined {
  let count = 0;
  try {
    return JSON.stringify(value, function (this: Record<string, unknown>, key, item) {
      const isData = typeof item === "object"
        ? item === null || Array.isArray(item) || Object.getPrototypeOf(item) === Object.prototype
        : typeof item === "string" || typeof item === "boolean" || (Number.isFinite(item) && !Object.is(item, -0));
      if (!isData || item !== this[key] || ++count > LONGEST_KEY) throw new TypeError();
      return item;
    });
  } catch {
    return undefined;
  }
}
