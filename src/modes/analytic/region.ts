import { InputError } from "../../input/error.js";
import { type Complex, abs, add, arg, complex, div, inv, mul, scale, sqrt, sub } from "../../numerics/complex.js";
import { type Box, type ZeroProblem, byFallingRealPart } from "../../numerics/zeros.js";
import { type Stack, type Wave, impedances, leastIndexSquared, outerEdge } from "./stack.js";

/** While the phases of ε (or μ) differ by less than this, the modes keep within a sector around the negative axis. */
const NARROW_SPREAD = Math.PI / 3;
/** Beyond this phase of ε_z/ε_s or μ_z/μ_s, Re λ no longer falls from mode to mode. */
const HYPERBOLIC = Math.PI / 2 - 1e-3;

/** Refuses a guide whose modes cannot be put in falling Re(kz²), because there is no first one. */
export function checkOrderable(stack: Stack, waves: readonly Wave[]): void {
  for (const wave of waves) {
    const name = wave === "TM" ? "eps" : "mu";
    for (const layer of stack.layers) {
      const size = abs(layer[wave].anisotropy) * abs(layer.indexSquared);
      if (!(size > 0 && size < Infinity)) {
        throw new InputError("A layer has an eps or mu that is zero or not finite. Give it a finite, non-zero value.");
      }
      if (Math.abs(arg(layer[wave].anisotropy)) > HYPERBOLIC) {
        throw new InputError(
          `A layer's ${name}_s and ${name}_z differ in phase by 90° or more (a hyperbolic medium), so it has ` +
            `endlessly many propagating modes and no first one. Check the signs and the conductivities.`,
        );
      }
    }
  }
}

/** Where the modes lie in the plane of λ, and how densely. */
export function searchRegion(stack: Stack, waves: readonly Wave[]): Omit<ZeroProblem, "logF"> {
  const { layers } = stack;
  const unit = 1 / outerEdge(stack) ** 2;
  const media = waves.flatMap((wave) => layers.map((layer) => ({ ...layer[wave], width: layer.to - layer.from })));
  const depth = media.reduce((sum, { width, anisotropy }) => sum + width * abs(sqrt(anisotropy)), 0);
  const densest = Math.max(...layers.map((layer) => layer.indexSquared.re));
  const largest = (wave: Wave): number => Math.max(...layers.map((layer) => abs(layer[wave].transverse)));
  const bulk = 2 * largest("TM") * largest("TE") + unit;
  const stretch = Math.max(1, ...media.map(({ anisotropy }) => 1 / abs(anisotropy)));
  const bound = Math.max(...waves.map((wave) => Math.max(interfaceDecay(stack, wave), wallDecay(stack, wave))));
  const right = bulk + stretch * bound ** 2;
  const slant = Math.max(1, ...media.map(({ anisotropy }) => Math.tan(Math.abs(arg(anisotropy)))));
  return {
    unit,
    floor: leastIndexSquared(stack),
    spacing: (lambda) => (Math.PI / depth) * (2 * Math.sqrt(abs(sub(lambda, complex(densest)))) + Math.PI / depth),
    enclose: (left): Box => {
      const height = 2 * slant * (right + Math.abs(left));
      return { left, right: right + Math.abs(left), bottom: -height, top: 1.1 * height };
    },
  };
}

/** A bound on the radial decay rate of waves bound to interfaces, which need ε (or μ) of very different phases. */
function interfaceDecay({ layers, order }: Stack, wave: Wave): number {
  const values = layers.flatMap((layer) => [layer[wave].transverse, layer[wave].axial]);
  if (layers.length === 1 || values.every((a) => values.every((b) => Math.abs(arg(div(a, b))) < NARROW_SPREAD)))
    return 0;
  const means = layers.map((layer) => mul(layer[wave].transverse, sqrt(layer[wave].anisotropy)));
  const rates = layers.slice(1).map((layer, i) => {
    // The interface's quasi-static reflection, which is resonant where the two values are opposite.
    const reflection = Math.min(1e4, abs(sub(means[i], means[i + 1])) / abs(add(means[i], means[i + 1])));
    const thinner = Math.min(layer.to - layer.from, layers[i].to - layers[i].from);
    const index = Math.sqrt(abs(layer.indexSquared) + abs(layers[i].indexSquared));
    return (3 + Math.log(1 + reflection)) / thinner + (1 + reflection) * (index + (order + 1) / layer.from);
  });
  return 2 * Math.max(...rates);
}

/** The same for waves bound to an impedance wall, which decay at the rate −j·ε·Z (TM) or −j·μ/Z (TE). */
function wallDecay(stack: Stack, wave: Wave): number {
  const { layers } = stack;
  const thinnest = Math.min(...layers.map((layer) => layer.to - layer.from), layers[0].from || Infinity);
  const rates = impedances(stack).flatMap((impedance) =>
    layers.map(({ [wave]: { transverse, anisotropy } }) => {
      const wall = mul(complex(0, -1), wave === "TM" ? impedance : inv(impedance));
      const rate = mul(mul(transverse, sqrt(anisotropy)), wall);
      // A rate well into the left half-plane, as for TE on a metal, binds nothing.
      if (wave === "TE" && rate.re < -0.3 * abs(rate)) return 0;
      return 2 * (abs(rate) + Math.sqrt(abs(rate) / thinnest));
    }),
  );
  return Math.max(0, ...rates);
}

/** Rough values of the first `count` λ: each layer's own resonances, staggered so that no two layers' coincide. */
export function roughEigenvalues(stack: Stack, waves: readonly Wave[], count: number): Complex[] {
  const rows = waves.flatMap((wave) => stack.layers.map((layer) => ({ layer, medium: layer[wave] })));
  const resonances = rows.flatMap(({ layer, medium }, row) =>
    Array.from({ length: count }, (_, m) => {
      const kappa = (Math.PI * (m + (row + 0.5) / rows.length)) / (layer.to - layer.from);
      return sub(layer.indexSquared, scale(inv(medium.anisotropy), kappa ** 2 + (stack.order / layer.to) ** 2));
    }),
  );
  return resonances.sort(byFallingRealPart).slice(0, count);
}
