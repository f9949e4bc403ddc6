// The controls by id: what they hold, and whether they are shown.
import { OTHER } from "./controls.js";

export const element = <T extends HTMLElement = HTMLInputElement>(id: string): T => document.getElementById(id) as T;

/** A control that does not apply is hidden, and what it holds does not count. One in a folded part does count. */
export const applies = (id: string): boolean => element(id)?.closest("[hidden]") === null;

export const valueOf = (id: string): string => (applies(id) ? element(id).value.trim() : "");

/** The control that holds a value: `id` itself, or the text field that its list refers to. */
export const holderOf = (id: string): string =>
  element(id) instanceof HTMLSelectElement && valueOf(id) === OTHER ? `${id}-${OTHER}` : id;

export const isChecked = (id: string): boolean => applies(id) && element(id).checked;

export const checkedIn = (id: string): string[] =>
  [...element(id).querySelectorAll<HTMLInputElement>(":checked")]
    .filter((box) => !box.closest("[hidden]"))
    .map((box) => box.value);

export function check(id: string, values: readonly string[]): void {
  for (const box of element(id).querySelectorAll("input")) box.checked = values.includes(box.value);
}

/** Shows the parts of a form that are marked for one of the states that hold, and hides the others. */
export function showFor(formId: string, states: Readonly<Record<string, boolean>>): void {
  for (const part of element(formId).querySelectorAll<HTMLElement>("[data-when]")) {
    part.hidden = !part.dataset.when!.split(" ").some((state) => states[state]);
  }
}

/** Opens the folded parts around a control. */
export function unfold(id: string): void {
  for (let part = element(id).closest("details"); part; part = part.parentElement!.closest("details")) part.open = true;
}

/** Takes the user to a control, or to the first of its step if it does not apply. */
export function goTo(id: string): void {
  unfold(id);
  const target = applies(id) ? element(id) : element(id).closest("section")!;
  const controls = [target, ...target.querySelectorAll<HTMLElement>("*")];
  // A file's row takes the focus itself, since Enter on its button would remove the file.
  controls.find((one) => one.matches("input, select, textarea, button, li") && !one.closest("[hidden]"))?.focus();
}

/** The property that each kind of control holds its value in, and that value when it is blank. */
const BLANKS = [
  ["li", "hidden", true],
  ["select", "selectedIndex", 0],
  ["[type=checkbox]", "checked", false],
  ["*", "value", ""],
] as const;

/** Puts away what a control holds, or a file's row, and gives the function that brings it back. */
export function putAway(part: HTMLElement): () => void {
  const [, key, blank] = BLANKS.find(([selector]) => part.matches(selector))!;
  const held: unknown = Reflect.get(part, key);
  Reflect.set(part, key, blank);
  return () => void Reflect.set(part, key, held);
}

/** Gives each owner its own values in the controls that `selector` finds. The function returned names the present owner. */
export function keptApart(selector: string): (owner: string) => void {
  const kept = new Map<string, (() => void)[]>();
  let last: string | undefined;
  element("form").addEventListener("reset", () => void (last = void kept.clear()));
  return (owner) => {
    if (last && last !== owner) {
      kept.set(last, [...document.querySelectorAll<HTMLElement>(selector)].map(putAway));
      kept.get(owner)?.forEach((bringBack) => bringBack());
    }
    last = owner;
  };
}
