import type { Harm } from "../input/finding.js";
import { type Message, type Statement, statement } from "../input/message.js";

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

export { HARMS, type Harm } from "../input/finding.js";

/** One cause: a flag on the points that it touches, and at most one message for them all. */
export interface Finding extends Partial<Statement> {
  readonly harm: Harm;
  readonly flag?: Flag;
  readonly points?: readonly { readonly frequency: number }[];
}

export const note = (text: string): Finding => ({ text, harm: "note" });
export const caveat = (text: string): Finding => ({ text, harm: "caveat" });
export const unusable = (text: string): Finding => ({ text, harm: "unusable" });

/** A flag on some points. If there are any, `explain` words the warning. */
export const flagging = (flag: Flag, points: NonNullable<Finding["points"]>, explain?: () => Message): Finding => ({
  flag,
  points,
  harm: "caveat",
  ...(points.length > 0 && explain && statement(flag, explain())),
});
