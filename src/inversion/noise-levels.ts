// How noisy the fitted points are, and where in a sweep they are noisier than elsewhere.
import { type PointFit, isSound } from "./point-fit.js";
import { sigmaOf } from "./point.js";
import { roughness } from "./scatter.js";
import { FALSE_ALARM, chiSquareLimit, median, sum } from "../numerics/statistics.js";

const MOST_BANDS = 8;
/** The fewest points in a band. One resonance spoils several differences, so the scatter needs more. */
const LEAST_POINTS = { residuals: 12, scatter: 24 };
/** In S. Values that scatter more than this are not doing so for noise. */
const MOST_NOISE = 0.01;
/** The degrees of freedom that a median keeps of those of the residuals, and of each overlapping difference. */
const FREEDOM_KEPT = 0.35;
const FREEDOM_OF_A_DIFFERENCE = 0.4;
/** The most by which chance makes two estimates of one band's variance differ. */
const WHITE = 8;

/** The points of each combination of cells. The files of a joint fit need not be equally noisy. */
function byCells(fits: readonly PointFit[]): PointFit[][] {
  const groups = new Map<string, PointFit[]>();
  for (const fit of fits) {
    const cells = fit.point.rows.map(({ dataset }) => dataset).join();
    if (!groups.get(cells)?.push(fit)) groups.set(cells, [fit]);
  }
  return [...groups.values()];
}

/**
 * Squares that average to the factor on the data's variance, from the scatter of the fitted values. Points that are
 * ruled by noise are left out: S is not linear in them, or they have stayed where their neighbours put them.
 */
export function scatterOf(fits: readonly PointFit[]): number[] {
  return byCells(fits.filter(isSound)).flatMap((group) =>
    group[0].values.flatMap((_, k) =>
      roughness(
        group.map(({ point, values, covariance }) => ({
          frequency: point.frequency,
          value: values[k],
          variance: covariance[2 * k][2 * k],
        })),
      ),
    ),
  );
}

/** A factor on the data's variance, with the degrees of freedom that it rests on. */
interface Level {
  readonly variance: number;
  readonly freedom: number;
}

export function levelOfResiduals(fits: readonly PointFit[]): Level {
  const free = fits.filter(({ freedom }) => freedom > 0);
  return {
    variance: median(free.map(({ cost, freedom }) => cost / chiSquareLimit(freedom, 0.5))),
    freedom: FREEDOM_KEPT * sum(free.map(({ freedom }) => freedom)),
  };
}

/** Noise is as rough between every other point as between neighbours. A resonance is far rougher, and sets no level. */
function levelOfScatter(fits: readonly PointFit[]): Level {
  const squares = scatterOf(fits);
  const alternate = [0, 1].flatMap((parity) => scatterOf(fits.filter((_, i) => i % 2 === parity)));
  const variance = median(squares) / Math.LN2;
  const isNoise =
    median(alternate) < WHITE * median(squares) && Math.sqrt(variance) * sigmaOf(fits[0].point) < MOST_NOISE;
  return { variance, freedom: isNoise ? FREEDOM_OF_A_DIFFERENCE * squares.length : 0 };
}

function bandsOf(fits: readonly PointFit[], least: number): PointFit[][] {
  const count = Math.max(1, Math.min(Math.floor(fits.length / least), MOST_BANDS));
  const edge = (band: number): number => Math.round((band * fits.length) / count);
  return Array.from({ length: count }, (_, band) => fits.slice(edge(band), edge(band + 1)));
}

/**
 * The factor on the variance of the points of each band that is noisier than `usual`. None is, unless some band differs
 * significantly.
 */
export function raisedLevels(
  fits: readonly PointFit[],
  source: keyof typeof LEAST_POINTS,
  usual: number,
): Map<PointFit, number> {
  const levelOf = source === "scatter" ? levelOfScatter : levelOfResiduals;
  const bands = byCells(fits)
    .flatMap((group) => bandsOf(group, LEAST_POINTS[source]))
    .map((band) => ({ band, ...levelOf(band) }))
    .filter(({ freedom, variance }) => freedom >= 2 && variance > usual);
  const isUneven = bands.some(
    ({ variance, freedom }) => variance * freedom > usual * chiSquareLimit(freedom, FALSE_ALARM / MOST_BANDS),
  );
  return new Map(isUneven ? bands.flatMap(({ band, variance }) => band.map((fit) => [fit, variance] as const)) : []);
}
