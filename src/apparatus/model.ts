// A bench as the analyser sees it: S, and its derivative by any of the parameters.
import { type Cell, offsetOf } from "../cell/cell.js";
import { sameTensor } from "../cell/guide.js";
import type { Component } from "../cell/material.js";
import type { MeasuredPoint } from "../measurement/measurement.js";
import { scale, sub } from "../numerics/complex.js";
import type { Target } from "../scattering/graded-solver.js";
import { createRoughOffsetModel } from "../scattering/off-centre/discretise.js";
import { isLopsided } from "../scattering/off-centre/loose-ring.js";
import type { CellSolver, Derivatives, Resolution, Response, State, TwoPort } from "../scattering/response.js";
import { DEFAULT_ACCURACY, createSolver } from "../scattering/solver.js";
import { INTERPOLATION_SHARE, sweep } from "../scattering/sweep.js";
import { NO_CHANGE, addTwoPorts, scaleTwoPort } from "../scattering/two-port.js";
import type { Bench } from "./bench.js";
import type { Settings } from "./parameter.js";
import { type Shown, show } from "./stages/chain.js";
import { type Network, combineNetworks } from "./stages/network.js";
import { cellHolding, contentsAt } from "./standards.js";
import { type Variation, benchAt } from "./variation.js";

/** The derivative of what the analyser shows by one parameter. */
export type Slope = (response: Response, point: MeasuredPoint) => Network;

export interface Fineness extends Resolution, Pick<Target, "isForValues"> {
  /** It is only for telling branches apart, and may leave out what is slow: the check of its accuracy, unevenness, and that a ring lies off the axis. */
  readonly isSketch?: boolean;
}

const centred = (cell: Cell): Cell => ({
  ...cell,
  sections: cell.sections.map((section) => ({
    ...section,
    unevenness: undefined,
    ...(offsetOf(section) > 0 && { eccentricity: 0 }),
  })),
});

/** A sweep takes some 20 solutions, and as long again to interpolate, so it pays beyond so many points. */
const WORTH_A_SWEEP = 50;

const NO_DERIVATIVES: Derivatives = {};

/** Σ rates[i]·parts[i], if no part that counts is missing. */
function weightedSum(rates: readonly number[], parts: readonly (TwoPort | undefined)[]): TwoPort | undefined {
  let total = NO_CHANGE;
  for (let i = 0; i < rates.length; i++) {
    const part = parts.at(i);
    if (rates[i] === 0) continue;
    if (!part) return undefined;
    total = addTwoPorts(total, scaleTwoPort(part, { re: rates[i], im: 0 }));
  }
  return total;
}

/** One discretisation of a bench, so that S is smooth in everything. */
export class Model {
  /** With every parameter at its setting. */
  readonly bench: Bench;
  private made?: CellSolver;
  private hasWitnesses?: boolean;
  private readonly slopes = new Map<string, Slope>();
  /** A standard's responses, which stay the same while a point's unknowns are sought. */
  private readonly known = new Map<number, Response>();
  /** The sample's responses by frequency, from the last `solveAhead`. */
  private ahead?: { readonly derivatives: Derivatives; readonly responses: Map<number, Response> };
  /** What was last shown, which each derivative at a point asks for again. */
  private shown?: { readonly response: Response; readonly point: MeasuredPoint; readonly shown: Shown };
  /** The frequencies that the last sweep rested on, from which the next one starts. */
  private nodes: readonly number[] = [];
  private swept: readonly State[] = [];

  private constructor(
    private readonly described: Bench,
    private readonly variations: readonly Variation[],
    private readonly settings: Settings,
    private readonly probes: readonly State[],
    private readonly fineness: Fineness,
    private readonly solverFor: (cell: Cell) => CellSolver,
  ) {
    const bench = benchAt(described, variations, settings);
    this.bench = fineness.isSketch ? { ...bench, cell: centred(bench.cell) } : bench;
  }

  static create(
    bench: Bench,
    variations: readonly Variation[],
    settings: Settings,
    fineness: Fineness,
    states: readonly State[],
    solverFor?: (cell: Cell) => CellSolver,
  ): Model {
    const probes = states.map((state) => contentsAt(bench, state));
    return new Model(
      bench,
      variations,
      settings,
      probes,
      fineness,
      solverFor ?? ((cell) => createSolver(cell, fineness, probes)),
    );
  }

  /** Choosing a discretisation costs as much as fifty solves, so it waits for the first. */
  private get solver(): CellSolver {
    return (this.made ??= this.solverFor(cellHolding(this.bench)));
  }

  /** The same discretisation at other settings. */
  moved(settings: Settings): Model {
    if (this.variations.every(({ id }) => settings.get(id) === this.settings.get(id))) return this;
    const { described, variations, probes, fineness, made, solverFor } = this;
    const reshaped = made ? (cell: Cell): CellSolver => made.reshaped(cell) : solverFor;
    const model = new Model(described, variations, settings, probes, fineness, reshaped);
    model.nodes = this.nodes;
    return model;
  }

  /** What `solve` has to bring along for these components of the sample and these parameters. */
  derivatives(components: readonly Component[], ids: readonly string[]): Derivatives {
    const wanted = this.variations.filter(({ id }) => ids.includes(id));
    if (this.bench.standard) return { components: ["eps_s", "eps_z"], lengths: true };
    return {
      ...wanted.reduce<Derivatives>((all, { derivatives }) => ({ ...all, ...derivatives }), {}),
      components: [...new Set([...components, ...wanted.flatMap(({ derivatives }) => derivatives?.components ?? [])])],
      lengths: wanted.some(({ rates }) => rates),
      ...(wanted.some(({ boundaries }) => boundaries) && { boundaries: this.boundaries }),
      ...(this.isOffCentre && wanted.some(({ offsetRate }) => offsetRate) && { offset: true }),
    };
  }

  /** Whether it takes finite elements, which cost ten times as much for each further digit. */
  get isCostly(): boolean {
    return this.isOffCentre || isLopsided(this.bench.cell);
  }

  private get isOffCentre(): boolean {
    return this.bench.cell.sections.some((section) => offsetOf(section) > 0);
  }

  private get boundaries(): NonNullable<Variation["boundaries"]> {
    return this.variations.flatMap(({ boundaries }) => boundaries ?? []);
  }

  solve(state: State, derivatives: Derivatives): Response {
    if (!this.bench.standard) {
      const ready = this.ahead?.derivatives === derivatives ? this.ahead.responses.get(state.frequency) : undefined;
      return ready && sameTensor(ready.sample!, state.sample!) ? ready : this.solver.solve(state, derivatives);
    }
    const response = this.known.get(state.frequency) ?? this.solver.solve(contentsAt(this.bench, state), derivatives);
    this.known.set(state.frequency, response);
    return response;
  }

  /** Whether `solveAhead` is quicker than solving so many states one by one. */
  sweeps(count: number): boolean {
    if (count <= WORTH_A_SWEEP) return false;
    return (this.hasWitnesses ??= this.solver.solve(this.probes[0], { witnesses: true }).witnesses !== undefined);
  }

  /** Makes ready what `solve` will be asked for, from a few solutions: states in rising frequency whose sample changes smoothly. */
  solveAhead(states: readonly State[], derivatives: Derivatives): void {
    const { bench, known, fineness } = this;
    const open = states.filter(({ frequency }) => !known.has(frequency));
    if (!this.sweeps(open.length)) return;
    const samples = new Map(open.map((state) => [state.frequency, contentsAt(bench, state).sample!]));
    const frequencies = [...samples.keys()];
    const { responses, nodes } = sweep(this.solver, frequencies, {
      tolerance: INTERPOLATION_SHARE * (fineness.accuracy ?? DEFAULT_ACCURACY),
      sampleAt: (frequency) => samples.get(frequency)!,
      derivatives,
      nodes: this.nodes.map((frequency) => frequencies.indexOf(frequency)).filter((index) => index >= 0),
    });
    this.nodes = nodes.map((index) => frequencies[index]);
    this.swept = open;
    if (!bench.standard) this.ahead = { derivatives, responses: new Map() };
    for (const response of responses) (this.ahead?.responses ?? known).set(response.frequency, response);
  }

  show(response: Response, point: MeasuredPoint): Shown {
    if (this.shown?.response !== response || this.shown.point !== point)
      this.shown = { response, point, shown: show(this.bench, response, point) };
    return this.shown.shown;
  }

  /** The estimated error in S of each response, given in rising frequency. */
  errors(responses: readonly Response[]): number[] {
    return this.solver.errors(responses).map((error, i) => error + (responses[i].interpolationError ?? 0));
  }

  /** Undefined for a parameter that is not this bench's. */
  slope(id: string): Slope | undefined {
    const variation = this.variations.find((each) => each.id === id);
    if (!variation) return undefined;
    const { shownSlope } = variation;
    if (shownSlope) return (response, point) => shownSlope(this.show(response, point).s, point.frequency);
    if (!this.slopes.has(id)) {
      const exact = this.exactSlope(variation);
      let differenced: Slope | undefined;
      this.slopes.set(id, (response, point) => {
        const modal = differenced ? undefined : exact(response);
        if (modal) return this.show(response, point).derivative(modal);
        return (differenced ??= this.differencedSlope(variation))(response, point);
      });
    }
    return this.slopes.get(id);
  }

  /** From the fields, where the solver can give that. A response that lacks it is solved again. */
  private exactSlope({
    id,
    rates,
    boundaries,
    offsetRate,
    epsRate,
    slope,
  }: Variation): (of: Response) => TwoPort | undefined {
    const { cell, standard } = this.bench;
    const asked = this.derivatives([], [id]);
    const again = (response: Response): Response => this.solver.solve(response, asked);
    if (slope) {
      const own = slope(cell);
      return (response) => own && (own(response) ?? own(again(response)));
    }
    if (epsRate) {
      return ({ frequency, byComponent }) =>
        scaleTwoPort(Object.values(byComponent).reduce(addTwoPorts), epsRate(frequency));
    }
    if (rates && this.solver.cell.sections.length === cell.sections.length) {
      return (response) => weightedSum(rates, (response.byLength.length > 0 ? response : again(response)).byLength);
    }
    if (boundaries && !standard) {
      const shares = this.boundaries.map((each) => (boundaries.includes(each) ? each.rate : 0));
      return (response) => weightedSum(shares, response.byBoundary ?? again(response).byBoundary ?? []);
    }
    if (!offsetRate) return () => undefined;
    // Of a centred ring it is only asked whether it is centred, for which a rough model is enough and far cheaper.
    const rough = this.isOffCentre ? undefined : createRoughOffsetModel(cell, this.probes);
    const slopeOf = (response: Response): TwoPort | undefined =>
      (rough ? rough.change(response, { offset: true }) : response.byOffsetSquared ? response : again(response))
        .byOffsetSquared;
    // The test for an offset and the uncertainty ask for the same slopes.
    const known = new WeakMap<Response, TwoPort | undefined>();
    const rate = offsetRate(cell);
    return (response) => {
      if (!known.has(response)) known.set(response, weightedSum([rate], [slopeOf(response)]));
      return known.get(response);
    };
  }

  /** Beside a response that was interpolated, the other one is too, from the same frequencies. */
  private differencedSlope(variation: Variation): Slope {
    const { id, origin, step, isOutside } = variation;
    const other = isOutside
      ? undefined
      : this.moved(new Map(this.settings).set(id, (this.settings.get(id) ?? origin) + step));
    const bench = other?.bench ?? variation.apply(this.bench, step);
    let isAhead = false;
    return (response, point) => {
      if (response.interpolationError && !isAhead) other?.solveAhead(this.swept, NO_DERIVATIVES);
      isAhead ||= response.interpolationError !== undefined;
      const after = other?.solve(response, NO_DERIVATIVES) ?? response;
      return combineNetworks(show(bench, after, point).s, this.show(response, point).s, (a, b) =>
        scale(sub(a, b), 1 / step),
      );
    };
  }
}
