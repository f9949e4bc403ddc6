// What the page calls the options and their values.
import { type Mention, usesOf } from "../input/message.js";
import { listed } from "../input/wording.js";
import { DIMENSIONS, type Unknown } from "../inversion/options.js";
import { PARAMETERS } from "../measurement/measurement.js";
import type { Entry } from "../workflow/options/entry.js";
import { FIT } from "../workflow/options/fit.js";
import { DERIVE, EXPORT, PLOT, TREND } from "../workflow/options/others.js";

const ALL = { ...TREND, ...DERIVE, ...EXPORT, ...PLOT, ...FIT };

/** An option that has a control on the page. Its name is that control's id. */
export type Flag = {
  [Name in keyof typeof ALL]: (typeof ALL)[Name] extends { label: string } ? Name : never;
}[keyof typeof ALL];

export const ENTRIES: Readonly<Record<Flag, Entry & { readonly label: string }>> = ALL;

export const isFlag = (name: string): name is Flag => Object.hasOwn(ALL, name) && "label" in ALL[name as Flag];

export const UNKNOWN_LABELS: Record<Unknown, string> = {
  eps: "ε",
  mu: "μ",
  eps_s: "ε across the axis",
  eps_z: "ε along the axis",
  mu_s: "μ across the axis",
  mu_z: "μ along the axis",
};

/** How the page shows the words that a list may hold. */
const VALUES = new Map<string, string>([
  ...Object.entries(UNKNOWN_LABELS),
  ...PARAMETERS.map((name) => [name, name.toUpperCase()] as const),
  ...DIMENSIONS.map((word) => [word, word] as const),
]);

function valueText(value: string): string {
  const parts = value.split(",");
  return parts.every((part) => VALUES.has(part)) ? listed(parts.map((part) => VALUES.get(part)!)) : value;
}

/** A sentence about the unknowns, with those as the form calls them. A key of a cell file stays. */
export const withUnknownLabels = (text: string): string =>
  text.replace(/\b(eps|mu)(_[sz])?\b(?!:)/g, (name) => UNKNOWN_LABELS[name as Unknown]);

/** Puts each field's label in place of its option: `--holder 50` becomes `“Between the planes” = 50`. */
export const reword = ({ options }: Mention): (string | { readonly flag: Flag; readonly text: string })[] =>
  usesOf(options).flatMap(([name, value], i) => [
    i > 0 ? ", " : "",
    isFlag(name) ? { flag: name, text: `“${ENTRIES[name].label}”` } : `the command's --${name}`,
    value === undefined ? "" : ` = ${valueText(value)}`,
  ]);
