import { type Complex, add, complex, inv, scale, sub } from "../numerics/complex.js";

/** A ring sample in a coaxial line, from the inside out. Only ratios matter: give four diameters or four radii. */
export interface Gap {
  readonly inner: number;
  readonly bore: number;
  readonly diameter: number;
  readonly outer: number;
}

/** Relative ε and μ across the axis. */
export interface Medium {
  readonly eps: Complex;
  readonly mu: Complex;
}

/** The sample's share of the line's inductance, and of its inverse capacitance when empty. */
const filling = (gap: Gap): number => Math.log(gap.diameter / gap.bore) / Math.log(gap.outer / gap.inner);

/** What a method that assumes a filled line sees at low frequency. The layers are in series, so 1/ε and μ average. */
export function apparentMaterial({ eps, mu }: Medium, gap: Gap): Medium {
  const share = filling(gap);
  const diluted = (value: Complex): Complex => add(scale(value, share), complex(1 - share));
  return { eps: inv(diluted(inv(eps))), mu: diluted(mu) };
}

/** The static gap correction: the inverse of `apparentMaterial`. */
export function correctForGap({ eps, mu }: Medium, gap: Gap): Medium {
  const share = filling(gap);
  const undiluted = (value: Complex): Complex => scale(sub(value, complex(1 - share)), 1 / share);
  return { eps: inv(undiluted(inv(eps))), mu: undiluted(mu) };
}
