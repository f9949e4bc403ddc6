// Where a TEM cell can also carry TE11, which any eccentricity excites and the model leaves out.
import { type Cell, type Section, innerRadius, outerRadius } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import { materialAt } from "../../cell/guide.js";
import type { Tensor } from "../../cell/material.js";
import { holdsSample } from "../geometry/variation.js";
import { sum } from "../../numerics/statistics.js";
import { span } from "../../input/wording.js";
import { type Evidence, type Finding, placesWhere } from "./finding.js";

/** The first zero of J₁′. */
const CIRCULAR = 1.8411838;
const STEPS = 200;

/** TE11's cutoff wavenumber in rad/m. In t = ln ρ, H_z obeys H″ = (1 − k²ρ²)·H with H′ = 0 at both walls. */
export function te11Cutoff(inner: number, outer: number): number {
  if (inner < 1e-3 * outer) return CIRCULAR / outer;
  const h = Math.log(outer / inner) / STEPS;
  const slopeAtWall = (k: number): number => {
    let [field, slope] = [1, 0];
    for (let i = 0.5; i < STEPS; i++) {
      slope += h * (1 - (k * inner * Math.exp(i * h)) ** 2) * field;
      field += h * slope;
    }
    return slope;
  };
  let [a, b] = [1.8 / (inner + outer), 2.1 / (inner + outer)];
  for (let i = 0; i < 20 && Math.abs(b - a) > 1e-6 * b; i++)
    [a, b] = [b, b - (slopeAtWall(b) * (b - a)) / (slopeAtWall(b) - slopeAtWall(a))];
  return b;
}

/** Whether TE11 propagates, with the layers taken as capacitors in series (coaxial) or by their area (circular). */
function te11Test(cell: Cell, section: Section): (frequency: number, sample?: Tensor) => boolean {
  const { radii, layers } = section;
  const cutoff = te11Cutoff(innerRadius(section), outerRadius(section));
  const extents = layers.map((_, i) =>
    radii[0] > 0 ? Math.log(radii[i + 1] / radii[i]) : radii[i + 1] ** 2 - radii[i] ** 2,
  );
  const total = sum(extents);
  return (frequency, sample) => {
    const media = layers.map((name) => materialAt(cell, name, frequency, sample));
    const average = (of: (medium: Tensor) => number): number =>
      sum(media.map((medium, i) => of(medium) * extents[i])) / total;
    const eps = radii[0] > 0 ? 1 / average(({ eps_s }) => 1 / eps_s.re) : average(({ eps_s }) => eps_s.re);
    return wavenumber(frequency) ** 2 * eps * average(({ mu_z }) => mu_z.re) > cutoff ** 2;
  };
}

export function te11Findings(evidence: Pick<Evidence, "forward" | "terms">): Finding[] {
  const placesIn = (select: (cell: Cell) => readonly Section[]): ReturnType<typeof placesWhere> => {
    const tests = evidence.forward.solvers.map(({ cell }) =>
      cell.excitation === "TEM" ? select(cell).map((section) => te11Test(cell, section)) : [],
    );
    return placesWhere(evidence, ({ point, prediction }) =>
      point.rows.some(({ dataset, frequency }, row) =>
        tests[dataset].some((test) => test(frequency, prediction.responses[row].sample)),
      ),
    );
  };
  const inPort = placesIn(({ sections, termination }) =>
    sections.filter(
      (section, i) => innerRadius(section) > 0 && (i === 0 || (termination === "port" && i === sections.length - 1)),
    ),
  );
  const warning = (): string =>
    `The line itself can carry TE11 at ${span(inPort)}, where neither the calibration nor the model holds. Leave them out with --band.`;
  return [
    { flag: "te11-in-port", points: inPort, warning: inPort.length > 0 ? warning() : undefined },
    { flag: "te11-in-sample", points: placesIn(({ sections }) => sections.filter(holdsSample)) },
  ];
}
