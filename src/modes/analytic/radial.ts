import { type OrderPair, scaledBessel } from "../../numerics/bessel.js";
import {
  type Complex,
  ZERO,
  abs,
  add,
  complex,
  div,
  exp,
  log,
  mul,
  neg,
  scale,
  sqrt,
  sub,
} from "../../numerics/complex.js";
import type { Tangential } from "./stack.js";

/** A solution f of Bessel's equation at one radius. */
export interface Radial {
  readonly value: Complex;
  /** x·f′. */
  readonly slope: Complex;
}

/** The root with Im ≤ 0. Of κ², it makes Jₙ(κx) grow outward and H⁽²⁾ₙ(κx) decay. */
export function lowerRoot(squared: Complex): Complex {
  const root = sqrt(squared);
  return root.im > 0 ? neg(root) : root;
}

/** Jₙ(κx)·exp(−jκx) and H⁽²⁾ₙ(κx)·exp(jκx), with their slopes scaled alike. */
export function cylinder(order: number, kappa: Complex, x: number): { regular: Radial; singular: Radial } {
  const z = scale(kappa, x);
  const { bessel, hankel } = scaledBessel(order, z);
  const radial = (pair: OrderPair): Radial => ({ value: pair[0], slope: sub(scale(pair[0], order), mul(z, pair[1])) });
  return { regular: radial(bessel), singular: radial(hankel) };
}

/** jκx: the logarithm of the factor that `cylinder` takes out of J. */
export const growth = (kappa: Complex, x: number): Complex => complex(-kappa.im * x, kappa.re * x);

/** A layer as one wave sees it. The pair (f, weight·x·f′) is what stays continuous from layer to layer. */
export interface Shell {
  readonly from: number;
  readonly to: number;
  readonly kappaSquared: Complex;
  readonly weight: Complex;
}

/** Takes the continuous pair across a shell. The true result is exp(`exponent`) times what `carry` returns. */
export interface Transfer {
  readonly carry: (fields: Tangential) => Tangential;
  readonly exponent: Complex;
}

/**
 * The transfer across a shell, an entire function of κ² with determinant 1. A shell that starts on the axis ignores
 * what it is given and returns Jₙ(κx)/κⁿ.
 */
export function transfer(order: number, { from, to, kappaSquared, weight }: Shell): Transfer {
  const kappa = lowerRoot(kappaSquared);
  const end = cylinder(order, kappa, to);
  if (from === 0) {
    const size = abs(end.regular.value) + abs(end.regular.slope);
    const fields = [scale(end.regular.value, 1 / size), scale(mul(weight, end.regular.slope), 1 / size)] as const;
    const power = order === 0 ? ZERO : scale(log(kappa), order);
    return { carry: () => fields, exponent: add(sub(growth(kappa, to), power), complex(Math.log(size))) };
  }
  const start = cylinder(order, kappa, from);
  const exponent = growth(kappa, to - from);
  // The Wronskian x·(J·H′ − H·J′) is −2j/π.
  const overWronskian = complex(0, Math.PI / 2);
  const decay = mul(exp(scale(exponent, -2)), overWronskian);
  const carry = ([value, flux]: Tangential): Tangential => {
    const slope = div(flux, weight);
    const regular = mul(sub(mul(value, start.singular.slope), mul(slope, start.singular.value)), overWronskian);
    const singular = mul(sub(mul(slope, start.regular.value), mul(value, start.regular.slope)), decay);
    return [
      add(mul(regular, end.regular.value), mul(singular, end.singular.value)),
      mul(weight, add(mul(regular, end.regular.slope), mul(singular, end.singular.slope))),
    ];
  };
  return { carry, exponent };
}

/** Zero where two pairs are in proportion. */
export const mismatch = (a: Tangential, b: Tangential): Complex => sub(mul(a[0], b[1]), mul(a[1], b[0]));

/** Carries one wave from the inner wall through every shell, and gives the logarithm of its mismatch at the outer. */
export function shoot(order: number, shells: readonly Shell[], inner: Tangential, outer: Tangential): Complex {
  let fields = inner;
  let logScale = ZERO;
  for (const shell of shells) {
    const { carry, exponent } = transfer(order, shell);
    fields = carry(fields);
    logScale = add(logScale, exponent);
  }
  return add(logScale, log(mismatch(fields, outer)));
}
