// Figures of a series: values against a column, and sweeps on a scale of colour.
import { scaleLinear } from "d3-scale";
import { isUnusable, isUsable } from "../../derived/trust.js";
import { InputError } from "../../input/error.js";
import { type Finding, caveat } from "../../input/finding.js";
import { counted, hertz, listed, rounded } from "../../input/wording.js";
import { subsample } from "../../numerics/statistics.js";
import { markup, plainLabel } from "../markup.js";
import type { Measure } from "../measures.js";
import { extent, withMinus } from "../numbers.js";
import { COVERAGE, type Chart, type Series } from "../plot/chart.js";
import { symbolOf } from "../plot/draw.js";
import { curve, heightOf } from "../plot/marks.js";
import { px, shortened } from "../plot/svg.js";
import { type Against, type SeriesOptions, type SeriesRow, observe } from "../series.js";
import type { Trend } from "../trend.js";
import { markers, paperColour, remarkKey } from "./curves.js";
import { type Figure, type Painter, lettersAcross, paperFigure } from "./layout.js";
import { type PlotOptions, resultCharts, scaleFor, titleOf } from "./results.js";

const headingOf = ({ name, unit }: Against, width?: number): string =>
  shortened(unit ? `${name} (${unit})` : name, lettersAcross(width) - 8);

/** The samples with their bars, and then the law if there is one. */
const paintPoints: Painter = ({ series: [samples, law] }, frame) => {
  const { x, y, u, colour } = samples;
  const [top, bottom] = [1, -1].map((sign) =>
    y.map((value, i) => px(heightOf(frame, Math.max(value + sign * COVERAGE * u![i], frame.rulers.y.domain[0])))),
  );
  const bars = x.map((at, i) => `M${px(frame.x(at)) - 3} ${top[i]}h6m-3 0V${bottom[i]}m-3 0h6`).join("");
  const bar = (path: string): ReturnType<typeof markup> =>
    markup`<path d="${path}" fill="none" stroke="${colour}" stroke-width="1"/>`;
  return {
    inside: [
      law && curve(law, frame),
      bar(bars),
      markers(
        x.map((at, i) => [frame.x(at), heightOf(frame, y[i])]),
        colour,
      ),
    ],
    keys: [
      { label: samples.label, symbol: markup`${bar("M7-7h6m-3 0v14m-3 0h6")}${markers([[10, 0]], colour)}` },
      ...(law ? [{ label: law.label, symbol: symbolOf("line", law.colour) }] : []),
    ],
  };
};

type Drawn = { readonly of: Measure } & Pick<Trend["series"][number], "curve"> & {
    readonly points: readonly { x: number; value: number; u: number }[];
  };

/** A panel for each quantity. `at` is the frequency of the values in Hz, and `law` names their curves. */
export function seriesFigure(
  drawn: readonly Drawn[],
  against: Against,
  { at, law, log, width }: Pick<PlotOptions, "log" | "width"> & { at?: number; law?: string },
): Figure {
  const [low, high] = extent(drawn.flatMap(({ points }) => points.map(({ x }) => x)));
  const room = 0.04 * (high - low) || 0.1 * Math.abs(high) || 1;
  const charts = drawn.map(({ of, points, curve }): Chart => {
    const isSwept = /^(eps|mu)(_[sz])?_(real|loss|tan_delta|conductivity)/.test(of.name);
    const where = !isSwept ? "" : at === undefined ? "median, " : `at ${hertz(at)}, `;
    const samples: Series = {
      ...{ label: `${where}±${COVERAGE}u`, mark: "dots", colour: paperColour(0) },
      ...{ x: points.map(({ x }) => x), y: points.map(({ value }) => value), u: points.map(({ u }) => u) },
    };
    const fitted: Series = {
      label: law === "vft" ? "VFT" : (law ?? "").replace(/\b(?!line|crim)\w|crim/g, (start) => start.toUpperCase()),
      mark: "line",
      colour: paperColour(1),
      x: curve.map(({ x }) => x),
      y: curve.map(({ value }) => value),
    };
    const isLog = log
      ? log.includes(of.name.endsWith("_real") ? "real" : "loss")
      : law === "arrhenius" || law === "vft" || scaleFor([samples]) === "log";
    return {
      ...{ name: of.name, title: of.label, series: law ? [samples, fitted] : [samples] },
      x: { label: headingOf(against, width), range: [low - room, high + room] },
      y: { label: of.label, unit: of.unit || undefined, scales: [isLog ? "log" : "linear"] },
    };
  });
  return paperFigure(
    `${listed(drawn.map(({ of }) => plainLabel(of.label)))} against ${against.name}`,
    charts,
    paintPoints,
    width,
  );
}

/** The values that `of` or `show` names. */
export function valuesFigure(
  rows: Iterable<SeriesRow>,
  against: Against,
  options: SeriesOptions & PlotOptions,
): { figure: Figure; findings: Finding[] } {
  const of =
    options.of ?? options.show?.map((panel) => (panel === "conductivity" ? "eps_conductivity_s_per_m" : panel));
  const { series, findings } = observe(rows, { of, at: options.at });
  return {
    figure: seriesFigure(
      series.map(({ measure, points }) => ({ of: measure, points, curve: [] })),
      against,
      options,
    ),
    findings,
  };
}

/** From viridis, which rises evenly in lightness, without its palest end. */
const SCALE = ["#440154", "#3e4989", "#26828e", "#35b779", "#bddf26"];
/** Points that are kept of each sweep, which is about one for each pixel across. */
const DRAWN_POINTS = 401;
const KEYS = 5;

/** Each sweep as a curve, whose colour is its value in a column. Bands would hide the curves, so there are none. */
export function colourFigure(
  rows: Iterable<SeriesRow>,
  against: Against,
  options: PlotOptions,
): { figure: Figure; findings: Finding[] } {
  const kept: SeriesRow[] = [];
  let [left, warned] = [0, 0];
  for (const { x, result } of rows) {
    const { version, solved, components, warnings } = result;
    const points = subsample(result.points, DRAWN_POINTS).map((point) => ({ ...point, correlation: undefined }));
    if (isUnusable(result)) left++;
    else kept.push({ x, result: { version, solved, components, warnings: [], points } });
    if (!isUnusable(result) && warnings.length > 0) warned++;
  }
  if (kept.length === 0) throw new InputError("No result of this batch may be used.", "too-few-samples");
  const [low, high] = extent(kept.map(({ x }) => x));
  const colourOf = scaleLinear(
    SCALE.map((_, i) => low + ((high - low || 1) * i) / (SCALE.length - 1)),
    SCALE,
  );
  const charts = resultCharts(
    kept.map(({ result }) => result),
    options,
    ({ y }, i) => ({
      ...{ colour: colourOf(kept[i].x), u: undefined, flags: undefined },
      y: y.map((value, n) => (isUsable(kept[i].result.points[n]) ? value : NaN)),
    }),
  );
  const ticks = subsample(
    [...new Set(kept.map(({ x }) => x))].sort((a, b) => a - b),
    KEYS,
  );
  const keys = [
    remarkKey(`${headingOf(against, options.width)}:`),
    ...ticks.map((tick) => ({ label: withMinus(rounded(tick, 4)), symbol: symbolOf("line", colourOf(tick)) })),
    ...(charts[0].series.some(({ mark }) => mark === "dashed")
      ? [{ label: "axial", symbol: symbolOf("dashed", paperColour(0)) }]
      : []),
  ];
  const paint: Painter = ({ series }, frame) => ({ inside: series.map((one) => curve(one, frame)), keys });
  const findings = [
    left > 0 && caveat("samples-left-out", `The figure leaves out ${counted(left, "result")} that may not be used.`),
    warned > 0 &&
      caveat("samples-warned", `Of the results in the figure, ${warned} came with warnings. The summary lists them.`),
  ];
  return {
    figure: paperFigure(titleOf(charts), charts, paint, options.width),
    findings: findings.filter((each) => each !== false),
  };
}
