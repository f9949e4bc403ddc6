// What the fit says of the calibration, and which further measurement would lower its cost most.
import type { Finding } from "../../apparatus/finding.js";
import { furtherBenches } from "../../apparatus/further.js";
import type { TermSizes } from "../../apparatus/stages/error-boxes.js";
import { unlessRefused } from "../../input/error.js";
import { caveat, note } from "../../input/finding.js";
import { option, partsOf, say, textOf } from "../../input/message.js";
import { listed, rounded } from "../../input/wording.js";
import { lowest, median, subsample } from "../../numerics/statistics.js";
import type { Dataset } from "../data/datasets.js";
import type { Inference } from "../inference.js";
import { propagate } from "../likelihood/budget.js";
import { sizesOf } from "../likelihood/errors.js";
import { sigmaOf } from "../likelihood/noise.js";
import { expectedErrors, expectedSweep } from "../prediction.js";
import { solvable } from "../problem/observability.js";
import { pose } from "../problem/problem.js";
import { curveOf } from "../refine.js";
import type { FittedCalibration } from "../result.js";
import { CALIBRATION_ERROR } from "./data.js";

const sizesText = ({ directivity, match, tracking }: TermSizes): string =>
  `directivity=${rounded(directivity)},match=${rounded(match)},tracking=${rounded(tracking)}`;

/** Terms that come out this many times their stated size are no matter of chance, although a few echoes make them up. */
const UNDERSTATED = 2;

/** Standards that do not agree with one another beyond what a connection's repeatability explains. */
function standardsFindings({ problem, outcomes }: Inference): Finding[] {
  const standards = problem.datasets.flatMap(({ label }, i) =>
    label === undefined ? [] : { label, rms: outcomes[i].rms },
  );
  if (problem.calibration !== "none" || !standards.some(({ rms }) => rms > CALIBRATION_ERROR)) return [];
  return [
    caveat(
      "standards-disagree",
      `The standards do not agree: their misfits in S are ${listed(standards.map(({ label, rms }) => `${rounded(rms)} for ${label}`))}. ` +
        "Check which file is which, the temperature, and the cell's size.",
    ),
  ];
}

export function calibrationFindings(inference: Inference): Finding[] {
  const { calibration: stated } = inference.problem;
  const { calibration, basis } = inference.noise;
  const findings = standardsFindings(inference);
  if (!calibration) return findings;
  const sizes = sizesOf(calibration);
  if (typeof stated === "object") {
    const factor = Math.hypot(calibration.shared, calibration.unrepeatable);
    const text = `The calibration's errors come out ${rounded(factor)} times as large as stated, and the uncertainties were widened by as much. Check the calibration and the cell's dimensions.`;
    return factor > UNDERSTATED ? [caveat("calibration-error", text)] : [];
  }
  const why = {
    residuals: "The residuals run smoothly with frequency, as the errors of a calibration do.",
    ripple: "No residual is left to show the calibration's error, so it was estimated from the ripple of the result.",
    assumed: stated
      ? "No connection repeats exactly, and a good one is assumed."
      : "The sweep cannot show how small the calibration's error is, so an ordinary bench's is assumed as far as the data allow.",
  }[basis];
  const what = stated ? "errors that differ from one measurement to the next, of the size" : "a calibration with";
  const remedy = basis === "assumed" && !stated ? say` State a better one with ${option("calibration")}.` : "";
  return [
    ...findings,
    note("calibration-error", say`${why} The uncertainty allows for ${what} ${sizesText(sizes)}.${remedy}`),
  ];
}

/** Frequencies whose median stands for a sweep's. */
const FEW_POINTS = 9;
/** A further measurement that gains less than this factor is not worth its time. */
const WORTHWHILE = 1.3;

/** The median standard uncertainty of the first unknown that these measurements would give, point by point. */
function expectedUncertainty(inference: Inference, datasets: readonly Dataset[], calibration: TermSizes): number {
  const { problem, solution } = inference;
  const attempt = (): number => {
    const question = {
      ...problem,
      datasets,
      calibration,
      spectrum: undefined,
      resolution: { accuracy: 1e-2, isSketch: true },
    };
    const { sweep } = expectedSweep(solvable(pose(question)), curveOf(solution), new Map());
    const uncertainty = propagate(
      sweep,
      expectedErrors(sweep),
      [],
      sweep.blocks.map(() => 0),
    );
    return Math.sqrt(median(sweep.blocks.map((_, i) => uncertainty.at(i)[0][0])));
  };
  return unlessRefused(attempt) ?? NaN;
}

/** Where the calibration is the largest source of uncertainty. */
export function furtherMeasurement(inference: Inference): FittedCalibration["advice"] {
  const { problem, noise, uncertainty, points, solution } = inference;
  const few = subsample(points, FEW_POINTS);
  const costOf = (source: string): number => median(few.map(({ index }) => uncertainty.at(index, source)[0][0]));
  if (
    !noise.calibration ||
    problem.calibration === "none" ||
    lowest(uncertainty.sources, (source) => -costOf(source)) !== "calibration"
  )
    return undefined;
  const sigma = sigmaOf(solution) * Math.sqrt(noise.white);
  const blank = few.map(({ frequency }) => ({ frequency }));
  const planned = (benches: readonly Dataset["bench"][]): Dataset[] =>
    benches.map((bench) => ({
      ...problem.datasets[0],
      bench: {
        ...bench,
        points: blank,
        reference: "line",
        adapters: [],
        adjust: [],
        empty: undefined,
        isExact: true,
        isOpened: false,
      },
      sigmas: bench.traces.map(() => sigma),
      heedsPoints: false,
    }));
  const benches = solution.forward.models.map(({ bench }) => bench);
  const sizes = sizesOf(noise.calibration);
  // Until the terms are fitted, the known measurements do nothing against them.
  const isIdle = !problem.calibration && benches.some(({ standard }) => standard);
  const now = expectedUncertainty(
    inference,
    planned(isIdle ? benches.filter(({ standard }) => !standard) : benches),
    sizes,
  );
  const ways = isIdle
    ? [{ text: "fit the calibration's errors to the measurements at hand", benches }]
    : furtherBenches(benches);
  const options = ways.map(({ text, benches: more }) => ({
    text,
    factor: now / expectedUncertainty(inference, planned(more), sizes),
  }));
  const best = options.length > 0 ? lowest(options, ({ factor }) => -factor) : undefined;
  if (!best || !(best.factor > WORTHWHILE)) return undefined;
  const stating = problem.calibration ? "" : say`, with ${option("calibration", sizesText(sizes))}`;
  const text = say`The calibration costs more than any other source of uncertainty. It would help most to ${best.text}${stating}. That would make each point about ${rounded(best.factor)} times more exact.`;
  return { text: textOf(text), parts: partsOf(text), factor: best.factor };
}
