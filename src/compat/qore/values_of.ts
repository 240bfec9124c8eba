// `for await` over one of Qore's iterators.

interface Stepping<Value> {
  next(): Promise<boolean>;
  getValue(): Value;
  close(): Promise<void>;
}

/**
 * The values of an iterator, which is closed if the loop ends early. `nextAtOnce` does what `next` would, if that needs
 * no waiting. It saves the generator's promises, which take as long as reading a line.
 */
export function valuesOf<Value>(iterator: Stepping<Value>, nextAtOnce: () => boolean): AsyncIterableIterator<Value> {
  let isAtYield = false;
  let waitingCalls = 0;

  async function* generate(): AsyncGenerator<Value> {
    try {
      while (await iterator.next()) {
        const value = iterator.getValue();
        isAtYield = true;
        yield value;
      }
    } finally {
      isAtYield = false;
      await iterator.close();
    }
  }
  const values = generate();
  const inTurn = (call: Promise<IteratorResult<Value>>) => {
    waitingCalls++;
    return call.finally(() => waitingCalls--);
  };

  return {
    next() {
      try {
        if (isAtYield && waitingCalls === 0 && nextAtOnce()) {
          return Promise.resolve({ done: false, value: iterator.getValue() });
        }
      } catch (error) {
        return inTurn(values.throw(error));
      }
      return inTurn(values.next());
    },
    return: (value) => inTurn(values.return(value)),
    throw: (error) => inTurn(values.throw(error)),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
