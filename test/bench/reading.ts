// Time and peak memory of reading large files, and of refusing those past a limit: npx tsx test/bench/reading.ts
// Each case runs in a process of its own, bundled as the command is, so that its peak memory is its own.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { MAX_POINTS } from "../../src/measurement/limits.js";
import { addNoise } from "../../src/measurement/noise.js";
import { formatMeasurement } from "../../src/measurement/write.js";

const READER = `
  import { readFileSync } from "node:fs";
  import { readMeasurement } from "./read.js";
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  let outcome;
  try {
    outcome = readMeasurement([{ name: "file", data: readFileSync(process.argv[2]) }]).points.length + " points";
  } catch (error) {
    outcome = error.message;
  }
  const { user, system } = process.cpuUsage(cpu);
  const figures = [(performance.now() - start) / 1e3, (user + system) / 1e6].map((seconds) => seconds.toFixed(2));
  console.log(figures[0], "s,", figures[1], "s CPU,", Math.round(process.resourceUsage().maxRSS / 1024), "MB:", outcome);
`;

function sweep(count: number) {
  const [reflection, transmission] = [0.3, 0.8].map((re) => ({ re, im: 0.1 }));
  const clean = { s11: reflection, s21: transmission, s12: transmission, s22: reflection };
  return addNoise(
    Array.from({ length: count }, (_, i) => ({ frequency: 3e5 + 1e5 * i, ...clean })),
    0.01,
    1,
  );
}

function citifile(points: ReturnType<typeof sweep>) {
  const names = ["s11", "s21", "s12", "s22"] as const;
  return [
    `CITIFILE A.01.01\nVAR FREQ MAG ${points.length}`,
    ...names.map((name) => `DATA ${name} RI`),
    `VAR_LIST_BEGIN\n${points.map(({ frequency }) => frequency).join("\n")}\nVAR_LIST_END`,
    ...names.map((name) => `BEGIN\n${points.map((point) => `${point[name].re},${point[name].im}`).join("\n")}\nEND`),
  ].join("\n");
}

const points = sweep(100_000);
const CASES = {
  Touchstone: () => formatMeasurement("a.s2p", points),
  "Touchstone, Z in dB": () => formatMeasurement("a.s2p", points).replace("S RI", "Z DB"),
  CSV: () => formatMeasurement("a.csv", points),
  "CSV, decimal commas, UTF-16": () =>
    Buffer.from(
      `\ufeff${formatMeasurement("a.csv", points).replaceAll(",", ";").replaceAll(".", ",").replaceAll("\n", "\r\n")}`,
      "utf16le",
    ),
  CITIfile: () => citifile(points),
  "Touchstone, four times as long": () => formatMeasurement("a.s2p", sweep(400_000)),
  "Touchstone past the limit": () =>
    `# Hz S RI\n${"1000000 0.11 0.12 0.21 0.22 0.21 0.22 0.11 0.12\n".repeat(2 * MAX_POINTS)}`,
  "CSV past the limit": () => `f,S11 re,S11 im\n${"1000000,0.11,0.12\n".repeat(2 * MAX_POINTS)}`,
};

const folder = mkdtempSync(join(tmpdir(), "coaxfit-bench-"));
try {
  const [reader, file] = [join(folder, "reader.cjs"), join(folder, "measurement")];
  const resolveDir = fileURLToPath(new URL("../../src/measurement", import.meta.url));
  buildSync({ stdin: { contents: READER, resolveDir }, bundle: true, platform: "node", outfile: reader });
  for (const [name, make] of Object.entries(CASES)) {
    writeFileSync(file, make());
    console.log(name.padEnd(32), execFileSync(process.execPath, [reader, file], { encoding: "utf8" }).trim());
  }
} finally {
  rmSync(folder, { recursive: true });
}
