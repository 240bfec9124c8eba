import type { Spec } from "./spec.ts";

export function asJson(spec: Spec): string {
  return `${JSON.stringify(spec, null, 2)}\n`;
}

export function asTypeScript(spec: Spec): string {
  // In code, unlike in JSON, that key would set the prototype.
  const object = JSON.stringify(spec, null, 2).replace(/^( *)"__proto__":/gm, '$1["__proto__"]:');
  return `import { defineLayout, type Infer } from "flatrec";

export const layout = defineLayout(${object});

export type Row = Infer<typeof layout>;
`;
}

export function download(name: string, content: Blob | string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function stemOf(file: File | undefined): string {
  return file?.name.replace(/(?!^)\.\w+$/, "") ?? "flatrec";
}
