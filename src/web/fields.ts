// The form's controls by id, and the errors shown beside them.
import { InputError } from "../input/error.js";

export const element = <T extends HTMLElement = HTMLInputElement>(id: string): T => document.getElementById(id) as T;

export const valueOf = (id: string): string => element(id).value.trim();

export const checkedIn = (id: string): string[] =>
  [...element(id).querySelectorAll<HTMLInputElement>(":checked")].map((box) => box.value);

export function check(id: string, values: readonly string[]): void {
  for (const box of element(id).querySelectorAll("input")) box.checked = values.includes(box.value);
}

/** A refusal that belongs beside one control. */
export class FieldError extends Error {
  constructor(
    readonly id: string,
    message: string,
  ) {
    super(message);
  }
}

/** Runs `read`, and lays its refusal at a control's door. `id` may be chosen from the message. */
export async function blaming<T>(id: string | ((message: string) => string), read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new FieldError(typeof id === "string" ? id : id(error.message), error.message);
  }
}

/** A text field's parsed value; undefined if it is blank. */
export const parsed = <T>(id: string, parse: (text: string) => T): Promise<T | undefined> =>
  blaming(id, () => (valueOf(id) ? parse(valueOf(id)) : undefined));

export function clearErrors(within: HTMLElement): void {
  for (const slot of within.querySelectorAll(".error")) slot.textContent = "";
  for (const control of within.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
}

/** Shows an error beside its control, or else beside the Fit button, and returns that control. */
export function showError(error: unknown): HTMLElement {
  const id = error instanceof FieldError ? error.id : "fit";
  const control = element(id);
  element(`${id}-error`).textContent = error instanceof Error ? error.message : String(error);
  if (id !== "fit") control.setAttribute("aria-invalid", "true");
  control.closest("details")?.setAttribute("open", "");
  return control.querySelector("input") ?? control;
}
