// Undo and redo.

export interface History<Value> {
  past: readonly Value[];
  now: Value;
  future: readonly Value[];
  /** Changes in a row with the same gesture, such as the letters of one name, are one step. */
  gesture?: symbol | undefined;
}

export function historyOf<Value>(now: Value): History<Value> {
  return { past: [], now, future: [] };
}

export function pushed<Value>(history: History<Value>, now: Value, gesture?: symbol): History<Value> {
  const goesOn = gesture !== undefined && gesture === history.gesture;
  return { past: goesOn ? history.past : [...history.past, history.now], now, future: [], gesture };
}

/** As if the gesture had not begun. */
export function cancelled<Value>(history: History<Value>, gesture: symbol | undefined): History<Value> {
  return gesture !== undefined && gesture === history.gesture ? { ...undone(history), future: [] } : history;
}

export function undone<Value>(history: History<Value>): History<Value> {
  const { past, now, future } = history;
  return past.length === 0 ? history : { past: past.slice(0, -1), now: past.at(-1)!, future: [now, ...future] };
}

export function redone<Value>(history: History<Value>): History<Value> {
  const { past, now, future } = history;
  return future.length === 0 ? history : { past: [...past, now], now: future[0]!, future: future.slice(1) };
}
