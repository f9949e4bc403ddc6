// Mixing rules, solved for the filler. Each serves ε and μ alike.
import { InputError } from "../input/error.js";
import { quote } from "../input/wording.js";
import {
  type Complex,
  ONE,
  add,
  arg,
  complex,
  div,
  exp,
  log,
  mul,
  pow,
  scale,
  sqrt,
  sub,
} from "../numerics/complex.js";

/** The filler's value from the mixture's, the host's and the filler's share of the volume. NaN where none gives it. */
type Rule = (mixture: Complex, host: Complex, fraction: number) => Complex;

const NONE = complex(NaN, NaN);

/** β = (a − b)/(a + 2b), the polarisability of a sphere of a in b. */
const contrast = (a: Complex, b: Complex): Complex => div(sub(a, b), add(a, scale(b, 2)));

/** The sphere that has the polarisability β in b. */
const sphereWith = (beta: Complex, b: Complex): Complex => mul(b, div(add(ONE, scale(beta, 2)), sub(ONE, beta)));

/** The x for which fraction·x + (1 − fraction)·host = mixture. */
const unmix: Rule = (mixture, host, fraction) => scale(sub(mixture, scale(host, 1 - fraction)), 1 / fraction);

/** The mixture's power is the mean of its parts' powers. */
const powerLaw =
  (power: number): Rule =>
  (mixture, host, fraction) => {
    const root = unmix(pow(mixture, power), pow(host, power), fraction);
    return Math.abs(arg(root)) <= Math.PI * power ? pow(root, 1 / power) : NONE;
  };

export const MIXING_RULES = {
  // β(mixture, host) = fraction·β(filler, host)
  "maxwell-garnett": (mixture, host, fraction) => sphereWith(scale(contrast(mixture, host), 1 / fraction), host),
  // fraction·β(filler, mixture) + (1 − fraction)·β(host, mixture) = 0
  bruggeman: (mixture, host, fraction) => sphereWith(scale(contrast(host, mixture), 1 - 1 / fraction), mixture),
  looyenga: powerLaw(1 / 3),
  lichtenecker: (mixture, host, fraction) => {
    const logarithm = unmix(log(mixture), log(host), fraction);
    return Math.abs(logarithm.im) <= Math.PI ? exp(logarithm) : NONE;
  },
  crim: powerLaw(1 / 2),
} as const satisfies Record<string, Rule>;

export type MixingRule = keyof typeof MIXING_RULES;

const mixed: Rule = (filler, host, fraction) => add(scale(filler, fraction), scale(host, 1 - fraction));

const powerMean =
  (power: number): Rule =>
  (filler, host, fraction) =>
    pow(mixed(pow(filler, power), pow(host, power), fraction), 1 / power);

/** The same rules, solved for the mixture. They take the filler's value first. */
export const MIXTURES: Record<MixingRule, Rule> = {
  "maxwell-garnett": (filler, host, fraction) => sphereWith(scale(contrast(filler, host), fraction), host),
  // 2ε² − bε − filler·host = 0. The root that is not physical lies opposite the mean of the parts.
  bruggeman(filler, host, fraction) {
    const b = add(scale(filler, 3 * fraction - 1), scale(host, 2 - 3 * fraction));
    const root = sqrt(add(mul(b, b), scale(mul(filler, host), 8)));
    const isPhysical = div(root, add(filler, host)).re >= 0;
    return scale(isPhysical ? add(b, root) : sub(b, root), 1 / 4);
  },
  looyenga: powerMean(1 / 3),
  lichtenecker: (filler, host, fraction) => exp(mixed(log(filler), log(host), fraction)),
  crim: powerMean(1 / 2),
};

/** Reads a share of the volume and its standard uncertainty: `0.6`, `60 %`, `0.6 ± 0.01` or `60 +- 1 %`. */
export function parseFraction(text: string): { value: number; u: number } {
  const parts = text.replaceAll("%", "").split(/±|\+\/?-/);
  const [value, u = 0] = parts.map((part) => (part.trim() ? Number(part) : NaN) / (text.includes("%") ? 100 : 1));
  if (parts.length <= 2 && Number.isFinite(value + u)) return { value, u };
  throw new InputError(`${quote(text)} is not a fraction. Write it as 0.6, 60% or 0.6+-0.01.`);
}
