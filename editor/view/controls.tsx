// Labelled inputs. Each is given an `edit`, which turns its value into a change or refuses it.

import type { ComponentChildren, VNode } from "preact";
import { useId, useRef, useState } from "preact/hooks";
import type { Change } from "../model/draft.ts";
import { Refusal } from "../model/spec.ts";
import { brief } from "../model/words.ts";
import { useEditing } from "./context.ts";

export interface Control<Value> {
  label: string;
  value: Value;
  edit(value: Value): Change;
  /** The key that it sets, by which advice finds it. */
  name?: string;
  /** In a table, the label is only for screen readers. */
  isCell?: boolean;
  mayBreak?: boolean;
}

export type Options = readonly (readonly [value: string, text: string])[];

interface Gesture<Value> {
  /** Gives why the value is refused, if it is. */
  enter(value: Value): string | undefined;
  end(): void;
}

/**
 * From the first input until the focus leaves, each value is applied to the layout as it was before them all. So what
 * is only passed through, such as half a name or the types between two others, leaves no trace.
 */
export function useGesture<Value>(edit: (value: Value) => Change, mayBreak?: boolean): Gesture<Value> {
  const { change, epoch } = useEditing();
  const begun = useRef<{ epoch: number; enter: Gesture<Value>["enter"] } | undefined>(undefined);
  return {
    enter(value) {
      if (begun.current?.epoch !== epoch) {
        const gesture = Symbol();
        begun.current = { epoch, enter: (value) => change(() => edit(value), { gesture, mayBreak }) };
      }
      return begun.current.enter(value);
    },
    end: () => begun.current = undefined,
  };
}

function Labelled(
  { label, isCell, children }: { label: string; isCell?: boolean | undefined; children: ComponentChildren },
): VNode {
  return <label>{!isCell && <span>{label}</span>}{children}</label>;
}

interface TextControl extends Control<string> {
  placeholder?: string | undefined;
  suggestions?: readonly string[];
  inputMode?: "numeric";
}

/** Text that is refused stays in the box, marked, until the focus leaves. The layout keeps the value from before. */
export function Text({ label, value, edit, name, isCell, mayBreak, suggestions, ...attributes }: TextControl): VNode {
  const { epoch, say } = useEditing();
  const gesture = useGesture(edit, mayBreak);
  const [state, setTyped] = useState<{ epoch: number; text: string; problem: string | undefined }>();
  const typed = state?.epoch === epoch ? state : undefined;
  const id = useId();

  function finish(): void {
    if (typed?.problem) say(`${label} did not take ${brief(typed.text)}. ${typed.problem}.`);
    gesture.end();
    setTyped(undefined);
  }
  return (
    <Labelled label={label} isCell={isCell}>
      <input
        {...attributes as object}
        type="text"
        value={typed?.text ?? value}
        data-key={name}
        list={suggestions && `${id}-list`}
        spellcheck={false}
        autocomplete="off"
        aria-label={label}
        aria-invalid={!!typed?.problem}
        aria-describedby={typed?.problem && id}
        onBlur={finish}
        onKeyDown={({ key }) => key === "Escape" && typed?.problem && finish()}
        onInput={({ currentTarget: { value: text } }) => setTyped({ epoch, text, problem: gesture.enter(text) })}
      />
      {suggestions && (
        <datalist id={`${id}-list`}>{suggestions.map((one) => <option key={one} value={one} />)}</datalist>
      )}
      {typed?.problem && <small id={id} class="refusal" role="alert">{typed.problem}</small>}
    </Labelled>
  );
}

export function wholeNumber(text: string, least: number): number | undefined {
  if (text.trim() === "") return undefined;
  if (/^\s*\d{1,9}\s*$/.test(text) && +text >= least) return +text;
  throw new Refusal(`Expected a whole number from ${least}`);
}

/** An empty box is undefined. */
export function Count(
  { value, edit, least = 0, ...rest }: Control<number | undefined> & {
    least?: number;
    placeholder?: string | undefined;
  },
): VNode {
  return (
    <Text
      {...rest}
      inputMode="numeric"
      value={`${value ?? ""}`}
      edit={(text) => edit(wholeNumber(text, least))}
    />
  );
}

interface SelectProps extends Pick<Control<string>, "label" | "value" | "name" | "isCell"> {
  options: Options;
  onChange(value: string): void;
  onBlur?(): void;
}

/** For a choice that is not itself an edit. */
export function Select({ label, value, name, isCell, options, onChange, onBlur }: SelectProps): VNode {
  const all = options.some(([option]) => option === value) ? options : [...options, [value, value]];
  return (
    <Labelled label={label} isCell={isCell}>
      <select
        aria-label={label}
        data-key={name}
        value={value}
        onBlur={() => onBlur?.()}
        onChange={({ currentTarget }) => onChange(currentTarget.value)}
      >
        {all.map(([option, text]) => <option key={option} value={option}>{text}</option>)}
      </select>
    </Labelled>
  );
}

/** A refused option shows until the focus leaves, so that the arrow keys can get past it. */
export function Choice({ edit, mayBreak, value, ...rest }: Control<string> & { options: Options }): VNode {
  const { epoch, say } = useEditing();
  const gesture = useGesture(edit, mayBreak);
  const [refused, setRefused] = useState<{ epoch: number; value: string }>();
  function choose(value: string): void {
    const problem = gesture.enter(value);
    setRefused(problem ? { epoch, value } : undefined);
    if (problem) say(`${rest.label} is not changed. ${problem}.`);
  }
  function finish(): void {
    gesture.end();
    setRefused(undefined);
  }
  return (
    <Select
      {...rest}
      value={refused?.epoch === epoch ? refused.value : value}
      onChange={choose}
      onBlur={finish}
    />
  );
}

export function Tick({ label, value, edit, name, mayBreak }: Control<boolean>): VNode {
  const { act } = useEditing();
  return (
    <label class="tick">
      <input
        type="checkbox"
        data-key={name}
        checked={value}
        onChange={({ currentTarget }) => act(() => edit(!value), { mayBreak }) || (currentTarget.checked = value)}
      />
      <span>{label}</span>
    </label>
  );
}
