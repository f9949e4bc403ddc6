// A sheet, or a stack of layers, between two horns or on metal before one.
import { type Cell, type FreeSpaceCell, SAMPLE, type Slab, withMaterial } from "../../cell/cell.js";
import { C0, wavenumber } from "../../cell/constants.js";
import { materialAt } from "../../cell/guide.js";
import type { Tensor } from "../../cell/material.js";
import { InputError } from "../../input/error.js";
import { option, remedy, say } from "../../input/message.js";
import { metres } from "../../input/wording.js";
import type { MeasuredPoint } from "../../measurement/measurement.js";
import { ONE, abs, add, arg, complex, conj, div, isFiniteComplex, mul, square } from "../../numerics/complex.js";
import { overDelays } from "../../numerics/delays.js";
import { lowest, sum } from "../../numerics/statistics.js";
import type { Apparatus, Mistake, Outcome, Review } from "../apparatus.js";
import type { Bench } from "../bench.js";
import { ORDINARY_DOUBT, doubt, lengthDoubt } from "../doubts.js";
import { Model } from "../model.js";
import type { Settings } from "../parameter.js";
import { adjustedIn, foundIn, geometryOf, named, sensitivityTo, strayDimension } from "../review.js";
import { cableVariations, chainVariations } from "../stages/chain.js";
import { liquidFindings, liquidVariations, materialVariations } from "../standards.js";
import { type Change, type Variation, changingCell, dimension, stretching } from "../variation.js";
import { angleEstimate, angleMistakes, angleVariation, strayPair } from "./angle.js";
import { phaseFall } from "./horns.js";

const stackOf = ({ cell }: Pick<Bench, "cell">): FreeSpaceCell => cell as FreeSpaceCell;
const thicknessOf = (slabs: readonly Slab[]): number => sum(slabs.map(({ length }) => length));

/** Names that no cell file's material has. The plate reflects all but 2e-6. */
const [SPACE, PLATE] = [" space", " plate"];

/**
 * What is solved for a bench: its slabs or a standard's, between two of vacuum that lead to the planes. Horns that stay put
 * have both planes on the first face, so there the last one takes the thickness back.
 */
function solvedCell(bench: Bench): FreeSpaceCell {
  const { standard, horns } = bench;
  const cell = stackOf(bench);
  const plate = [{ material: PLATE, length: horns?.plate || 1e-3 }];
  const slabs = standard?.kind === "empty" ? [] : standard?.kind === "short" ? plate : cell.slabs;
  const before = { material: SPACE, length: 0 };
  const after = cell.termination === "port" ? [{ material: SPACE, length: horns ? -thicknessOf(slabs) : 0 }] : [];
  const materials = withMaterial(withMaterial(cell, SPACE, {}), PLATE, { eps: complex(0, -1e12) }).materials;
  // Behind no sheet there is no metal either.
  const absorber = standard?.kind === "empty" && after.length === 0 ? { termination: "port" as const } : {};
  return { ...cell, materials, slabs: [before, ...slabs, ...after], ...absorber };
}

function growing({ slabs }: FreeSpaceCell, rateOf: (index: number) => number): Change {
  const rates = slabs.map((_, i) => rateOf(i));
  const apply = changingCell((cell, change): Cell => {
    const stack = stackOf({ cell });
    return { ...stack, slabs: stack.slabs.map((slab, i) => ({ ...slab, length: slab.length + rates[i] * change })) };
  });
  return { ...stretching(rates), apply };
}

function variationsOf(bench: Bench): Variation[] {
  const { adjust, traces, index, horns, standard, isSeparate } = bench;
  const cell = stackOf(bench);
  const last = cell.termination === "port" ? cell.slabs.length - 1 : -1;
  const lengths = cell.slabs.flatMap(({ material, length, lengthUncertainty }, i): Variation[] => {
    if (material === SPACE || (standard && standard.kind !== "short")) return [];
    const isSample = i === cell.slabs.findIndex((slab) => slab.material === SAMPLE);
    const name = isSample ? "length" : material === PLATE ? "plate's thickness" : `length of slab ${i}`;
    const isAdjusted = isSample && (adjust?.includes("length") ?? false);
    return [
      {
        ...dimension(
          name,
          String(isSeparate ? index : length),
          length,
          isAdjusted,
          doubt(bench, lengthUncertainty, lengthDoubt(length)),
        ),
        ...growing(cell, (k) => Number(k === i) - Number(k === last && horns !== undefined)),
        ...{ lower: length / 10, identifiabilityLimit: length / 5, ofFixture: material === PLATE },
      },
    ];
  });
  const angle = angleVariation(bench, cell);
  if (standard) return [...lengths, angle, ...liquidVariations(bench)];
  const reflections = traces.filter((trace) => trace === "s11" || trace === "s22").length;
  // A bow moves the part of the sheet that the beam meets, so it is part of this.
  const held = doubt(bench, undefined, ORDINARY_DOUBT.position);
  // That doubt turns a reflection too far to be linear, so the place is fitted: freely where two reflections show it.
  const isDefault = !adjust && (reflections > 1 || held.u !== undefined);
  const isAdjusted = isDefault || (adjust?.includes("position") ?? false);
  const position: Variation = {
    ...dimension("position", String(index), 0, isAdjusted, held),
    ...growing(cell, (k) => Number(k === 0) - Number(k === last)),
    ...(isDefault && (reflections > 1 ? { otherwise: held } : { prior: held })),
  };
  return [
    ...(reflections > 0 ? [position] : []),
    ...lengths,
    angle,
    ...materialVariations(bench),
    ...cableVariations(bench),
    ...chainVariations(bench),
  ];
}

/** Metres to each side of its plane within which a sheet is looked for. */
const REACH = 10e-3;

/** The place of one sheet, whose two reflections differ only by exp(−4j·kz·shift) and by where the far plane is. */
function locate(bench: Bench, position: Variation | undefined): Settings {
  const { slabs, angle } = stackOf(bench);
  const paired = bench.points.flatMap(({ frequency, s11, s22 }) =>
    s11 && s22 ? { frequency, product: mul(s11, conj(s22)) } : [],
  );
  if (
    !position?.isAdjusted ||
    slabs.length !== 3 ||
    paired.length === 0 ||
    bench.isUncalibrated ||
    !bench.traces.includes("s22")
  )
    return new Map();
  const [rate, step] = [(4 * Math.cos(angle)) / C0, 1 / (64 * paired[paired.length - 1].frequency)];
  const reach = Math.ceil((REACH * rate) / step);
  const delays = { first: -reach - (slabs[2].length * rate) / 2 / step, count: 2 * reach, step };
  const { re } = overDelays(
    paired.map(({ frequency }) => frequency),
    paired.map(({ product }) => product),
    delays,
  );
  return new Map([[position.id, ((lowest([...re.keys()], (k) => -re[k]) - reach) * step) / rate]]);
}

/** Branches to each side of the likeliest. */
const BRANCHES = 6;

/** The sample on each branch of the transmission's phase, the nearest to the delay over the whole sweep first. */
function closedForms(bench: Bench, point: MeasuredPoint, known: Partial<Tensor>): Pick<Tensor, "eps_s" | "mu_s">[] {
  const { slabs, angle } = stackOf(bench);
  const [{ points }, own] = [bench, point.s21 ?? point.s12];
  if (!own || bench.isUncalibrated) return [];
  const likeliest =
    ((phaseFall(points) ?? 0) * point.frequency) / (points[points.length - 1].frequency - points[0].frequency) || 0;
  const [k0, across] = [wavenumber(point.frequency), Math.sin(angle) ** 2];
  const others = slabs.filter(({ material }) => material !== SAMPLE);
  const elsewhere = sum(
    others.map(
      ({ material, length }) =>
        k0 * length * Math.sqrt(Math.max(0, materialAt(bench.cell, material, point.frequency).eps_s.re - across)),
    ),
  );
  const depth = k0 * (thicknessOf(slabs) - thicknessOf(others));
  const nearest = Math.round((likeliest + arg(own)) / (2 * Math.PI));
  return Array.from({ length: 2 * BRANCHES + 1 }, (_, i) => nearest + (i % 2 ? (i + 1) / 2 : -i / 2))
    .map((turns) =>
      complex((2 * Math.PI * turns - arg(own) - elsewhere) / depth, Math.min(0, Math.log(abs(own))) / depth / 2),
    )
    .filter((index) => index.re > 0 && isFiniteComplex(index))
    .map((index) => add(square(index), complex(across)))
    .map((product) =>
      known.eps_s
        ? { eps_s: known.eps_s, mu_s: div(product, known.eps_s) }
        : { eps_s: div(product, known.mu_s ?? ONE), mu_s: known.mu_s ?? ONE },
    );
}

function mistakesOf(bench: Bench): Mistake[] {
  const { adjust = [], horns, thru, traces } = bench;
  const cell = stackOf(bench);
  const thickness = thicknessOf(cell.slabs);
  const other = cell.polarisation === "te" ? "tm" : "te";
  const kinds = [traces.filter((trace) => trace[1] !== trace[2]), traces.filter((trace) => trace[1] === trace[2])];
  const partial = (kinds.every(({ length }) => length > 0) && !bench.isUncalibrated ? kinds : []).map(
    (kept, k): Mistake => ({
      ...{ name: `use ${kept.join()}`, rarity: k, isLastResort: true, bench: { ...bench, traces: kept } },
      describe: () => ({
        cause: `a ${k ? "transmission" : "reflection"} that is not calibrated: no sheet fits it, while one fits ${kept.join(" and ")} alone`,
        remedy: say`Use ${remedy({ use: kept.join() })}`,
      }),
    }),
  );
  const mistakes: (Mistake | false)[] = [
    ...partial,
    !adjust.includes("length") && {
      ...{ name: "length", rarity: 0.5, bench: { ...bench, adjust: [...adjust, "length"] } },
      describe: (fitted) => ({
        cause: `a wrong thickness, which the data put at ${metres(stackOf(fitted).slabs.find(({ material }) => material === SAMPLE)!.length)}`,
        // To adjust it would hide a wrong angle.
        remedy: say`Measure it again, and check ${option("angle")} too`,
      }),
    },
    ...angleMistakes(bench, cell),
    cell.termination === "port" &&
      traces.join() === "s11" && {
        ...{ name: "short", rarity: 0, bench: { ...bench, cell: { ...cell, termination: "short" } } },
        describe: () => ({
          cause: "metal behind the sheet that is left out",
          remedy: say`Use ${remedy({ short: true })}, or termination: short in the cell file`,
        }),
      },
    !adjust.includes("position") &&
      traces.includes("s11") !== traces.includes("s22") && {
        ...{ name: "position", rarity: 0, bench: { ...bench, adjust: [...adjust, "position"] } },
        describe: (fitted) => ({
          cause: `a sheet that stands ${metres(Math.abs(stackOf(fitted).slabs[0].length), 2)} from the plane of the calibration`,
          remedy: say`Use ${remedy({ adjust: "position" })}`,
        }),
      },
    !horns &&
      thru === 0 &&
      cell.termination === "port" && {
        ...{ name: "thru", rarity: 0, bench: { ...bench, thru: thickness } },
        describe: () => ({
          cause: "a transmission that refers to the empty aperture, and not to the sheet's faces",
          remedy: say`Use ${remedy({ thru: metres(thickness, 7).replace(" ", "") })}`,
        }),
      },
    cell.angle > 0 && {
      ...{ name: "polarisation", rarity: 0, bench: { ...bench, cell: { ...cell, polarisation: other } } },
      describe: () => ({ cause: "the other polarisation", remedy: say`Use ${remedy({ polarisation: other })}` }),
    },
  ];
  return mistakes.filter((mistake) => mistake !== false);
}

function reviewOf(bench: Bench, variations: readonly Variation[], outcome: Outcome): Review {
  const [length, angle] = [named(variations, "length"), named(variations, "angle")!];
  const found = [...adjustedIn(variations, outcome), ...foundIn(variations, outcome)];
  // These two share what the data show, so either may have moved and still be in much of its doubt.
  const hasMoved = (each: Variation): boolean => {
    const estimate = (each === length || each === angle) && outcome.isFitted(each.id) && outcome.estimate(each.id);
    return Boolean(estimate && Math.abs(estimate.value - each.stated) > estimate.u);
  };
  const fitted = variations.filter((each) => each.name !== "cable" && (found.includes(each) || hasMoved(each)));
  const pair = length && !bench.standard ? strayPair(bench, length, angle, outcome) : [];
  const others = fitted.filter((each) => each !== angle && (each !== length || pair.length === 0));
  return {
    findings: [...liquidFindings(bench), ...pair, ...others.flatMap((each) => strayDimension(bench, each, outcome))],
    geometry: {
      ...geometryOf(fitted, outcome),
      ...(fitted.includes(angle) && { angle: angleEstimate(outcome.estimate(angle.id)!) }),
    },
    sensitivity: { length: sensitivityTo(length, outcome), gap: {} },
  };
}

export function freeSpaceApparatus(stated: Bench): Apparatus {
  const { slabs, termination } = stackOf(stated);
  const thickness = thicknessOf(slabs.filter(({ material }) => material === SAMPLE));
  if (thickness === 0)
    throw new InputError(`No slab of the cell is named "${SAMPLE}", so there is nothing to solve for.`);
  const stranger = stated.adjust?.find((name) => !["length", "angle", "position", "thru", "impedance"].includes(name));
  if (stranger)
    throw new InputError(`Cannot adjust ${stranger}: a sheet in free space has only its length and its position.`);
  const bench = { ...stated, cell: solvedCell(stated) };
  const variations = variationsOf(bench);
  return {
    bench,
    parameters: variations,
    path: thickness * (termination === "short" ? 2 : 1),
    thickness,
    densest: Infinity,
    model: (settings, fineness, probes) => Model.create(bench, variations, settings, fineness, probes),
    propagates: () => true,
    locate: () => locate(bench, named(variations, "position")),
    starts: (_, point, known) => closedForms(bench, point, known),
    rival: () => undefined,
    mistakes: () => mistakesOf(stated),
    classic: () => [],
    review: (outcome) => reviewOf(bench, variations, outcome),
  };
}
