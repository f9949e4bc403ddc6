import { type Complex, ONE, ZERO, add, div, inv, mul, sqrt, square, sub } from "../numerics/complex.js";
import type { PortMode, TwoPort } from "./response.js";
import { onePort } from "./two-port.js";

/** S in another reference impedance, and the map that takes any derivative of the modal S along. */
export interface Renormalised {
  readonly s: TwoPort;
  readonly derivative: (modal: TwoPort) => TwoPort;
}

/**
 * Refers modal S-parameters to other impedances (Ω); a port without a characteristic impedance keeps its mode.
 * With r = (Z_ref − Z_line)/(Z_ref + Z_line) and t = √(1 − r²) at each port, S′ = −r + t·S·(1 − rS)⁻¹·t.
 */
export function renormalise(
  s: TwoPort,
  ports: readonly Pick<PortMode, "impedance">[],
  references: readonly Complex[],
): Renormalised {
  const [r1, r2] = ports.map(({ impedance }, port) =>
    impedance ? div(sub(references[port], impedance), add(references[port], impedance)) : ZERO,
  );
  if (ports.length === 1) {
    const echoes = inv(sub(ONE, mul(r1, s.s11)));
    const slope = mul(sub(ONE, square(r1)), square(echoes));
    return { s: onePort(mul(sub(s.s11, r1), echoes)), derivative: ({ s11 }) => onePort(mul(slope, s11)) };
  }
  const t1 = sqrt(sub(ONE, square(r1)));
  const t2 = sqrt(sub(ONE, square(r2)));
  const d1 = sub(ONE, mul(r1, s.s11));
  const d2 = sub(ONE, mul(r2, s.s22));
  const factor = inv(sub(mul(d1, d2), mul(mul(r1, r2), square(s.s21))));
  // The columns of (1 − rS)⁻¹·t: the modal waves that a unit wave at each port sends in.
  const a = [mul(d2, mul(t1, factor)), mul(mul(r2, s.s21), mul(t1, factor))];
  const b = [mul(mul(r1, s.s21), mul(t2, factor)), mul(d1, mul(t2, factor))];
  const between = (m: TwoPort, x: Complex[], y: Complex[]): Complex =>
    add(mul(x[0], add(mul(m.s11, y[0]), mul(m.s21, y[1]))), mul(x[1], add(mul(m.s21, y[0]), mul(m.s22, y[1]))));
  return {
    s: {
      s11: sub(between(s, [t1, ZERO], a), r1),
      s21: between(s, [ZERO, t2], a),
      s22: sub(between(s, [ZERO, t2], b), r2),
    },
    derivative: (m) => ({ s11: between(m, a, a), s21: between(m, a, b), s22: between(m, b, b) }),
  };
}
