import { type Complex, abs, complex, distance, inv, mul, neg, sqrt, sub } from "../../numerics/complex.js";
import { solveProfile } from "./amplitudes.js";
import type { Eigenvalue } from "./eigenvalues.js";
import { type Profile, scaled } from "./profile.js";
import { lowerRoot } from "./radial.js";
import { selfReaction } from "./reaction.js";
import { azimuthalMoment, flowsBackward } from "./signs.js";
import { type Stack, impedances, isPlain, leastIndexSquared, outerEdge, wavesOf } from "./stack.js";

/** The least |λ| relative to ε·μ: at cutoff itself a mode carries no reaction, and could not be normalised. */
const CUTOFF_MARGIN = 1e-10;
/** The least relative |q| of a hybrid mode, whose potentials grow as 1/q. */
const LIGHT_LINE_MARGIN = 1e-8;
/** An imaginary part of λ this small, relative to the real part, is rounding. */
const ROUNDING = 1e-13;
/** The same in a lossless guide, where no small imaginary part can be true. */
const LOSSLESS_ROUNDING = 1e-9;
/** The relative distance in λ within which the boundary conditions alone do not tell two modes apart well. */
const DEGENERATE = 1e-5;

/** For each eigenvalue the mode that travels toward +z, with unit reaction and the conventional sign. */
export function normalisedProfiles(stack: Stack, eigenvalues: readonly Eigenvalue[]): Profile[] {
  const profiles: Profile[] = [];
  eigenvalues.forEach(({ lambda, family }, i) => {
    const before = eigenvalues[i - 1];
    const hasTwin = i > 0 && before.family === family && distance(before.lambda, lambda) < DEGENERATE * abs(lambda);
    profiles.push(normalisedProfile(stack, eigenvalues[i], hasTwin ? profiles[i - 1] : undefined));
  });
  return profiles;
}

function normalisedProfile(stack: Stack, eigenvalue: Eigenvalue, twin: Profile | undefined): Profile {
  const waves = wavesOf(eigenvalue.family);
  const lambda = regularised(stack, eigenvalue);
  let profile = solveProfile(stack, waves, lambda, lowerRoot(lambda), twin);
  // Decay gives the direction, unless there is none or the guide has gain. Then the flow of power does.
  const undamped = lambda.im === 0 || (Math.abs(lambda.im) < lambda.re && losses(stack).some((loss) => loss < 0));
  if (lambda.re > 0 && undamped && flowsBackward(profile)) {
    profile = solveProfile(stack, waves, lambda, neg(profile.beta), twin);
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
  const floor = leastIndexSquared(stack);
  if (abs(lambda) < CUTOFF_MARGIN * floor) return complex(-CUTOFF_MARGIN * floor);
  const noise = losses(stack).every((loss) => loss === 0) ? LOSSLESS_ROUNDING : ROUNDING;
  const cleared = Math.abs(lambda.im) < noise * (Math.abs(lambda.re) + floor) ? complex(lambda.re) : lambda;
  if (family !== "hybrid") return isPlain(stack) ? lambda : cleared;
  for (const { indexSquared } of stack.layers) {
    const margin = LIGHT_LINE_MARGIN * Math.min(abs(indexSquared), 1 / outerEdge(stack) ** 2);
    if (distance(cleared, indexSquared) < margin) return sub(indexSquared, complex(margin));
  }
  return cleared;
}
