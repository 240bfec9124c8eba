// Labelled inputs.

import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";

interface Control<Value> {
  label: string;
  value: Value;
  onChange(value: Value): void;
}

interface TextControl extends Control<string> {
  placeholder?: string;
  list?: string;
  /** Why the text cannot be taken, if it cannot. It then stays in the box, and nowhere else. */
  refuse?(text: string): string | undefined;
  type?: "number";
}

export function Text({ label, value, onChange, refuse, ...attributes }: TextControl): VNode {
  const [draft, setDraft] = useState<string>();
  const problem = draft === undefined ? undefined : refuse?.(draft);
  return (
    <label>
      <span>{label}</span>
      <input
        {...attributes as object}
        value={draft ?? value}
        spellcheck={false}
        aria-invalid={problem !== undefined}
        onBlur={() => setDraft(undefined)}
        onInput={({ currentTarget }) => {
          setDraft(currentTarget.value);
          if (!refuse?.(currentTarget.value)) onChange(currentTarget.value);
        }}
      />
      {problem && <small role="alert">{problem}</small>}
    </label>
  );
}

export function Count(
  { label, value, onChange, least = 0, placeholder = "" }: Control<number | undefined> & {
    least?: number;
    placeholder?: string;
  },
): VNode {
  return (
    <Text
      type="number"
      label={label}
      value={`${value ?? ""}`}
      placeholder={placeholder}
      refuse={(text) =>
        text === "" || (/^\d{1,8}$/.test(text) && +text >= least) ? undefined : `A whole number from ${least}`}
      onChange={(text) => onChange(text === "" ? undefined : +text)}
    />
  );
}

export function Choice(
  { label, value, onChange, options }: Control<string> & { options: [value: string, text: string][] },
): VNode {
  const all = options.some(([option]) => option === value) ? options : [...options, [value, value]];
  return (
    <label>
      <span>{label}</span>
      <select aria-label={label} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
        {all.map(([option, text]) => <option key={option} value={option}>{text}</option>)}
      </select>
    </label>
  );
}

export function Tick({ label, value, onChange }: Control<boolean>): VNode {
  return (
    <label class="tick">
      <input type="checkbox" checked={value} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />
      <span>{label}</span>
    </label>
  );
}

export function FileButton({ onFile, children }: { onFile(file: File): void; children: ComponentChildren }): VNode {
  return (
    <label class="button">
      {children}
      <input
        type="file"
        class="unseen"
        onChange={({ currentTarget }) => {
          const [file] = currentTarget.files ?? [];
          if (file) onFile(file);
          // So that the same file can be chosen again.
          currentTarget.value = "";
        }}
      />
    </label>
  );
}
