import { type Harm, type Finding as Worded, caveat } from "../input/finding.js";
import type { Message } from "../input/message.js";

/** What each flag on a point means. */
export const FLAGS = {
  "not-converged": "the fit did not converge here",
  weak: "an unknown is only weakly seen",
  correlated: "two unknowns are strongly correlated",
  "ambiguous-branch": "another branch fits equally well",
  "poor-fit": "the residual is far above the noise",
  "negative-loss": "the loss is negative beyond its uncertainty",
  "te11-in-sample": "TE11 can propagate in the sample",
  "te11-in-port": "TE11 can propagate in a port",
  "higher-mode-in-sample": "a second mode can propagate in the sample",
  "higher-mode-in-port": "a second mode can propagate in the empty guide",
  "outside-standard": "a reference liquid is not known at this frequency",
  inaccurate: "the model did not reach the accuracy asked for",
} as const;
export type Flag = keyof typeof FLAGS;

/** Under these flags a value holds within its uncertainty. Any other, also one of a later version, may be far off. */
const TOLERABLE_FLAGS: readonly string[] = [
  "weak",
  "correlated",
  "higher-mode-in-sample",
  "negative-loss",
  "te11-in-sample",
  "inaccurate",
];

export const areTolerable = (flags: readonly string[]): boolean =>
  flags.every((flag) => TOLERABLE_FLAGS.includes(flag));

/** One cause: a flag on the points that it touches, and at most one message for them all. */
export type Finding = (Worded | { readonly harm: Harm; readonly text?: undefined }) & {
  readonly flag?: Flag;
  readonly points?: readonly { readonly frequency: number }[];
};

/** A flag on some points. If there are any, `explain` words the warning. */
export const flagging = (flag: Flag, points: NonNullable<Finding["points"]>, explain?: () => Message): Finding => ({
  flag,
  points,
  ...(points.length > 0 && explain ? caveat(flag, explain()) : { harm: "caveat" as const }),
});
