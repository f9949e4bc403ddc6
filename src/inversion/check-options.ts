// Refuses options of the wrong name or kind, which a caller in plain JavaScript can pass.
import { DIMENSIONS } from "../apparatus/bench.js";
import { InputError } from "../input/error.js";
import { listed } from "../input/wording.js";
import { PARAMETERS } from "../measurement/measurement.js";
import { checkResolution } from "../scattering/solver.js";
import type { FitOptions, PlanOptions } from "./options.js";

/** What an option takes, in words and as a test. */
type Kind = readonly [string, (value: unknown) => boolean];

const isNumber = (value: unknown): value is number => typeof value === "number";
const isNames = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((name) => typeof name === "string");
const isBand = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 2 && value.every(isNumber) && value[0] <= value[1];

const NUMBER: Kind = ["a number", isNumber];
const SWITCH: Kind = ["true or false", (value) => typeof value === "boolean"];
const TRACES: Kind = [
  `a list of any of ${listed(PARAMETERS)}`,
  (value) => isNames(value) && value.every((name) => PARAMETERS.some((parameter) => parameter === name)),
];

const SHARED = {
  solve: ['a list of names, such as ["eps", "mu"]', isNames],
  model: ['a name or a formula, such as "debye"', (value) => typeof value === "string"],
  adjust: ['a list of names, such as ["position"], or [] for none', isNames],
  filled: SWITCH,
  exact: SWITCH,
  separate: SWITCH,
  thickness: ["a length in metres, above 0", (value) => isNumber(value) && value > 0],
  noise: NUMBER,
  calibration: [
    'a grade, "none", or the sizes of the terms',
    (value) => typeof value === "string" || Object(value) === value,
  ],
  temperature: ["a number of °C, from -50 to 200", (value) => isNumber(value) && value >= -50 && value <= 200],
  use: TRACES,
  accuracy: NUMBER,
  modes: NUMBER,
  onProgress: ["a function", (value) => typeof value === "function"],
} satisfies Record<string, Kind>;

export const FIT_OPTIONS: Record<keyof FitOptions, Kind> = {
  ...SHARED,
  reference: ['a number of ohms, or "line"', (value) => isNumber(value) || value === "line"],
  thru: ["a length in metres", Number.isFinite],
  negate: TRACES,
  band: ["the lowest and then the highest frequency in Hz, such as [1e9, 8e9]", isBand],
  bands: ["a list of bands, such as [[1e9, 4e9], [5e9, 8e9]]", (value) => Array.isArray(value) && value.every(isBand)],
  compare: SWITCH,
};

export const PLAN_OPTIONS: Record<keyof PlanOptions, Kind> = {
  ...SHARED,
  empty: SWITCH,
  standards: ['a list of names, such as ["short", "air", "water"]', isNames],
};

export function checkOptions(options: FitOptions, kinds: Record<string, Kind>): void {
  if (typeof options !== "object" || options === null) throw new InputError("The options must be an object.");
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(kinds, name)) {
      throw new InputError(`There is no option "${name}". The options are ${listed(Object.keys(kinds))}.`);
    }
    const [kind, isOfKind] = kinds[name];
    if (!isOfKind(value)) throw new InputError(`The option ${name} takes ${kind}.`);
  }
  checkResolution(options);
  const stranger = options.adjust?.find((dimension) => !DIMENSIONS.includes(dimension));
  if (stranger === undefined) return;
  throw new InputError(`Cannot adjust "${stranger}". --adjust takes a list of ${DIMENSIONS.join(", ")}, or none.`);
}
