import { abs2, add, complex, div, mul, scale, sub, type Complex } from "../../numerics/complex.js";

/** Impedance, admittance and the two hybrid matrices. */
export type MatrixKind = "z" | "y" | "h" | "g";

/** +1 for a port whose current the matrix takes and whose voltage it gives, and -1 for the reverse. */
function direction(kind: MatrixKind, port: number): number {
  return kind === "z" || (kind === "h" && port === 0) || (kind === "g" && port === 1) ? 1 : -1;
}

/**
 * S = D·(P + 1)⁻¹·(P − 1), where D holds the ports' directions and P is the matrix normalised to the references in Ω.
 * A matrix that is normalised already has references of 1.
 */
export function toScattering(
  kind: MatrixKind,
  matrix: readonly Complex[][],
  references: readonly number[],
): Complex[][] {
  const size = matrix.length;
  const weights = references.map((ohms, port) => ohms ** (-direction(kind, port) / 2));
  const rows = matrix.map((row, i) => {
    const normalised = row.map((value, j) => scale(value, weights[i] * weights[j]));
    return [1, -1].flatMap((shift) => normalised.map((value, j) => (i === j ? add(value, complex(shift)) : value)));
  });
  // Gauss-Jordan elimination of [P + 1 | P − 1].
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) if (abs2(rows[i][k]) > abs2(rows[best][k])) best = i;
    const pivot = rows[best].map((value) => div(value, rows[best][k]));
    rows[best] = rows[k];
    for (let i = 0; i < size; i++) {
      rows[i] = i === k ? pivot : rows[i].map((value, j) => sub(value, mul(rows[i][k], pivot[j])));
    }
  }
  return rows.map((row, port) => row.slice(size).map((value) => scale(value, direction(kind, port))));
}
