// The sample's position from the reflections alone.
import { abs, conj, mul } from "../../numerics/complex.js";
import type { Forward } from "../forward.js";
import { alike, atPlanes, betweenPorts, portOf } from "../ports.js";
import { sigmaOf } from "../point.js";
import { largest, lowest, mean, spread, sum } from "../../numerics/statistics.js";
import type { Adjustment } from "./adjustments.js";

/** Metres beyond the calibration planes that are searched. */
const MARGIN = 3e-3;
const MOST_ROWS = 70;
const MOST_TRIALS = 2000;

/**
 * A starting amount for an adjustment. Whatever the sample, a mirror-symmetric cell shifted by d between like ports has
 * S11/S22 = exp(−4γd), so the position is where Σ S11·S22*·exp(4jβd) peaks. Otherwise it starts as the cell has it.
 */
export function startingAmount(forward: Forward, adjustment: Adjustment): number {
  const { cell } = forward.solvers[adjustment.dataset];
  const layout = adjustment.dimension === "position" && cell.termination === "port" && betweenPorts(cell.sections);
  if (!layout) return 0;
  const { inner, leads } = layout;
  const mirrored = inner
    .toReversed()
    .every((section, i) => alike(section, inner[i]) && section.length === inner[i].length);
  const movesWhole = adjustment.rates?.every((rate, i) => rate === 0 || !inner.includes(cell.sections[i]));
  if (!mirrored || !movesWhole) return 0;

  const port = portOf(forward, adjustment.dataset);
  const rows = spread(forward.datasets[adjustment.dataset].rows, MOST_ROWS);
  const terms = rows.flatMap((row) => {
    const mode = port(row.frequency);
    const { s11, s22 } = atPlanes(forward, row, mode, leads);
    return s11 && s22 ? [{ product: mul(s11, conj(s22)), rate: 4 * mode.gamma.im }] : [];
  });
  const strength = sum(terms.map(({ product }) => abs(product)));
  if (!(strength > 20 * terms.length * sigmaOf({ rows }) ** 2)) return 0;

  /** The sum's real part, or with `order` 1 its derivative, over its greatest possible value. */
  const match = (shift: number, order = 0): number => {
    let total = 0;
    for (const { product, rate } of terms) {
      const angle = rate * shift + (order * Math.PI) / 2;
      total += rate ** order * (product.re * Math.cos(angle) - product.im * Math.sin(angle));
    }
    return total / strength;
  };
  const climb = (shift: number): number => {
    const curvature = mean(terms.map(({ product, rate }) => abs(product) * rate * rate)) / (strength / terms.length);
    return [1, 2, 3, 4].reduce((d) => d + match(d, 1) / curvature, shift);
  };
  const near = climb(0);
  let best = near;
  if (match(near) < 0.9) {
    const [from, to] = [-leads[0] - MARGIN, leads[1] + MARGIN];
    const count = Math.min(Math.ceil((to - from) * largest(terms.map(({ rate }) => rate))) + 1, MOST_TRIALS);
    const trials = Array.from({ length: count }, (_, i) => from + (i * (to - from)) / Math.max(1, count - 1));
    // A narrow band has many peaks of one height: the nearest wins.
    const far = climb(lowest(trials, (shift) => (0.2 * Math.abs(shift)) / (to - from) - match(shift)));
    best = match(far) > match(near) + 0.05 ? far : near;
  }
  return match(best) > 0.5 ? Math.min(Math.max(best, adjustment.lower), adjustment.upper) : 0;
}
