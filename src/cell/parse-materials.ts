import { quote } from "../input/wording.js";
import { type Complex, abs, complex, isFiniteComplex, scale } from "../numerics/complex.js";
import { type Cell, SAMPLE, type Wall } from "./cell.js";
import { compileFormula } from "./formula.js";
import { BUILT_IN_MATERIALS, type Formula, MATERIAL_KEYS, type Material, type MaterialKey } from "./material.js";
import type { Place } from "./problems.js";
import type { CellFile } from "./schema.js";
import { PLUS_MINUS, parseComplex } from "./units.js";

/** The name that every cell has, if this is one in any letter case. */
export const commonName = (text: string): string | undefined =>
  [...BUILT_IN_MATERIALS.keys(), SAMPLE].find((name) => name === text.toLowerCase());

/** Gives the material in the file at a path, as the cell file writes that. */
export type MaterialLoader = (path: string) => Promise<Material>;

export async function parseMaterials(
  file: CellFile,
  place: Place,
  load?: MaterialLoader,
): Promise<Map<string, Material>> {
  const given = file.materials ?? {};
  const used = new Set(file.sections.flatMap(({ layers, slab }) => layers ?? slab));
  const materials = new Map(BUILT_IN_MATERIALS);
  for (const [name, entries] of Object.entries(given)) {
    // AIR and Sample define air and sample, unless a section uses them as materials of their own.
    const common = commonName(name);
    const meant = common && !used.has(name) && !Object.hasOwn(given, common) ? common : name;
    if (entries?.file !== undefined) {
      const here = place.at(name, "file");
      if (Object.keys(entries).length > 1) throw here.error("The file gives all the values. Leave the other keys out.");
      if (!load) throw here.error("To read it, give parseCell a function that returns the material of a path.");
      materials.set(meant, await load(entries.file).catch((error: unknown) => here.rethrow(error)));
      continue;
    }
    const material: Partial<Record<MaterialKey, Complex | Formula>> = {};
    for (const key of MATERIAL_KEYS) {
      if (entries?.[key] !== undefined)
        material[key] = await parseStated(key, String(entries[key]), place.at(name, key));
    }
    if (Object.keys(material).length > 0) materials.set(meant, material);
    else if (!common) {
      throw place.at(name).error("It has no values. Give at least one, as in { eps: 2.05 }.");
    }
  }
  return materials;
}

/**
 * A value with its standard uncertainty, if it has one. A real tolerance, or one in percent, scales the whole value and so
 * keeps the loss tangent. A complex one gives each part its own.
 */
export async function parseStated(key: MaterialKey, text: string, place: Place): Promise<Complex | Formula> {
  const [before, ...after] = text.split(PLUS_MINUS);
  if (after.length === 0) return parseValue(key, text, place);
  const isShare = /%\s*$/.test(after[0]);
  const u = parseComplex(withoutSiemens(after[0]).replace(/%\s*$/, ""));
  // Python prints 4.4-0.08j as 4.4+-0.08j when it is formatted part by part.
  if (after.length > 1 || !u || !isFiniteComplex(u) || u.re < 0 || (u.im !== 0 && (isShare || u.re === 0))) {
    throw place.error(
      `${quote(text)} is not a value with its standard uncertainty. Write that as 4.4-0.08j ± 0.05, ± 1% or ± 0.05+0.01j, ` +
        "and a subtraction with a minus alone.",
    );
  }
  const value = await parseValue(key, before, place);
  if (abs(u) === 0) return value;
  const at = "at" in value ? value.at : (): Complex => value;
  const scaled = (f: number): Complex => {
    const here = at(f);
    if (isShare) return scale(here, u.re / 100);
    return abs(here) > 0 ? scale(here, u.re / abs(here)) : u;
  };
  return { text, at, deviations: u.im === 0 ? [scaled] : [() => complex(u.re), () => complex(0, Math.abs(u.im))] };
}

async function parseValue(key: MaterialKey, given: string, place: Place): Promise<Complex | Formula> {
  const isConductivity = key.startsWith("sigma");
  const text = isConductivity ? withoutSiemens(given) : given;
  const value = parseComplex(text);
  if (!value) return parseFormula(text, place);
  if (!isFiniteComplex(value)) throw place.error(`${quote(text)} is too large a number.`);
  if (isConductivity && value.re < 0) throw place.error("A conductivity cannot be negative.");
  if (!isConductivity && abs(value) === 0) throw place.error("It cannot be 0: the value is relative, and 1 in vacuum.");
  return value;
}

async function parseFormula(text: string, place: Place): Promise<Formula> {
  const { evaluate } = await compileFormula(text).catch((error: unknown) => place.rethrow(error));
  const at = (f: number): Complex => {
    const value = evaluate({ f });
    if (isFiniteComplex(value)) return value;
    throw place.error(`The formula has no finite value at ${f} Hz. Correct it, or leave that frequency out.`);
  };
  return { text, at };
}

const withoutSiemens = (given: string | number): string => String(given).replace(/(?<=[\d\s])S\/m\s*$/i, "");

/** `inner` and `outer` each replace what is said of both conductors. */
export function parseWalls(given: CellFile["wall"] = "electric", place: Place): Cell["walls"] {
  if (typeof given === "string") return { inner: given, outer: given };
  const { inner, outer, ...shared } = given;
  const both = Object.keys(shared).length === 0 && (inner ?? outer) ? "electric" : parseWall(shared, place);
  return {
    inner: inner ? parseWall(inner, place.at("inner")) : both,
    outer: outer ? parseWall(outer, place.at("outer")) : both,
  };
}

function parseWall(given: NonNullable<CellFile["wall"]>, place: Place): Wall {
  if (typeof given === "string") return given;
  const { conductivity, impedance } = given;
  if (conductivity !== undefined && impedance === undefined) {
    const value = Number(withoutSiemens(conductivity));
    if (value > 0 && Number.isFinite(value)) return { conductivity: value };
    throw place.at("conductivity").error("It must be a number of S/m above 0, such as 5.8e7 for copper.");
  }
  if (impedance !== undefined && conductivity === undefined) {
    const value = parseComplex(String(impedance).replace(/(ohms?|[ΩΩ])\s*$/i, "")) ?? complex(NaN);
    if (isFiniteComplex(value) && value.re >= 0) return abs(value) === 0 ? "electric" : { impedance: value };
    throw place.at("impedance").error("It must be a number of ohms whose real part is not negative, such as 0.1+0.1j.");
  }
  throw place.error("Give either a conductivity or an impedance.");
}
