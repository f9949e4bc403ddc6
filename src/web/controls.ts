// The markup of controls. Each has a slot for its error, and `fields.ts` finds both by the control's id.
import { type Content, type Markup, markup } from "../report/markup.js";
import { ENTRIES, type Flag } from "./labels.js";

/** A control is that of an option, or has an id and a label of its own. */
export type Name = Flag | { readonly id: string; readonly label: string };

export type Choice = readonly [value: string, label: string];

/** The value of a list's choice that reveals a text field. */
export const OTHER = "other";

const named = (name: Name): Exclude<Name, Flag> =>
  typeof name === "string" ? { id: name, label: ENTRIES[name].label } : name;

export const asChoices = (values: readonly string[]): Choice[] => values.map((value) => [value, value]);

export const errorSlot = (id: string): Markup => markup`<p class="error" id="${id}-error" role="alert"></p>`;

function field(name: Name, control: (identity: Markup) => Markup, below?: Content): Markup {
  const { id, label } = named(name);
  return markup`<div class="field"><label for="${id}">${label}</label>${[
    control(markup`id="${id}" aria-describedby="${id}-error ${id}-note"`),
    errorSlot(id),
  ]}<p class="note" id="${id}-note" role="status"></p>${below}</div>`;
}

/** `suggestions` is the id of a list of values to offer. */
export function textField(
  name: Name,
  placeholder = typeof name === "string" ? ENTRIES[name].hint : "",
  suggestions?: string,
): Markup {
  const list = suggestions && markup` list="${suggestions}"`;
  return field(name, (identity) => {
    return markup`<input type="text" ${identity} placeholder="${placeholder}" spellcheck="false" autocapitalize="off"${list}>`;
  });
}

export const textArea = (name: Name): Markup =>
  field(name, (identity) => markup`<textarea ${identity} rows="10" wrap="off" spellcheck="false"></textarea>`);

export const options = (choices: readonly Choice[]): Markup[] =>
  choices.map(([value, text]) => markup`<option value="${value}">${text}</option>`);

export const selectField = (name: Name, ...content: Content[]): Markup =>
  field(name, (identity) => markup`<select ${identity}>${content}</select>`);

/** The text field that holds an option's value while `OTHER` is chosen in its list. */
export const otherField = (flag: Flag, label: string, placeholder: string): Markup =>
  when(`${flag}-${OTHER}`, textField({ id: `${flag}-${OTHER}`, label }, placeholder));

/** A choice of files. They are listed below it, unless they join the list of the control `into`. */
export function fileField(name: Name, { multiple = false, into = "" } = {}): Markup {
  const { id } = named(name);
  return field(
    name,
    (identity) => markup`<input type="file" ${identity} data-into="${into || id}"${multiple && " multiple"}>`,
    !into && markup`<ul class="files" id="${id}-list"></ul>`,
  );
}

export function group(name: Name, ...content: Content[]): Markup {
  const { id, label } = named(name);
  return markup`<fieldset class="field" id="${id}" aria-describedby="${id}-error"><legend>${label}</legend>${content}${errorSlot(id)}</fieldset>`;
}

/** One box of a group. */
export const tick = ([value, text]: Choice): Markup =>
  markup`<label class="choice"><input type="checkbox" value="${value}"> ${text}</label>`;

/** One of a group of which one is chosen. Its id is its value. */
export const radio = (groupId: string, [value, text]: readonly [string, Content], isChosen = false): Markup =>
  markup`<label class="choice"><input type="radio" name="${groupId}" id="${value}" value="${value}"${isChosen && " checked"}> ${text}</label>`;

export const explained = (label: string, meaning: string): Markup =>
  markup`<span>${label}<span class="faint">: ${meaning}</span></span>`;

/** The box of an option that takes no value. */
export const switchField = (flag: Flag): Markup =>
  markup`<div class="field"><label class="choice"><input type="checkbox" id="${flag}" aria-describedby="${flag}-error">
${explained(ENTRIES[flag].label, ENTRIES[flag].hint ?? ENTRIES[flag].help)}</label>${errorSlot(flag)}</div>`;

/** The control of an option that a form gives no place of its own. */
export function plainField(flag: Flag): Markup {
  const { kind } = ENTRIES[flag];
  return !kind ? switchField(flag) : kind.mapFiles ? fileField(flag) : textField(flag);
}

/** Content that is shown, and counts, only in one of these states. See `showFor`. */
export const when = (states: string, ...content: Content[]): Markup =>
  markup`<div data-when="${states}" hidden>${content}</div>`;

export const row = (...fields: Content[]): Markup => markup`<div class="row">${fields}</div>`;

export const more = (summary: Content, ...content: Content[]): Markup =>
  markup`<details><summary>${summary}</summary>${content}</details>`;

/** The button `id` that starts some work, with what `running.ts` shows of that work. */
export const runBar = (id: string, button?: Content): Markup =>
  markup`<div class="run">${button}<button type="button" id="${id}-cancel" hidden>Cancel</button>
<progress id="${id}-progress" aria-labelledby="${id}-status" hidden></progress>
<span id="${id}-status" role="status"></span></div>${errorSlot(id)}`;

export const submitButton = (id: string, text: string): Markup =>
  markup`<button type="submit" id="${id}" aria-describedby="${id}-error" class="primary">${text}</button>`;

/** Each word is a box, so that no line breaks after an option's hyphen. */
export function commandBox(command: string): Markup {
  const words = command.split(" ").map((word, i) => markup`${i > 0 && " "}<span>${word}</span>`);
  return markup`<p class="faint">The same on the command line:</p><pre class="command">${words}</pre>`;
}
