import { abs, complex, div, mul, ONE, scale, sqrt, sub, type Complex } from "../numerics/complex.js";
import { PARAMETERS, type MeasuredPoint } from "./measurement.js";
import type { Reading } from "./trace.js";

/** How a definition's waves are scaled against travelling ones at a port of impedance z: √(z/Re z), or √(z·Re z)/|z|. */
const FACTORS = {
  power: (z: Complex): Complex => sqrt(scale(z, 1 / z.re)),
  pseudo: (z: Complex): Complex => scale(sqrt(z), Math.sqrt(z.re) / abs(z)),
};

/**
 * With a complex reference, S depends on how the waves are defined. The model's are travelling waves, (V ± Z·I)/(2√Z),
 * as field solvers' are. Converts the points where scikit-rf's comment names another definition:
 * from power waves by (1 − S)ᵢⱼ·kᵢ·kⱼ, and from pseudo-waves by Sᵢⱼ·kⱼ/kᵢ.
 */
export function toTravellingWaves(readings: readonly Reading[], points: readonly MeasuredPoint[]): void {
  if (!points[0].references?.some(({ im }) => im !== 0)) return;
  const definitions = readings.map(({ comments }) =>
    /uses the (power|pseudo) definition/i.exec(comments.join("\n"))?.[1].toLowerCase(),
  );
  const { source } = readings[0];
  if (new Set(definitions).size > 1)
    throw source.error("the files define their waves differently, so they cannot be merged.");
  const definition = definitions[0] as keyof typeof FACTORS | undefined;
  if (!definition) return;
  if (points.some(({ references }) => references?.some(({ re }) => re === 0)))
    throw source.error(
      `${definition} waves need references with a real part. Export only frequencies above the cutoff.`,
    );
  source.note(
    "waves-converted",
    `the file's ${definition} waves are converted to travelling waves, since its reference impedances are complex.`,
  );
  for (const point of points) {
    const factors = point.references?.map(FACTORS[definition]) ?? [];
    for (const name of PARAMETERS) {
      const [s, to, from] = [point[name], factors[Number(name[1]) - 1], factors[Number(name[2]) - 1]];
      if (!s) continue;
      const unit = name[1] === name[2] ? ONE : complex(0);
      point[name] = definition === "power" ? sub(unit, mul(sub(unit, s), mul(to, from))) : mul(s, div(from, to));
    }
  }
}
