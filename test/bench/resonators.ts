// The processor time to find and name one resonance within ±3 %, against finite elements that are as accurate and are
// told where it is. Neither counts its program's start: npx tsx test/bench/resonators.ts
import { simulate } from "../../src/scattering/simulate.js";
import { referenceNames, referenceTable } from "../reference-tables.js";
import { baseline } from "./command.js";

for (const name of referenceNames("cavity")) {
  const { cell, cellFile, resonances } = await referenceTable(name);
  const [{ frequency, error: own }] = resonances;
  const solve = () => simulate(cell, [0.97 * frequency, 1.03 * frequency]).resonances![0];
  const times = Array.from({ length: 30 }, () => {
    const before = process.cpuUsage();
    solve();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  });
  const [seconds, error] = [Math.min(...times), Math.max(own, Math.abs(solve().frequency / frequency - 1))];
  const elements = baseline(cellFile, [frequency], error);
  console.log(
    `${name.padEnd(24)} ${(1e3 * seconds).toFixed(1)} ms, error ${error.toExponential(0)}`,
    elements
      ? `; ${(elements.seconds / seconds).toFixed(0)} times finite elements (error ${elements.error.toExponential(0)})`
      : "",
  );
}
