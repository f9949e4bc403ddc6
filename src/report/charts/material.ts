import type { Unknown } from "../../inversion/options.js";
import { type ClassicResult, type FitResult, type Plan } from "../../inversion/result.js";
import { type Label, joinLabels } from "../markup.js";
import { COLOURS, type Chart, type Series, frequencyAxis, nthStyle } from "../plot/chart.js";
import { LOSS, PROPERTIES, type Property, type Quantity, REAL, TAN_DELTA, propertyOf, sweepOf } from "../quantities.js";

/** One chart's worth of a material: a quantity of ε or of μ. */
interface Panel {
  readonly name: string;
  readonly title: string;
  readonly label: Label;
  readonly property: Property;
  readonly quantity: Quantity;
}

/** The real part and the loss of each property solved for, and then tan δ of the permittivity. */
function panelsFor(solved: readonly Unknown[]): Panel[] {
  const properties = (["eps", "mu"] as const).filter((property) => solved.map(propertyOf).includes(property));
  const panel = (property: Property, quantity: Quantity, part: string, title: string): Panel => {
    return { name: `${property}-${part}`, title, label: quantity.symbol(property), property, quantity };
  };
  return [
    ...properties.flatMap((property) => [
      panel(property, REAL, "real", PROPERTIES[property].name),
      panel(property, LOSS, "loss", PROPERTIES[property].loss),
    ]),
    panel(properties[0], TAN_DELTA, "tan-delta", "Loss tangent"),
  ];
}

function chartOf({ name, title, label }: Panel, series: Series[]): Chart {
  const x = frequencyAxis(series.flatMap((one) => one.x));
  return {
    name,
    title,
    x,
    y: { label: joinLabels(`${title} `, label), scales: ["linear", "log"], robust: true },
    series,
  };
}

/** Only what was solved for is drawn: a tied or fixed component was not measured. */
const unknownsIn = (panel: Panel, result: Plan): Unknown[] =>
  result.solved.filter((unknown) => propertyOf(unknown) === panel.property);

export const flagsOf = (result: Plan): Chart["flags"] => result.points.map((point) => point.flags);

/** ε and μ against frequency, with s and z together. */
export function materialCharts(result: Plan): Chart[] {
  return panelsFor(result.solved).map((panel) => {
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

/** Several samples over each other. Bands would hide the curves, so there are none. */
export function overlayCharts(samples: readonly { name: string; result: Plan }[]): Chart[] {
  return panelsFor(samples.flatMap(({ result }) => result.solved)).map((panel) => {
    const series = samples.flatMap(({ name, result }, i) =>
      unknownsIn(panel, result).map((unknown, k, unknowns): Series => {
        const { x, y } = sweepOf(result.points, unknown, panel.quantity);
        if (unknowns.length === 1) return { label: name, x, y, ...nthStyle(i) };
        const label = joinLabels(`${name} `, panel.quantity.symbol(unknown));
        return { label, x, y, colour: nthStyle(i).colour, mark: k === 0 ? "line" : "dashed" };
      }),
    );
    return chartOf(panel, series);
  });
}

export const classicName = ({ method, gapCorrected }: ClassicResult): string =>
  method.toUpperCase() + (gapCorrected ? ", gap corrected" : "");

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
        y: other.points.map((point) => panel.quantity.value(point[panel.property])),
        colour: COLOURS[other.method === "nrw" ? 1 : 2],
        mark: other.gapCorrected ? "dashed" : "dotted",
      }));
    const fit: Series = { label: "Full fit", x, y, colour: COLOURS[0], mark: "line" };
    return { ...chartOf(panel, [fit, ...others]), name: `classic-${panel.name}` };
  });
}
