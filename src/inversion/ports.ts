// The data moved from the calibration planes to the cell's first and last junctions.
import type { Section } from "../cell/cell.js";
import type { Parameter } from "../measurement/measurement.js";
import { type Complex, add, complex, exp, mul, scale, sqrt, square, sub } from "../numerics/complex.js";
import { renormalise } from "../scattering/reference.js";
import type { PortMode } from "../scattering/response.js";
import { createSolver } from "../scattering/solver.js";
import { type Row, measured, transmission } from "./dataset.js";
import type { Forward } from "./forward.js";

/** Whether two sections differ only in length. */
export const alike = (a: Section, b: Section): boolean =>
  a.radii.join() === b.radii.join() && a.layers.join() === b.layers.join();

/** Port 1's mode over a dataset's band, from its two ends: γ² is linear in f² in a homogeneous guide. */
export function portOf(forward: Forward, dataset: number): (frequency: number) => PortMode {
  const { rows } = forward.datasets[dataset];
  const ends = [rows[0], rows[rows.length - 1]];
  const { cell } = forward.solvers[dataset];
  const line = createSolver({ ...cell, sections: [cell.sections[0], cell.sections[0]] }, { accuracy: 0.1 }, [ends[1]]);
  const [low, high] = ends.map((row) => line.solve(row).ports[0]);
  const [from, to] = ends.map(({ frequency }) => frequency ** 2);
  return (frequency) => {
    const share = (frequency ** 2 - from) / (to - from) || 0;
    const kz = sqrt(scale(add(square(low.gamma), scale(sub(square(high.gamma), square(low.gamma)), share)), -1));
    return { gamma: complex(-kz.im, kz.re), impedance: high.impedance };
  };
}

/**
 * A row of a cell whose two ports are alike, referred to the port's mode at planes `before` and `after` metres in.
 * It is good enough for starting values: a row that lacks a parameter stays in its own reference impedance.
 */
export function atPlanes(
  forward: Forward,
  row: Row,
  { gamma, impedance }: PortMode,
  [before, after]: readonly number[],
): Partial<Record<Parameter, Complex>> {
  const { reference } = forward.datasets[row.dataset];
  let [s11, s21, s22] = [measured(row, "s11"), transmission(row), measured(row, "s22")];
  if (reference !== "line" && impedance && s11 && s21 && s22) {
    const ports = reference.map((ohms) => ({ gamma, impedance: complex(ohms) }));
    ({ s11, s21, s22 } = renormalise({ s11, s21, s22 }, ports, [impedance.re, impedance.re]).s);
  }
  const moved = (s: Complex | undefined, length: number): Complex | undefined => s && mul(s, exp(scale(gamma, length)));
  return { s11: moved(s11, 2 * before), s21: moved(s21, before + after), s22: moved(s22, 2 * after) };
}

/** The sections between the runs of port-like line at the two ends, and the lengths of those runs. */
export function betweenPorts(sections: readonly Section[]): { inner: Section[]; leads: [number, number] } | undefined {
  const differs = (section: Section): boolean => !alike(section, sections[0]);
  const [first, last] = [sections.findIndex(differs), sections.findLastIndex(differs)];
  if (last === sections.length - 1) return undefined;
  const total = (run: readonly Section[]): number => run.reduce((sum, { length }) => sum + length, 0);
  return {
    inner: sections.slice(first, last + 1),
    leads: [total(sections.slice(0, first)), total(sections.slice(last + 1))],
  };
}
