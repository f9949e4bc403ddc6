// Messages in the page's own words, and errors beside the controls that they concern.
import { InputError, type Refusal } from "../input/error.js";
import { type Mention, type Message, partsOf, sentenceOf, textOf } from "../input/message.js";
import { applies, element, goTo, isChecked, unfold } from "./fields.js";
import { rowsIn } from "./files.js";
import { ENTRIES, type Flag, isFlag, reword, withUnknownLabels } from "./labels.js";
import { controlFor } from "./own-values.js";

/** In place of a measurement's row: the sentence is about a view of the results. */
export const SERIES = "series";

/** Whether a remedy can be put into the form so that it reaches the measurement in `row`, or the joint fit, and no other. */
function canApply({ options, remedy }: Mention, row?: string): boolean {
  const flags = Object.keys(options);
  if (!remedy || rowsIn("sheet").length > 0 || !flags.every((flag) => isFlag(flag) && applies(flag))) return false;
  const areOwn = flags.map((flag) => ENTRIES[flag as Flag].each);
  return isChecked("joint")
    ? !areOwn.some(Boolean)
    : !isChecked("batch") || (applies(`${row}-reading`) && areOwn.every(Boolean));
}

function linkTo(flag: Flag, text: string, row?: string): Node {
  // A series has a frequency and a host of its own, and a cell file holds what its form has no field for.
  const isOfSeries = row === SERIES && applies(`series-${flag}`);
  const isInFile = !applies(flag) && applies("cell") && element("cell").closest("section")!.contains(element(flag));
  const id = isOfSeries ? `series-${flag}` : isInFile ? controlFor("cell", row) : controlFor(flag, row);
  const textContent = isOfSeries
    ? `“${element(id).labels![0].textContent}”`
    : isInFile
      ? `${text} in the cell file`
      : text;
  const link = Object.assign(document.createElement("a"), { href: `#${id}`, textContent });
  link.onclick = (event) => {
    event.preventDefault();
    goTo(id);
  };
  return link;
}

/** A mention's words, with a link to each field, and the button that applies a remedy. `fit/inputs.ts` serves that. */
function linked(mention: Mention, row?: string): (string | Node)[] {
  const words = reword(mention).map((part) => (typeof part === "string" ? part : linkTo(part.flag, part.text, row)));
  if (!canApply(mention, row)) return words;
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Apply and fit" });
  Object.assign(button.dataset, { remedy: JSON.stringify(mention.options), row: isChecked("batch") ? row : "" });
  return [...words, " ", button];
}

/** Shows HTML, with the page's fields in place of the options that its sentences name. `row` is of their measurement. */
export function showHtml(target: Element, html: string, row?: string): void {
  target.innerHTML = html;
  for (const mention of target.querySelectorAll<HTMLElement>("[data-mention]"))
    mention.replaceWith(...linked(JSON.parse(mention.dataset.mention!) as Mention, row));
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
  const parts = partsOf(messageOf(error));
  const row = otherwise === "update" ? SERIES : element(id).closest("#measurements-list > li")?.id;
  const worded = parts.some((part) => typeof part !== "string" && part.options.solve) ? withUnknownLabels : String;
  element(`${id}-error`).replaceChildren(
    ...parts.flatMap((part) => (typeof part === "string" ? worded(part) : linked(part, row))),
  );
  if (element(id).matches("input, select, textarea")) element(id).setAttribute("aria-invalid", "true");
  unfold(id);
  return id;
}
