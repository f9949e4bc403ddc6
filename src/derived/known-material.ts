// A known material, such as a substrate or a calibration standard, from a saved result or a table of ε and μ.
import { areTolerable } from "../apparatus/finding.js";
import type { Formula, Material, MaterialKey } from "../cell/material.js";
import { decodeText } from "../input/decode.js";
import { InputError } from "../input/error.js";
import { type Table, readTable } from "../input/table.js";
import { hertz, quote } from "../input/wording.js";
import { isWorkbook } from "../input/workbook.js";
import type { ComponentValue } from "../inversion/result.js";
import { MAX_POINTS, checkFileSize, checkLimit } from "../measurement/limits.js";
import { parseLoneNumber, parseNumber } from "../measurement/numbers.js";
import type { MeasurementFile } from "../measurement/read.js";
import { readLabel } from "../measurement/table/vocabulary.js";
import { type Complex, complex } from "../numerics/complex.js";
import { bracket, interpolate } from "../numerics/interpolate.js";
import { parseResult } from "./saved-result.js";
import { isUnusable, usablePoints } from "./trust.js";

/** One frequency in Hz of a table, with the values that it states. */
interface Row {
  readonly frequency: number;
  readonly values: Partial<Record<MaterialKey, ComponentValue>>;
}

const notToBeUsed = (name: string): InputError =>
  new InputError(`${name} is a result that is not to be used. Mend what its warnings name, and fit it again.`);

function resultRows(text: string, name: string): Row[] {
  const result = parseResult(text, name);
  if (isUnusable(result)) throw notToBeUsed(name);
  // A z component that is left out follows s, and so shares its error.
  const stated = (["eps_s", "eps_z", "mu_s", "mu_z"] as const).filter(
    (component) => component.endsWith("s") || ["solved", "fixed"].includes(result.components[component]),
  );
  return usablePoints(result).map((point) => ({
    frequency: point.frequency,
    values: Object.fromEntries(stated.map((component) => [component, point[component]])),
  }));
}

const KEYS = ["eps", "eps_s", "eps_z", "mu", "mu_s", "mu_z"] as const;

/** A header as result.csv has it. Other programs write e', ε″ or "eps real". */
const usualHeader = (text: string): string =>
  text
    .trim()
    .toLowerCase()
    .replace(/^(?:e|eps|ε)_?r?(?=['′″"])/, "eps")
    .replace(/^(?:u|mu|[μµ])_?r?(?=['′″"])/, "mu")
    .replace(/(?:''|′′|″|")$/, "_loss")
    .replace(/['′]$/, "_real")
    .replace(/\s+/g, "_");

const isHeader = (cells: readonly string[]): boolean =>
  cells.some((cell) => /^(?:eps|mu)(?:_[sz])?_real$/.test(usualHeader(cell)));

function tableRows(cells: Table["rows"], name: string): Row[] {
  const top = cells.findIndex(isHeader);
  const axis = top < 0 ? -1 : cells[top].findIndex((cell) => readLabel(cell).frequency);
  const unit = axis < 0 ? undefined : readLabel(cells[top][axis]).unit;
  if (!unit) {
    throw new InputError(
      `${name} is neither a saved result nor a table of a material. That has the columns of result.csv: frequency_hz, ` +
        "eps_real and eps_loss, and where they are known u_eps_real, u_eps_loss, mu_real and so on.",
    );
  }
  checkLimit(name, cells.length, MAX_POINTS, "points");
  const header = cells[top].map(usualHeader);
  const keys = KEYS.filter((key) => header.includes(`${key}_real`));
  return cells.flatMap((row, line): Row[] => {
    const text = (column: string): string => row[header.indexOf(column)]?.trim() ?? "";
    if (line <= top || row.every((cell) => !cell.trim()) || /^\s*[#!%]/.test(row[0])) return [];
    if (text("verdict") === "unusable") throw notToBeUsed(name);
    if (!areTolerable(text("flags").split(" ").filter(Boolean))) return [];
    const refuse = (problem: string): never => {
      throw new InputError(`${name}, line ${line + 1}: ${problem}`);
    };
    if (row.slice(header.length).some((cell) => cell.trim()))
      refuse("it has more cells than the header. Use decimal points.");
    const number = (column: string): number | undefined => {
      if (!header.includes(column) || (column.startsWith("u_") && !text(column))) return undefined;
      const value = parseLoneNumber(text(column)) ?? parseNumber(text(column)) ?? NaN;
      return Number.isFinite(value) ? value : refuse(`${column} is ${quote(text(column))}, and not a number.`);
    };
    const frequency = unit * number(header[axis])!;
    if (!(frequency > 0)) refuse("the frequency must be above 0.");
    const values = keys.map((key): [MaterialKey, ComponentValue] => {
      const re = number(`${key}_real`)!;
      const [loss, u_im] = ["", "u_"].map(
        (u) => number(`${u}${key}_loss`) ?? re * (number(`${u}${key}_tan_delta`) ?? NaN),
      );
      if (Number.isNaN(loss))
        refuse(`${key}_real has no ${key}_loss or ${key}_tan_delta beside it. Add one, with 0 for no loss.`);
      return [key, { re, im: -loss, u_re: number(`u_${key}_real`), u_im: u_im || undefined }];
    });
    return [{ frequency, values: Object.fromEntries(values) }];
  });
}

/** One component between and beyond a table's rows. The error of each part is taken to move all the rows together. */
function tabulated(file: MeasurementFile, frequencies: readonly number[], values: readonly ComponentValue[]): Formula {
  const nodes = frequencies.map(Math.log);
  const at = (frequency: number): Complex => {
    const { below, above, share } = bracket(nodes, Math.log(frequency));
    const [a, b] = [values[below], values[above]];
    // Conduction and the flanks of a relaxation are powers of the frequency.
    const im = a.im * b.im > 0 ? a.im * (b.im / a.im) ** share : a.im + share * (b.im - a.im);
    return complex(a.re + share * (b.re - a.re), im);
  };
  const deviation = (part: "u_re" | "u_im") => {
    const sizes = values.map((value) => value[part] ?? 0);
    return (frequency: number): Complex => {
      // Beyond the ends, dε′/d ln f ≈ −(2/π)·ε″ by Kramers and Kronig, and the loss itself goes as f or 1/f at the most.
      const x = Math.log(frequency);
      const beyond = Math.max(0, nodes[0] - x, x - nodes[nodes.length - 1]) * at(frequency).im;
      const u = Math.hypot(interpolate(nodes, sizes, x), beyond);
      return part === "u_re" ? complex(u) : complex(0, u);
    };
  };
  const isExact = values.every(({ im, u_re, u_im }) => !im && !u_re && !u_im);
  const band = [frequencies[0], frequencies[frequencies.length - 1]] as const;
  return { text: file.name, file, at, band, deviations: isExact ? [] : [deviation("u_re"), deviation("u_im")] };
}

async function rowsOf({ name, data }: MeasurementFile): Promise<Row[]> {
  const text = isWorkbook(data) ? "" : decodeText(data, name);
  if (/^\s*\{/.test(text)) return resultRows(text, name);
  checkFileSize(data.length, name);
  const table = await readTable({ name, data }, isHeader);
  return tableRows(table?.rows ?? text.split("\n").map((line) => line.trim().split(/\s+/)), name);
}

/** Reads a material, with its uncertainty, from a fit's result.json or from a table with the columns of result.csv. */
export async function readMaterial(file: MeasurementFile): Promise<Material> {
  const rows = (await rowsOf(file)).sort((a, b) => a.frequency - b.frequency);
  if (rows.length === 0) throw new InputError(`${file.name} has no row that can be used.`);
  const frequencies = rows.map(({ frequency }) => frequency);
  const repeated = rows.find(
    (row, i) => row.frequency === frequencies[i - 1] && JSON.stringify(row) !== JSON.stringify(rows[i - 1]),
  );
  if (repeated)
    throw new InputError(
      `${file.name} has two different rows at ${hertz(repeated.frequency)}. Keep one material to a table.`,
    );
  const keys = Object.keys(rows[0].values) as MaterialKey[];
  return Object.fromEntries(
    keys.map((key) => [
      key,
      tabulated(
        file,
        frequencies,
        rows.map(({ values }) => values[key]!),
      ),
    ]),
  );
}
