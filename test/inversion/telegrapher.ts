// A 7 mm line by the telegrapher's equations, which share no code with the solvers.
import { ONE, add, complex, div, exp, inv, mul, scale, sqrt, sub } from "../../src/numerics/complex.js";

const [INNER, OUTER, MU0, C0] = [1.52e-3, 3.5e-3, 1.25663706212e-6, 299792458];

/** S, referred to `ohms`, of lengths of line in a row: each has `length` and may have `eps` and `mu`. */
export function telegrapher(frequency, pieces, { ohms = 50, conductivity = Infinity, shorted = false } = {}) {
  const omega = 2 * Math.PI * frequency;
  const geometric = Math.log(OUTER / INNER) / (2 * Math.PI);
  const surface = scale(complex(1, 1), Math.sqrt((omega * MU0) / (2 * conductivity)));
  let [a, b, c, d] = [ONE, complex(0), complex(0), ONE];
  for (const { length, eps = ONE, mu = ONE } of pieces) {
    const wall = scale(surface, (1 / INNER + 1 / OUTER) / (2 * Math.PI));
    const series = add(mul(complex(0, omega * MU0 * geometric), mu), wall);
    const shunt = mul(complex(0, omega / (MU0 * C0 * C0 * geometric)), eps);
    const z = scale(sqrt(div(series, shunt)), 1 / ohms);
    const growth = exp(scale(mul(z, shunt), ohms * length));
    const [cosh, sinh] = [add, sub].map((combine) => scale(combine(growth, inv(growth)), 0.5));
    const step = (x, y) => [add(mul(x, cosh), mul(y, div(sinh, z))), add(mul(x, mul(z, sinh)), mul(y, cosh))];
    [a, b, c, d] = [...step(a, b), ...step(c, d)];
  }
  if (shorted) {
    const load = scale(surface, geometric / ohms);
    const input = div(add(mul(a, load), b), add(mul(c, load), d));
    return { s11: div(sub(input, ONE), add(input, ONE)) };
  }
  const sum = [a, b, c, d].reduce(add);
  const s21 = div(complex(2), sum);
  return { s11: div(sub(add(a, b), add(c, d)), sum), s21, s12: s21, s22: div(sub(add(d, b), add(c, a)), sum) };
}
