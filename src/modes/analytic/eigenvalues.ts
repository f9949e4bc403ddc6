import type { Guide } from "../../cell/guide.js";
import { InputError } from "../../input/error.js";
import { type Complex, complex, div, sub } from "../../numerics/complex.js";
import { byFallingRealPart, rightmostZeros } from "../../numerics/zeros.js";
import type { ModeKind } from "../kind.js";
import { characteristic } from "./characteristic.js";
import { cutoffWavenumbers, hasLineMode } from "./cutoff.js";
import { checkOrderable, roughEigenvalues, searchRegion } from "./region.js";
import { type Stack, isPlain, outerEdge, wavesOf } from "./stack.js";

export interface Eigenvalue {
  /** (kz/k₀)². */
  readonly lambda: Complex;
  /** The waves that the mode holds: "hybrid" only where the two couple. */
  readonly family: ModeKind["family"];
}

/** Guesses beyond the wanted ones, so that the contour can pass between two known zeros. */
const SPARE = 3;
/** The largest radius, in wavelengths of the densest layer, at which the first modes can be told apart. */
const MAX_WAVELENGTHS = 400;

/** The first `count` eigenvalues in falling real part. `guesses` only speed the search. */
export function eigenvalues(
  guide: Guide,
  stack: Stack,
  family: ModeKind["family"],
  count: number,
  guesses: readonly Complex[],
): Eigenvalue[] {
  const waves = wavesOf(family);
  checkOrderable(stack, waves);
  const { order, layers } = stack;
  if (isPlain(stack)) {
    // The radial shapes are those of the empty guide at its cutoffs.
    const { inner, outer } = stack;
    const [layer] = layers;
    const empty = [{ from: guide.radii[0], to: guide.radii[guide.radii.length - 1], axial: 1, dual: 1 }];
    const all = waves.flatMap((wave) => {
      const cutoffs = cutoffWavenumbers({ order, wave, layers: empty, inner, outer }, count);
      return (hasLineMode(order, wave, inner, outer) ? [0, ...cutoffs] : cutoffs).map((cutoff) => ({
        lambda: sub(layer.indexSquared, div(complex((cutoff / stack.k0) ** 2), layer[wave].anisotropy)),
        family: wave,
      }));
    });
    return all.sort((a, b) => byFallingRealPart(a.lambda, b.lambda)).slice(0, count);
  }
  const index = Math.sqrt(Math.max(0, ...layers.map((layer) => layer.indexSquared.re)));
  if (index * outerEdge(stack) > 2 * Math.PI * MAX_WAVELENGTHS) {
    throw new InputError(
      `At ${guide.frequency} Hz a section's radius is over the limit of ${MAX_WAVELENGTHS} wavelengths. ` +
        "Check the units of the frequency and of the radii.",
    );
  }
  const problem = { logF: characteristic(stack, family), ...searchRegion(stack, waves) };
  const starts = [
    ...guesses.slice(0, count),
    ...roughEigenvalues(stack, waves, count + SPARE).slice(Math.min(count, guesses.length)),
  ];
  const zeros = rightmostZeros(problem, starts, count);
  if (!zeros) {
    throw new InputError(
      `The modes of a section could not be separated at ${guide.frequency} Hz. ` +
        `Try a slightly different frequency, or give its materials a little loss.`,
    );
  }
  return zeros.map((lambda) => ({ lambda, family }));
}
