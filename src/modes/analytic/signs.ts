import {
  type Complex,
  ZERO,
  abs,
  abs2,
  add,
  complex,
  conj,
  div,
  mul,
  scale,
  square,
  sub,
} from "../../numerics/complex.js";
import { gaussLegendre } from "../../numerics/quadrature.js";
import { type LayerProfile, NO_WAVE, type Profile, fieldIn, potentialAt } from "./profile.js";
import type { Radial } from "./radial.js";
import { selfReaction } from "./reaction.js";
import type { Wave } from "./stack.js";

/** Without loss the transverse fields share one phase. With that taken out, the reaction is the power. */
export function flowsBackward(profile: Profile): boolean {
  const samples = profile.layers.flatMap((part) =>
    [0.13, 0.58, 1].flatMap((fraction) => {
      const { eRho, ePhi } = fieldIn(profile, part, part.layer.from + fraction * (part.layer.to - part.layer.from));
      return [eRho, ePhi];
    }),
  );
  const strongest = samples.reduce((best, sample) => (abs2(sample) > abs2(best) ? sample : best));
  return mul(selfReaction(profile), square(conj(strongest))).re < 0;
}

/** ∫ H_φ·x dx for "TM", or ∫ E_φ·x dx for "TE", well enough to tell its sign. */
export function azimuthalMoment({ order, beta, layers }: Profile, wave: Wave): Complex {
  let sum = ZERO;
  for (const part of layers) {
    sum = add(sum, mul(part.layer[wave].transverse, roughIntegral(order, part, wave).slope));
    if (order > 0) sum = add(sum, scale(mul(beta, roughIntegral(order, part, "TE").value), order));
  }
  return mul(sum, complex(0, wave === "TM" ? -1 : 1));
}

/** ∫ f dx and ∫ x·f′ dx over a layer: by Gauss's rule while κx is small, and then by parts, to order 1/(κx)². */
function roughIntegral(order: number, part: LayerProfile, wave: Wave): Radial {
  const kappa = part[wave]?.kappa;
  if (!kappa) return NO_WAVE;
  const { from, to } = part.layer;
  const split = Math.min(to, Math.max(from, (12 + 6 * order) / abs(kappa)));
  let [value, slope] = [ZERO, ZERO];
  if (split > from) {
    const half = (split - from) / 2;
    const { nodes, weights } = gaussLegendre(4 + order + Math.ceil(abs(kappa) * half));
    nodes.forEach((node, i) => {
      const f = potentialAt(order, part, wave, from + half * (1 + node));
      value = add(value, scale(f.value, half * weights[i]));
      slope = add(slope, scale(f.slope, half * weights[i]));
    });
  }
  for (const [x, sign] of split < to
    ? [
        [split, -1],
        [to, 1],
      ]
    : []) {
    const f = potentialAt(order, part, wave, x);
    const primitive = div(add(f.slope, f.value), scale(square(kappa), -sign * x));
    value = add(value, primitive);
    slope = add(slope, sub(scale(f.value, sign * x), primitive));
  }
  return { value, slope };
}
