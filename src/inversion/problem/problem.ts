// A fit as one least-squares problem over named parameters.
import type { Apparatus } from "../../apparatus/apparatus.js";
import { apparatusOf } from "../../apparatus/choose.js";
import type { Finding } from "../../apparatus/finding.js";
import type { Fineness } from "../../apparatus/model.js";
import type { Parameter } from "../../apparatus/parameter.js";
import { tensorAt } from "../../cell/material.js";
import { InputError } from "../../input/error.js";
import { caveat } from "../../input/finding.js";
import { hertz, listed, span } from "../../input/wording.js";
import { largest } from "../../numerics/statistics.js";
import type { Data } from "../data/datasets.js";
import { type Point, type Row, gather, rowsOf } from "../data/points.js";
import type { Spectrum } from "../material/spectrum.js";
import { type Unknowns, densityOf } from "../material/unknowns.js";

/** What is asked of the data. */
export interface Question extends Data {
  readonly unknowns: Unknowns;
  /** Without one, the unknowns are free at each point. */
  readonly spectrum?: Spectrum;
  readonly resolution: Fineness;
  /** The largest |ε·μ| that a layered cell's model is made fine enough for, if less than its modes allow. */
  readonly densest?: number;
  /** Called for each step of work at a point. */
  readonly onPoint?: () => void;
}

export interface Problem extends Question {
  /** One for each dataset. */
  readonly apparatuses: readonly Apparatus[];
  /** Those that hold for the whole sweep, the spectrum's first. */
  readonly parameters: readonly Parameter[];
  /** In rising frequency. A known measurement has points of its own, unless error boxes tie it to the sample's. */
  readonly points: readonly Point[];
  /** The longest way in metres that a wave takes through the sample. */
  readonly path: number;
  /** The densest sample that is looked for: as dense as the modes allow, or twice what the cell file says. */
  readonly densest: number;
  /** The largest |arg ε| that is looked for, in radians. It has no bound where the cell file says that ε′ is negative. */
  readonly widestAngle: number;
  /** What was left out. */
  readonly findings: readonly Finding[];
}

/** What a user asks for goes before what they state, and that before an ordinary doubt. Of two tolerances, the wider holds. */
const rankOf = ({ isAdjusted, prior }: Parameter): number =>
  (isAdjusted ? 4 : 0) + (prior.isOrdinary ? 0 : 2) + Math.tanh(prior.u ?? 0);

/** One parameter for each id, whatever the order of the cells. */
function merged(apparatuses: readonly Apparatus[]): Parameter[] {
  const byId = new Map<string, { parameter: Parameter; cells: Set<number> }>();
  for (const { parameters, bench } of apparatuses) {
    for (const parameter of parameters) {
      const known = byId.get(parameter.id) ?? { parameter, cells: new Set() };
      if (
        parameter.prior.kind !== "flat" &&
        Math.abs(parameter.stated - known.parameter.stated) > 1e-9 * Math.abs(parameter.stated)
      ) {
        throw new InputError(
          `Cells ${listed([...known.cells, bench.index].map((i) => i + 1))} share one ${parameter.name}, but state it differently. State it alike in each.`,
          "contradictory-cells",
        );
      }
      byId.set(parameter.id, {
        parameter: rankOf(parameter) > rankOf(known.parameter) ? parameter : known.parameter,
        cells: known.cells.add(bench.index),
      });
    }
  }
  return [...byId.values()].map(({ parameter, cells }) => {
    const isOwn = parameter.source.startsWith("tolerance") && cells.size < apparatuses[0].bench.count;
    return isOwn
      ? { ...parameter, source: `${parameter.source} (cell ${[...cells].map((i) => i + 1).join(", ")})` }
      : parameter;
  });
}

/** The rows without those at which a port's mode is evanescent. */
function aboveCutoff(rows: readonly Row[], apparatus: Apparatus, findings: Finding[]): readonly Row[] {
  const first = rows.findIndex(({ measured }) => apparatus.propagates(measured.frequency));
  const { name, points } = apparatus.bench;
  if (first < 0) {
    throw new InputError(
      `${name} ends at ${hertz(points[points.length - 1].frequency)}, below the cutoff of the cell's port. Check the cell's size and excitation.`,
    );
  }
  if (first > 0)
    findings.push(
      caveat("below-cutoff", `${name}: left out ${span(points.slice(0, first))}, below the cutoff of a port.`),
    );
  return rows.slice(first);
}

/** The |ε·μ| of plastics and common ceramics, which is always looked for. */
export const ORDINARY_DENSITY = 12;

export function pose(question: Question): Problem {
  const { datasets, spectrum, calibration } = question;
  const findings: Finding[] = [];
  const apparatuses = datasets.map(({ bench }) => apparatusOf(bench));
  const rows = datasets.map((dataset, i) => aboveCutoff(rowsOf(dataset, i), apparatuses[i], findings));
  const isApart = (own: readonly Row[]): boolean => own[0].isKnown && !calibration;
  const together = rows.filter((own) => !isApart(own)).flat();
  const points = [together, ...rows.filter(isApart)].flatMap(gather).sort((a, b) => a.frequency - b.frequency);
  const allowed = Math.min(...apparatuses.map(({ densest }) => densest));
  const given = densityOf(tensorAt(question.unknowns.given, points[points.length - 1].frequency));
  const isNegative = tensorAt(question.unknowns.given, points[0].frequency).eps_s.re < 0;
  return {
    ...question,
    densest: Math.max(
      allowed < Infinity ? Math.min(allowed, question.densest ?? allowed) : allowed,
      2 * given,
      ORDINARY_DENSITY,
    ),
    widestAngle: isNegative ? Infinity : Math.min(...apparatuses.map(({ widestAngle = Infinity }) => widestAngle)),
    apparatuses,
    parameters: [...(spectrum?.parameters ?? []), ...merged(apparatuses)],
    points,
    path: largest(apparatuses.map(({ path }) => path)),
    findings,
  };
}

export const adjustedIn = ({ parameters }: Problem): Parameter[] => parameters.filter(({ isAdjusted }) => isAdjusted);

/** The same with a layer of air in each cell wherever there may be one. The other parameters stay as they are. */
export function opened(problem: Problem): Problem {
  const apparatuses = problem.datasets.map(({ bench }, i) =>
    bench.standard ? problem.apparatuses[i] : apparatusOf({ ...bench, isOpened: true }),
  );
  const kept = (parameter: Parameter): Parameter =>
    problem.parameters.find(({ id, opening }) => id === parameter.id && opening === undefined) ?? parameter;
  return {
    ...problem,
    apparatuses,
    parameters: [...(problem.spectrum?.parameters ?? []), ...merged(apparatuses).map(kept)],
  };
}
