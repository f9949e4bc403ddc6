// The tables of a report that only some fits have.
import { DIMENSIONS, type Unknown } from "../../inversion/options.js";
import type {
  BudgetEntry,
  FitResult,
  FittedMeasurement,
  FittedModel,
  FoundUnevenness,
  Geometry,
} from "../../inversion/result.js";
import { classicCharts, classicName } from "../charts/material.js";
import { classicDifference } from "../classic.js";
import { paragraph, remark, section, subheading, table, words } from "../document.js";
import { DIMENSION_NAMES, budgetBySize, describeChiSquare, unevennessRows } from "../explanations.js";
import { type Content, type Label, htmlLabel, joinLabels, markup } from "../markup.js";
import { formatEstimate, formatNumber, formatPercent } from "../numbers.js";
import { figures } from "../plot/figure.js";
import { LOSS, REAL, symbolOf } from "../quantities.js";
import { sensitivityText } from "../text/format.js";

/** Correlations of at least this size are named. */
const STRONG = 0.9;
/** A source this much smaller than another is shown as nothing. */
const NEGLIGIBLE = 1e-4;

export function geometryTable(geometry: Geometry): Content {
  const rows = DIMENSIONS.flatMap((name) =>
    geometry[name] ? [[DIMENSION_NAMES[name], formatEstimate(geometry[name].value, geometry[name].u, "m")]] : [],
  );
  return rows.length > 0 && [subheading("Adjusted geometry"), table(["Dimension", "Fitted value"], rows)];
}

export function unevennessTable(found?: FoundUnevenness): Content {
  const rows = unevennessRows(found).map(([name, { value, u }]) => [name, formatEstimate(value, u, "")]);
  return rows.length > 0 && [subheading("Unevenness"), table(["Kind", "Share of the mean density"], rows)];
}

export function sensitivityTable({ sensitivity }: FittedMeasurement, solved: readonly Unknown[]): Content {
  const rows = Object.entries(sensitivity)
    .filter(([, changes]) => Object.keys(changes).length > 0)
    .map(([name, changes]) => [
      `10 µm more ${name}`,
      ...solved.map((unknown) => sensitivityText(changes[unknown] ?? NaN, formatPercent)),
    ]);
  return (
    rows.length > 0 && [
      subheading("How far a wrong dimension moves the result"),
      table(["Median change for", ...solved.map((unknown) => symbolOf(unknown))], rows),
    ]
  );
}

export function emptyHolderTable({ empty }: FittedMeasurement): Content {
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
  return [subheading("The empty holder"), table(["Quantity", "Fitted value"], rows)];
}

export function modelSection(model: FittedModel, result: FitResult): Content {
  const { name, parameters, correlation } = model;
  const labels = parameters.map((parameter) => joinLabels(symbolOf(parameter.unknown), `: ${parameter.name}`));
  const rows = parameters.map(({ value, u, unit, undetermined }, i) => {
    const partners = correlation[i].flatMap((r, k) =>
      k !== i && Math.abs(r) >= STRONG ? [joinLabels(labels[k], " (", formatNumber(r, 3), ")")] : [],
    );
    const lines = partners.map((partner) => markup`<div>${htmlLabel(partner)}</div>`);
    const estimate = undetermined ? "undetermined" : formatEstimate(value, u, unit);
    return [labels[i], estimate, partners.length > 0 ? markup`${lines}` : "–"];
  });
  return section(
    "Dispersion model",
    paragraph(markup`The model is <code>${name}</code>. ${describeChiSquare(model, result)}`),
    table(["Parameter", "Value", "Strongly correlated with"], rows),
    parameters.some(({ undetermined }) => undetermined) &&
      remark("The data do not fix an undetermined parameter: very different values of it give the same curve."),
  );
}

/** What the sources that are not a stated tolerance mean. */
const SOURCES: Partial<Record<string, string>> = {
  noise: "The analyser's random scatter",
  "adjusted geometry": "The doubt that is left in the fitted dimensions",
  "off-centre": "Not knowing exactly where the ring lies in its gaps",
  unevenness: "Not knowing whether the sample is denser at one end or on one side",
  calibration: "The errors that the calibration leaves in S",
  standards: "The doubt in the reference liquids' published values",
  "reference impedance": "The doubt in the impedance that the data refer to",
  repeats: "The scatter between the repeats, as it bears on their mean",
  "empty resonator": "The doubt that the empty resonator leaves in its diameter and its metal",
  "drift of the resonator": "A change of warmth or humidity between the measurements",
  "metal between closings": "The loss of a joint that is opened and closed again",
  "model error": "The numerical error of the computed S",
};

/** In a joint fit, a source may end in the numbers of its cells. */
const meaningOf = (source: string): string =>
  SOURCES[source.replace(/ \(.*/, "")] ?? "How far this may be from the value that was used";

export function budgetSection(result: FitResult): Content {
  const { solved } = result;
  const budget = budgetBySize(result);
  const headings = solved.flatMap((unknown) => [REAL, LOSS].map((part) => joinLabels("u(", part.symbol(unknown), ")")));
  const share = (entry: BudgetEntry, unknown: Unknown, part: "re" | "im"): Label => {
    const u = entry.u[unknown]?.[part] ?? NaN;
    return budget.some((other) => u < NEGLIGIBLE * (other.u[unknown]?.[part] ?? 0)) ? "≈ 0" : formatNumber(u, 2);
  };
  const rows = budget.map((entry) => [
    entry.source,
    ...solved.flatMap((unknown) => [share(entry, unknown, "re"), share(entry, unknown, "im")]),
    words(meaningOf(entry.source)),
  ]);
  return (
    budget.length > 0 &&
    section(
      "Uncertainty budget",
      remark(
        "Each source adds this much to the standard uncertainty, in the median over the sweep. Their squares add up.",
      ),
      table(["Source", ...headings, words("What it is")], rows),
    )
  );
}

export function classicSection(result: FitResult): Content {
  const { classic = [], solved } = result;
  const transverse = solved.filter((unknown) => !unknown.endsWith("_z"));
  const rows = classic.map((method) => [
    classicName(method),
    ...transverse.map((unknown) => formatPercent(classicDifference(result, method, unknown))),
  ]);
  return (
    classic.length > 0 &&
    section(
      "Classic methods",
      remark(
        "These are the method of Nicolson, Ross and Weir (NRW) and the NIST iteration, which takes μ as 1. Both assume that a single mode fills the cell.",
      ),
      result.unevenness &&
        remark("They also take the sample to be even, so they give the material what its unevenness does to S."),
      table(["Median difference from the full fit", ...transverse.map((unknown) => symbolOf(unknown))], rows),
      figures(classicCharts(result)),
    )
  );
}
