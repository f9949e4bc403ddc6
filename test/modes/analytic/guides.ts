import { guideAt } from "../../../src/cell/guide.js";
import { ZERO, abs, add, complex, distance, scale } from "../../../src/numerics/complex.js";
import { gaussLegendre } from "../../../src/numerics/quadrature.js";
import { referenceTable } from "../../reference-tables.js";

export const TM = { order: 0, family: "TM" } as const;
export const TE = { order: 0, family: "TE" } as const;
export const hybrid = (order = 1) => ({ order, family: "hybrid" }) as const;

const asComplex = (value) => (typeof value === "number" ? complex(value) : value);

export const material = (eps, mu = 1, epsZ = eps, muZ = mu) => ({
  eps_s: asComplex(eps),
  eps_z: asComplex(epsZ),
  mu_s: asComplex(mu),
  mu_z: asComplex(muZ),
});
export const AIR = material(1);

/** Radii in mm. */
export const guideOf = (frequency, radii, layers, outer = "electric", inner = outer) => ({
  frequency,
  radii: radii.map((radius) => radius / 1000),
  layers,
  inner,
  outer,
});

export async function thesisGuide(name, frequency) {
  const { cell } = await referenceTable(`modes/${name}`);
  return guideAt(cell, cell.sections[0], frequency);
}

export const relativeError = (value, right) => distance(value, right) / abs(right);

/** ∫ f(ρ)·ρ dρ between consecutive edges, by Gauss's rule. */
export function radialIntegral(edges, f, points = 40) {
  const { nodes, weights } = gaussLegendre(points);
  let sum = ZERO;
  edges.slice(1).forEach((to, interval) => {
    const half = (to - edges[interval]) / 2;
    nodes.forEach((node, i) => {
      const rho = to + half * (node - 1);
      sum = add(sum, scale(f(rho), rho * half * weights[i]));
    });
  });
  return sum;
}
