import type { Property } from "../../derived/components.js";
import { isUsable } from "../../derived/trust.js";
import type { Unknown } from "../../inversion/options.js";
import { type FitResult, type MaterialSweep } from "../../inversion/result.js";
import { classicName } from "../classic.js";
import { joinLabels } from "../markup.js";
import { COLOURS, type Chart, GREY, type Series, frequencyAxis, nthStyle } from "../plot/chart.js";
import { CONDUCTIVITY, LOSS, type Quantity, REAL, TAN_DELTA, propertyOf, sweepOf } from "../quantities.js";
import { NOT_FOR_USE } from "../verdict.js";
import type { PanelName } from "./panel-names.js";

/** One chart's worth of a material: a quantity of ε or of μ. */
export interface Panel {
  readonly name: PanelName;
  readonly title: string;
  readonly property: Property;
  readonly quantity: Quantity;
}

export const PANELS: readonly Panel[] = [
  { name: "eps-real", title: "Permittivity", property: "eps", quantity: REAL },
  { name: "eps-loss", title: "Dielectric loss", property: "eps", quantity: LOSS },
  { name: "conductivity", title: "Conductivity", property: "eps", quantity: CONDUCTIVITY },
  { name: "mu-real", title: "Permeability", property: "mu", quantity: REAL },
  { name: "mu-loss", title: "Magnetic loss", property: "mu", quantity: LOSS },
  { name: "eps-tan-delta", title: "Loss tangent", property: "eps", quantity: TAN_DELTA },
  { name: "mu-tan-delta", title: "Magnetic loss tangent", property: "mu", quantity: TAN_DELTA },
];

const panelsFor = (solved: readonly Unknown[], withConductivity = false): Panel[] =>
  PANELS.filter(({ property }) => solved.map(propertyOf).includes(property)).filter(
    ({ quantity }) => withConductivity || quantity !== CONDUCTIVITY,
  );

function chartOf({ name, title, property, quantity }: Panel, series: Series[]): Chart {
  const x = frequencyAxis(series.flatMap((one) => one.x));
  const label = joinLabels(`${title} `, quantity.symbol(property));
  return { name, title, x, y: { label, unit: quantity.unit, scales: ["linear", "log"], robust: true }, series };
}

/** Only what was solved for is drawn: a tied or fixed component was not measured. */
export const unknownsIn = (panel: Panel, result: MaterialSweep): Unknown[] =>
  result.solved.filter((unknown) => propertyOf(unknown) === panel.property);

export const flagsOf = (result: MaterialSweep): Chart["flags"] => result.points.map((point) => point.flags);

/** ε and μ against frequency, with s and z together. */
export function materialCharts(result: MaterialSweep, withConductivity = false): Chart[] {
  return panelsFor(result.solved, withConductivity).map((panel) => {
    const series = unknownsIn(panel, result).map((unknown): Series => {
      const axial = unknown.endsWith("_z");
      return {
        label: panel.quantity.symbol(unknown),
        ...sweepOf(result.points, unknown, panel.quantity),
        colour: COLOURS[axial ? 1 : 0],
        mark: axial ? "dashed" : "line",
      };
    });
    return { ...chartOf(panel, series), flags: flagsOf(result) };
  });
}

/** A chart in grey, whose legend says not to use it, also once it is saved by itself. */
export const notForUse = (chart: Chart): Chart => ({
  ...chart,
  series: chart.series.map((one) => ({ ...one, label: joinLabels(one.label, NOT_FOR_USE), colour: GREY })),
});

/** Several samples over each other. Bands would hide the curves, so there are none, and points that are not to be used are left out. */
export function overlayCharts(
  samples: readonly { name: string; result: MaterialSweep }[],
  withConductivity = false,
): Chart[] {
  return panelsFor(
    samples.flatMap(({ result }) => result.solved),
    withConductivity,
  ).map((panel) => {
    const series = samples.flatMap(({ name, result }, i) =>
      unknownsIn(panel, result).map((unknown, k, unknowns): Series => {
        const { x, y: values } = sweepOf(result.points, unknown, panel.quantity);
        const y = values.map((value, n) => (isUsable(result.points[n]) ? value : NaN));
        if (unknowns.length === 1) return { label: name, x, y, ...nthStyle(i) };
        const label = joinLabels(`${name} `, panel.quantity.symbol(unknown));
        return { label, x, y, colour: nthStyle(i).colour, mark: k === 0 ? "line" : "dashed" };
      }),
    );
    return chartOf(panel, series);
  });
}

/** The full fit against the classic methods, which see the components across the axis. */
export function classicCharts({ solved, points, classic = [] }: FitResult): Chart[] {
  const transverse = solved.filter((unknown) => !unknown.endsWith("_z"));
  if (transverse.length === 0) return [];
  // The NIST method says nothing of a magnetic sample, and its curve would only squeeze the others.
  const magnetic = solved.some((unknown) => propertyOf(unknown) === "mu");
  const panels = panelsFor(transverse).filter((panel) => panel.quantity !== TAN_DELTA);
  return panels.map((panel) => {
    const { x, y } = sweepOf(points, panel.property, panel.quantity);
    const others = classic
      .filter(({ method }) => method === "nrw" || !magnetic)
      .map((other): Series => ({
        label: classicName(other),
        x: other.points.map((point) => point.frequency),
        y: other.points.map((point) => panel.quantity.value(point[panel.property], point.frequency)),
        colour: COLOURS[other.method === "nrw" ? 1 : 2],
        mark: other.gapCorrected ? "dashed" : "dotted",
      }));
    const fit: Series = { label: "Full fit", x, y, colour: COLOURS[0], mark: "line" };
    return { ...chartOf(panel, [fit, ...others]), name: `classic-${panel.name}` };
  });
}
