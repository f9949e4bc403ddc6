// The own ε and μ of a powder's grains or a composite's filler, from those of the mixture.
import { InputError } from "../input/error.js";
import { type Finding, caveat } from "../input/finding.js";
import { listed, quote } from "../input/wording.js";
import type { ComponentValue } from "../inversion/result.js";
import { type Complex, ONE, isFiniteComplex } from "../numerics/complex.js";
import type { Property } from "./components.js";
import { MIXING_RULES, type MixingRule } from "./mixing.js";
import { type Medium, type SigmaPoints, propagate } from "./propagation.js";

/** What the sample is mixed from. */
export interface Mixture {
  readonly rule: MixingRule;
  /** The filler's share of the volume, above 0 and up to 1. */
  readonly fraction: number;
  /** The standard uncertainty of the fraction. 0 by default. */
  readonly u_fraction?: number;
  /** The relative ε of the host, which is taken as exact and not magnetic. Air by default. */
  readonly host?: Complex;
}

export interface Filler extends Record<Property, ComponentValue> {
  /** False where the rule has no solution, or one that a filler is unlikely to have. */
  plausible: boolean;
}

export function checkMixture({ rule, fraction, u_fraction = 0, host = ONE }: Mixture): Required<Mixture> {
  if (!Object.hasOwn(MIXING_RULES, rule)) {
    throw new InputError(
      `${quote(String(rule))} is not a mixing rule. There are ${listed(Object.keys(MIXING_RULES))}.`,
    );
  }
  if (!(fraction > 0 && fraction <= 1)) {
    throw new InputError(`The filler's share of the volume must be above 0 and at most 1 (100 %), not ${fraction}.`);
  }
  if (!(u_fraction >= 0 && u_fraction < fraction)) {
    throw new InputError(`The fraction's uncertainty must be 0 or more, and below the fraction, not ${u_fraction}.`);
  }
  if (!isFiniteComplex(host) || host.re < 1 || host.im > 0) {
    throw new InputError("The host's ε needs a real part of at least 1, and its loss a minus sign, as in 2.3-0.01j.");
  }
  return { rule, fraction, u_fraction, host };
}

/** Of the difference in the fraction, relative to it. */
const STEP = 1e-7;
/** A loss this many standard uncertainties below zero is no accident of noise. */
const SIGNIFICANT = 3;

/** Whether a material could have this value, as a part of a mixture whose real part is `mixed`. */
export function isOrdinary(
  property: Property,
  { re, im, u_re, u_im }: Complex & Record<"u_re" | "u_im", number>,
  mixed: number,
): boolean {
  const isBelowVacuum = property === "eps" && re + SIGNIFICANT * u_re < 1 && mixed > 1;
  // Past the most that a rule can give at a fraction, its solution goes through infinity and comes back negative.
  return im <= SIGNIFICANT * u_im + Number.EPSILON && (re > 0 || mixed < 1) && !isBelowVacuum;
}

/** `what` is as in "the measured values at 2 GHz". */
export const implausibleFiller = (what: string): Finding =>
  caveat(
    "implausible-filler",
    `By this mixing rule, no ordinary filler gives ${what}. Check the fraction, which is by volume, and the host, or try another rule.`,
  );

export function fillerOf(points: SigmaPoints, mixture: Required<Mixture>): Filler {
  const [measured] = points.media;
  const { rule, fraction, u_fraction } = mixture;
  const [eps, mu] = (["eps", "mu"] as const).map((property): Required<ComponentValue> => {
    const partsAt = (medium: Medium, share: number): Record<"re" | "im" | "tan_delta", number> => {
      const { re, im } = MIXING_RULES[rule](medium[property], property === "eps" ? mixture.host : ONE, share);
      return { re, im, tan_delta: -im / re };
    };
    const own = propagate(points, (medium) => partsAt(medium, fraction));
    const thinner = partsAt(measured, fraction * (1 - STEP));
    const u = (part: keyof typeof thinner): number =>
      Math.hypot(own[`u_${part}`], ((thinner[part] - own[part]) * u_fraction) / (STEP * fraction));
    return { re: own.re, im: own.im, u_re: u("re"), u_im: u("im"), u_tan_delta: u("tan_delta") };
  });
  return { eps, mu, plausible: isOrdinary("eps", eps, measured.eps.re) && isOrdinary("mu", mu, measured.mu.re) };
}
