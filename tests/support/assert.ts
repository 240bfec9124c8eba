// The part of @std/assert that the tests use, over node:assert, for machines that cannot reach JSR.

import { AssertionError, strict } from "node:assert";

type ErrorClass<E> = abstract new (...args: never[]) => E;

export function assert(condition: unknown, message?: string): asserts condition {
  strict.ok(condition, message);
}

export function assertFalse(condition: unknown, message?: string): void {
  strict.ok(!condition, message);
}

export function assertEquals<T>(actual: T, expected: T, message?: string): void {
  explain(message, () => strict.deepEqual(actual, expected));
}

export function assertNotEquals<T>(actual: T, expected: T, message?: string): void {
  explain(message, () => strict.notDeepEqual(actual, expected));
}

export function assertStrictEquals<T>(actual: unknown, expected: T, message?: string): void {
  explain(message, () => strict.equal(actual, expected));
}

export function assertMatch(actual: string, expected: RegExp, message?: string): void {
  explain(message, () => strict.match(actual, expected));
}

export function assertStringIncludes(actual: string, expected: string, message?: string): void {
  explain(message, () => strict.ok(actual.includes(expected), `Expected ${JSON.stringify(expected)} in: ${actual}`));
}

export function assertInstanceOf<E>(actual: unknown, type: ErrorClass<E>, message?: string): asserts actual is E {
  explain(message, () => strict.ok(actual instanceof type, `Expected a ${type.name}, found ${Deno.inspect(actual)}`));
}

export function assertLess(actual: number, limit: number, message?: string): void {
  explain(message, () => strict.ok(actual < limit, `Expected ${actual} < ${limit}`));
}

export function assertThrows<E extends Error = Error>(action: () => unknown, type?: ErrorClass<E>, text?: string): E {
  try {
    action();
  } catch (thrown) {
    return checked(thrown, type, text);
  }
  throw new AssertionError({ message: "Expected the function to throw" });
}

export async function assertRejects<E extends Error = Error>(
  action: () => PromiseLike<unknown>,
  type?: ErrorClass<E>,
  text?: string,
): Promise<E> {
  // As in @std/assert, a function that throws instead of rejecting fails the test.
  const pending = action();
  try {
    await pending;
  } catch (thrown) {
    return checked(thrown, type, text);
  }
  throw new AssertionError({ message: "Expected the function to reject" });
}

function checked<E extends Error>(thrown: unknown, type?: ErrorClass<E>, text?: string): E {
  if (type) assertInstanceOf(thrown, type);
  if (text) assertStringIncludes((thrown as Error).message, text);
  return thrown as E;
}

/** Adds the caller's message to node:assert's own, which it would otherwise replace. */
function explain(message: string | undefined, check: () => void): void {
  try {
    check();
  } catch (failure) {
    throw message ? new AssertionError({ message: `${message}\n${(failure as Error).message}` }) : failure;
  }
}
