import { readFileSync } from "node:fs";
import { parseCell } from "../src/cell/parse.js";
import { readMeasurement } from "../src/measurement/read.js";
import { abs, distance } from "../src/numerics/complex.js";

const FILES = { rexolite: "rexolite_PAL.txt", serpentine: "serpentine_dry.txt", absorber: "22-2.txt" };

/** A real measurement with its cell, from the folder that `sharedPath("measured")` gives. */
export async function measuredCase(folder: string, name: string) {
  const data = readFileSync(`${folder}/${name}/${FILES[name]}`);
  return {
    measurement: readMeasurement([{ name: FILES[name], data }]),
    cell: await parseCell(readFileSync(`${folder}/${name}/cell.yaml`)),
  };
}

/** The relative distance of each ε and μ from the values published with the absorber. */
export function absorberErrors(folder: string, points) {
  const published = readFileSync(`${folder}/absorber/22-2.prn`, "latin1")
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  return points.flatMap(({ frequency, eps_s, mu_s }) => {
    const [, ...parts] = published.find(([f]) => Math.abs(f / frequency - 1) < 1e-6);
    return [eps_s, mu_s].map((got, k) => distance(got, { re: parts[2 * k], im: -parts[2 * k + 1] }) / abs(got));
  });
}
