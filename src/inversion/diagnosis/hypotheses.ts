// The questions that the user may have meant to ask: of another bench, of other data, or of another material.
import type { Mistake } from "../../apparatus/apparatus.js";
import type { Bench } from "../../apparatus/bench.js";
import { apparatusOf } from "../../apparatus/choose.js";
import type { Settings } from "../../apparatus/parameter.js";
import { type Message, option, remedy, say } from "../../input/message.js";
import type { Parameter as Trace } from "../../measurement/measurement.js";
import { PARAMETERS } from "../../measurement/measurement.js";
import { type Complex, complex, conj, distance, neg } from "../../numerics/complex.js";
import { median, shareOf } from "../../numerics/statistics.js";
import { changed } from "../data/select.js";
import { unknownsFor } from "../material/unknowns.js";
import type { Unknown } from "../options.js";
import { move } from "../problem/forward.js";
import type { Question } from "../problem/problem.js";
import type { Sweep } from "../problem/sweep.js";
import { MU } from "./symptoms.js";

export interface Hypothesis extends Pick<
  Mistake,
  "name" | "rarity" | "like" | "isCostly" | "densest" | "isLastResort" | "emptyCell"
> {
  readonly question: Question;
  readonly variants?: readonly Question[];
  /** Whether it adjusts more than the position. */
  readonly frees?: boolean;
  /** Whether it only drops the dispersion model. */
  readonly isOfModel?: boolean;
  /** Whether the data fix it so loosely that the values which it gives are not worth quoting. */
  readonly isRough?: boolean;
  /** Whether what it gives bears it out. */
  readonly holds?: (fitted: Sweep) => boolean;
  describe(fitted: Sweep): ReturnType<Mistake["describe"]>;
}

/** Each apparatus's own mistakes. One is made in every cell that can have it, and a standard shares its sample's cell. */
export function ofBenches(question: Question, isGross: boolean, settings: Settings): Hypothesis[] {
  const { datasets } = question;
  const lists = datasets
    .filter(({ bench }) => !bench.standard)
    .map(({ bench }) => apparatusOf(bench).mistakes(isGross, settings));
  return [...new Set(lists.flat().map(({ name }) => name))].map((name) => {
    const made = lists.map((list) => list.find((mistake) => mistake.name === name));
    const first = made.findIndex(Boolean);
    const corrected = (benchOf: (mistake: Mistake) => Bench | undefined): Question => ({
      ...question,
      ...(made[first]!.bench.isUncalibrated && { calibration: "none" }),
      datasets: datasets.map((dataset) => {
        const mistake = made[dataset.bench.index];
        const bench = (mistake && benchOf(mistake)) ?? dataset.bench;
        if (!dataset.bench.standard) return { ...dataset, bench };
        const { cell, thru, adjust, isUncalibrated, empty } = bench;
        return {
          ...dataset,
          bench: { ...dataset.bench, cell: mistake?.emptyCell ?? cell, thru, adjust, isUncalibrated, empty },
        };
      }),
    });
    const adjusted = made[first]!.bench.adjust?.filter((each) => !datasets[first].bench.adjust?.includes(each)) ?? [];
    return {
      like: adjusted.length > 0 ? adjusted : undefined,
      frees: adjusted.some((each) => each !== "position"),
      ...made[first]!,
      question: corrected(({ bench }) => bench),
      variants: made[first]!.variants?.map((_, k) => corrected(({ variants }) => variants?.[k])),
      describe: (fitted) => made[first]!.describe(move(fitted.forward, fitted.settings).models[first].bench),
    };
  });
}

/** Traces that were saved with the wrong sign or in the other convention. Unknown error boxes take up a sign. */
export function ofData(question: Question): Hypothesis[] {
  const used = PARAMETERS.filter((trace) => question.datasets.some(({ bench }) => bench.traces.includes(trace)));
  const reading = (
    traces: readonly Trace[],
    change: (value: Complex) => Complex,
    cause: string,
    cure: Message,
  ): Hypothesis => ({
    name: change === conj ? "conjugated" : "sign",
    rarity: 0.5,
    question: {
      ...question,
      datasets: question.datasets.map((each) => ({
        ...each,
        bench: { ...each.bench, points: changed(each.bench.points, traces, change) },
      })),
    },
    describe: () => ({ cause, remedy: cure }),
  });
  const negated = (
    pair: readonly Trace[],
    cause: string,
    traces = pair.filter((trace) => used.includes(trace)),
  ): Hypothesis[] =>
    traces.length === 0 || question.calibration === "none"
      ? []
      : [reading(traces, neg, cause, say`Calibrate again, or use ${remedy({ negate: traces.join(",") })}`)];
  return [
    reading(
      used,
      conj,
      "that the data are conjugated: their phase follows exp(−iωt), and coaxfit takes exp(+jωt) as analysers do",
      "Negate the phases or the imaginary parts in the file",
    ),
    ...negated(
      ["s11", "s22"],
      "a reflection of the wrong sign, as when the open and the short are exchanged in the calibration",
    ),
    ...negated(
      ["s21", "s12"],
      "a transmission of the wrong sign, 180° out, as a calibration with an unknown thru can leave it",
    ),
  ];
}

/** A μ′ − 1 or a μ″ under this is what the errors of a bench make of any sample. */
const FEIGNED_MU = 0.02;

/** Whether the last unknown, μ, is above 1 or lossy at a good part of the points. Only a loss brings it below 1. */
function isMagnetic({ blocks }: Sweep): boolean {
  const values = blocks.flatMap(({ fit }) => fit.values.slice(-1));
  return shareOf(values, ({ re, im }) => re - 1 > FEIGNED_MU || -im > Math.max(FEIGNED_MU, (1 - re) / 2)) > 0.25;
}

/** Hz. Above this, a μ well away from 1 relaxes, and so is lossy and falls with frequency. */
const RELAXING = 1e9;

/** Whether μ is as flat and as lossless as the impedance of a line is, and no material. */
function isImpedance({ blocks }: Sweep): boolean {
  const fits = blocks.flatMap(({ fit }) => (fit.values.length > 0 ? fit : []));
  const [values, top] = [fits.map((fit) => fit.values[fit.values.length - 1]), fits.at(-1)?.point.frequency ?? 0];
  const mu = complex(median(values.map(({ re }) => re)));
  return (
    top > RELAXING &&
    Math.abs(Math.log(mu.re)) > 0.2 &&
    shareOf(values, (value) => distance(value, mu) < 0.05 * mu.re) > 0.75
  );
}

const PRINTED_LINE = {
  cause: "a line that is not the cell's, such as a microstrip or another printed line",
  remedy: "Those are not modelled, and to solve for μ would only turn the line's impedance into a false one",
};

/** More unknowns, or none of the model. Each can take up much of any misfit, so it needs a better fit to be preferred. */
export function ofMaterial(question: Question): Hypothesis[] {
  const { names, roles, given } = question.unknowns;
  const solving = (name: string, solve: readonly Unknown[], rarity: number, cause: string): Hypothesis => ({
    name,
    rarity,
    isCostly: true,
    isOfModel: solve === names,
    // A new unknown strays far on its way, where anything but a sketch is slow.
    question: {
      ...question,
      unknowns: unknownsFor(given, solve),
      spectrum: undefined,
      resolution: { ...question.resolution, isSketch: true },
    },
    describe: () => ({
      cause,
      remedy:
        solve === names ? say`Use another ${option("model")}, or none` : say`Use ${remedy({ solve: solve.join(",") })}`,
    }),
  });
  const magnetic = solving("magnetic", [...names, "mu"], question.spectrum ? 2.4 : 1.2, "a magnetic sample");
  const isLine = (fitted: Sweep): boolean => question.datasets[0].bench.cell.kind === "round" && isImpedance(fitted);
  return [
    ...(question.spectrum ? [solving("model", names, 1.2, "a dispersion model that does not suit the sample")] : []),
    ...(roles.mu_s === "fixed"
      ? [
          {
            ...magnetic,
            like: [MU],
            holds: (fitted: Sweep) => isMagnetic(fitted) || isLine(fitted),
            describe: (fitted: Sweep) => (isLine(fitted) ? PRINTED_LINE : magnetic.describe(fitted)),
          },
        ]
      : []),
    ...(roles.eps_z === "solved" || roles.eps_s === "fixed"
      ? []
      : [
          solving(
            "anisotropic",
            ["eps_s", "eps_z", ...names.filter((name) => name.startsWith("mu"))],
            2.5,
            "an anisotropic sample",
          ),
        ]),
  ];
}
