// A law fitted to a series.
import { propertyOf } from "../derived/components.js";
import { implausibleFiller, isOrdinary } from "../derived/filler.js";
import { MIXING_RULES } from "../derived/mixing.js";
import { type FittedLaw, fitLaw } from "../derived/trend/fit.js";
import { type Law, arrheniusLaw, lineLaw, mixingLaw, vogelLaw } from "../derived/trend/laws.js";
import type { LAWS } from "../derived/trend/names.js";
import { InputError } from "../input/error.js";
import { type Finding, type Remarks, caveat, note, remarksOf } from "../input/finding.js";
import { option, say } from "../input/message.js";
import { quote, rounded } from "../input/wording.js";
import type { Estimate } from "../inversion/result.js";
import { type Complex, ONE, complex } from "../numerics/complex.js";
import { chiSquareLimit, lowest, subsample } from "../numerics/statistics.js";
import type { Measure } from "./measures.js";
import { type Against, type Observed, type SeriesOptions, type SeriesRow, observe } from "./series.js";

export interface TrendOptions extends SeriesOptions {
  readonly law: (typeof LAWS)[number];
  /** For a mixing rule: the host's ε, which is otherwise fitted too. */
  readonly host?: Complex;
}

/** The result of `trend`. Plain data. */
export interface Trend extends Remarks {
  version: 1;
  law: TrendOptions["law"];
  equation: string;
  against: Against;
  at?: number;
  /** In SI units, but for a line's slope, which is for each unit of the column. */
  parameters: FittedLaw["parameters"];
  chiSquare: number;
  degreesOfFreedom: number;
  /** For each quantity: the samples' values with the law's, and the law along the whole column. */
  series: {
    of: Measure;
    points: (Estimate & { name: string; x: number; fitted: number })[];
    curve: { x: number; value: number }[];
  }[];
}

function refuseColumn({ name }: Against, problem: string): never {
  throw new InputError(`The column ${quote(name)} ${problem}`, "unclear-column").about({ option: "against" });
}

function toKelvin(against: Against, xs: readonly number[]): (x: number) => number {
  const unit = against.unit
    .replace(/^(°|º|deg\w*)\s*/i, "")
    .replace("℃", "C")[0]
    ?.toUpperCase();
  const convert = { C: (x: number) => x + 273.15, K: Number, F: (x: number) => (x + 459.67) / 1.8 }[unit];
  if (!convert)
    refuseColumn(against, `has no unit of temperature. Name it as "${against.name} (°C)" or "${against.name} (K)".`);
  return xs.every((x) => convert(x) > 0) ? convert : refuseColumn(against, "has a temperature below absolute zero.");
}

function toFraction(against: Against, xs: readonly number[], findings: Finding[]): (x: number) => number {
  const heading = `${against.name} ${against.unit}`;
  if (/\b(wt|weight|mass|phr|w\/w)\b/i.test(heading.replaceAll("_", " ")))
    refuseColumn(
      against,
      "is by weight, but a mixing rule needs the filler's share of the volume. Add a column of that.",
    );
  const whole = /%|percent|pct/i.test(heading) || xs.some((x) => x > 1) ? 100 : 1;
  if (xs.some((x) => x < 0 || x > whole)) refuseColumn(against, "is no share of the volume, from 0 to 1 or to 100 %.");
  if (!/vol/i.test(heading))
    findings.push(
      note(
        "by-volume",
        `${quote(against.name)} is taken as the filler's share of the volume${whole > 1 ? ", in percent" : ""}.`,
      ),
    );
  return (x) => x / whole;
}

/** Each law that is fitted with its quantities, and the way from the column's values to the laws'. */
function lawsFor(
  series: readonly Observed[],
  against: Against,
  { law, host }: TrendOptions,
  findings: Finding[],
): { laws: [Law, Observed[]][]; convert: (x: number) => number } {
  const xs = series.flatMap(({ points }) => points.map(({ x }) => x));
  const refuse = (problem: string): InputError =>
    new InputError(say`${problem} with ${option("of")}.`, "wrong-quantity");
  if (law !== "line" && law !== "arrhenius" && law !== "vft") {
    const convert = toFraction(against, xs, findings);
    const laws = [...new Set(series.map(({ measure }) => measure.unknown))].map((unknown): [Law, Observed[]] => {
      const [real, loss] = ["real", "loss"].map((part) =>
        series.find(({ measure }) => measure.name === `${unknown}_${part}`),
      );
      if (!real || real.points.length !== loss?.points.length)
        throw refuse("A mixing rule is of a whole ε or μ. Name eps or mu");
      const mixtures = real.points.map(({ x, value }, i) => ({
        fraction: convert(x),
        value: complex(value, -loss.points[i].value),
      }));
      // The host of a magnetic filler is not magnetic itself.
      return [mixingLaw(law, unknown, mixtures, propertyOf(unknown) === "mu" ? ONE : host), [real, loss]];
    });
    findings.push(
      note(
        "rule-error",
        "Each rule gives the filler other values, and the uncertainty leaves that out. Compare the rules that fit.",
      ),
    );
    return { laws, convert };
  }
  if (host) throw new InputError(say`${option("host")} applies only to a mixing rule.`, "idle-option");
  if (series.length > 1) throw refuse(`This law is of one quantity. Name one, such as ${series[0].measure.name},`);
  const [{ measure, points }] = series;
  if (law === "line") return { laws: [[lineLaw(measure.unit, against.unit), [...series]]], convert: Number };
  const negative = points.find(({ value }) => value <= 0);
  if (negative)
    throw refuse(
      `This law needs values above 0, and ${negative.name} has ${rounded(negative.value)}. Name another quantity`,
    );
  const convert = toKelvin(against, xs);
  const chosen =
    law === "arrhenius"
      ? arrheniusLaw(measure.unit)
      : vogelLaw(
          measure.unit,
          xs.map(convert),
          points.map(({ value }) => value),
        );
  return { laws: [[chosen, [...series]]], convert };
}

/** A mixing rule's parameters are the real part and the loss of the filler, and then of the host if that is fitted. */
function mixtureFindings({ parameters }: FittedLaw, { measure: { unknown }, points }: Observed): Finding[] {
  const mixed = lowest(points, ({ x }) => -x).value;
  const parts = [parameters.slice(0, 2), parameters.slice(2)].filter(({ length }) => length > 0);
  const areOrdinary = parts.every(([real, loss]) =>
    isOrdinary(propertyOf(unknown), { re: real.value, im: -loss.value, u_re: real.u, u_im: loss.u }, mixed),
  );
  return areOrdinary ? [] : [implausibleFiller(`this series of ${unknown} in an ordinary host`)];
}

/** A right law is called wrong once in this many series. */
const FALSE_ALARM = 1e-3;
const CURVE_POINTS = 101;

export function trendOf(rows: Iterable<SeriesRow>, against: Against, options: TrendOptions): Trend {
  const { law, at } = options;
  const isMixing = Object.hasOwn(MIXING_RULES, law);
  const { series, findings } = observe(rows, {
    at,
    of: isMixing ? options.of?.map((name) => name.replace(/[_-](real|loss)$/, "")) : options.of,
  });
  const { laws, convert } = lawsFor(series, against, options, findings);
  const fits = laws.map(([each, own]) =>
    fitLaw(
      each,
      own.map(({ points }) => points.map((point) => ({ ...point, x: convert(point.x) }))),
    ),
  );
  const [chiSquare, degreesOfFreedom] = (["chiSquare", "degreesOfFreedom"] as const).map((key) =>
    fits.reduce((total, fit) => total + fit[key], 0),
  );
  if (degreesOfFreedom === 0)
    findings.push(caveat("law-untested", "There are only as many values as parameters, so nothing tests the law."));
  else if (chiSquare > chiSquareLimit(degreesOfFreedom, FALSE_ALARM)) {
    const factor = Math.sqrt(chiSquare / degreesOfFreedom);
    const message = `The samples lie ${rounded(factor)} times their uncertainty from this law. Either they differ in something else too, or the law is wrong. The uncertainties allow for the first only.`;
    findings.unshift(caveat("poor-law", message, { factor }));
  }
  if (isMixing) findings.unshift(...laws.flatMap(([, [real]], n) => mixtureFindings(fits[n], real)));
  return {
    ...{ version: 1, ...remarksOf(findings), law, equation: laws[0][0].equation, against, at },
    ...{ parameters: fits.flatMap(({ parameters }) => parameters), chiSquare, degreesOfFreedom },
    series: laws.flatMap(([, own], n) =>
      own.map(({ measure: { name, label, unit, unknown }, points }, k) => {
        const fitted = (x: number): number => fits[n].at(convert(x))[k];
        const [low, high] = subsample(
          points.map(({ x }) => x).sort((a, b) => a - b),
          2,
        );
        const grid = Array.from({ length: CURVE_POINTS }, (_, i) => low + ((high - low) * i) / (CURVE_POINTS - 1));
        return {
          of: { name, label, unit, unknown },
          points: points.map(({ name, x, value, u }) => ({ name, x, value, u, fitted: fitted(x) })),
          curve: grid.map((x) => ({ x, value: fitted(x) })),
        };
      }),
    ),
  };
}
