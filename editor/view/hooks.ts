import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { RefObject } from "preact";

export interface History<Value> {
  value: Value;
  /** Changes in a row with the same `gesture`, such as the keys of one name, are undone together. */
  set(value: Value, gesture?: string): void;
  undo: (() => void) | undefined;
  redo: (() => void) | undefined;
}

export function useHistory<Value>(first: Value): History<Value> {
  const [{ steps, at }, setState] = useState<{ steps: Value[]; at: number; gesture?: string | undefined }>({
    steps: [first],
    at: 0,
  });
  return {
    value: steps[at]!,
    set: (value, gesture) =>
      setState((old) => {
        const at = gesture !== undefined && gesture === old.gesture ? old.at : old.at + 1;
        return { steps: [...old.steps.slice(0, at), value], at, gesture };
      }),
    undo: at > 0 ? () => setState({ steps, at: at - 1 }) : undefined,
    redo: at < steps.length - 1 ? () => setState({ steps, at: at + 1 }) : undefined,
  };
}

/** The result of the latest job. The one before stays until it is there. */
export function useLatest<Result>(job: () => Promise<Result> | undefined, inputs: unknown[]): Result | undefined {
  const [result, setResult] = useState<Result>();
  useEffect(() => {
    let isLatest = true;
    job()?.then((value) => isLatest && setResult(value));
    return () => void (isLatest = false);
  }, inputs);
  return result;
}

/** The pixels of a scrolling element that are in or near view, rounded out to whole steps. */
export function useWindow(step: number): [ref: RefObject<HTMLDivElement | null>, from: number, to: number] {
  const ref = useRef<HTMLDivElement>(null);
  const [from, setFrom] = useState(0);
  const [to, setTo] = useState(innerWidth);
  useLayoutEffect(() => {
    const element = ref.current!;
    const measure = () => {
      const first = Math.floor(element.scrollLeft / step);
      setFrom((first - 1) * step);
      setTo((first + 2 + Math.ceil(element.clientWidth / step)) * step);
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener("scroll", measure, { passive: true });
    return () => observer.disconnect();
  }, []);
  return [ref, from, to];
}
