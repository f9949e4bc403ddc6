import { readFileSync } from "node:fs";
import { parseCell } from "../../src/cell/parse.js";
import { addNoise } from "../../src/measurement/noise.js";
import { formatMeasurement } from "../../src/measurement/write.js";
import { referSimulation, simulate } from "../../src/scattering/simulate.js";
import { projectPath } from "../reference-tables.js";

export const example = (path: string) => readFileSync(projectPath(path), "utf8");

/** A cell file for a sample that fills a 7 mm line, 2 mm from plane 1 and 3 mm from plane 2. */
export const filledLine = (length: number, sample?: object) =>
  JSON.stringify({
    exact: true,
    materials: { sample },
    sections: [2, length, 3].map((mm, i) => ({
      diameters: [3.04, 7],
      layers: [i === 1 ? "sample" : "air"],
      length: mm,
    })),
  });

/** The points that an analyser would measure on it in 50 Ω. */
export async function measuredPoints(length: number, sample: object, count = 31) {
  const cell = await parseCell(filledLine(length, sample));
  const frequencies = Array.from({ length: count }, (_, i) => 1e9 + (9e9 * i) / (count - 1));
  return addNoise(referSimulation(cell, simulate(cell, frequencies), 50).points, 1e-4, 1);
}

export const touchstone = async (length: number, sample: object, count?: number) =>
  formatMeasurement("a.s2p", await measuredPoints(length, sample, count));
