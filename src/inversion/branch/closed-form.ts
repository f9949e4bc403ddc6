// Starting values from the single-mode closed form (Nicolson–Ross–Weir), one for each branch of its logarithm.
import { SAMPLE, innerRadius, outerRadius } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import { materialAt } from "../../cell/guide.js";
import { tensorAt } from "../../cell/material.js";
import {
  type Complex,
  ONE,
  abs,
  add,
  arg,
  complex,
  div,
  isFiniteComplex,
  log,
  mul,
  scale,
  sqrt,
  square,
  sub,
} from "../../numerics/complex.js";
import type { Row } from "../dataset.js";
import type { Forward } from "../forward.js";
import { atPlanes, betweenPorts, portOf } from "../ports.js";
import { correctForGap } from "../static-gap.js";
import { median } from "../../numerics/statistics.js";
import { type Values, isPermittivity } from "../unknowns.js";

/** Branches are tried up to this refractive index, and no more than this many. */
const HIGHEST_INDEX = 50;
const MOST_BRANCHES = 40;
/** Rows over which the group delay is taken. */
const DELAY_ROWS = 12;

/** The sample's wave impedance over the empty line's, where a reflection was measured, and exp(−γL) in it. */
function slab(s11: Complex | undefined, s21: Complex): { impedance?: Complex; passage: Complex } {
  if (!s11 || abs(s11) === 0) return { passage: s21 };
  const x = div(add(sub(square(s11), square(s21)), ONE), scale(s11, 2));
  const root = sqrt(sub(square(x), ONE));
  const reflection = abs(add(x, root)) <= 1 ? add(x, root) : sub(x, root);
  const both = add(s11, s21);
  return {
    impedance: div(add(ONE, reflection), sub(ONE, reflection)),
    passage: div(sub(both, reflection), sub(ONE, mul(both, reflection))),
  };
}

/**
 * Values for each branch at one row, the nearest to what the group delay suggests first.
 * None unless the cell is one ring or plug between like ports, with its transmission measured.
 */
export function closedFormValues(forward: Forward, row: Row): Values[] {
  const { unknowns, solvers, datasets } = forward;
  const { cell } = solvers[row.dataset];
  const layout = cell.termination === "port" ? betweenPorts(cell.sections) : undefined;
  if (layout?.inner.length !== 1) return [];
  const [line, section] = [cell.sections[0], layout.inner[0]];
  const [inner, outer] = [innerRadius(line), outerRadius(line)];
  if (innerRadius(section) !== inner || outerRadius(section) !== outer) return [];

  const port = portOf(forward, row.dataset);
  const { rows } = datasets[row.dataset];
  const from = rows.indexOf(row);
  const slabs = rows.slice(from, from + DELAY_ROWS).flatMap((next) => {
    const { s11, s21, s22 } = atPlanes(forward, next, port(next.frequency), layout.leads);
    return s21 ? [{ frequency: next.frequency, ...slab(s11 ?? s22, s21) }] : [];
  });
  const { frequency } = row;
  if (slabs[0]?.frequency !== frequency) return [];
  const [{ impedance, passage }] = slabs;
  const delays = slabs
    .slice(1)
    .map((next, i) => -arg(div(next.passage, slabs[i].passage)) / (next.frequency - slabs[i].frequency));
  const likeliest = Math.max(0, (frequency * median(delays) + arg(passage)) / (2 * Math.PI)) || 0;

  const k0 = wavenumber(frequency);
  const filler = materialAt(cell, line.layers[0], frequency);
  const { gamma: empty } = port(frequency);
  const cutoff = add(square(empty), scale(mul(filler.eps_s, filler.mu_s), k0 * k0));
  const fixed = tensorAt(unknowns.given, frequency);
  const layer = section.layers.indexOf(SAMPLE);
  const gap = { inner, bore: section.radii[layer], diameter: section.radii[layer + 1], outer };
  const valuesOn = (branch: number): Values => {
    const gamma = scale(sub(complex(0, 2 * Math.PI * branch), log(passage)), 1 / section.length);
    const product = scale(sub(cutoff, square(gamma)), 1 / (k0 * k0));
    let mu = fixed.mu_s;
    if (unknowns.roles.eps_s === "fixed") mu = div(product, fixed.eps_s);
    else if (unknowns.roles.mu_s !== "fixed" && impedance) mu = mul(mul(impedance, filler.mu_s), div(gamma, empty));
    const apparent = { eps: div(product, mu), mu };
    const corrected = inner > 0 ? correctForGap(apparent, gap) : apparent;
    // The static formula passes through a pole where the gap is no longer electrically thin.
    const sample = corrected.eps.re > 0 ? corrected : apparent;
    return unknowns.names.map((name) => (isPermittivity(name) ? sample.eps : sample.mu));
  };
  const count = Math.max(likeliest + 3, (HIGHEST_INDEX * k0 * section.length) / (2 * Math.PI) + 1);
  const first = Math.max(0, Math.round(likeliest) - MOST_BRANCHES / 2);
  return Array.from({ length: Math.min(Math.floor(count) - first, MOST_BRANCHES) }, (_, i) => first + i)
    .sort((a, b) => Math.abs(a - likeliest) - Math.abs(b - likeliest))
    .map(valuesOn)
    .filter((values) => values.every(isFiniteComplex));
}
