// Limits that a result must keep, for a script that passes or fails a lot.
import { type MaterialResult, isUnusable, isUsable } from "../derived/trust.js";
import { InputError } from "../input/error.js";
import { hertz, listed, quote, rounded, span } from "../input/wording.js";
import type { FitPoint } from "../inversion/result.js";
import { lowest } from "../numerics/statistics.js";
import { parametersOf, sweptMeasures } from "./measures.js";
import { COVERAGE } from "./plot/chart.js";
import { estimateOf } from "./quantities.js";

export interface Limit {
  /** As it was typed. */
  readonly text: string;
  /** `usable`, a column of result.csv, or a model's parameter. */
  readonly name: string;
  readonly low: number;
  readonly high: number;
}

/** In rising order of concern. */
export const OUTCOMES = ["holds", "cannot be told", "fails"] as const;

export interface Requirement {
  readonly limit: string;
  readonly outcome: (typeof OUTCOMES)[number];
  readonly reason: string;
}

/** Reads `usable`, `eps_real=5.4:6.6`, or a range with one end open, as in `eps_tan_delta=:0.002`. */
export function parseLimit(text: string): Limit {
  if (/^\s*usable\s*$/i.test(text)) return { text, name: "usable", low: -Infinity, high: Infinity };
  const [, name, from = "", to = ""] = /^\s*(\w+)\s*=([^:]*):([^:]*)$/.exec(text) ?? [];
  const [low, high] = [from.trim() ? Number(from) : -Infinity, to.trim() ? Number(to) : Infinity];
  if (name && low < high && (from + to).trim()) return { text, name, low, high };
  throw new InputError(
    `${quote(text)} is not a limit. Write usable, or a column of result.csv with its lowest and highest value, as in eps_real=5.4:6.6.`,
    "invalid-value",
  );
}

interface Value {
  readonly value: number;
  readonly u: number;
  readonly frequency?: number;
}

/** Undefined for a name that this result does not have. */
function valuesOf(result: MaterialResult, name: string): Value[] | undefined {
  const points = result.points.filter(isUsable) as FitPoint[];
  if (name === "residual") return points.map(({ frequency, residual }) => ({ frequency, value: residual, u: 0 }));
  const measure = sweptMeasures(result.solved).find((each) => [each.name, `u_${each.name}`].includes(name));
  const parameter = parametersOf(result).find((each) => each.name === name);
  if (!measure) return parameter && [parameter];
  return points.map((point) => {
    const [value, u = NaN] = estimateOf(point, measure.unknown, measure.quantity);
    return { frequency: point.frequency, ...(name === measure.name ? { value, u } : { value: u, u: 0 }) };
  });
}

/** Refuses, before the fit, a limit on what it will not give. A model's parameters are known only after it. */
export function checkLimitNames(limits: readonly Limit[], solved: MaterialResult["solved"], hasModel: boolean): void {
  const names = sweptMeasures(solved).map(({ name }) => name);
  const known = ["usable", "residual", ...names, ...names.map((name) => `u_${name}`)];
  const stranger = limits.find(({ name }) => !known.includes(name));
  if (!stranger || hasModel) return;
  const message = `This fit gives no ${quote(stranger.name)} to limit. It gives ${listed(names)}.`;
  throw new InputError(message, "unknown-quantity").about({ option: "require" });
}

function judge(result: MaterialResult, { name, low, high }: Limit): Omit<Requirement, "limit"> {
  if (isUnusable(result))
    return { outcome: name === "usable" ? "fails" : "cannot be told", reason: "The result is not to be used." };
  if (name === "usable") return { outcome: "holds", reason: "The result may be used." };
  const values = valuesOf(result, name);
  if (!values?.length) {
    const given = [...sweptMeasures(result.solved), ...parametersOf(result)].map((each) => each.name);
    const reason = values ? "No point may be used." : `The fit fixes no ${name}, only ${listed(given)}.`;
    return { outcome: "cannot be told", reason };
  }
  /** How far a value lies inside the nearer end. */
  const room = ({ value }: Value): number => Math.min(value - low, high - value);
  const outside = values.filter((each) => room(each) < -COVERAGE * each.u);
  const unsure = values.filter((each) => !(room(each) >= COVERAGE * each.u));
  const [outcome, concerned, lies] =
    outside.length > 0
      ? (["fails", outside, "is outside"] as const)
      : unsure.length > 0
        ? (["cannot be told", unsure, "reaches past a limit"] as const)
        : (["holds", values, "is inside"] as const);
  const { value, u, frequency } = lowest(concerned, (each) => room(each) - COVERAGE * each.u);
  const worst = `${rounded(value, 5)} ± ${rounded(COVERAGE * u)}`;
  const where = frequency
    ? `at ${span(concerned as Required<Value>[])}. The worst is ${worst} at ${hertz(frequency)}`
    : `with ${worst}`;
  return { outcome, reason: `The value ± ${COVERAGE}u ${lies} ${where}.` };
}

/** A limit holds if the value ± 2u lies inside at every point that may be used, and fails if it lies outside at one. */
export const requirementsOf = (result: MaterialResult, limits: readonly Limit[]): Requirement[] =>
  limits.map((limit) => ({ limit: limit.text, ...judge(result, limit) }));

export const worstOutcome = (requirements: readonly Requirement[]): Requirement["outcome"] | undefined =>
  OUTCOMES.findLast((outcome) => requirements.some((each) => each.outcome === outcome));

export const describeRequirement = ({ limit, outcome, reason }: Requirement): string =>
  `${limit} ${outcome === "holds" ? outcome : outcome.toUpperCase()}. ${reason}`;
