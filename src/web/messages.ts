// Messages in the page's own words, and errors beside the controls that they concern.
import { InputError, type Refusal } from "../input/error.js";
import { type Mention, type Message, partsOf, sentenceOf, textOf } from "../input/message.js";
import { applies, element, goTo, unfold } from "./fields.js";
import { type Flag, isFlag, reword } from "./labels.js";

/** A message's text, in which each field that it names is a link to that field. */
const linked = (message: Message, isOfResult = false): (string | Node)[] =>
  partsOf(message)
    .flatMap((part) => (typeof part === "string" ? part : reword(part)))
    .map((part) => {
      if (typeof part === "string") return part;
      // A series has a frequency and a host of its own.
      const id = isOfResult && applies(`series-${part.flag}`) ? `series-${part.flag}` : part.flag;
      const textContent = id === part.flag ? part.text : `“${element(id).labels![0].textContent}”`;
      const link = Object.assign(document.createElement("a"), { href: `#${id}`, textContent });
      link.onclick = (event) => {
        event.preventDefault();
        goTo(id);
      };
      return link;
    });

/** Shows HTML, with the page's fields in place of the options that its sentences name. */
export function showHtml(target: Element, html: string): void {
  target.innerHTML = html;
  for (const mention of target.querySelectorAll<HTMLElement>("[data-mention]"))
    mention.replaceWith(...linked(JSON.parse(mention.dataset.mention!) as Mention, target.id === "output"));
}

/** The field at fault, or else the first that a refusal names, of those that apply. */
export const fieldOf = ({ subject, parts = [] }: Refusal): Flag | undefined =>
  [subject?.option ?? "", ...parts.flatMap((part) => (typeof part === "string" ? [] : Object.keys(part.options)))]
    .filter(isFlag)
    .find(applies);

/** A refusal that belongs beside one control. */
export class FieldError extends Error {
  constructor(
    readonly id: string,
    readonly sentence: Message,
  ) {
    super(textOf(sentence));
  }
}

/** A control, or how to choose it from the refusal. */
type Culprit = string | ((refusal: Refusal) => string);

function blame(culprit: Culprit, error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  throw new FieldError(typeof culprit === "string" ? culprit : culprit(error.refusal), sentenceOf(error.refusal));
}

/** Runs `read`, and lays its refusal at a control's door. */
export function blaming<T>(culprit: Culprit, read: () => T): T {
  try {
    return read();
  } catch (error) {
    blame(culprit, error);
  }
}

/** The same for work that takes time. */
export const blamingLater = <T>(culprit: Culprit, work: Promise<T>): Promise<T> =>
  work.catch((error: unknown) => blame(culprit, error));

export function messageOf(error: unknown): Message {
  if (error instanceof FieldError) return error.sentence;
  if (error instanceof InputError) return sentenceOf(error.refusal);
  return error instanceof Error ? error.message : String(error);
}

export function clearError(id: string): void {
  element(`${id}-error`)?.replaceChildren();
  element(id)?.removeAttribute("aria-invalid");
}

export function clearErrors(within: HTMLElement): void {
  for (const slot of within.querySelectorAll(".error")) clearError(slot.id.replace(/-error$/, ""));
}

/** Shows an error beside its control, or else beside `otherwise`, and returns that control's id. */
export function showError(error: unknown, otherwise: string): string {
  const named = error instanceof FieldError ? error.id : error instanceof InputError && fieldOf(error.refusal);
  const isNear = named && element(named)?.closest("form") === element(otherwise).closest("form");
  const id = isNear && element(`${named}-error`) ? named : otherwise;
  element(`${id}-error`).replaceChildren(...linked(messageOf(error), otherwise === "update"));
  if (element(id).matches("input, select, textarea")) element(id).setAttribute("aria-invalid", "true");
  unfold(id);
  return id;
}
