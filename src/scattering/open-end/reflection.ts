import { type Cell, SAMPLE, outerRadius, slabsOf } from "../../cell/cell.js";
import { guideAt } from "../../cell/guide.js";
import { kindOf } from "../../modes/basis.js";
import { lineImpedance } from "../../modes/filled.js";
import { type Complex, ZERO, abs, add, div, exp, inv, mul, scale, square, sub } from "../../numerics/complex.js";
import { type ComplexVector, dot, entry, solveDense, tabulate, zeros } from "../../numerics/matrix.js";
import type { Derivatives, Response, State } from "../response.js";
import { onePort } from "../two-port.js";
import { arbitrarySources } from "../witnesses.js";
import type { Discretisation } from "./discretisation.js";
import { stacksAt } from "./probe.js";
import { type LayerSlopes, type SolvedLayer, solveStack } from "./stack.js";

/** The TEM mode is the radial wavenumber 0. */
const TEM = zeros(1);

const single = (value: Complex): ComplexVector => tabulate(1, 1, () => value);

/** The slopes of each layer in turn, from the weights at the nearest. */
const slopesAlong = (layers: readonly SolvedLayer[], weights: ComplexVector): LayerSlopes[] =>
  layers.map((layer) => layer.slopes(weights));

/**
 * Galerkin's method on the aperture. With M the admittance matrix of the slabs and of the line's higher modes, and t
 * the functions' TEM voltages, the TEM mode sees the load 1/(tᵀM⁻¹t). That is stationary in the field x, so its
 * derivative by anything is xᵀ·∂M·x.
 */
export function reflectionOf(
  cell: Cell,
  discretisation: Discretisation,
  state: State,
  { components = [], lengths = false, witnesses = false }: Derivatives = {},
): Response {
  const { frequency, sample } = state;
  const { k0, feed, slabs } = stacksAt(cell, state);
  const { outside, line } = discretisation.sidesFor(feed, slabs, k0);
  const { voltages } = discretisation;
  const beyond = solveStack(slabs, k0, outside.nodes);
  const within = solveStack(feed, k0, line.nodes);
  const matrix = zeros(voltages.rows, voltages.rows);
  outside.addTo(matrix, beyond[0].admittance);
  line.addTo(matrix, within[0].admittance);
  const field = solveDense(matrix, voltages);
  const load = inv(dot(field, 0, voltages, voltages.rows));

  const [port] = cell.sections;
  const radius = outerRadius(port);
  const [matched] = solveStack(feed.slice(-1), k0, TEM);
  const towardFace = solveStack(feed.slice(0, -1).reverse(), k0, TEM, single(load));
  const own = entry(matched.admittance, 0);
  const seen = towardFace.length > 0 ? entry(towardFace[0].admittance, 0) : load;
  const gamma = scale(div(feed[feed.length - 1].material.eps_s, own), 1 / radius);
  const delay = exp(scale(gamma, -2 * port.length));
  const s11 = mul(delay, div(sub(own, seen), add(own, seen)));

  const weight = single(scale(div(mul(delay, own), square(add(own, seen))), -2));
  const byFeed = slopesAlong(towardFace, weight);
  const byLoad = entry(weight, 0);
  // The field was solved for a unit current, so `load` times it has a unit voltage.
  const byMatrix = mul(byLoad, square(load));
  const bySlab = components.length > 0 || lengths ? slopesAlong(beyond, outside.strengthsOf(field)) : [];

  const byComponent: Response["byComponent"] = {};
  for (const component of components) {
    const inSample = (sum: Complex, slopes: LayerSlopes, i: number): Complex =>
      slabsOf(cell)[i].material === SAMPLE && component !== "mu_z" ? add(sum, slopes[component]) : sum;
    byComponent[component] = onePort(mul(byMatrix, bySlab.reduce(inSample, ZERO)));
  }
  const byLength: Complex[] = [];
  if (lengths) {
    const byHigherModes = towardFace.length > 0 ? slopesAlong(within, line.strengthsOf(field)).reverse() : [];
    const inner = byFeed.map(({ length }, i) => add(length, mul(byMatrix, byHigherModes[i + 1].length)));
    const perRadius = [...inner, ...bySlab.map(({ length }) => mul(byMatrix, length))];
    byLength.push(scale(mul(gamma, s11), -2), ...perRadius.map((slope) => scale(slope, 1 / radius)));
  }
  return {
    frequency,
    sample,
    s: onePort(s11),
    byComponent,
    byLength: byLength.map(onePort),
    ports: [{ gamma, impedance: lineImpedance(guideAt(cell, port, frequency), kindOf(cell)) }],
    // |∂S/∂ln Y|: the discretisation errs by a share of the load Y.
    edgeField: abs(mul(byLoad, load)),
    witnesses: witnesses
      ? arbitrarySources(matrix.rows).map((source) => dot(source, 0, solveDense(matrix, source), matrix.rows))
      : undefined,
  };
}
