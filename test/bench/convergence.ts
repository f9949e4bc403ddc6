// The largest error in S against finite elements, for both kinds of mode: npx tsx test/bench/convergence.ts
import { simulate } from "../../src/scattering/simulate.js";
import { referenceTable } from "../reference-tables.js";
import { difference } from "../scattering/cells.js";

const RESOLUTIONS = [
  ...[10, 20, 40, 80, 160].map((modes) => ({ modes })),
  ...[1e-2, 1e-3, 1e-4, 1e-5].map((accuracy) => ({ accuracy })),
];
const rows = {};
for (const name of [
  "cells/gap-25um",
  "cells/gap-high-k",
  "cells/disc-sapphire",
  "thesis/structure-3",
  "hybrid/te11-rod",
]) {
  const { cell, points: table } = await referenceTable(name);
  rows[name] = {};
  for (const resolution of RESOLUTIONS) {
    const { points } = simulate(
      cell,
      table.map(({ frequency }) => frequency),
      resolution,
    );
    const error = Math.max(...points.map((point, i) => difference(point, table[i])));
    rows[name][resolution.modes ? `${resolution.modes} modes` : resolution.accuracy.toExponential()] =
      error.toExponential(0);
  }
}
console.table(rows);
