/** Nodes and weights on [−1, 1]. */
export interface QuadratureRule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** Legendre polynomials P₀(x) … P_degree(x). */
export function legendre(degree: number, x: number): number[] {
  const values = [1, x];
  for (let k = 2; k <= degree; k++) values.push(((2 * k - 1) * x * values[k - 1] - (k - 1) * values[k - 2]) / k);
  return values;
}

const rules = new Map<number, QuadratureRule>();

/** The Gauss–Legendre rule of `count` points, exact to degree 2·count − 1. */
export function gaussLegendre(count: number): QuadratureRule {
  const known = rules.get(count);
  if (known) return known;
  const nodes: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i < count; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let newton = 0; newton < 6; newton++) {
      const p = legendre(count, x);
      slope = (count * (x * p[count] - p[count - 1])) / (x * x - 1);
      x -= p[count] / slope;
    }
    nodes.push(x);
    weights.push(2 / ((1 - x * x) * slope * slope));
  }
  rules.set(count, { nodes, weights });
  return { nodes, weights };
}
