import type { ComponentChildren, JSX, VNode } from "preact";

type ButtonProps = Omit<JSX.IntrinsicElements["button"], "onClick"> & { onClick: (() => unknown) | undefined | false };

/** Without `onClick` it is off, but keeps the focus, as a disabled button would not. */
export function Button({ onClick, ...attributes }: ButtonProps): VNode {
  return (
    <button
      {...attributes as object}
      type="button"
      aria-disabled={!onClick}
      onClick={() => onClick && onClick()}
    />
  );
}

export function FileButton(
  { onFiles, multiple, children }: { onFiles(files: File[]): void; multiple?: boolean; children: ComponentChildren },
): VNode {
  return (
    <label class="button">
      {children}
      <input
        type="file"
        class="unseen"
        multiple={multiple}
        onChange={({ currentTarget }) => {
          const files = [...currentTarget.files ?? []];
          if (files.length > 0) onFiles(files);
          // So that the same file can be chosen again.
          currentTarget.value = "";
        }}
      />
    </label>
  );
}

interface TabsProps<Tab> {
  label: string;
  tabs: (readonly [NoInfer<Tab>, text: string])[];
  value: Tab;
  onChange(tab: NoInfer<Tab>): void;
}

export function Tabs<Tab extends string>({ label, tabs, value, onChange }: TabsProps<Tab>): VNode {
  function onKeyDown({ key, currentTarget }: KeyboardEvent): void {
    const next = tabs.findIndex(([tab]) => tab === value) + (key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : NaN);
    if (!tabs[next]) return;
    onChange(tabs[next][0]);
    ((currentTarget as Element).children[next] as HTMLElement).focus();
  }
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {tabs.map(([tab, text]) => (
        <button
          key={tab}
          type="button"
          role="tab"
          aria-selected={tab === value}
          onClick={() => onChange(tab)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}
