// How good a calibration is, as users state it.
import { InputError } from "../../input/error.js";
import { listed, quote } from "../../input/wording.js";
import type { TermSizes } from "./error-boxes.js";

const fromDecibels = (directivity: number, match: number, tracking: number): TermSizes => ({
  directivity: 10 ** (-directivity / 20),
  match: 10 ** (-match / 20),
  tracking: 10 ** (tracking / 20) - 1,
});

/** Residual terms in 7 mm line at 18 GHz, in dB. docs/calibration.md gives the sources. */
export const GRADES = {
  trl: fromDecibels(60, 60, 0.026),
  "sliding-load": fromDecibels(52, 41, 0.05),
  trm: fromDecibels(40, 40, 0.06),
  solt: fromDecibels(40, 35, 0.06),
} as const satisfies Record<string, TermSizes>;

/** A careful calibration of an ordinary bench, which is assumed where the data can show neither more nor less. */
export const ORDINARY: TermSizes = { directivity: 0.003, match: 0.006, tracking: 0.003 };

/** The sizes of the residual terms, or `none` for error boxes of which nothing is known. */
export type Calibration = TermSizes | "none";

const TERMS = ["directivity", "match", "tracking"] as const;
const CHOICES = `Give ${listed(Object.keys(GRADES)).replace(" and ", " or ")}, none, or sizes as in directivity=0.002,match=0.004,tracking=0.002.`;

/** Beyond this a term is no residual, and first order does not hold. */
const LARGEST_TERM = 0.3;

/** Reads a grade, `none`, or the three sizes as a list or an object. */
export function parseCalibration(given: string | TermSizes): Calibration {
  const name = typeof given === "string" ? given.trim().toLowerCase() : "";
  if (name === "none") return name;
  if (Object.hasOwn(GRADES, name)) return GRADES[name as keyof typeof GRADES];
  const entries =
    typeof given === "string"
      ? name
          .replace(/\s*=\s*/g, "=")
          .split(/[\s,;]+/)
          .map((item) => item.split("=") as [string, string?])
      : Object.entries(given);
  const stranger = entries.find(([term, size]) => size === undefined || !TERMS.some((each) => each === term));
  if (stranger) throw new InputError(`The calibration ${quote(stranger[0])} is not known. ${CHOICES}`);
  const [directivity, match, tracking] = TERMS.map((term) => {
    const sizes = entries.filter(([each]) => each === term).map(([, size]) => (size === "" ? NaN : Number(size)));
    if (sizes.length !== 1) throw new InputError(`The calibration needs its ${term} once. ${CHOICES}`);
    if (sizes[0] >= 0 && sizes[0] <= LARGEST_TERM) return sizes[0];
    throw new InputError(
      `The calibration's ${term} must be a plain number from 0 to ${LARGEST_TERM}, not decibels: 50 dB is 0.003.`,
    );
  });
  return { directivity, match, tracking };
}
