// Where a cell can carry a second mode, which any asymmetry excites.
import { type Cell, type Section, innerRadius, outerRadius, widthOf } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import { materialAt } from "../../cell/guide.js";
import type { Tensor } from "../../cell/material.js";
import { option, say } from "../../input/message.js";
import { span } from "../../input/wording.js";
import { coaxialCutoff } from "../../modes/te-cutoff.js";
import { sum } from "../../numerics/statistics.js";
import type { State } from "../../scattering/response.js";
import { type Finding, flagging } from "../finding.js";
import { holdsSample, isPort } from "./parts.js";

/** The first zero of J₁′. */
const CIRCULAR = 1.8411838;

/** TE11's cutoff wavenumber in rad/m. */
export const te11Cutoff = (inner: number, outer: number): number =>
  inner < 1e-3 * outer ? CIRCULAR / outer : coaxialCutoff(1, inner, outer);

/**
 * Whether the second mode propagates: TE11, or in a rectangular guide TE20 or TE01. The layers are taken as capacitors
 * in series, or by their area where there is no centre conductor.
 */
function secondModeTest(cell: Cell, section: Section): (state: State) => boolean {
  const { radii, layers } = section;
  const [width, inner, outer] = [widthOf(cell), innerRadius(section), outerRadius(section)];
  const cutoff = width === undefined ? te11Cutoff(inner, outer) : Math.PI / Math.max(width / 2, outer - inner);
  const isSeries = width !== undefined || inner > 0;
  const measure = (radius: number): number =>
    width !== undefined ? radius : isSeries ? Math.log(radius) : radius ** 2;
  const shares = layers.map((_, i) => (measure(radii[i + 1]) - measure(radii[i])) / (measure(outer) - measure(inner)));
  return ({ frequency, sample }) => {
    const media = layers.map((name) => materialAt(cell, name, frequency, sample));
    const average = (of: (medium: Tensor) => number): number => sum(media.map((medium, i) => of(medium) * shares[i]));
    const eps = isSeries ? 1 / average(({ eps_s }) => 1 / eps_s.re) : average(({ eps_s }) => eps_s.re);
    return wavenumber(frequency) ** 2 * eps * average(({ mu_z }) => mu_z.re) > cutoff ** 2;
  };
}

export function higherModeFindings(cell: Cell, states: readonly State[]): Finding[] {
  if (cell.excitation !== "TEM") return [];
  const where = (sections: readonly Section[]): State[] => {
    const tests = sections.map((section) => secondModeTest(cell, section));
    return states.filter((state) => tests.some((test) => test(state)));
  };
  const isRound = cell.kind !== "rectangular";
  const inPort = where(cell.sections.filter((section, i) => isPort(cell, i) && (!isRound || innerRadius(section) > 0)));
  const second = isRound ? "The line itself can carry TE11" : "The guide itself can carry a second mode";
  return [
    flagging(
      isRound ? "te11-in-port" : "higher-mode-in-port",
      inPort,
      () =>
        say`${second} at ${span(inPort)}, where neither the calibration nor the model holds. Leave them out with
          ${option("band")}.`,
    ),
    flagging(isRound ? "te11-in-sample" : "higher-mode-in-sample", where(cell.sections.filter(holdsSample))),
  ];
}
