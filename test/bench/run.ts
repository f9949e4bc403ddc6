// The speed of the built command, whole process, each with the accuracy it reached: npm run bench
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { parse } from "yaml";
import { abs, complex, distance } from "../../src/numerics/complex.js";
import { median } from "../../src/numerics/statistics.js";
import { projectPath, referenceTable } from "../reference-tables.js";
import { difference } from "../scattering/cells.js";
import { sharedPath } from "../shared-data.js";
import { simulatedCase } from "../simulated-cases.js";
import { baseline, fastestOfEach, fastestOfThree, onOneCore, runCommand, savedCell, scratchPath } from "./command.js";

const report = (work: string, seconds: number, ...notes) =>
  console.log(`${work.padEnd(46)} ${seconds.toFixed(2).padStart(6)} s  ${notes.filter(Boolean).join("; ")}`);

const against = (elements, points: number, seconds: number) =>
  elements &&
  `${((elements.seconds * points) / seconds).toFixed(0)} times finite elements ` +
    `(${(elements.seconds * 1e3).toFixed(0)} ms a point, error ${elements.error.toExponential(0)})`;

function errorInS(points, table) {
  const errors = table.flatMap((wanted) => {
    const point = points.find(({ frequency }) => Math.abs(frequency - wanted.frequency) < 1);
    return point ? difference(point, wanted, true) : [];
  });
  return `error ${Math.max(...errors).toExponential(0)}`;
}

const errorInEps = (points, eps) =>
  `ε within ${(100 * median(points.map(({ eps_s }) => distance(eps_s, eps) / abs(eps)))).toFixed(3)} % in the median`;

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}; the fastest of three runs`);

for (const name of ["cells/gap-25um", "cells/disc-sapphire", "thesis/junction-5"]) {
  const { cellFile, points: table } = await referenceTable(name);
  const { seconds, points } = fastestOfThree("simulate", savedCell(cellFile), "--freq", "1GHz:18GHz:1701", "--jobs", 1);
  report(
    `${name}, 1,701 points, one thread`,
    seconds,
    errorInS(points, table),
    against(baseline(cellFile), 1701, seconds),
  );
}

const te11 = await referenceTable("hybrid/te11-gap");
const hybrid = fastestOfThree(
  "simulate",
  savedCell(te11.cellFile),
  "--freq",
  "8.2GHz:11GHz:51",
  "--accuracy",
  1e-3,
  "--jobs",
  1,
);
report("TE11 gap, 51 points at 1e-3, one thread", hybrid.seconds, errorInS(hybrid.points, te11.points));

const alumina = await simulatedCase("alumina-gap");
const ALUMINA = complex(9.8, -0.002);
const aluminaCell = {
  ...parse(readFileSync(alumina.cellFiles[0], "utf8")),
  materials: { sample: { eps: "9.8-0.002j" } },
};
const fitAlumina = (...args) => fastestOfThree("fit", ...args, "--cell", alumina.cellFiles[0]);
const short = fitAlumina(alumina.files[0]);
report(
  "Alumina fit, 201 points",
  short.seconds,
  errorInEps(short.points, ALUMINA),
  against(baseline(aluminaCell), 201, short.seconds),
);

function simulatedAlumina(points: number, seed: number) {
  const file = scratchPath(`alumina-${points}-${seed}.s2p`);
  runCommand(
    "simulate",
    savedCell(aluminaCell),
    "--freq",
    `0.5GHz:18GHz:${points}`,
    "--noise",
    5e-4,
    "--seed",
    seed,
    "--out",
    file,
  );
  return file;
}

const long = fitAlumina(simulatedAlumina(2001, 1));
const growth = `${(long.seconds / short.seconds).toFixed(1)} times the 201 points`;
report(
  "Alumina fit, 2,001 points",
  long.seconds,
  errorInEps(long.points, ALUMINA),
  growth,
  `${long.megabytes.toFixed(0)} MB`,
);

// Each thread compiles the code anew, which weighs less the longer the files are.
for (const points of [201, 1601]) {
  const batch = Array.from({ length: 20 }, (_, seed) => simulatedAlumina(points, seed + 1));
  const fitBatch = (jobs: number) => runCommand("fit", ...batch, "--cell", alumina.cellFiles[0], "--jobs", jobs);
  const [oneThread, twoThreads, oneCore] = fastestOfEach(
    () => fitBatch(1),
    () => fitBatch(2),
    () => onOneCore(() => fitBatch(1)),
  );
  report(
    `20 alumina files of ${points} points, two cores`,
    twoThreads.seconds,
    errorInEps(
      twoThreads.documents.flatMap(({ points }) => points),
      ALUMINA,
    ),
    oneCore && `${(oneCore.seconds / twoThreads.seconds).toFixed(2)} times one core`,
    `${(oneThread.seconds / twoThreads.seconds).toFixed(2)} times --jobs 1 with a spare core`,
  );
}

const highK = await simulatedCase("high-k-gap");
const highKCell = { ...parse(readFileSync(highK.cellFiles[0], "utf8")), materials: { sample: { eps: "38-0.2j" } } };
const measured = scratchPath("high-k.s2p");
runCommand(
  "simulate",
  savedCell(highKCell),
  "--freq",
  "0.5GHz:18GHz:201",
  "--noise",
  5e-4,
  "--accuracy",
  1e-6,
  "--out",
  measured,
);
const [before, ring, after] = highKCell.sections;
const misstated = [
  before,
  { ...ring, diameters: [3.04, 3.065, 6.97, 7], length: ring.length + 0.02 },
  { ...after, length: after.length - 0.02 },
];
const misstatedCell = savedCell({ ...highKCell, materials: {}, sections: misstated });
const adjusted = fastestOfThree(
  "fit",
  measured,
  "--cell",
  misstatedCell,
  "--model",
  "constant",
  "--adjust",
  "position,length,bore,diameter",
);
report("Model and four dimensions, 201 points", adjusted.seconds, errorInEps(adjusted.points, complex(38, -0.2)));

const fixture = projectPath("fixtures/off-centre/alumina-resting");
const resting = fastestOfThree("fit", `${fixture}/measurement.csv`, "--cell", `${fixture}/cell.json`);
report("Resting ring, not told, 201 points", resting.seconds, errorInEps(resting.points, ALUMINA));

for (const [eps, length] of [
  [12.5, 4],
  [38, 3],
]) {
  const loose = { diameters: [3.04, 3.1, 6.95, 7], layers: ["air", "sample", "air"], length };
  const [materials, file] = [{ sample: { eps: `${eps}-0.003j` } }, scratchPath("resting.s2p")];
  const actual = savedCell({ materials, sections: [before, { ...loose, eccentricity: "resting" }, after] });
  runCommand("simulate", actual, "--freq", "0.1GHz:18GHz:201", "--noise", 5e-4, "--accuracy", 1e-3, "--out", file);
  const { seconds, points, megabytes } = runCommand(
    "fit",
    file,
    "--cell",
    savedCell({ sections: [before, loose, after] }),
  );
  report(
    `Resting ring of ε = ${eps}, low loss`,
    seconds,
    errorInEps(points, complex(eps, -0.003)),
    `${megabytes.toFixed(0)} MB`,
  );
}

const listing = fastestOfThree("modes", savedCell(aluminaCell), "--section", 2, "--freq", "1GHz:18GHz:1601");
report("Ten modes at 1,601 frequencies", listing.seconds);

const dense = scratchPath("dense.s2p");
const filledCell = savedCell({
  ...aluminaCell,
  sections: [before, { ...before, layers: ["sample"], length: 6 }, after],
});
runCommand("simulate", filledCell, "--freq", "0.1GHz:18GHz:100003", "--noise", 5e-4, "--out", dense);
const longest = fastestOfThree("fit", dense, "--cell", filledCell);
report(
  "Filled line, 100,003 points",
  longest.seconds,
  errorInEps(longest.points, ALUMINA),
  `${longest.megabytes.toFixed(0)} MB`,
);

const planned = fastestOfThree("plan", savedCell(aluminaCell), "--freq", "1GHz:18GHz:16001");
report("Plan at 16,001 frequencies", planned.seconds);

const absorberCell = savedCell({
  materials: { sample: { eps: "12-1j", mu: "2-1j" } },
  sections: [before, { ...ring, length: 2 }, after],
});
for (const points of [201, 1601]) {
  const [file, folder] = [scratchPath("absorber.s2p"), scratchPath(`absorber-${points}`)];
  runCommand("simulate", absorberCell, "--freq", `1GHz:18GHz:${points}`, "--noise", 5e-4, "--out", file);
  const written = fastestOfThree("fit", file, "--cell", absorberCell, "--solve", "eps,mu", "--out", folder);
  report(`ε and μ with --out, ${points} points`, written.seconds);
}
const derived = ["derive", scratchPath("absorber-1601"), "--thickness", "0.5:5:200", "--out", scratchPath("derived")];
const layers = fastestOfThree(...derived);
report("Derive, 200 thicknesses of 1,601 points", layers.seconds, `${layers.megabytes.toFixed(0)} MB`);
const picture = fastestOfThree("plot", scratchPath("absorber-201"), "--out", scratchPath("absorber.png"));
report("A PNG", picture.seconds, `${picture.megabytes.toFixed(0)} MB`);

// The water and the air are exchanged.
const wrongStandards = Object.entries({ short: undefined, water: 1, air: "5.2+73.2/(1+j*f/19.2e9)", sample: "30-10j" });
const probeFiles = wrongStandards.map(([name, eps]) => {
  const line = { diameters: [0.6, 1.6], layers: ["ptfe"] };
  const materials = { ptfe: { eps: 2.1 }, liquid: { eps: eps ?? 1 } };
  const cell = eps
    ? { materials, sections: [line, { slab: "liquid" }] }
    : { materials, termination: "short", sections: [line, { ...line, length: 1e-6 }] };
  const file = scratchPath(`${name}.s1p`);
  runCommand("simulate", savedCell(cell), "--freq", "0.2GHz:20GHz:2000", "--noise", 5e-4, "--out", file);
  return name === "sample" ? [file] : ["--standard", `${name}=${file}`];
});
const wrong = fastestOfThree("fit", ...probeFiles.flat(), "--probe", "0.6,1.6", "--filling", 2.1, "--temperature", 25);
report("A probe with exchanged standards, 2,000 points", wrong.seconds, wrong.documents[0].findings[0].code);

const disc = await simulatedCase("sapphire-disc");
const three = fastestOfThree(
  "fit",
  disc.files[0],
  "--cell",
  disc.cellFiles[0],
  "--solve",
  "eps_s,eps_z,mu",
  "--model",
  "constant",
);
report("Three unknowns from one disc", three.seconds, `ε_z ${three.points[0].eps_z.re.toFixed(3)}`);

const probe = sharedPath("measured/probe-high");
if (probe) {
  const standards = Object.entries({ short: "Short", air: "Open", water: "Water" }).flatMap(([name, file]) => [
    "--standard",
    `${name}=${probe}/S11${file}.csv`,
  ]);
  const { seconds } = fastestOfThree(
    "fit",
    `${probe}/S11Methanol.csv`,
    "--probe",
    "0.6,1.6",
    "--filling",
    2.1,
    "--temperature",
    25,
    ...standards,
  );
  report("Methanol on a probe, 201 measured points", seconds);
}

const rexolite = sharedPath("measured/rexolite");
if (rexolite) {
  const { seconds, points } = fastestOfThree("fit", `${rexolite}/rexolite_PAL.txt`, "--cell", `${rexolite}/cell.yaml`);
  report(
    "Rexolite fit, 601 measured points",
    seconds,
    `median ε′ ${median(points.map(({ eps_s }) => eps_s.re)).toFixed(4)}`,
  );
}

console.log("\nThe winding number's four forms");
await import("./winding.js");
console.log("\nReading large files");
await import("./reading.js");
