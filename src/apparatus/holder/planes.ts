// The data at the sample's own faces, and the distances that their phases give whatever the sample is.
import { type Cell, type Section, endedBy } from "../../cell/cell.js";
import type { MeasuredPoint } from "../../measurement/measurement.js";
import { type Complex, abs, arg, conj, exp, mul, scale, square } from "../../numerics/complex.js";
import { largest, lowest, subsample, sum } from "../../numerics/statistics.js";
import type { PortMode, TwoPort } from "../../scattering/response.js";
import { createSolver } from "../../scattering/solver.js";
import type { Bench } from "../bench.js";
import { atModes } from "../stages/chain.js";
import { lengthOf } from "./parts.js";

/** A port's mode at a frequency in Hz. */
export type Port = (frequency: number) => PortMode;

/** The mode of a section as a port, over a band that ends at `top`. */
export function portOf(cell: Cell, section: Section, top: number): Port {
  const line: Cell = { ...endedBy(cell, "port"), sections: [section, section] };
  const solver = createSolver(line, { accuracy: 0.1 }, [{ frequency: top }]);
  return (frequency) => solver.solve({ frequency }).ports[0];
}

/** Whether two sections differ only in length. */
const alike = (a: Section, b: Section): boolean =>
  a.radii.join() === b.radii.join() && a.layers.join() === b.layers.join();

/** A two-port cell as the sections that differ from its ports, between two runs of port-like line. */
export interface Leads {
  readonly inner: readonly Section[];
  readonly before: number;
  readonly after: number;
}

export function leadsOf({ sections, termination }: Cell): Leads | undefined {
  const differs = (section: Section): boolean => !alike(section, sections[0]);
  const [first, last] = [sections.findIndex(differs), sections.findLastIndex(differs)];
  if (termination !== "port" || last === sections.length - 1) return undefined;
  return {
    inner: sections.slice(first, last + 1),
    before: lengthOf(sections.slice(0, first)),
    after: lengthOf(sections.slice(last + 1)),
  };
}

/** Whether the cell is its own mirror image between its leads, or `withLeads` too. */
export function isMirrored(cell: Cell, withLeads = false): boolean {
  const leads = leadsOf(cell);
  if (!leads || (withLeads && Math.abs(leads.before - leads.after) > 1e-9)) return false;
  return leads.inner
    .toReversed()
    .every((image, i) => alike(image, leads.inner[i]) && image.length === leads.inner[i].length);
}

/** A point referred to the port's mode at the ends of the leads. */
export function atFaces(
  bench: Bench,
  point: MeasuredPoint,
  mode: PortMode,
  { before, after }: Leads,
): Partial<TwoPort> {
  const moved = (s: Complex | undefined, length: number): Complex | undefined =>
    s && mul(s, exp(scale(mode.gamma, length)));
  // A change of impedance mixes in both reflections, so the mirror image stands in for one that is missing.
  const images = { s11: moved(point.s22, 2 * (after - before)), s22: moved(point.s11, 2 * (before - after)) };
  const whole = { ...point, s11: point.s11 ?? images.s11, s22: point.s22 ?? images.s22 };
  const { s11, s21, s22 } = atModes(bench, whole, mode);
  return {
    s11: moved(point.s11 && s11, 2 * before),
    s21: moved(s21, before + after),
    s22: moved(point.s22 && s22, 2 * after),
  };
}

/** A product of the data that would be real and positive but for a distance d, which turns it by −rate·d. */
interface Turned {
  readonly product: Complex;
  readonly rate: number;
}

/** Rows that confirm a short distance, and rows that are enough to tell any from its aliases over a metre of line. */
const [FEW_ROWS, MOST_ROWS] = [24, 200];
const MOST_TRIALS = 4000;

/** How well the products line up at a distance, up to 1, and the way from a distance to the peak beside it. */
function matching(terms: readonly Turned[]): Record<"match" | "climb", (distance: number) => number> {
  const strength = sum(terms.map(({ product }) => abs(product)));
  /** The sum's real part, or with `order` 1 its derivative, over its greatest possible value. */
  const match = (distance: number, order = 0): number => {
    let total = 0;
    for (const { product, rate } of terms) {
      const angle = rate * distance + (order * Math.PI) / 2;
      total += rate ** order * (product.re * Math.cos(angle) - product.im * Math.sin(angle));
    }
    return total / strength;
  };
  const curvature = sum(terms.map(({ product, rate }) => abs(product) * rate * rate)) / strength;
  return { match, climb: (distance) => [1, 2, 3, 4].reduce((d) => d + match(d, 1) / curvature, distance) };
}

/** Above this the phases agree to under half a radian, which no other peak of a usual band does. */
const CLEAR_MATCH = 0.9;

/** Items at the multiples of the golden ratio. They have no period, and so no aliases that the whole sweep lacks. */
const scattered = <T>(items: readonly T[], count: number): readonly T[] =>
  items.length <= count
    ? items
    : Array.from({ length: count }, (_, i) => items[Math.floor((((i + 1) * 0.618034) % 1) * items.length)]);

/** The distance within a range at which the products of the data at the faces line up best; undefined if they never do. */
function alignment(
  bench: Bench,
  port: Port,
  turned: (s: Partial<TwoPort>) => Complex | undefined,
  passes: number,
  [from, to]: readonly [number, number],
): number | undefined {
  const leads = leadsOf(bench.cell);
  if (!leads || !isMirrored(bench.cell) || bench.isUncalibrated) return undefined;
  const termsOf = (points: readonly MeasuredPoint[]): Turned[] =>
    points.flatMap((point) => {
      const mode = port(point.frequency);
      const product = turned(atFaces(bench, point, mode, leads));
      return product ? [{ product, rate: passes * mode.gamma.im }] : [];
    });
  const few = matching(termsOf(scattered(bench.points, FEW_ROWS)));
  const near = few.climb(0);
  if (few.match(near) > CLEAR_MATCH) return near;

  const terms = termsOf(subsample(bench.points, MOST_ROWS));
  const { match, climb } = matching(terms);
  let best = climb(0);
  if (!(match(best) > CLEAR_MATCH)) {
    const count = Math.min(Math.ceil((to - from) * largest(terms.map(({ rate }) => rate))) + 2, MOST_TRIALS);
    const trials = Array.from({ length: count || 1 }, (_, i) => from + (i * (to - from)) / (count - 1));
    // A narrow band has many peaks of one height: the nearest wins.
    const far = climb(lowest(trials, (distance) => (0.2 * Math.abs(distance)) / (to - from) - match(distance)));
    if (match(far) > match(best) + 0.05) best = far;
  }
  return match(best) > 0.5 ? best : undefined;
}

/** −(a·b*)², which is real and positive for the reflection and transmission of a symmetric sample without loss. */
const quadrature = (a: Complex, b: Complex): Complex => scale(square(mul(a, conj(b))), -1);

/**
 * How far a mirror-symmetric sample lies toward port 2 from where the cell puts it. Whatever its material, a shift by d
 * gives S11/S22 = exp(−4γd). Without S22 the transmission stands in for it, as far as the loss is low.
 */
export function shiftOf(bench: Bench, port: Port, from: number, to: number): number | undefined {
  const turned = ({ s11, s21, s22 }: Partial<TwoPort>): Complex | undefined =>
    s11 && (s22 ? mul(s11, conj(s22)) : s21 && quadrature(s11, s21));
  return alignment(bench, port, turned, 4, [from, to]);
}

/** The length by which the transmission is ahead of the reflections, from −S11·S22/S21², which a low loss keeps real. */
export function advanceOf(bench: Bench, port: Port, longest: number): number | undefined {
  const turned = ({ s11, s21, s22 = s11 }: Partial<TwoPort>): Complex | undefined =>
    s11 && s21 && s22 && scale(mul(mul(s11, s22), conj(square(s21))), -1);
  return alignment(bench, port, turned, 2, [-longest, longest]);
}

/** How much farther from its plane than the cell says the first echo at a port begins. A dense face reflects −1. */
export function echoOf(bench: Bench, port: Port, trace: "s11" | "s22", longest: number): number | undefined {
  return alignment(bench, port, (s) => s[trace] && scale(s[trace], -1), 2, [-longest, longest]);
}

/** The length to add to an empty holder, from the unwrapped phase of a passage through it, however wrong the stated one. */
export function extraLengthOf(bench: Bench, port: Port, expected: (point: MeasuredPoint) => Complex): number {
  const passes = bench.cell.termination === "port" ? 1 : 2;
  let previous = 0;
  const phases = bench.points.flatMap((point) => {
    const passage = passes === 1 ? (point.s21 ?? point.s12) : point.s11;
    if (!passage) return [];
    const wrapped = arg(mul(expected(point), conj(passage)));
    previous = wrapped + 2 * Math.PI * Math.round((previous - wrapped) / (2 * Math.PI));
    return [{ beta: passes * port(point.frequency).gamma.im, phase: previous }];
  });
  // The slope tells how many whole turns came before the sweep's first point.
  const [first, last] = [phases[0], phases[phases.length - 1]];
  const slope = (last.phase - first.phase) / (last.beta - first.beta) || 0;
  const turns = Math.round((slope * first.beta - first.phase) / (2 * Math.PI));
  return (last.phase + 2 * Math.PI * turns) / last.beta;
}
