// Refuses options of the wrong name or kind, which a caller in plain JavaScript can pass.
import { InputError } from "../input/error.js";
import { PARAMETERS } from "../measurement/measurement.js";
import type { FitOptions } from "./options.js";
import { listed } from "../input/wording.js";

const isNumber = (value: unknown): value is number => typeof value === "number";
const isString = (value: unknown): boolean => typeof value === "string";
const isNames = (value: unknown): boolean => Array.isArray(value) && value.every(isString);

/** What each option takes, in words and as a test. Ranges and names are checked where they are used. */
const KINDS: Record<keyof FitOptions, readonly [string, (value: unknown) => boolean]> = {
  solve: ['a list of names, such as ["eps", "mu"]', isNames],
  model: ['a name or a formula, such as "debye"', isString],
  adjust: ['a list of names, such as ["position"], or [] for none', isNames],
  noise: ["a number", isNumber],
  reference: ['a number of ohms, or "line"', (value) => isNumber(value) || value === "line"],
  band: [
    "the lowest and then the highest frequency in Hz, such as [1e9, 8e9]",
    (value) => Array.isArray(value) && value.length === 2 && value.every(isNumber) && value[0] <= value[1],
  ],
  use: [
    `a list of any of ${listed(PARAMETERS)}`,
    (value) => Array.isArray(value) && value.every((name) => PARAMETERS.some((parameter) => parameter === name)),
  ],
  compare: ["true or false", (value) => typeof value === "boolean"],
  accuracy: ["a number", isNumber],
  modes: ["a number", isNumber],
  onProgress: ["a function", (value) => typeof value === "function"],
};

/** `known` are the names that the caller takes: by default, those of `fit`. */
export function checkOptions(options: unknown, known: readonly string[] = Object.keys(KINDS)): void {
  if (typeof options !== "object" || options === null) throw new InputError("The options must be an object.");
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!known.includes(name)) throw new InputError(`There is no option "${name}". The options are ${listed(known)}.`);
    const [kind, isOfKind] = KINDS[name as keyof FitOptions];
    if (!isOfKind(value)) throw new InputError(`The option ${name} takes ${kind}.`);
  }
}
