// The known stages between a cell's own modes and the analyser: the reference impedance, adapters, a thru, and cables that have moved.
import { option, say } from "../../input/message.js";
import type { MeasuredPoint } from "../../measurement/measurement.js";
import { type Complex, ZERO, add, complex, exp, mul, polar, scale } from "../../numerics/complex.js";
import { renormalise } from "../../scattering/reference.js";
import type { PortMode, Response, TwoPort } from "../../scattering/response.js";
import type { Bench } from "../bench.js";
import { ORDINARY_DOUBT, doubt } from "../doubts.js";
import { FIXED, FLAT, PLAIN } from "../parameter.js";
import { type Variation, dimension } from "../variation.js";
import { type Terms, behind, termsOf, through } from "./error-boxes.js";
import { type Network, THROUGH, diagonal, impedanceStep, networkOf, product } from "./network.js";

/** S as the analyser shows it, and the map that takes any derivative of the modal S along. */
export interface Shown {
  readonly s: Network;
  readonly derivative: (modal: TwoPort) => Network;
}

/** Each port's reference impedance in Ω; none where the data refer to the modes. */
function referencesAt({ reference }: Bench, point: MeasuredPoint): readonly Complex[] | undefined {
  if (reference === "line") return undefined;
  return reference === "points" ? point.references : [complex(reference[0]), complex(reference[1])];
}

const adapterTerms = ({ adapters }: Bench, frequency: number): Terms =>
  termsOf([0, 1].map((port) => adapters.at(port)?.(frequency) ?? THROUGH));

/** A thru that is taken for none advances both transmissions by its own length. */
function advanced(s: Network, gamma: Complex, length: number): Network {
  const factor = exp(scale(gamma, length));
  return { ...s, s21: mul(s.s21, factor), s12: mul(s.s12, factor) };
}

export function show(bench: Bench, { s, ports }: Response, point: MeasuredPoint): Shown {
  const references = referencesAt(bench, point);
  const referred = references && renormalise(s, ports, references);
  let shown: Shown = referred
    ? { s: networkOf(referred.s), derivative: (modal) => networkOf(referred.derivative(modal)) }
    : { s: networkOf(s), derivative: networkOf };
  const then = (next: Network, derivative: (change: Network) => Network): void => {
    const before = shown.derivative;
    shown = { s: next, derivative: (modal) => derivative(before(modal)) };
  };
  if (bench.adapters.length > 0) {
    const seen = through(adapterTerms(bench, point.frequency), shown.s);
    then(seen.s, seen.derivative);
  }
  if (bench.thru !== 0) {
    const advance = (each: Network): Network => advanced(each, ports[0].gamma, bench.thru);
    then(advance(shown.s), advance);
  }
  if (bench.delays.some(Boolean)) {
    const [first, second] = [0, 1].map((port) => polar(1, -2 * Math.PI * point.frequency * bench.delays[port]));
    const cables = diagonal(first, second);
    const delayed = (each: Network): Network => product(cables, product(each, cables));
    then(delayed(shown.s), delayed);
  }
  const pull = bench.pulls?.get(point.frequency);
  return pull ? { ...shown, s: { ...shown.s, s11: add(shown.s.s11, pull) } } : shown;
}

/**
 * A point of a cell whose two ports are alike, taken back to their mode. The cell is taken to be reciprocal, and what
 * was not measured not to reflect: that is exact for all four traces, and otherwise good enough for starting values.
 */
export function atModes(bench: Bench, point: MeasuredPoint, { gamma, impedance }: PortMode): Partial<TwoPort> {
  const passage = point.s21 ?? point.s12;
  const { s11 = ZERO, s21 = passage ?? ZERO, s12 = s21, s22 = ZERO } = point;
  let s = advanced({ s11, s21, s12, s22 }, gamma, -bench.thru);
  if (bench.adapters.length > 0) s = behind(adapterTerms(bench, point.frequency), s);
  const references = referencesAt(bench, point);
  if (references && impedance) s = behind(termsOf(references.map((each) => impedanceStep(each, impedance))), s);
  return { s11: point.s11 && s.s11, s21: passage && scale(add(s.s21, s.s12), 0.5), s22: point.s22 && s.s22 };
}

/** The delay in seconds that turns the phase by so many degrees for each GHz. */
const delayOf = (drift: number): number => drift / 360 / 1e9;

/** Each cable's movement between the calibration, or the standards, and this sweep of the sample. */
export function cableVariations(bench: Bench): Variation[] {
  const ports = bench.standard ? [] : bench.traces.join() === "s11" ? [0] : [0, 1];
  return ports.map((port) => ({
    ...PLAIN,
    id: `cable ${bench.index} ${port}`,
    name: "cable",
    source: "cable movement",
    origin: 0,
    prior: doubt(bench, bench.cableDrift && delayOf(bench.cableDrift), delayOf(ORDINARY_DOUBT.cableDrift)),
    group: "lengths",
    extent: (_, frequency) => 1 / (4 * Math.PI * frequency),
    unsaid: {
      what: "a movement of the cables between the sweeps",
      remedy: say`Clamp the cables and give their remaining drift as ${option("cable-drift")}, or fit a ${option("model")}, so that the sweep shows it`,
    },
    // A wave is turned by −jω for each passage through the cable.
    shownSlope: ({ s11, s21, s12, s22 }, frequency) => {
      const turn = (s: Complex, passages: number): Complex => mul(s, complex(0, -2 * Math.PI * frequency * passages));
      return { s11: turn(s11, 2 - 2 * port), s21: turn(s21, 1), s12: turn(s12, 1), s22: turn(s22, 2 * port) };
    },
    step: 0,
    apply: (each, change) => ({ ...each, delays: each.delays.with(port, each.delays[port] + change) }),
  }));
}

/** The stages' other parameters, which only a diagnosis frees. */
export function chainVariations({ adjust = [], thru, reference }: Bench): Variation[] {
  const ohms = typeof reference === "string" ? 50 : reference[0];
  const isAdjusted = adjust.includes("impedance");
  return [
    {
      ...dimension("thru", "", thru, adjust.includes("thru"), FIXED),
      ofFixture: true,
      isOutside: true,
      step: 1e-9,
      apply: (bench, change) => ({ ...bench, thru: bench.thru + change }),
    },
    {
      ...PLAIN,
      id: `impedance ${ohms}`,
      name: "impedance",
      source: "reference impedance",
      origin: ohms,
      start: ohms,
      stated: ohms,
      prior: isAdjusted ? FLAT : FIXED,
      isAdjusted,
      lower: 1,
      extent: (value) => value / 2,
      ofFixture: true,
      isOutside: true,
      step: 1e-5,
      apply: (bench, change) => {
        const value = (typeof bench.reference === "string" ? ohms : bench.reference[0]) + change;
        return { ...bench, reference: [value, value] };
      },
    },
  ];
}
