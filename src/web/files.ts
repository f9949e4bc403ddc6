// The files that the page holds in memory. Each belongs to the element that shows it, and goes when that does.
import { InputError } from "../input/error.js";
import { checkFileSize } from "../measurement/limits.js";
import { type Content, markup } from "../report/markup.js";
import type { InputFile } from "../workflow/setups.js";
import { errorSlot } from "./controls.js";
import { applies, element } from "./fields.js";

const held = new WeakMap<Element, InputFile>();
let rowCount = 0;

export async function loadFile(file: File, checkSize = checkFileSize): Promise<InputFile> {
  checkSize(file.size, file.name);
  const buffer = await file.arrayBuffer().catch(() => {
    throw new InputError(`${file.name} cannot be read. Choose a file, not a folder.`);
  });
  return { name: file.name, data: new Uint8Array(buffer) };
}

export const textFile = (name: string, text: string): InputFile => ({ name, data: new TextEncoder().encode(text) });

const holders = (): Element[] => [...document.querySelectorAll("[data-file]")].filter((holder) => held.has(holder));

export const fileAt = (id: string): InputFile | undefined => held.get(element(id));

export const fileNamed = (name: string): InputFile => heldFiles().find((file) => file.name === name)!;

/** Every file that the form holds, or those of the holders that pass a test. */
export const heldFiles = (test: (holder: Element) => unknown = Boolean): InputFile[] =>
  holders()
    .filter(test)
    .map((holder) => held.get(holder)!);

/** The id of the element that shows a file. */
export const holderOfFile = (name: string | undefined): string | undefined =>
  holders().find((holder) => applies(holder.id) && held.get(holder)!.name === name)?.id;

const areAlike = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, i) => byte === b[i]);

/** A browser tells no folders, so another file of the same name is numbered, as in `ring (2).s2p`. */
export function distinct({ name, data }: InputFile): InputFile {
  for (let copy = 1; ; copy++) {
    const numbered = copy === 1 ? name : name.replace(/(\.[^.]*)?$/, ` (${copy})$1`);
    const other = fileNamed(numbered);
    if (!other || areAlike(other.data, data)) return { name: numbered, data };
  }
}

/** Makes a control hold a file, or none. */
export function hold(id: string, file: InputFile | undefined): void {
  held.delete(element(id));
  element(id).dataset.file = "";
  if (file) held.set(element(id), distinct(file));
}

/** The ids of the rows in a file field's list. */
export const rowsIn = (id: string): string[] =>
  [...(element(`${id}-list`)?.children ?? [])].map((row) => row.id).filter(applies);

export const emptyList = (id: string): void => rowsIn(id).forEach((row) => element(row).remove());

/** Lists a file under a file field, with a button that removes it, and returns the id of its row. */
export function addRow(id: string, given: InputFile, content?: (row: string) => Content): string {
  const [row, file] = [`file${++rowCount}`, distinct(given)];
  const html = markup`<li id="${row}" data-file tabindex="-1"><div class="file-name"><b>${file.name}</b>
<button type="button" data-remove="${id}" aria-label="Remove ${file.name}">Remove</button></div>${errorSlot(row)}${content?.(row)}</li>`;
  element(`${id}-list`).insertAdjacentHTML("beforeend", html.text);
  held.set(element(row), file);
  return row;
}

/** Serves the buttons that remove a file. To its file field, that is a change like any other. */
export function activateFileLists(): void {
  document.addEventListener("click", ({ target }) => {
    const id = (target as HTMLElement).dataset?.remove;
    if (!id) return;
    (target as HTMLElement).closest("li")!.remove();
    element(id).focus();
    element(id).dispatchEvent(new Event("change", { bubbles: true }));
  });
}

/** The files that were just chosen in a file field. It is emptied, so that the same can be chosen again. */
export function takeChosen(input: HTMLInputElement): File[] {
  const chosen = [...(input.files ?? [])];
  input.value = "";
  return chosen;
}
