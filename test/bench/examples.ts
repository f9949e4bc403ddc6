// Prints each of the thesis's cases with its distance from finite elements.
import { basename } from "node:path";
import { listModes } from "../../src/modes/list.js";
import { type Complex, abs, add, distance, square } from "../../src/numerics/complex.js";
import { simulate } from "../../src/scattering/simulate.js";
import { referenceNames, referenceTable } from "../reference-tables.js";

const inOrder = (folder: string) => referenceNames(folder).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
const gigahertz = (rows: { frequency: number }[]) => [...new Set(rows.map(({ frequency }) => frequency / 1e9))];
const printRow = (...cells: (string | number)[]) =>
  console.log(`| ${cells.map((cell) => (typeof cell === "number" ? cell.toExponential(0) : cell)).join(" | ")} |`);

for (const name of inOrder("thesis")) {
  const { cell, points } = await referenceTable(name);
  const frequencies = points.map(({ frequency }) => frequency);
  // Between two different ports, the sign of S21 is arbitrary.
  const signless = name.includes("junction");
  const s21Error = (a: Complex, b: Complex) => Math.min(distance(a, b), signless ? abs(add(a, b)) : Infinity);
  const errors = [{}, { modes: 80 }].map((options) =>
    simulate(cell, frequencies, options).points.flatMap(({ s11, s21, s22 }, i) => [
      distance(s11, points[i].s11),
      s21Error(s21!, points[i].s21!),
      distance(s22!, points[i].s22!),
    ]),
  );
  const band = gigahertz(points);
  printRow(`\`${basename(name)}\``, `${band[0]} to ${band.at(-1)}`, ...errors.map((list) => Math.max(...list)));
}

for (const name of inOrder("modes").filter((table) => !table.endsWith("magnetic-gap"))) {
  const { cell, sets } = await referenceTable(name);
  const errors = sets.flatMap(({ frequency, order, family, kz }) => {
    const { modes } = listModes(cell, frequency, { order, family: order === 0 ? family : undefined, count: 12 });
    const error = (wanted: Complex) =>
      Math.min(...modes.map((mode) => distance(square(mode.kz), wanted) / abs(wanted)));
    return kz.slice(0, 10).map((wanted) => error(square(wanted)) / 2);
  });
  const orders = [...new Set(sets.map(({ order }) => order))];
  printRow(`\`${basename(name)}\``, gigahertz(sets).join(", "), orders.join(", "), Math.max(...errors));
}
