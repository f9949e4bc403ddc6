// A two-port between the analyser and each port of the cell. With diagonal matrices of the boxes' directivities D,
// matches E, and ways in I and out O, the analyser shows M = D + O·S·(1 − E·S)⁻¹·I.
import { PARAMETERS } from "../../measurement/measurement.js";
import { type Complex, ONE, ZERO, abs, add, div, inv, mul, neg, square, sub } from "../../numerics/complex.js";
import { coefficientsIn, pairs, partsOf, pseudoInverseOf } from "../../numerics/pseudo-inverse.js";
import { largest } from "../../numerics/statistics.js";
import { IDENTITY, type Network, combineNetworks, diagonal, inverse, product } from "./network.js";

/** Directivity, match, way in and way out at port 1, then the same at port 2 if there is one. One in all is redundant. */
export type Terms = readonly Complex[];

export const TERMS_OF_A_PORT = 4;
export const IDEAL_TERMS: Terms = [ZERO, ZERO, ONE, ONE, ZERO, ZERO, ONE, ONE];

/** Each box has its port 1 toward the analyser. */
export const termsOf = (boxes: readonly Network[]): Terms =>
  boxes.flatMap(({ s11, s22, s21, s12 }) => [s11, s22, s21, s12]);

const [DIRECTIVITY, MATCH, INWARD, OUTWARD] = [0, 1, 2, 3];
const matrixOf = (terms: Terms, kind: number): Network => diagonal(terms[kind], terms[4 + kind]);

/** S as seen through the boxes. */
export interface Seen {
  readonly s: Network;
  /** Takes a derivative of S along. */
  readonly derivative: (change: Network) => Network;
  /** The derivative by each term. */
  readonly byTerm: () => Network[];
}

/** column·rowᵀ. */
const outer = ([a, b]: readonly Complex[], [c, d]: readonly Complex[]): Network => ({
  s11: mul(a, c),
  s21: mul(b, c),
  s12: mul(a, d),
  s22: mul(b, d),
});
const column = (m: Network, port: number): Complex[] => (port === 0 ? [m.s11, m.s21] : [m.s12, m.s22]);
const row = (m: Network, port: number): Complex[] => (port === 0 ? [m.s11, m.s12] : [m.s21, m.s22]);

/** The derivative by each term, from O·S·(1 − E·S)⁻¹ and S·(1 − E·S)⁻¹·I. */
const slopesBetween = (outside: Network, inside: Network): Network[] =>
  [0, 1].flatMap((port) => {
    const [unit, out, into] = [column(IDENTITY, port), column(outside, port), row(inside, port)];
    return [outer(unit, unit), outer(out, into), outer(out, unit), outer(unit, into)];
  });

const reflecting = (s11: Complex): Network => diagonal(s11, ZERO);

/** The same in numbers instead of matrices, which is ten times as fast. */
function throughOneBox([directivity, match, inward, outward]: Terms, { s11 }: Network): Seen {
  const echoes = inv(sub(ONE, mul(match, s11)));
  const bounced = mul(s11, echoes);
  const [outside, inside] = [mul(outward, bounced), mul(bounced, inward)];
  const slope = mul(mul(outward, inward), square(echoes));
  return {
    s: reflecting(add(directivity, mul(outside, inward))),
    derivative: (change) => reflecting(mul(slope, change.s11)),
    byTerm: () => [ONE, mul(outside, inside), outside, inside].map(reflecting),
  };
}

export function through(terms: Terms, s: Network): Seen {
  if (terms.length === TERMS_OF_A_PORT) return throughOneBox(terms, s);
  const [match, inward, outward] = [MATCH, INWARD, OUTWARD].map((kind) => matrixOf(terms, kind));
  const echoes = inverse(combineNetworks(IDENTITY, product(match, s), sub));
  const entering = product(echoes, inward);
  const bounced = product(s, echoes);
  const [outside, inside] = [product(outward, bounced), product(bounced, inward)];
  const leaving = combineNetworks(outward, product(outside, match), add);
  return {
    s: combineNetworks(matrixOf(terms, DIRECTIVITY), product(outside, inward), add),
    derivative: (change) => product(leaving, product(change, entering)),
    byTerm: () => slopesBetween(outside, inside),
  };
}

/** The derivative of what ideal boxes show by each term. */
export const idealSlopes = (s: Network): Network[] => slopesBetween(s, s);

/** The S that is shown as `measured`: S = X·(1 + E·X)⁻¹ with X = O⁻¹·(M − D)·I⁻¹. */
export function behind(terms: Terms, measured: Network): Network {
  const [directivity, match, inward, outward] = [0, 1, 2, 3].map((kind) => matrixOf(terms, kind));
  const x = product(product(inverse(outward), combineNetworks(measured, directivity, sub)), inverse(inward));
  return product(x, inverse(combineNetworks(IDENTITY, product(match, x), add)));
}

/** Sᵢⱼ, with the ports counted from 0. */
const traceAt = (i: number, j: number): keyof Network => PARAMETERS[i + 2 * j];

/** A term that changes the data by less than this share of them is lost in the error of a trial sample. */
const FAINT = 0.02;

/**
 * Terms that come close to turning each S into its measurement, with no start. In K = O⁻¹, A = K·D, L = E·K and
 * H = L·D − I, the relation is linear: K·M − S·L·M + S·H − A = 0. What the data leave open stays as in ideal boxes.
 */
export function roughTerms(known: readonly { s: Network; measured: Partial<Network> }[], ports = 2): Terms {
  // The unknowns are A, L, H + 1 and K − 1 at each port, but K is 1 at the first.
  const columns = Array.from({ length: TERMS_OF_A_PORT * ports - 1 }, (): Complex[] => []);
  const target: Complex[] = [];
  for (const { s, measured } of known) {
    for (let i = 0; i < ports; i++) {
      for (let j = 0; j < ports; j++) {
        const [value, own] = [measured[traceAt(i, j)], s[traceAt(i, j)]];
        if (!value) continue;
        for (let port = 0; port < ports; port++) {
          columns[3 * port].push(i === port && j === port ? ONE : ZERO);
          columns[3 * port + 1].push(mul(s[traceAt(i, port)], measured[traceAt(port, j)] ?? ZERO));
          columns[3 * port + 2].push(j === port ? neg(own) : ZERO);
        }
        columns.at(6)?.push(i === 1 ? neg(value) : ZERO);
        target.push(sub(value, own));
      }
    }
  }
  const sizes = known.flatMap(({ measured: { s11 = ZERO, s21 = ZERO } }) => [abs(s11), abs(s21)]);
  const x = pairs(coefficientsIn(pseudoInverseOf(columns.map(partsOf), FAINT * largest(sizes)), partsOf(target)));
  return [ONE, ...x.slice(6).map((k) => add(ONE, k))].flatMap((k, port) => {
    const [a, l, h] = x.slice(3 * port, 3 * port + 3);
    const directivity = div(a, k);
    return [directivity, div(l, k), sub(mul(l, directivity), sub(h, ONE)), inv(k)];
  });
}

/** The rms size of each complex residual term of a calibration. Tracking is that of a way in and out. */
export interface TermSizes {
  directivity: number;
  match: number;
  tracking: number;
}

/** The standard deviation of each part of each term. */
export const deviationsOf = ({ directivity, match, tracking }: TermSizes): number[] =>
  [0, 1]
    .flatMap(() => [directivity, match, tracking * Math.SQRT1_2, tracking * Math.SQRT1_2])
    .map((x) => x * Math.SQRT1_2);

/** The error in a trace, in which all three terms meet. */
export const totalSize = ({ directivity, match, tracking }: TermSizes): number =>
  Math.hypot(directivity, match, tracking);

export const scaledSizes = ({ directivity, match, tracking }: TermSizes, factor: number): TermSizes => ({
  directivity: directivity * factor,
  match: match * factor,
  tracking: tracking * factor,
});

/** The terms as an analyser lists them. The tracking of Sᵢⱼ is the way in at port j times the way out at port i. */
export function listedTerms(terms: Terms): { directivity: Complex[]; match: Complex[]; tracking: Network } {
  const ofKind = (kind: number): Complex[] => [terms[kind], terms.at(4 + kind) ?? IDEAL_TERMS[kind]];
  return { directivity: ofKind(DIRECTIVITY), match: ofKind(MATCH), tracking: outer(ofKind(OUTWARD), ofKind(INWARD)) };
}
