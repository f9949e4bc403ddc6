import { ETA0 } from "../../cell/constants.js";
import { type Complex, ZERO, abs, add, mul, scale, square, sub } from "../../numerics/complex.js";
import { gaussLegendre } from "../../numerics/quadrature.js";
import { type Span, gradientIntegral } from "./lommel.js";
import { type LayerProfile, type Profile, fieldIn, potentialAt, radialRate } from "./profile.js";
import type { Wave } from "./stack.js";

/** ∫ cos² nφ dφ around the axis. */
export const azimuthalWeight = (order: number): number => (order === 0 ? 2 * Math.PI : Math.PI);

/** A mode on an interval that lies within one of its layers. */
interface Piece extends Readonly<Partial<Record<Wave, Span>>> {
  readonly profile: Profile;
  readonly part: LayerProfile;
  /** κx is so small that the potential is nearly static. */
  readonly flat: boolean;
  /** A hybrid mode's two potentials are large and nearly cancel, as they do when q → 0. */
  readonly cancelling: boolean;
}

/** [i][j] = ∬ (eᵢ × hⱼ)·ẑ dA in SI, over the annulus between two radii in metres that both guides cover. */
export function reactionMatrix(es: readonly Profile[], hs: readonly Profile[], from: number, to: number): Complex[][] {
  const matrix = es.map(() => hs.map(() => ZERO));
  if (es.length === 0 || hs.length === 0) return matrix;
  const { k0, order } = es[0];
  const [start, end] = [k0 * from, k0 * to];
  const interfaces = [...es[0].layers.slice(1), ...hs[0].layers.slice(1)].map(({ layer }) => layer.from);
  const edges = [...new Set([start, ...interfaces.filter((x) => x > start && x < end), end])].sort((a, b) => a - b);
  const toSI = azimuthalWeight(order) / (ETA0 * k0 * k0);
  edges.slice(1).forEach((b, interval) => {
    const a = edges[interval];
    const ePieces = es.map((profile) => pieceOf(profile, a, b));
    const hPieces = hs === es ? ePieces : hs.map((profile) => pieceOf(profile, a, b));
    ePieces.forEach((e, i) => {
      hPieces.forEach((h, j) => (matrix[i][j] = add(matrix[i][j], scale(reaction(e, h, a, b), toSI))));
    });
  });
  return matrix;
}

/** ∬ (e × h)·ẑ dA of a mode with itself, over its whole cross-section. */
export function selfReaction(profile: Profile): Complex {
  const sum = profile.layers.reduce((total, { layer: { from, to } }) => {
    const piece = pieceOf(profile, from, to);
    return add(total, reaction(piece, piece, from, to));
  }, ZERO);
  return scale(sum, azimuthalWeight(profile.order) / (ETA0 * profile.k0 ** 2));
}

function pieceOf(profile: Profile, from: number, to: number): Piece {
  const { order, layers } = profile;
  const part = layers.find(({ layer }) => (from + to) / 2 < layer.to) ?? layers[layers.length - 1];
  const span = (wave: Wave): Span | undefined =>
    part[wave] && {
      kappaSquared: square(part[wave].kappa),
      start: potentialAt(order, part, wave, from),
      end: potentialAt(order, part, wave, to),
    };
  const flat = radialRate(part) * to < 0.05;
  const cancelling = flat && order > 0 && abs(part.q) < 1e-2 * abs(part.layer.indexSquared);
  return { profile, part, TM: span("TM"), TE: span("TE"), flat, cancelling };
}

/** ∫ (E_ρ·H_φ − E_φ·H_ρ)·x dx, with E from one piece and H from the other. */
function reaction(e: Piece, h: Piece, from: number, to: number): Complex {
  const { order } = e.profile;
  if (e.cancelling || h.cancelling || (order === 0 && e.flat && h.flat)) return nearlyStatic(e, h, from, to);
  const [mu, eps] = [e.part.layer.TE.transverse, h.part.layer.TM.transverse];
  const [eBeta, hBeta] = [e.profile.beta, h.profile.beta];
  const product = (f: Span, g: Span): Complex =>
    scale(sub(mul(f.end.value, g.end.value), mul(f.start.value, g.start.value)), order);
  let sum = ZERO;
  if (e.TM && h.TM) sum = sub(sum, mul(mul(eBeta, eps), gradientIntegral(order, e.TM, h.TM, from, to)));
  if (e.TE && h.TE) sum = sub(sum, mul(mul(mu, hBeta), gradientIntegral(order, e.TE, h.TE, from, to)));
  if (e.TM && h.TE) sum = sub(sum, mul(mul(eBeta, hBeta), product(e.TM, h.TE)));
  if (e.TE && h.TM) sum = sub(sum, mul(mul(mu, eps), product(e.TE, h.TM)));
  return sum;
}

/**
 * The reaction where Lommel's forms tend to 0/0. Two TEM fields both fall as 1/x, which gives a logarithm. Fields
 * that are only close to that are integrated by Gauss's rule.
 */
function nearlyStatic(e: Piece, h: Piece, from: number, to: number): Complex {
  const integrand = (x: number): Complex => {
    const [{ eRho, ePhi }, { hRho, hPhi }] = [fieldIn(e.profile, e.part, x), fieldIn(h.profile, h.part, x)];
    return scale(sub(mul(eRho, hPhi), mul(ePhi, hRho)), x);
  };
  if (e.profile.isTem && h.profile.isTem) return scale(integrand(to), to * Math.log(to / from));
  const { nodes, weights } = gaussLegendre(10 + e.profile.order);
  const longest = 5 / (radialRate(e.part) + radialRate(h.part));
  let sum = ZERO;
  for (let a = from; a < to;) {
    // Panels at most double the radius, to follow the powers of 1/x.
    const b = Math.min(to, a + longest, a > 0 ? 2 * a : to);
    const [middle, half] = [(a + b) / 2, (b - a) / 2];
    sum = nodes.reduce((total, node, i) => add(total, scale(integrand(middle + half * node), half * weights[i])), sum);
    a = b;
  }
  return sum;
}
