// Where the unknowns use up the data, a parameter shows only in how the values run along the sweep. What the material's
// prior then says of it is a belief, which the fit point by point takes in place of the parameter's own prior.
import type { Estimate, Parameter } from "../../apparatus/parameter.js";
import { type Linearisation, covarianceOf, leastSquares } from "../../numerics/least-squares.js";
import type { Sweep } from "../problem/sweep.js";
import { type Weighting, stacked, widthOf } from "./likelihood.js";

export type Beliefs = ReadonlyMap<string, Estimate>;

export const mimicsIn = ({ forward }: Sweep): Parameter[] =>
  forward.free.filter(({ mimicsMaterial }) => mimicsMaterial);

export function posteriorOf(
  { jacobian, residuals }: Linearisation,
  { forward, settings }: Sweep,
  parameter: Parameter,
): Estimate {
  const p = forward.free.indexOf(parameter);
  return {
    value: settings.get(parameter.id)! + leastSquares(jacobian, residuals)[p],
    u: Math.sqrt(covarianceOf(jacobian)[p][p]),
  };
}

/** From the sweep's problem with the material's prior. What the residuals alone say is left out, as the fit counts that itself. */
export function beliefsFrom(withMaterial: Linearisation, sweep: Sweep, errors: Weighting): Beliefs {
  const problems = [withMaterial, stacked(sweep, errors)];
  return new Map(
    mimicsIn(sweep).flatMap((parameter) => {
      const [all, ofResiduals] = problems.map((problem) => posteriorOf(problem, sweep, parameter));
      const own = widthOf(parameter, sweep.settings) ** -2;
      const precision = own + all.u ** -2 - ofResiduals.u ** -2;
      const value =
        (own * parameter.stated + all.value / all.u ** 2 - ofResiduals.value / ofResiduals.u ** 2) / precision;
      return precision > own ? [[parameter.id, { value, u: precision ** -0.5 }]] : [];
    }),
  );
}
