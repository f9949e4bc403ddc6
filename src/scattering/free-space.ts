// Flat layers under a plane wave. S is a ratio of the electric fields along the faces, referred to the wave in vacuum.
import { type FreeSpaceCell, SAMPLE } from "../cell/cell.js";
import { wavenumber } from "../cell/constants.js";
import { boundaryAt, materialAt } from "../cell/guide.js";
import type { Tensor } from "../cell/material.js";
import { relativeImpedance } from "../modes/filled.js";
import { type Complex, ONE, abs, add, complex, div, exp, inv, mul, scale, square, sub } from "../numerics/complex.js";
import { ROUNDING } from "./error-estimate.js";
import { INNER_FLOOR, propagation } from "./propagation.js";
import type { CellSolver, Derivatives, Response, State, TwoPort } from "./response.js";
import { combineTwoPorts, onePort } from "./two-port.js";

/** The wave impedance of vacuum for the fields along the faces, over η₀. */
const vacuumImpedance = ({ angle, polarisation }: FreeSpaceCell): number =>
  polarisation === "te" ? 1 / Math.cos(angle) : Math.cos(angle);

/** A layer is a line with Z = jk₀·μ_s and Y = jk₀·ε_s, less jk₀·sin²θ/ε_z in Z for TM, or jk₀·sin²θ/μ_z in Y for TE. */
function layer(cell: FreeSpaceCell, k0: number, { eps_s, eps_z, mu_s, mu_z }: Tensor, length: number): TwoPort {
  const across = complex(Math.sin(cell.angle) ** 2);
  const [series, shunt] =
    cell.polarisation === "tm" ? [sub(mu_s, div(across, eps_z)), eps_s] : [mu_s, sub(eps_s, div(across, mu_z))];
  const jk = complex(0, k0);
  const { gamma, admittance } = propagation(mul(jk, series), mul(jk, shunt), INNER_FLOOR * k0 * k0);
  const relative = scale(admittance, vacuumImpedance(cell));
  const [face, passage] = [div(sub(ONE, relative), add(ONE, relative)), exp(scale(gamma, -length))];
  const echoes = inv(sub(ONE, square(mul(face, passage))));
  const s11 = mul(mul(face, sub(ONE, square(passage))), echoes);
  return { s11, s21: mul(mul(passage, sub(ONE, square(face))), echoes), s22: s11 };
}

function cascaded(a: TwoPort, b: TwoPort): TwoPort {
  const echoes = inv(sub(ONE, mul(a.s22, b.s11)));
  return {
    s11: add(a.s11, mul(mul(square(a.s21), b.s11), echoes)),
    s21: mul(mul(a.s21, b.s21), echoes),
    s22: add(b.s22, mul(mul(square(b.s21), a.s22), echoes)),
  };
}

function backingOf(cell: FreeSpaceCell, frequency: number): Complex {
  const wall = boundaryAt(cell.walls.outer, frequency);
  const impedance = scale(relativeImpedance(wall), 1 / vacuumImpedance(cell));
  return wall === "magnetic" ? ONE : div(sub(impedance, ONE), add(impedance, ONE));
}

/** A relative step over which a central difference of the closed form has nine good digits. */
const STEP = 1e-6;

function solve(cell: FreeSpaceCell, { frequency, sample }: State, { components = [], lengths }: Derivatives): Response {
  const { slabs, termination, angle } = cell;
  const k0 = wavenumber(frequency);
  const tensors = slabs.map(({ material }) => materialAt(cell, material, frequency, sample));
  const layers = slabs.map(({ length }, i) => layer(cell, k0, tensors[i], length));
  const backing = termination === "short" ? [onePort(backingOf(cell, frequency))] : [];
  const whole = (parts: readonly TwoPort[]): TwoPort => [...parts, ...backing].reduce(cascaded);
  const slope = (step: number, changed: (i: number, by: number) => TwoPort | false): TwoPort => {
    const [above, below] = [step, -step].map((by) => whole(layers.map((same, i) => changed(i, by) || same)));
    return combineTwoPorts(above, below, (a, b) => scale(sub(a, b), 0.5 / step));
  };
  const byComponent: Response["byComponent"] = {};
  for (const name of components) {
    const own = materialAt(cell, SAMPLE, frequency, sample);
    byComponent[name] = slope(
      STEP * (abs(own[name]) + STEP),
      (i, by) =>
        slabs[i].material === SAMPLE &&
        layer(cell, k0, { ...own, [name]: add(own[name], complex(by)) }, slabs[i].length),
    );
  }
  const port = { gamma: complex(0, k0 * Math.cos(angle)) };
  return {
    frequency,
    sample,
    s: whole(layers),
    byComponent,
    byLength: (lengths ? slabs : []).map(({ length }, at) =>
      slope(STEP / k0, (i, by) => i === at && layer(cell, k0, tensors[i], length + by)),
    ),
    ports: termination === "short" ? [port] : [port, port],
    edgeField: 0,
  };
}

export const freeSpaceSolver = (cell: FreeSpaceCell): CellSolver => ({
  cell,
  solve: (state, derivatives = {}) => solve(cell, state, derivatives),
  errors: (responses) => responses.map(() => ROUNDING),
  reshaped: (other) => freeSpaceSolver(other as FreeSpaceCell),
});
