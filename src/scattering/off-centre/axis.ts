// Piecewise polynomials along one coordinate, and the numbers by which they enter an integral.
import { gaussLegendre, legendre } from "../../numerics/quadrature.js";
import type { Element, Mesh } from "./mesh.js";

/** Pairs of a function's number and its factor. */
export type Terms = readonly (readonly [index: number, factor: number])[];

/**
 * An element of degree p has p + 1 continuous functions: a hat, p − 1 bubbles and a hat. Their derivatives span its p
 * broken functions √(2k + 1)·Pₖ: the hats give ∓ the first, and bubble k gives number k. A sample says what each adds
 * to one term of an integral. Derivatives are by the element's own coordinate, from 0 to 1, so they survive a stretch.
 */
export interface Sample {
  readonly value: Terms;
  readonly derivative: Terms;
  readonly broken: Terms;
  /** The element's share of its layer or segment; 0 on a surface. */
  readonly share: number;
  /** Of the quadrature on [0, 1]. */
  readonly weight: number;
  /** Where it lies in its layer, from 0 to 1. */
  readonly at: number;
}

export interface Axis {
  /** The number of continuous functions, which is one more than that of the broken ones. */
  readonly size: number;
  /** The numbers of the hats, which add up to 1. */
  readonly hats: readonly number[];
  /** Of each layer or segment. */
  readonly samples: readonly (readonly Sample[])[];
}

const onSurface = (index: number, at: number): Sample => ({
  value: [[index, 1]],
  derivative: [],
  broken: [],
  share: 0,
  weight: 1,
  at,
});

/** The sample at which each Legendre polynomial Pₖ is worth `p[k]`. */
function sampleOf(p: readonly number[], first: number, { degree, share }: Element, weight: number, at: number): Sample {
  const broken = p.slice(0, degree).map((value, k) => Math.sqrt(2 * k + 1) * value);
  const bubbles = broken.slice(1).map((_, k) => (p[k + 2] - p[k]) / (2 * Math.sqrt(2 * k + 3)));
  const terms = (factors: number[]): Terms =>
    factors.map((factor, k) => [first + k, factor] as const).filter(([, factor]) => factor !== 0);
  return {
    value: terms([(p[0] - p[1]) / 2, ...bubbles, (p[0] + p[1]) / 2]),
    derivative: terms([-broken[0], ...broken.slice(1), broken[0]]),
    broken: terms(broken),
    share,
    weight,
    at,
  };
}

type Sampler = (element: Element, first: number, from: number) => Sample[];

function axisOf(spans: readonly (readonly Element[])[], samplerOf: (span: number) => Sampler): Axis {
  const hats = [0];
  const samples = spans.map((elements, span) => {
    let from = 0;
    if (elements.length === 0) return [onSurface(hats[hats.length - 1], 0)];
    return elements.flatMap((element) => {
      const first = hats[hats.length - 1];
      hats.push(first + element.degree);
      from += element.share;
      return samplerOf(span)(element, first, from - element.share);
    });
  });
  return { size: hats[hats.length - 1] + 1, hats, samples };
}

/**
 * The p Gauss points of an element. One point fewer than is usual gives a wave its exact impedance on an element of any
 * length, and the (p, p) Padé approximant as its delay. That leaves a tenth of the error at the ring's edges.
 */
const atPoints: Sampler = (element, first, from) => {
  const { nodes, weights } = gaussLegendre(element.degree);
  return nodes.map((x, q) =>
    sampleOf(legendre(element.degree, x), first, element, weights[q] / 2, from + (element.share * (x + 1)) / 2),
  );
};

/** Its first p Legendre coefficients: the same rule where nothing varies, with fewer terms in each sample. */
const byCoefficients: Sampler = (element, first) =>
  Array.from({ length: element.degree }, (_, k) => {
    const p = Array.from({ length: element.degree + 1 }, (_, j) => Number(j === k) / Math.sqrt(2 * k + 1));
    return sampleOf(p, first, element, 1, 0);
  });

/** The inner and the outer wall follow as two more layers. */
export function radialAxis({ layers }: Mesh): Axis {
  const axis = axisOf(layers, () => atPoints);
  return { ...axis, samples: [...axis.samples, [onSurface(0, 0)], [onSurface(axis.size - 1, 1)]] };
}

export const axialAxis = ({ segments }: Mesh): Axis =>
  axisOf(
    segments.map(({ elements }) => elements),
    (segment) => (segments[segment].isGraded ? atPoints : byCoefficients),
  );
