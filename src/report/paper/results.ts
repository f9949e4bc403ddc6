import { propertyOf } from "../../derived/components.js";
import { type MaterialResult, isUnusable } from "../../derived/trust.js";
import { InputError } from "../../input/error.js";
import { listed, quote } from "../../input/wording.js";
import { quantile, subsample } from "../../numerics/statistics.js";
import { PANELS, type Panel, flagsOf, unknownsIn } from "../charts/material.js";
import { PANEL_NAMES, type PanelName } from "../charts/panel-names.js";
import { joinLabels } from "../markup.js";
import { type Chart, type ScaleKind, type Series, frequencyAxis } from "../plot/chart.js";
import { shortened } from "../plot/svg.js";
import { LOSS, REAL, sweepOf } from "../quantities.js";
import { NOT_FOR_USE } from "../verdict.js";
import { MOST_CURVES, paintCurves, paperColour } from "./curves.js";
import { type Figure, lettersAcross, paperFigure } from "./layout.js";

/** Options of `plotResults`. */
export interface PlotOptions {
  /** For the legend, one for each result. By default a single result has none, and several are numbered. */
  readonly labels?: readonly string[];
  /** The panels. By default, the real part and the loss of what was solved for. */
  readonly show?: readonly PanelName[];
  /** The axes that are logarithmic. By default, those that the values call for. */
  readonly log?: readonly ("frequency" | "real" | "loss")[];
  /** Metres. By default a journal's column, 85 mm. */
  readonly width?: number;
}

export function checkResultCount(count: number, labels?: readonly string[]): void {
  if (count === 0 || count > MOST_CURVES) {
    throw new InputError(`A figure shows 1 to ${MOST_CURVES} results, not ${count}. More could not be told apart.`);
  }
  if (labels && labels.length !== count) {
    throw new InputError(`Give one label for each result, in their order: ${count} in all, not ${labels.length}.`);
  }
}

function panelsOf(results: readonly MaterialResult[], show?: readonly PanelName[]): Panel[] {
  const solved = results.flatMap((result) => result.solved.map(propertyOf));
  const possible = PANELS.filter(({ property }) => solved.includes(property));
  if (!show?.length) return possible.filter(({ quantity }) => quantity === REAL || quantity === LOSS);
  return [...new Set(show)].map((name) => {
    const panel = possible.find((one) => one.name === name);
    if (panel) return panel;
    const fault = PANEL_NAMES.includes(name) ? "was not solved for" : "is not a panel";
    throw new InputError(
      `${quote(name)} ${fault}. These results can show ${listed(possible.map((one) => one.name))}.`,
    ).about({ option: "show" });
  });
}

/** A quantity whose bulk is positive and spans more than this ratio, as a conductor's loss does, is drawn by decades. */
const WIDE_RATIO = 100;

export function scaleFor(series: readonly Series[]): ScaleKind {
  const values = series.flatMap(({ y }) => subsample(y, 500));
  const [low, high] = [0.02, 0.98].map((share) => quantile(values, share));
  return low > 0 && high > WIDE_RATIO * low ? "log" : "linear";
}

/** A chart for each panel. `styleOf` gives a curve of the `index`th result its colour and label. */
export function resultCharts(
  results: readonly MaterialResult[],
  { show, log }: PlotOptions,
  styleOf: (curve: Series, index: number) => Partial<Series>,
): Chart[] {
  const x = frequencyAxis(results.flatMap(({ points }) => points.map((point) => point.frequency)));

  return panelsOf(results, show).map((panel): Chart => {
    const { name, title, property, quantity } = panel;
    const series = results.flatMap((result, i) =>
      unknownsIn(panel, result).map((unknown): Series => {
        const [mark, flags] = [unknown.endsWith("_z") ? "dashed" : "line", flagsOf(result)] as const;
        const plain: Series = { label: "", ...sweepOf(result.points, unknown, quantity), colour: "", mark, flags };
        return { ...plain, ...styleOf(plain, i) };
      }),
    );
    const scale = (axis: "frequency" | "real" | "loss"): ScaleKind | undefined =>
      log && (log.includes(axis) ? "log" : "linear");
    return {
      name,
      title,
      x: { ...x, scales: [scale("frequency") ?? x.scales![0]] },
      y: {
        label: quantity.symbol(property),
        unit: quantity.unit,
        scales: [scale(quantity === REAL ? "real" : "loss") ?? scaleFor(series)],
        robust: true,
      },
      series,
    };
  });
}

export const titleOf = (charts: readonly Chart[]): string =>
  `${listed(charts.map((chart) => chart.title as string))} against frequency`;

/** One or several results as a figure for a paper, with their uncertainty as bands. */
export function plotResults(results: readonly MaterialResult[], options: PlotOptions = {}): Figure {
  const { labels, width } = options;
  checkResultCount(results.length, labels);
  const names = results.map((result, i) => {
    const name = (labels?.[i] ?? (results.length > 1 ? `Result ${i + 1}` : "")).replace(/\s+/g, " ");
    const room = lettersAcross(width) - (isUnusable(result) ? NOT_FOR_USE.length : 0);
    return (
      shortened(name, room - (result.solved.length > 1 ? 4 : 0)) + (isUnusable(result) ? NOT_FOR_USE : "")
    ).trim();
  });
  const charts = resultCharts(results, options, ({ mark }, i) => {
    const isUniaxial = results[i].solved.some((one) => one.endsWith("_z"));
    const words = [names[i], isUniaxial && (mark === "dashed" ? "axial" : "transverse")].filter(Boolean).join(", ");
    return { label: words && joinLabels(words), colour: paperColour(i) };
  });
  return paperFigure(titleOf(charts), charts, paintCurves, width);
}
