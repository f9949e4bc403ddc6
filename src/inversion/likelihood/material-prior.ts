// What a material may do along the sweep: a sum of shapes, each with a Gaussian prior on its real amount. It judges
// hypotheses, sizes the errors where the unknowns use up the data, and is what a dispersion model may have left out.
import { PLAIN, type Parameter, normal } from "../../apparatus/parameter.js";
import { J, ONE, abs, complex, mul } from "../../numerics/complex.js";
import { dot } from "../../numerics/least-squares.js";
import { NO_COLUMNS, addProduct, partsOf, productWith } from "../../numerics/pseudo-inverse.js";
import { median, quantile, subsample } from "../../numerics/statistics.js";
import { holdsSample } from "../data/points.js";
import { type Shape, type Smoothed, conduction, relaxations, smoothShapes } from "../material/smooth.js";
import { isPermittivity } from "../material/unknowns.js";
import type { Block, Sweep } from "../problem/sweep.js";

export interface MaterialPrior {
  /** As a remedy names it: a term of `--model`, or nothing. */
  readonly term?: string;
  /** Minus the logarithm of its odds beforehand. */
  readonly rarity: number;
  readonly amounts: readonly {
    readonly unknown: number;
    readonly shape: Shape;
    readonly u: number;
    readonly isLossy?: true;
  }[];
}

/** The budget's line for what a dispersion model leaves out. */
export const INADEQUACY = "dispersion model";

/** Relaxations this far apart in ln f follow any other to 2e-5 of its strength, or with positive amounts to 1e-3. */
const [SPACING, PASSIVE_SPACING] = [0.5, 0.2];
/** The range of ln f that is wider than any sweep. */
const WIDEST = 12;
/** A relaxation that lies further than this factor outside the band looks like one that lies so far. */
const MARGIN = 3;
/** The loss tangent that any solid may have. */
const LEAST_LOSS = 1e-4;

type Values = Pick<Block["fit"], "point" | "values">;

const fewOf = ({ blocks }: Sweep): readonly Values[] =>
  subsample(
    blocks.map(({ fit }) => fit).filter(({ point, cost }) => holdsSample(point) && cost < Infinity),
    24,
  );

/** Passivity bounds a lossy shape's amount, as its loss is nowhere above the material's. A fifth of the points may be wrong. */
function lossy(points: readonly Values[], unknown: number, shape: Shape): MaterialPrior["amounts"][number] {
  const bounds = points.map(({ point, values: { [unknown]: value } }) =>
    Math.abs(Math.max(Math.abs(value.im), LEAST_LOSS * abs(value)) / shape(point.frequency).im),
  );
  return { unknown, shape, u: 2 * quantile(bounds, 0.2), isLossy: true };
}

/** Any complex amount, up to a share of the material's own size. */
function anyOf(points: readonly Values[], unknown: number, shape: Shape, share = 1): MaterialPrior["amounts"] {
  const u = share * median(points.map(({ values }) => abs(values[unknown])));
  return [shape, (frequency: number) => mul(shape(frequency), J)].map((part) => ({ unknown, shape: part, u }));
}

const FLAT_LOSS: Shape = () => complex(0, -1);

/** A constant, a flat loss, conduction and relaxations. */
function relaxing(sweep: Sweep, points: readonly Values[], spacing = SPACING): MaterialPrior["amounts"] {
  const band = [points[0], points[points.length - 1]].map(({ point }) => point);
  return sweep.forward.problem.unknowns.names.flatMap((name, k) => [
    anyOf(points, k, () => ONE)[0],
    ...[
      FLAT_LOSS,
      ...(isPermittivity(name) ? [conduction] : []),
      ...relaxations(band, MARGIN, spacing, Math.min(WIDEST / spacing, 40)),
    ].map((shape) => lossy(points, k, shape)),
  ]);
}

/** One material in twenty resonates or lacks a simple law, and one in twenty of those has no resonance to show for it. */
const UNUSUAL = 3;

/** The kinds of material that a fit point by point may be of: a relaxing one, or any smooth one. Each has the resonances that were found. With `isPassive`, its relaxations lie close enough for all their amounts to be positive. */
export function materialPriors(sweep: Sweep, { shapes, resonances }: Smoothed, isPassive = false): MaterialPrior[] {
  const points = fewOf(sweep);
  const free = (list: readonly Shape[]): MaterialPrior["amounts"] =>
    sweep.forward.problem.unknowns.names.flatMap((_, k) => list.flatMap((shape) => anyOf(points, k, shape)));
  const rarity = UNUSUAL * resonances.length;
  return [
    { rarity, amounts: [...relaxing(sweep, points, isPassive ? PASSIVE_SPACING : SPACING), ...free(resonances)] },
    { rarity: rarity + 2 * UNUSUAL, amounts: free([...shapes, ...resonances]) },
  ];
}

/** What a dispersion model may lack: one term, relaxations of any strength that the loss allows, or any smooth change. */
export function inadequacies(sweep: Sweep): MaterialPrior[] {
  const [points, { names }] = [fewOf(sweep), sweep.forward.problem.unknowns];
  if (points.length < 3) return [];
  const all = relaxing(sweep, points);
  const shapes = smoothShapes(points.map(({ point }) => point));
  const terms = [
    ["conductivity", conduction],
    ["constant", FLAT_LOSS],
  ] as const;
  return [
    ...terms.map(([term, shape]) => ({ term, rarity: 2, amounts: all.filter((each) => each.shape === shape) })),
    ...[0.03, 1].map((share) => ({ rarity: 2, amounts: all.map((each) => ({ ...each, u: share * each.u })) })),
    { rarity: UNUSUAL, amounts: names.flatMap((_, k) => shapes.flatMap((shape) => anyOf(points, k, shape, 0.1))) },
  ];
}

/** The sweep with the prior's amounts as further parameters. Points that have unknowns of their own take up all of them. */
export function withAmounts(sweep: Sweep, { amounts }: MaterialPrior): Sweep {
  const parameters = amounts.map(({ u }, i): Parameter => ({
    ...PLAIN,
    id: `amount ${i}`,
    name: "amount",
    source: INADEQUACY,
    prior: normal(u),
  }));
  const blocks = sweep.blocks.map(({ fit, columns, gradient }) => {
    const { point, prediction, residuals, inverse } = fit;
    const [zeros, still] = [residuals.map(() => 0), partsOf(fit.values).fill(0)];
    const isHeld = holdsSample(point) && inverse.duals.length === 0;
    const values = amounts.map(({ shape }) => shape(point.frequency));
    return {
      fit,
      columns: [
        ...columns,
        ...amounts.map(({ unknown }, i) => (isHeld ? productWith(prediction.columns[unknown], values[i]) : zeros)),
      ],
      gradient: [
        ...gradient,
        ...amounts.map(({ unknown }, i) =>
          isHeld ? still.toSpliced(2 * unknown, 2, values[i].re, values[i].im) : still,
        ),
      ],
    };
  });
  return { ...sweep, forward: { ...sweep.forward, free: [...sweep.forward.free, ...parameters] }, blocks };
}

/** A sweep that was fitted point by point, as one in which the sample's values are 0 until amounts are given. */
export function withoutValues(sweep: Sweep, { points }: Smoothed): Sweep {
  const blocks = sweep.blocks.map((block, i): Block => {
    const [{ fit, gradient }, about] = [block, points.get(i)];
    if (!about) return block;
    const residuals = fit.residuals.map((x, k) => x + about.target[k]);
    // J = (1 − A·A⁺)·J − A·G.
    const columns = block.columns.map((column, p) => {
      const whole = column.slice();
      fit.prediction.columns.forEach((own, k) => addProduct(whole, own, -gradient[p][2 * k], -gradient[p][2 * k + 1]));
      return whole;
    });
    const prediction = { ...fit.prediction, columns: about.columns };
    const freedom = fit.freedom + 2 * fit.values.length;
    return {
      fit: { ...fit, prediction, residuals, cost: dot(residuals, residuals), freedom, inverse: NO_COLUMNS },
      columns,
      gradient,
    };
  });
  return { ...sweep, blocks };
}
