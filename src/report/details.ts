// The parts of a fit that only some fits have, as plain data. The terminal and the report each set them in their own way.
import { DEGREE } from "../cell/constants.js";
import { isUnusable } from "../derived/trust.js";
import { type Message } from "../input/message.js";
import { DIMENSIONS, type Unknown } from "../inversion/options.js";
import type {
  BudgetEntry,
  Estimate,
  FitResult,
  FittedCalibration,
  FittedMeasurement,
  Forecast,
  FoundUnevenness,
  Geometry,
} from "../inversion/result.js";
import { classicDifference, classicMedian, classicName } from "./classic.js";
import {
  CALIBRATION_BASES,
  DIMENSION_NAMES,
  budgetBySize,
  calibrationCost,
  describeChiSquare,
  describeStandards,
  isExact,
  unevennessRows,
} from "./explanations.js";
import { medianOf } from "./headline.js";
import { type Label, joinLabels } from "./markup.js";
import { decibels, formatEstimate, formatNumber, formatPercent } from "./numbers.js";
import { LOSS, REAL, symbolOf } from "./quantities.js";
import { sensitivityText } from "./text/format.js";

export interface Detail {
  /** A word or two, for a terminal's margin. */
  readonly name: string;
  readonly title: string;
  readonly sentences?: readonly Message[];
  readonly headings: readonly Label[];
  /** The first cell of each names it. */
  readonly rows: readonly (readonly Label[])[];
  /** A further column of words, for which only the report has room. */
  readonly aside?: { readonly heading: string; readonly cells: readonly Label[] };
}

const inDegrees = ({ value, u }: Estimate): Label => joinLabels("(", formatEstimate(value / DEGREE, u / DEGREE), ")°");

export const geometryDetail = (geometry: Geometry): Detail => ({
  name: "Adjusted",
  title: "Adjusted geometry",
  headings: ["Dimension", "Fitted value"],
  rows: [
    ...DIMENSIONS.flatMap((name) =>
      geometry[name] ? [[DIMENSION_NAMES[name], formatEstimate(geometry[name].value, geometry[name].u, "m")]] : [],
    ),
    ...(geometry.angle ? [["The angle of incidence", inDegrees(geometry.angle)]] : []),
  ],
});

export const unevennessDetail = (found?: FoundUnevenness): Detail => ({
  name: "Unevenness",
  title: "Unevenness",
  headings: ["Kind", "Share of the mean density"],
  rows: unevennessRows(found).map(([name, { value, u }]) => [name, formatEstimate(value, u, "")]),
});

export const sensitivityDetail = ({ sensitivity }: FittedMeasurement, solved: readonly Unknown[]): Detail => ({
  name: "Sensitivity",
  title: "How far a wrong dimension moves the result",
  headings: ["Median change for", ...solved.map((unknown) => symbolOf(unknown))],
  rows: Object.entries(sensitivity)
    .filter(([, changes]) => Object.keys(changes).length > 0)
    .map(([name, changes]) => [
      `10 µm more ${name}`,
      ...solved.map((unknown) => sensitivityText(changes[unknown] ?? NaN, formatPercent)),
    ]),
});

export function emptyHolderDetail({ empty }: FittedMeasurement): Detail | undefined {
  if (!empty) return undefined;
  const { length, conductivity, air, rms } = empty;
  const rows = [
    ["Length", formatEstimate(length.value, length.u, "m")],
    [
      "Conductivity of the walls",
      conductivity ? formatEstimate(conductivity.value, conductivity.u, "S/m") : "not seen",
    ],
    ["ε′ of air", air.re.toFixed(5)],
    ["ε″ of air", formatNumber(-air.im, 2)],
    ["Residual in S (root mean square)", formatNumber(rms, 2)],
  ];
  return { name: "Empty holder", title: "The empty holder", headings: ["Quantity", "Fitted value"], rows };
}

/** Correlations of at least this size are named. */
const STRONG = 0.9;

export function modelDetail(result: Forecast | FitResult): Detail | undefined {
  if (!result.model) return undefined;
  const { name, parameters, correlation } = result.model;
  const labels = parameters.map((parameter) => joinLabels(symbolOf(parameter.unknown), `: ${parameter.name}`));
  const partners = correlation.map((row, i) =>
    row.flatMap((r, k) =>
      k !== i && Math.abs(r) >= STRONG ? [joinLabels(labels[k], " (", formatNumber(r, 3), ")")] : [],
    ),
  );
  return {
    name: "Model",
    title: "Dispersion model",
    sentences: [
      `The model is ${name}.${"noise" in result ? ` ${describeChiSquare(result.model, result)}` : ""}`,
      ...(parameters.some(({ undetermined }) => undetermined)
        ? ["The data do not fix an undetermined parameter: very different values of it give the same curve."]
        : []),
    ],
    headings: ["Parameter", "Value"],
    rows: parameters.map(({ value, u, unit, undetermined }, i) => [
      labels[i],
      undetermined ? "undetermined" : formatEstimate(value, u, unit),
    ]),
    aside: {
      heading: "Strongly correlated with",
      cells: partners.map((own) =>
        own.length > 0 ? joinLabels(...own.flatMap((each) => [", ", each]).slice(1)) : "–",
      ),
    },
  };
}

/** What the sources that are not a stated tolerance mean. */
const SOURCES: Partial<Record<string, string>> = {
  noise: "The analyser's random scatter",
  "adjusted geometry": "The doubt that is left in the fitted dimensions",
  "off-centre": "Not knowing exactly where the ring lies in its gaps",
  calibration: "The errors that the calibration leaves in S",
  standards: "The doubt in the reference liquids' published values",
  "reference impedance": "The doubt in the impedance that the data refer to",
  repeats: "The scatter between the repeats, as it bears on their mean",
  "empty resonator": "The doubt that the empty resonator leaves in its diameter and its metal",
  "drift of the resonator": "A change of warmth or humidity between the measurements",
  "metal between closings": "The loss of a joint that is opened and closed again",
  coupling: "How much the ports widen the peak, which lossy cables hide",
  unevenness: "Not knowing whether the sample is denser at one end or on one side",
  "air gap": "Air that may lie between the sample and the metal",
  "contact gap": "Air that may lie between the sample and what it should touch",
  "cable movement": "A change in the cables' length since the calibration",
  "dispersion model": "How far the material may stray from the model's curve",
  "model error": "The numerical error of the computed S",
};

/** In a joint fit, a source may end in the numbers of its cells. */
const meaningOf = (source: string): string =>
  SOURCES[source.replace(/ \(.*/, "")] ?? "How far this may be from the value that was used";

/** A source this much smaller than another is shown as nothing. */
const NEGLIGIBLE = 1e-4;

export function budgetDetail(result: Forecast): Detail {
  const { solved } = result;
  const budget = budgetBySize(result);
  const share = (entry: BudgetEntry, unknown: Unknown, part: "re" | "im"): Label => {
    const u = entry.u[unknown]?.[part] ?? NaN;
    return budget.some((other) => u < NEGLIGIBLE * (other.u[unknown]?.[part] ?? 0)) ? "≈ 0" : formatNumber(u, 2);
  };
  return {
    name: "Budget",
    title: "Uncertainty budget",
    sentences:
      budget.length > 0
        ? [
            "Each source adds this much to the standard uncertainty, in the median over the sweep. Their squares add up.",
          ]
        : [],
    headings: [
      "Source",
      ...solved.flatMap((unknown) => [REAL, LOSS].map((part) => joinLabels("u(", part.symbol(unknown), ")"))),
    ],
    rows: budget.map((entry) => [
      entry.source,
      ...solved.flatMap((unknown) => [share(entry, unknown, "re"), share(entry, unknown, "im")]),
    ]),
    aside: { heading: "What it is", cells: budget.map(({ source }) => meaningOf(source)) },
  };
}

const TERMS = [
  ["directivity", "Directivity", "What a port reads with no reflection at all"],
  ["match", "Source match", "What a port reflects back toward the sample"],
  ["tracking", "Tracking", "The relative error of a path in and out"],
] as const;

/** A size that was judged from a failed fit is that of the fault, and would blame the calibration for it. */
export const shownCalibration = (result: FitResult): FittedCalibration | undefined =>
  isUnusable(result) && !result.calibration?.terms ? undefined : result.calibration;

export function calibrationDetail(result: FitResult): Detail | undefined {
  const calibration = shownCalibration(result);
  if (!calibration) return undefined;
  const { basis, sizes } = calibration;
  return {
    name: "Calibration",
    title: "Calibration",
    sentences: [
      CALIBRATION_BASES[basis] + (isUnusable(result) ? "" : ` ${calibrationCost(result)}`),

      ...(sizes && basis === "none" ? ["From one connection to the next, the terms differ by about this much."] : []),
    ],
    headings: ["Error term", "Size (root mean square)", "In dB"],
    // Data sheets give tracking as a ratio to 1, and the others as they are.
    rows: sizes
      ? TERMS.map(([term, name]) => [
          name,
          formatNumber(sizes[term], 2),
          formatNumber(decibels(sizes[term] + Number(term === "tracking")), 2),
        ])
      : [],
    aside: { heading: "What it is", cells: TERMS.map(([, , meaning]) => meaning) },
  };
}

export const standardsDetail = (result: FitResult): Detail | undefined =>
  result.standards && {
    name: "Standards",
    title: "Standards",
    sentences: [describeStandards(result)],
    headings: ["Standard", "Misfit in S"],
    rows: result.standards.map(({ name, rms }) => [name, isExact(rms, result) ? "none left" : formatNumber(rms, 2)]),
    aside: { heading: "File", cells: result.standards.map(({ files }) => files.join(", ")) },
  };

/** Each classic method beside the full fit, in the components across the axis, which are all that they see. */
export function classicDetail(result: FitResult): Detail | undefined {
  const { classic = [], solved } = result;
  if (classic.length === 0) return undefined;
  const transverse = solved.filter((unknown) => !unknown.endsWith("_z"));
  const parts = (["eps", "mu"] as const).flatMap((property) =>
    [REAL, LOSS].map((quantity) => [property, quantity] as const),
  );
  return {
    name: "Classic",
    title: "Classic methods",
    sentences: [
      "These are the method of Nicolson, Ross and Weir (NRW) and the NIST iteration, which takes μ as 1. Both assume that a single mode fills the cell.",
      ...(result.unevenness
        ? ["They also take the sample to be even, so they give the material what its unevenness does to S."]
        : []),
    ],
    headings: [
      "Median by",
      ...parts.map(([property, quantity]) => quantity.symbol(property)),
      ...transverse.map((unknown) => joinLabels(symbolOf(unknown), " differs by")),
    ],
    rows: [
      [
        "The full fit",
        ...parts.map((part) => formatNumber(medianOf(result, ...part)[0], 4)),
        ...transverse.map(() => ""),
      ],
      ...classic.map((method) => [
        classicName(method),
        ...parts.map((part) => formatNumber(classicMedian(method, ...part), 4)),
        ...transverse.map((unknown) => formatPercent(classicDifference(result, method, unknown))),
      ]),
    ],
  };
}
