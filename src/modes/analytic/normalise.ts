import {
  type Complex,
  ZERO,
  abs,
  abs2,
  add,
  complex,
  conj,
  distance,
  div,
  inv,
  mul,
  neg,
  scale,
  sqrt,
  square,
  sub,
} from "../../numerics/complex.js";
import { gaussLegendre } from "../../numerics/quadrature.js";
import { solveProfile } from "./amplitudes.js";
import type { Eigenvalue } from "./eigenvalues.js";
import { type LayerProfile, NO_WAVE, type Profile, fieldIn, potentialAt, scaled } from "./profile.js";
import { type Radial, lowerRoot } from "./radial.js";
import { selfReaction } from "./reaction.js";
import { type Stack, type Wave, impedances, outerEdge, wavesOf } from "./stack.js";

/** The least |λ| relative to ε·μ: at cutoff itself a mode carries no reaction, and could not be normalised. */
const CUTOFF_MARGIN = 1e-10;
/** The least relative |q| of a hybrid mode, whose potentials grow as 1/q. */
const LIGHT_LINE_MARGIN = 1e-8;
/** An imaginary part of λ this small, relative to the real part, is rounding. */
const ROUNDING = 1e-13;

/** The mode of an eigenvalue that travels toward +z, with unit reaction and the conventional sign. */
export function normalisedProfile(stack: Stack, eigenvalue: Eigenvalue): Profile {
  const waves = wavesOf(eigenvalue.family);
  const lambda = regularised(stack, eigenvalue);
  let profile = solveProfile(stack, waves, lambda, lowerRoot(lambda));
  // Decay gives the direction, unless there is none or the guide has gain. Then the flow of power does.
  const undamped = lambda.im === 0 || (Math.abs(lambda.im) < lambda.re && losses(stack).some((loss) => loss < 0));
  if (lambda.re > 0 && undamped && flowsBackward(profile)) {
    profile = solveProfile(stack, waves, lambda, neg(profile.beta));
  }
  const factor = inv(sqrt(selfReaction(profile)));
  const moment = azimuthalMoment(profile, stack.order === 0 && eigenvalue.family === "TE" ? "TE" : "TM");
  return scaled(profile, mul(moment, factor).re < 0 ? neg(factor) : factor);
}

/** Every term that absorbs power; negative for gain. */
function losses(stack: Stack): number[] {
  const media = stack.layers.flatMap((layer) => [layer.TM, layer.TE]);
  return [
    ...media.flatMap(({ transverse, axial }) => [-transverse.im, -axial.im]),
    ...impedances(stack).map((impedance) => impedance.re),
  ];
}

/** λ with rounding cleared from its imaginary part, and moved just off the points where the fields are singular. */
function regularised(stack: Stack, { lambda, family }: Eigenvalue): Complex {
  const floor = Math.min(...stack.layers.map((layer) => abs(layer.indexSquared)));
  if (abs(lambda) < CUTOFF_MARGIN * floor) return complex(-CUTOFF_MARGIN * floor);
  const noise = losses(stack).every((loss) => loss === 0) ? 1e4 * ROUNDING : ROUNDING;
  const cleared = Math.abs(lambda.im) < noise * (Math.abs(lambda.re) + floor) ? complex(lambda.re) : lambda;
  if (family !== "hybrid") return stack.layers.length === 1 && impedances(stack).length === 0 ? lambda : cleared;
  for (const { indexSquared } of stack.layers) {
    const margin = LIGHT_LINE_MARGIN * Math.min(abs(indexSquared), 1 / outerEdge(stack) ** 2);
    if (distance(cleared, indexSquared) < margin) return sub(indexSquared, complex(margin));
  }
  return cleared;
}

/** Without loss the transverse fields share one phase. With that taken out, the reaction is the power. */
function flowsBackward(profile: Profile): boolean {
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
function azimuthalMoment({ order, beta, layers }: Profile, wave: Wave): Complex {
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
