// The fewest passive terms that follow a result's points.
import { chooseTerms, relaxationStarts, resonanceStarts } from "../../inversion/material/dispersion/choose.js";
import { type Family, type Sum, memberOf } from "../../inversion/material/dispersion/separable.js";
import { sum } from "../../numerics/statistics.js";
import type { Rows } from "./samples.js";
import { CONDUCTION, CONSTANT, RELAXATION, RESONANCE } from "./terms.js";

/** Each parameter must lower the cost by this share. Errors run smoothly along a sweep, so less may be only those. */
const LEAST_GAIN = 0.1;

/** Schwarz's criterion for an unknown noise, stricter where few rows are left over. Lower is better. */
function scoreOf({ members, cost }: Sum, { target: { length }, tolerable }: Rows): number {
  const parameters = sum(members.map(({ values, columns }) => values.length + columns.length));
  const price = Math.max(LEAST_GAIN, Math.log(length) / Math.max(length - parameters + 1, 0));
  return Math.log(cost + tolerable) + parameters * price;
}

export const searchTerms = (rows: Rows, conducts: boolean, mostPoles: number): Sum =>
  chooseTerms<Family>(rows, {
    base: [memberOf(CONSTANT, [], rows)],
    starts: [
      ...(conducts ? [[memberOf(CONDUCTION, [], rows)]] : []),
      relaxationStarts(RELAXATION, rows),
      resonanceStarts(RESONANCE, rows, rows.centres),
    ],
    admits: (members) => sum(members.map(({ values }) => values.length)) <= mostPoles,
    score: (each) => scoreOf(each, rows),
    negligible: LEAST_GAIN / 10,
  });
