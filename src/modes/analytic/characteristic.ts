import {
  type Complex,
  ZERO,
  abs,
  add,
  complex,
  distance,
  div,
  exp,
  inv,
  log,
  mul,
  neg,
  polar,
  scale,
  sub,
} from "../../numerics/complex.js";
import type { LogFunction } from "../../numerics/winding.js";
import type { ModeKind } from "../kind.js";
import { type Shell, mismatch, shoot, transfer } from "./radial.js";
import {
  type Layer,
  type Stack,
  type Tangential,
  type Wave,
  outerEdge,
  transverseSquared,
  wallFields,
} from "./stack.js";

/** The logarithm of an entire function of λ = (kz/k₀)² that has one zero for each mode of the family, and no other. */
export function characteristic(stack: Stack, family: ModeKind["family"]): LogFunction {
  if (family === "hybrid") return withoutCancellation(stack, (lambda) => hybrid(stack, lambda));
  const { inner, outer } = walls(stack, family);
  return (lambda) => {
    const shells = stack.layers.map((layer) => shellOf(layer, family, transverseSquared(layer, lambda)));
    return shoot(stack.order, shells, inner, outer);
  };
}

function walls(stack: Stack, wave: Wave): { inner: Tangential; outer: Tangential } {
  return {
    inner: wallFields(stack.inner ?? "electric", wave, stack.layers[0].from, "inner"),
    outer: wallFields(stack.outer, wave, outerEdge(stack), "outer"),
  };
}

function shellOf(layer: Layer, wave: Wave, q: Complex): Shell {
  const { transverse, anisotropy } = layer[wave];
  return { from: layer.from, to: layer.to, kappaSquared: mul(q, anisotropy), weight: div(transverse, q) };
}

/**
 * The two solutions that satisfy the inner wall, held as the 2 × 2 minors of their four tangential fields. Carried
 * one by one, both would turn into whichever wave grows faster; their minors lose nothing.
 */
interface Minors {
  /** [i][k] pairs field i of the TM wave with field k of the TE wave. */
  readonly mixed: readonly [Tangential, Tangential];
  /** The minor of the TM wave's own two fields, over βn. Reciprocity makes the TE wave's its negative. */
  readonly own: Complex;
}

function hybrid(stack: Stack, lambda: Complex): Complex {
  const { order, layers } = stack;
  const [tm, te] = [walls(stack, "TM"), walls(stack, "TE")];
  const coupling = scale(lambda, order * order);
  const qs = layers.map((layer) => transverseSquared(layer, lambda));
  const row = (factor: Complex): Tangential => [mul(factor, te.inner[0]), mul(factor, te.inner[1])];
  let minors: Minors = { mixed: [row(tm.inner[0]), row(tm.inner[1])], own: ZERO };
  let logScale = ZERO;
  layers.forEach((layer, i) => {
    const [tmStep, teStep] = [
      transfer(order, shellOf(layer, "TM", qs[i])),
      transfer(order, shellOf(layer, "TE", qs[i])),
    ];
    const exponent = add(tmStep.exponent, teStep.exponent);
    logScale = add(logScale, exponent);
    if (layer.from === 0) {
      // On the axis the two waves coincide as q → 0, which leaves their minors a simple pole.
      const [tmFields, teFields] = [tmStep.carry(tm.inner), teStep.carry(te.inner)];
      const times = (factor: Complex): Tangential => [mul(factor, teFields[0]), mul(factor, teFields[1])];
      minors = { mixed: [times(mul(qs[0], tmFields[0])), times(mul(qs[0], tmFields[1]))], own: ZERO };
      return;
    }
    // 1/q before less 1/q here, written so that it does not cancel where |λ| is large.
    const jump =
      i === 0 ? neg(inv(qs[0])) : div(sub(layer.indexSquared, layers[i - 1].indexSquared), mul(qs[i - 1], qs[i]));
    const { mixed, own } = acrossInterface(minors, jump, coupling);
    const [upper, lower] = [teStep.carry(mixed[0]), teStep.carry(mixed[1])];
    const [left, right] = [tmStep.carry([upper[0], lower[0]]), tmStep.carry([upper[1], lower[1]])];
    minors = {
      mixed: [
        [left[0], right[0]],
        [left[1], right[1]],
      ],
      own: mul(own, exp(neg(exponent))),
    };
  });
  const { mixed } = acrossInterface(minors, inv(qs[qs.length - 1]), coupling);
  return add(logScale, log(mismatch([mismatch(mixed[0], te.outer), mismatch(mixed[1], te.outer)], tm.outer)));
}

/** Each wave's azimuthal field holds βn/q times the other's axial field, so the waves mix where 1/q jumps. */
function acrossInterface({ mixed, own }: Minors, jump: Complex, coupling: Complex): Minors {
  const after = add(own, mul(jump, mixed[0][0]));
  const azimuthal = sub(mixed[1][1], mul(mul(coupling, jump), add(own, after)));
  return { mixed: [mixed[0], [mixed[1][0], azimuthal]], own: after };
}

const RING = Array.from({ length: 8 }, (_, i) => polar(1, (Math.PI * (i + 0.5)) / 4));

/**
 * Where q → 0 in a layer, the hybrid function is a finite difference of terms in 1/q². Being entire, it equals its
 * mean on a ring around that point, where nothing cancels.
 */
function withoutCancellation(stack: Stack, logF: LogFunction): LogFunction {
  const { layers } = stack;
  const anisotropy = Math.max(...layers.flatMap((layer) => [abs(layer.TM.anisotropy), abs(layer.TE.anisotropy)]));
  const radius = 0.2 / (anisotropy * outerEdge(stack) ** 2);
  const clearance = (ring: Complex[]): number =>
    Math.min(...ring.flatMap((node) => layers.map((layer) => distance(node, layer.indexSquared))));
  return (lambda) => {
    const cancels = ({ indexSquared }: Layer): boolean =>
      distance(lambda, indexSquared) < Math.min(radius / 4, 0.02 * abs(indexSquared));
    if (!layers.some(cancels)) return logF(lambda);
    const rings = [1, 0.8, 0.6].map((part) => RING.map((node) => add(lambda, scale(node, part * radius))));
    const logs = rings.reduce((best, ring) => (clearance(ring) > clearance(best) ? ring : best)).map(logF);
    const largest = complex(Math.max(...logs.map((value) => value.re)));
    const sum = logs.reduce((total, value) => add(total, exp(sub(value, largest))), ZERO);
    return add(largest, log(scale(sum, 1 / RING.length)));
  };
}
