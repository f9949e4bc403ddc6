// A sample that is denser at one end or on one side. S is even in the second, so that parameter is its square.
import type { Cell, Unevenness } from "../../cell/cell.js";
import { CELL_LIMITS } from "../../cell/limits.js";
import { unevennessOf } from "../../cell/unevenness.js";
import { type Finding, caveat } from "../../input/finding.js";
import { say } from "../../input/message.js";
import { hertz, percent } from "../../input/wording.js";
import { complex } from "../../numerics/complex.js";
import { lowest, subsample } from "../../numerics/statistics.js";
import { looseRingOf } from "../../scattering/off-centre/loose-ring.js";
import type { State, TwoPort } from "../../scattering/response.js";
import { NO_CHANGE, largestDifference, scaleTwoPort } from "../../scattering/two-port.js";
import { unevenSlopes } from "../../scattering/uneven-slopes.js";
import type { FoundUnevenness, Outcome } from "../apparatus.js";
import type { Bench } from "../bench.js";
import { ORDINARY_DOUBT, doubt } from "../doubts.js";
import { PLAIN } from "../parameter.js";
import { named, ofCell } from "../review.js";
import { type Variation, changingCell } from "../variation.js";
import { holdsSample, sampleIndex, sampleSection } from "./parts.js";

function withUnevenness(cell: Cell, amounts: Unevenness): Cell {
  const section = sampleSection(cell);
  const uneven = { ...section, unevenness: { ...section.unevenness, ...amounts } };
  return { ...cell, sections: cell.sections.with(sampleIndex(cell), uneven) };
}

const slopesOf = (cell: Cell): ReturnType<typeof unevenSlopes> => unevenSlopes(cell, sampleIndex(cell));

/** The unevenness itself moves a resonance by up to a percent, and the edges of gaps by three. These loss tangents make it as wide. */
const [BLUR, BLUR_WITH_GAPS] = [0.02, 0.06];

/** ∂S/∂(around²) of an even ring, averaged over where its resonances may lie. */
function byAroundSquared(cell: Cell): (state: State) => TwoPort {
  const slope = slopesOf(cell)!.byAroundSquared!;
  const blur = sampleSection(cell).layers.length > 1 ? BLUR_WITH_GAPS : BLUR;
  return ({ frequency, sample }) => {
    const { re, im } = sample!.eps_s;
    return slope({ frequency, sample: { ...sample!, eps_s: complex(re, Math.min(im, -blur * Math.abs(re))) } });
  };
}

/** The most that a fit looks for around the axis. The density then varies by a factor of three. */
const MOST_AROUND = 0.5;

/** Each kind that the cell does not state, for one piece in a line or a guide of one size. */
export function unevennessVariations(bench: Bench): Variation[] {
  const { cell, index, isExact, countsModes } = bench;
  const stated = sampleSection(cell).unevenness ?? {};
  const slopes = isExact || cell.sections.filter(holdsSample).length > 1 ? undefined : slopesOf(cell);
  if (!slopes) return [];
  const common = { ...PLAIN, source: "unevenness", origin: 0, step: 1e-4, isRare: true };
  const along: Variation = {
    ...common,
    id: `along ${index}`,
    name: "along",
    group: "along",
    prior: doubt(bench, undefined, ORDINARY_DOUBT.along),
    lower: -CELL_LIMITS.unevenness,
    upper: CELL_LIMITS.unevenness,
    extent: () => 0.5,
    apply: changingCell((moved, amount) => withUnevenness(moved, { along: amount })),
    slope: (moved) => (unevennessOf(sampleSection(moved)).along === 0 ? slopesOf(moved)?.byAlong : undefined),
    unsaid: {
      what: "a density that changes along the sample",
      remedy: "Measure from both ports, or turn the sample round and take the mean of both results",
    },
  };
  const around: Variation = {
    ...common,
    id: `around ${index}`,
    name: "around",
    group: "around",
    prior: doubt(bench, undefined, ORDINARY_DOUBT.around ** 2, 1),
    mimicsMaterial: true,
    lower: 0,
    upper: MOST_AROUND ** 2,
    // Over this, the resonance moves by about a percent.
    extent: () => 0.05,
    apply: changingCell((moved, square) => withUnevenness(moved, { around: Math.sqrt(square) })),
    derivatives: { around: true },
    slope: (moved) => {
      const amount = unevennessOf(sampleSection(moved)).around;
      if (amount === 0) return byAroundSquared(moved);
      return ({ byAround }) => byAround && scaleTwoPort(byAround, complex(0.5 / amount));
    },
  };
  const canBeLopsided =
    slopes.byAroundSquared &&
    !countsModes &&
    typeof looseRingOf(withUnevenness(cell, { around: MOST_AROUND })) !== "string";
  return [
    ...(stated.along === undefined ? [along] : []),
    ...(stated.around === undefined && canBeLopsided ? [around] : []),
  ];
}

/** The frequency in Hz at which unevenness around the axis would change ε most. */
function peakOf(cell: Cell, states: Outcome["states"]): number {
  const slope = byAroundSquared(cell);
  const heights = subsample(states, 400).map((state) => ({
    frequency: state.frequency,
    height: largestDifference(slope(state), NO_CHANGE) / state.frequency,
  }));
  return lowest(heights, ({ height }) => -height).frequency;
}

/** Standard uncertainties at which an amount counts as seen, and the amount below which any real sample is called even. */
const [SEEN, LEAST] = [2, 0.01];

/** `cell` is the bench's with every parameter as it was fitted. */
export function unevennessReview(
  bench: Bench,
  cell: Cell,
  variations: readonly Variation[],
  outcome: Outcome,
): { findings: Finding[]; unevenness: FoundUnevenness } {
  const findings: Finding[] = [];
  const unevenness: FoundUnevenness = {};
  const [along, around] = ["along", "around"].map((name) => named(variations, name)?.id);
  const [gradient, square] = [along, around].map((id) =>
    id && outcome.isFitted(id) ? outcome.estimate(id) : undefined,
  );
  if (gradient && Math.abs(gradient.value) > Math.max(SEEN * gradient.u, LEAST)) {
    unevenness.along = gradient;
    findings.push(
      caveat(
        "uneven-along",
        `The sample${ofCell(bench)} is ${percent(Math.abs(gradient.value))} denser than its mean at the face toward port ${gradient.value > 0 ? 2 : 1}, ` +
          "and as much thinner at the other. That is fitted, and the values are those of the mean material.",
        { along: gradient.value },
      ),
    );
  }
  if (around && outcome.isUndecided(around)) {
    const frequency = peakOf(cell, outcome.states);
    findings.push(
      caveat(
        "peak-in-doubt",
        say`The data${ofCell(bench)} have a peak near ${hertz(frequency)}, where the ring itself resonates if it is denser on one side. They
          cannot tell whether it is the ring's or the material's, so the uncertainty covers both. Measure a ring of another length: only the
          material's peak stays where it is.`,
        { frequency },
      ),
    );
  } else if (square && square.value > Math.max(SEEN * square.u, LEAST ** 2)) {
    const [value, frequency] = [Math.sqrt(square.value), peakOf(cell, outcome.states)];
    unevenness.around = { value, u: square.u / (2 * value) };
    const mayRest = !bench.filled && sampleSection(cell).eccentricity === undefined;
    findings.push(
      caveat(
        "uneven-around",
        say`The ring${ofCell(bench)} is ${percent(value)} denser than its mean on one side${mayRest ? ", or lies off the axis between gaps" : ""}.
          That makes the ring resonate, most of all near ${hertz(frequency)}. A one-mode method shows a peak there, which is the ring's and
          not the material's. The values are those of the mean material, without it.`,
        { around: value, frequency },
      ),
    );
  }
  return { findings, unevenness };
}
