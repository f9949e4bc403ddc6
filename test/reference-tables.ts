import { readFileSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";
import { parseCell } from "../src/cell/parse.js";
import type { Complex } from "../src/numerics/complex.js";

/** The absolute path of a file of the project. */
export const projectPath = (relative: string) => fileURLToPath(new URL(`../${relative}`, import.meta.url));

interface Table {
  /** S-parameters, in the folders cells, thesis and hybrid. */
  points: { frequency: number; s11: Complex; s21?: Complex; s22?: Complex; error: number }[];
  /** In the folder cavity. */
  resonances: { frequency: number; q: number; error: number }[];
  /** Propagation constants, in the folder modes. */
  sets: { frequency: number; order: number; family?: "TM" | "TE"; kz: Complex[]; error: number }[];
}

/** The names of the finite-element tables in folders of fixtures/reference, such as "thesis/junction-1". */
export const referenceNames = (...folders: string[]) =>
  folders.flatMap((folder) =>
    readdirSync(projectPath(`fixtures/reference/${folder}`)).map((file) => `${folder}/${file.replace(/\.json$/, "")}`),
  );

/** A table with its `cell` parsed, and with the cell file's own data as `cellFile`. */
export async function referenceTable(name: string) {
  const { cell, ...table } = JSON.parse(readFileSync(projectPath(`fixtures/reference/${name}.json`), "utf8"));
  // A cell that is also an example is named by its path.
  const cellFile = typeof cell === "string" ? parse(readFileSync(projectPath(cell), "utf8")) : cell;
  return { ...(table as Table), cellFile, cell: await parseCell(cellFile, name) };
}
