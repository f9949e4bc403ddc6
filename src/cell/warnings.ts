import { hertz, quote } from "../input/wording.js";
import { sum } from "../numerics/statistics.js";
import { type Cell, materialsOf } from "./cell.js";
import { COMPONENTS, type Material, deviationsAt, tableOf, tensorAt } from "./material.js";

/** A measured loss scatters below zero by up to this many standard uncertainties. */
const SCATTER = 4;

function hasGain(material: Material, frequency: number): boolean {
  const [tensor, deviations] = [tensorAt(material, frequency), deviationsAt(material, frequency)];
  return COMPONENTS.some(
    (name) => tensor[name].im > 1e-12 + SCATTER * Math.sqrt(sum(deviations.map((change) => change[name].im ** 2))),
  );
}

/** Over this share of the frequency, no material changes by as much as a measurement could show. */
const NEAR = 0.01;

/**
 * Warns of each material with gain, which is nearly always a loss written in the other sign convention, and of each table
 * that ends inside the sweep.
 */
export function cellWarnings(cell: Cell, frequencies: readonly number[]): string[] {
  const used = materialsOf(cell);
  const stride = Math.ceil(frequencies.length / 20);
  const probes = frequencies.filter((_, index) => index % stride === 0);
  return [...cell.materials].flatMap(([name, material]) => {
    // A table may be a standard's, which no section holds.
    const [low, high] = tableOf(material)?.band ?? [0, Infinity];
    return [
      (used.has(name) || low > 0) &&
        probes.some((frequency) => hasGain(material, frequency)) &&
        `The material ${quote(name)} has a positive imaginary part, which means gain. Time goes as exp(+jωt) here, so ` +
          (low > 0 ? "a table's loss is positive." : "write a loss with a minus, as in 3.8-0.02j."),
      frequencies.some((frequency) => frequency < low * (1 - NEAR) || frequency > high * (1 + NEAR)) &&
        `The material ${quote(name)} is known only from ${hertz(low)} to ${hertz(high)}. Beyond that it keeps its last ` +
          "value, with an uncertainty that grows with its loss. Give a table that covers the sweep.",
    ].filter((warning) => warning !== false);
  });
}
