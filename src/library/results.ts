// The library's functions on results. Each checks its arguments, and hands them on.
import * as deriving from "../derived/derive.js";
import * as poles from "../derived/poles/model.js";
import * as stacking from "../derived/stack.js";
import * as saved from "../derived/saved-result.js";
import type { MaterialResult } from "../derived/trust.js";
import { type Remarks, remarksOf } from "../input/finding.js";
import { splitHeading } from "../input/table.js";
import * as exporting from "../report/export/export.js";
import type { Figure } from "../report/paper/layout.js";
import * as plotting from "../report/paper/results.js";
import { colourFigure, valuesFigure } from "../report/paper/series.js";
import { type Requirement, parseLimit, requirementsOf } from "../report/requirements.js";
import type { Against, SeriesOptions, SeriesRow } from "../report/series.js";
import { type Trend, type TrendOptions, trendOf } from "../report/trend.js";
import * as check from "../workflow/options/checks.js";
import { libraryChecks } from "../workflow/options/entry.js";
import { EXPORT, EXPORT_FORMATS, PLOT, RULES, TREND } from "../workflow/options/others.js";
import { ANYTHING, type Data, LIST, NAME, RESULT, bytesOrText, verify, verifyKeys } from "./arguments.js";

/** Reads the JSON of a fit, as `result.json` holds it and as `fit --json` prints it. */
export function parseResult(data: Data, fileName = "The result"): MaterialResult {
  verify("parseResult's fileName", NAME, fileName);
  return saved.parseResult(bytesOrText("parseResult", data), fileName);
}

const THICKNESSES = check.list(check.metres(1), "a list of lengths in metres, under 1: write 2 mm as 2e-3");

/** Reflection loss on metal, shielding, attenuation and a filler's own values, each with its uncertainty. */
export function derive(result: MaterialResult, options: deriving.DeriveOptions = {}): deriving.Derived {
  verify("derive", RESULT, result);
  verifyKeys("derive's options", options, { thicknesses: THICKNESSES, mixture: ANYTHING });
  if (options.mixture !== undefined) {
    const share = { ...check.between(0, 1, ""), takes: "a share of the volume, from 0 to 1: write 60 % as 0.6" };
    const checks = { rule: check.choice(RULES), fraction: share, u_fraction: share, host: check.COMPLEX };
    verifyKeys("derive's mixture", options.mixture, checks, ["rule", "fraction"]);
  }
  return deriving.derive(result, options);
}

/** A stable, passive model of poles for each component, for a time-domain solver. */
export function fitPoles(result: MaterialResult, options: poles.PoleOptions = {}): poles.PoleModels {
  verify("fitPoles", RESULT, result);
  verifyKeys("fitPoles' options", options, libraryChecks(EXPORT));
  return poles.fitPoles(result, options);
}

/** The files that give a field solver the material, under this name. */
export function exportResult(
  result: MaterialResult,
  format: exporting.ExportFormat,
  name = "material",
): exporting.Exported {
  verify("exportResult", RESULT, result);
  verify("exportResult's format", check.choice(EXPORT_FORMATS), format);
  verify("exportResult's name", NAME, name);
  return exporting.exportResult(result, format, name);
}

const RESULTS = check.list(RESULT, "a list of results of fit or parseResult");

/** One or several results as a figure for a paper. */
export function plotResults(results: readonly MaterialResult[], options: plotting.PlotOptions = {}): Figure {
  verify("plotResults", RESULTS, results);
  verifyKeys("plotResults' options", options, { ...libraryChecks(PLOT), labels: check.list(NAME, "a list of names") });
  return plotting.plotResults(results, options);
}

/** The thicknesses of two or three layers, from the metal outward, that give the most total bandwidth below −10 dB. */
export function designStack(
  results: readonly MaterialResult[],
  options: Pick<deriving.DeriveOptions, "thicknesses"> = {},
): stacking.StackDesign {
  verify("designStack", RESULTS, results);
  verifyKeys("designStack's options", options, { thicknesses: THICKNESSES });
  return stacking.designStack(results, options.thicknesses);
}

/** Whether a result keeps each limit, such as `usable` or `eps_real=5.4:6.6`. */
export function checkLimits(result: MaterialResult, limits: readonly string[]): Requirement[] {
  verify("checkLimits", RESULT, result);
  verify("checkLimits", check.list(NAME, 'a list of limits, such as ["eps_real=5.4:6.6"]'), limits);
  return requirementsOf(result, limits.map(parseLimit));
}

function againstOf(name: string, rows: readonly SeriesRow[], against: string): Against {
  verify(name, { ...LIST, takes: "a list of { x, result }" }, rows);
  for (const row of rows)
    verifyKeys(`a row of ${name}`, row, { name: NAME, x: check.NUMBER, result: RESULT }, ["x", "result"]);
  verify(name, check.words('a heading, such as "T (°C)"'), against);
  return splitHeading(against);
}

/** A law fitted to a series. `against` is the heading of the rows' `x`, with its unit, as in `T (°C)`. */
export function trend(rows: readonly SeriesRow[], against: string, options: TrendOptions): Trend {
  verifyKeys("trend's options", options, libraryChecks(TREND), ["law"]);
  return trendOf(rows, againstOf("trend", rows, against), options);
}

/** A series' values against its rows' `x`, or with `colour` its sweeps on a scale of colour. */
export function plotSeries(
  rows: readonly SeriesRow[],
  against: string,
  options: SeriesOptions & Omit<plotting.PlotOptions, "labels"> & { colour?: boolean } = {},
): Figure & Remarks {
  const { of, at } = libraryChecks(TREND);
  verifyKeys("plotSeries' options", options, { ...libraryChecks(PLOT), of, at, colour: check.SWITCH });
  const { figure, findings } = (options.colour ? colourFigure : valuesFigure)(
    rows,
    againstOf("plotSeries", rows, against),
    options,
  );
  return { ...figure, ...remarksOf(findings) };
}
