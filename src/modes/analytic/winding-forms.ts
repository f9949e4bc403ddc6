import type { Guide } from "../../cell/guide.js";
import { ZERO, complex, scale, square, sub } from "../../numerics/complex.js";
import { type LogFunction, winding } from "../../numerics/winding.js";
import type { ModeKind } from "../kind.js";
import { characteristic } from "./characteristic.js";
import { outerEdge, stackOf } from "./stack.js";

/** The thesis's four ways to count modes, its (2-79), (2-80), (2-86) and (2-87). The solver uses the second. */
export const WINDING_FORMS = [
  { contour: "whole", integrand: "function" },
  { contour: "reduced", integrand: "function" },
  { contour: "whole", integrand: "layers" },
  { contour: "reduced", integrand: "layers" },
] as const;

/**
 * The winding number around the modes with |Re kz| < `phase` and −`attenuation` < Im kz < 0, both per metre.
 * NaN if the contour runs through a mode.
 */
export function countModes(
  guide: Guide,
  kind: ModeKind,
  { phase, attenuation }: { phase: number; attenuation: number },
  form: (typeof WINDING_FORMS)[number],
): number {
  const stack = stackOf(guide, kind.order);
  const firstLayers = (count: number): LogFunction => {
    if (count === 0) return () => ZERO;
    const logF = characteristic({ ...stack, layers: stack.layers.slice(0, count) }, kind.family);
    return (kz) => logF(square(scale(kz, 1 / stack.k0)));
  };
  // A layer's factor is what it adds to the function of the layers inside it, so the factors multiply to the whole.
  const layerFactor = (i: number): LogFunction => {
    const [including, excluding] = [firstLayers(i + 1), firstLayers(i)];
    return (kz) => sub(including(kz), excluding(kz));
  };
  const factors =
    form.integrand === "function" ? [firstLayers(stack.layers.length)] : stack.layers.map((_, i) => layerFactor(i));
  // The function is even in kz, so the side along the real axis adds nothing: the reduced contour leaves it out.
  const path = [complex(-phase), complex(-phase, -attenuation), complex(phase, -attenuation), complex(phase)];
  if (form.contour === "whole") path.push(path[0]);
  return factors.reduce((sum, factor) => sum + (winding(factor, path, stack.k0 / outerEdge(stack))?.turns ?? NaN), 0);
}
