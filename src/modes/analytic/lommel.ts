import { type Complex, abs, add, div, mul, scale, sub } from "../../numerics/complex.js";
import type { Radial } from "./radial.js";

/** A solution of Bessel's equation at the two ends of an interval. */
export interface Span {
  readonly kappaSquared: Complex;
  readonly start: Radial;
  readonly end: Radial;
}

/** Below this difference in phase κx, the equal-eigenvalue form is the more accurate. Both are then good to 1e-10. */
const NEARLY_EQUAL = 2e-5;

/** ∫ (f′g′ + n²·fg/x²)·x dx from `from` to `to`: Lommel's integral for the gradients of two cylinder functions. */
export function gradientIntegral(order: number, f: Span, g: Span, from: number, to: number): Complex {
  const difference = sub(f.kappaSquared, g.kappaSquared);
  if (abs(difference) * to > NEARLY_EQUAL * Math.sqrt(abs(f.kappaSquared))) {
    const first = sub(mul(f.end.value, g.end.slope), mul(f.start.value, g.start.slope));
    const second = sub(mul(g.end.value, f.end.slope), mul(g.start.value, f.start.slope));
    return div(sub(mul(f.kappaSquared, first), mul(g.kappaSquared, second)), difference);
  }
  // The limit of equal κ, with the term of first order in their difference.
  const mean = scale(add(f.kappaSquared, g.kappaSquared), 0.5);
  const primitive = (a: Radial, b: Radial, x: number): Complex => {
    const [ab, ba, values] = [mul(a.value, b.slope), mul(b.value, a.slope), mul(a.value, b.value)];
    const squares = add(mul(a.slope, b.slope), sub(scale(mul(mean, values), x * x), scale(values, order * order)));
    return add(scale(add(add(ab, ba), squares), 0.5), scale(mul(difference, sub(ab, ba)), (x * x) / 8));
  };
  return sub(primitive(f.end, g.end, to), primitive(f.start, g.start, from));
}
