// The ways in which a cell's shape can change, and what each does to S.
import { type Cell, SAMPLE, type Section } from "../../cell/cell.js";
import type { Tensor } from "../../cell/material.js";
import { scale } from "../../numerics/complex.js";
import type { CellSolver, TwoPort } from "../../scattering/response.js";
import { NO_CHANGE, addTwoPorts } from "../../scattering/two-port.js";
import { type Forward, type Prediction, appendChange, referred } from "../forward.js";

/** A change of one dataset's cell by an amount, usually in metres. */
export interface Variation {
  readonly dataset: number;
  apply(cell: Cell, amount: number): Cell;
  /** Where only lengths change: each section's share. The solver then gives the derivative itself. */
  readonly rates?: readonly number[];
  /** Otherwise, the amount over which a difference is taken. */
  readonly step?: number;
  /** Where the cell has no layer that could change: the change of the sample that stands in for it. */
  readonly equivalent?: (sample: Tensor, amount: number) => Tensor;
  /** Where nothing stands in for it either: a solver for the cell with such a layer. */
  readonly solver?: CellSolver;
}

/** Sections that grow or shrink at these rates. */
export const stretching = (dataset: number, rates: readonly number[]): Variation => ({
  dataset,
  rates,
  apply: (cell, amount) => ({
    ...cell,
    sections: cell.sections.map((section, i) => ({ ...section, length: section.length + rates[i] * amount })),
  }),
});

/** Radii that move outward by `rate` times the amount. `moves` says which of a section's radii do. */
export const widening = (
  dataset: number,
  moves: (section: Section, index: number, sectionIndex: number) => boolean,
  rate: number,
  step: number,
): Variation => ({
  dataset,
  step,
  apply: (cell, amount) => ({
    ...cell,
    sections: cell.sections.map((section, s) => ({
      ...section,
      radii: section.radii.map((radius, i) => (moves(section, i, s) ? radius + rate * amount : radius)),
    })),
  }),
});

export const holdsSample = (section: Section): boolean => section.layers.includes(SAMPLE);

const scaled = ({ s11, s21, s22 }: TwoPort, factor: number): TwoPort => ({
  s11: scale(s11, factor),
  s21: scale(s21, factor),
  s22: scale(s22, factor),
});

/** A function that gives the weighted derivative of a prediction by the variation. */
export function differentiate(forward: Forward, variation: Variation): (prediction: Prediction) => number[] {
  const { rates, step = 0, equivalent } = variation;
  const dataset = forward.datasets[variation.dataset];
  const solver = variation.solver ?? forward.solvers[variation.dataset];
  const moved = rates || equivalent ? solver : solver.reshaped(variation.apply(solver.cell, step));

  const derivative = ({ responses }: Prediction, row: number): TwoPort => {
    const response = responses[row];
    const { frequency, sample } = response;
    if (rates) {
      const { byLength } = response.byLength.length > 0 ? response : solver.solve(response, { lengths: true });
      const modal = rates.reduce(
        (total, rate, i) => (rate ? addTwoPorts(total, scaled(byLength[i], rate)) : total),
        NO_CHANGE,
      );
      return referred(dataset, response).derivative(modal);
    }
    const from = variation.solver ? solver.solve(response) : response;
    const to = moved.solve({ frequency, sample: sample && equivalent ? equivalent(sample, step) : sample });
    return scaled(addTwoPorts(referred(dataset, to).s, scaled(referred(dataset, from).s, -1)), 1 / step);
  };
  return (prediction) => {
    const column: number[] = [];
    prediction.point.rows.forEach((row, i) => {
      appendChange(column, row, row.dataset === variation.dataset ? derivative(prediction, i) : undefined);
    });
    return column;
  };
}
