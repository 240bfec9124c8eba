import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

const TICK_MS = 200;

/** Draws the component again a few times a second, for work that goes on outside it. */
export function useTicks(isActive: boolean): void {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = isActive ? setInterval(() => setTicks((ticks) => ticks + 1), TICK_MS) : undefined;
    return () => clearInterval(timer);
  }, [isActive]);
}

/** Gives a function that runs a job once the page has been drawn again, such as to focus what is new. */
export function useAfterDraw(): (job: () => void) => void {
  const [pending, setPending] = useState<[() => void]>();
  useLayoutEffect(() => pending?.[0](), [pending]);
  return (job) => setPending([job]);
}

export function focusOn(element: Element | null | undefined): void {
  (element as HTMLElement | null)?.focus();
  if (element instanceof HTMLInputElement && element.type === "text") element.select();
}

/** Unless it is in view already, puts the row near the top, under a head that stays in place. */
export function scrollToRow(scroller: Element, row: Element, headHeight: number): void {
  const { top, height } = row.getBoundingClientRect();
  const [below, room] = [top - scroller.getBoundingClientRect().top - headHeight, scroller.clientHeight - headHeight];
  if (below < 0 || below + 2 * height > room) scroller.scrollTop += below - Math.max(room - height, 0) / 3;
}

/** Where the control that has the focus goes away, the focus stays in the part of the page that it was in. */
export function useKeptFocus(): void {
  useEffect(() => {
    let around: HTMLElement[] = [];
    document.addEventListener(
      "focusin",
      (event) => around = event.composedPath().filter((one) => one instanceof HTMLElement),
    );
    new MutationObserver(() => {
      const [lost] = around;
      if (
        !lost || lost.checkVisibility() || (document.activeElement !== document.body && document.activeElement !== lost)
      ) return;
      const part = around.find((one) => one.hasAttribute("tabindex") && one.checkVisibility());
      (part ?? document.querySelector("main"))?.focus({ preventScroll: true });
    }).observe(document.body, { childList: true, subtree: true, attributeFilter: ["hidden"] });
  }, []);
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
