// A sample inside a closed line or guide, round or rectangular, between two ports or before a short.
import { SAMPLE, innerRadius, outerRadius } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import { InputError } from "../../input/error.js";
import { option, say } from "../../input/message.js";
import { largest } from "../../numerics/statistics.js";
import { isFilledLine } from "../../scattering/filled-line.js";
import { layoutOf } from "../../scattering/layout.js";
import type { Apparatus } from "../apparatus.js";
import type { Bench } from "../bench.js";
import { wallVariations } from "../metal.js";
import { Model } from "../model.js";
import type { Settings } from "../parameter.js";
import { named } from "../review.js";
import { cableVariations, chainVariations } from "../stages/chain.js";
import { cellHolding, liquidFindings, liquidVariations, materialVariations } from "../standards.js";
import { type Variation, benchAt } from "../variation.js";
import { classicResults } from "./classic.js";
import { closedForms } from "./closed-form.js";
import { contactVariations, withContactGaps } from "./contacts.js";
import { checkEmpty, emptyFindings } from "./empty.js";
import { faceVariations, openedCell, otherSplit } from "./faces.js";
import { fixtureOf, frees, lengthVariations } from "./lengths.js";
import { holderMistakes } from "./mistakes.js";
import { offsetVariations } from "./offset.js";
import { holdsSample, isPort, lengthOf, sampleSection } from "./parts.js";
import { type Port, extraLengthOf, leadsOf, portOf, shiftOf } from "./planes.js";
import { reviewHolder } from "./review.js";
import { unevennessVariations } from "./unevenness.js";

function check(bench: Bench): void {
  const { cell, filled } = bench;
  if (!cell.sections.some(holdsSample)) {
    throw new InputError(`No section of the cell has a layer named "${SAMPLE}", so there is nothing to solve for.`);
  }
  if (cell.sections.some((section, i) => isPort(cell, i) && holdsSample(section))) {
    throw new InputError("The sample lies in a port. Add a section of the empty line beside it; its length may be 0.");
  }
  if (bench.thickness !== undefined)
    throw new InputError("A thickness is for a probe. Give this sample's length in its cell.");
  if (frees(bench, "aperture")) throw new InputError("Cannot adjust aperture: only a probe has one.");
  if (frees(bench, "holder") && bench.isUncalibrated) {
    throw new InputError("Cannot adjust holder: unknown error boxes take up its length, so it does not matter.");
  }
  // A liner of another material may hold a powder or a liquid.
  if (filled && sampleSection(cell).layers.includes("air")) {
    throw new InputError(
      say`${option("filled")} says that the sample touches the metal, but the cell gives it a gap. Drop one of
        them.`,
    );
  }
}

/** Radians across the sample beyond which its modes are too many to search with. Hybrid modes come twice as many. */
const WIDEST = 60;

function densestOf({ cell, points }: Bench): number {
  const layout = layoutOf(cell);
  if (isFilledLine(cell, layout)) return Infinity;
  const width = largest(
    cell.sections.filter(holdsSample).map((section) => outerRadius(section) - innerRadius(section)),
  );
  return (
    (WIDEST / (layout.kind.family === "hybrid" ? 2 : 1) / (wavenumber(points[points.length - 1].frequency) * width)) **
    2
  );
}

/** Metres beyond the calibration planes at which a sample is still looked for. */
const MARGIN = 3e-3;

/** The empty holder's length from its phase, or the sample's position from its two reflections. */
function locate(bench: Bench, variations: readonly Variation[], port: Port, settings: Settings): Settings {
  const found = new Map<string, number>();
  const variation = named(variations, bench.standard ? "holder" : "position");
  if (!variation?.isAdjusted) return found;
  const [placed, value] = [benchAt(bench, variations, settings), settings.get(variation.id)!];
  if (bench.standard) {
    if (bench.standard.kind !== "empty" || bench.empty === undefined) return found;
    const top = bench.points[bench.points.length - 1];
    const model = Model.create(bench, variations, settings, { accuracy: 1e-2 }, [top]);
    const trace = bench.cell.termination === "port" ? "s21" : "s11";
    const extra = extraLengthOf(placed, port, (point) => model.show(model.solve(point, {}), point).s[trace]);
    return found.set(variation.id, value + extra);
  }
  const leads = leadsOf(placed.cell);
  const movesWhole = variation.rates?.every((rate, i) => rate === 0 || !leads?.inner.includes(placed.cell.sections[i]));
  const isPaired = bench.traces.includes("s11") && bench.traces.includes("s22");
  const shift = leads && movesWhole && isPaired && shiftOf(placed, port, -leads.before - MARGIN, leads.after + MARGIN);
  return shift ? found.set(variation.id, Math.min(Math.max(value + shift, variation.lower), variation.upper)) : found;
}

export function holderApparatus(stated: Bench): Apparatus {
  check(stated);
  if (stated.standard?.kind === "empty" && stated.empty !== undefined) checkEmpty(stated);
  const cell = stated.standard ? stated.cell : withContactGaps(stated, openedCell(stated));
  const bench = { ...stated, cell };
  const ofBench = [
    ...lengthVariations(bench, stated),
    ...cableVariations(bench),
    ...wallVariations(bench, fixtureOf(stated)),
    ...chainVariations(bench),
    ...materialVariations(bench),
  ];
  const variations = bench.standard
    ? [
        ...[...ofBench, ...faceVariations({ ...bench, adjust: [] }, cell)].filter(({ ofFixture }) => ofFixture),
        ...liquidVariations(bench),
      ]
    : [
        ...ofBench,
        ...faceVariations(stated, cell),
        ...contactVariations(bench),
        ...offsetVariations(bench),
        ...unevennessVariations(bench),
      ];

  const top = bench.points[bench.points.length - 1].frequency;
  const { sections } = cellHolding(bench);
  const ports: Port[] = [];
  const portAt = (end: 0 | -1): Port => (ports[-end] ??= portOf(cell, sections.at(end)!, top));
  const port: Port = (frequency) => portAt(0)(frequency);
  const ends = cell.termination === "port" ? ([0, -1] as const) : ([0] as const);
  const hasCutoff =
    cell.excitation !== "TEM" ||
    cell.kind === "rectangular" ||
    ends.some((end) => innerRadius(sections.at(end)!) === 0);
  const samples = cell.sections.filter(holdsSample);
  const thickness = lengthOf(samples);
  const at = (settings: Settings): Bench => benchAt(bench, variations, settings);
  return {
    bench,
    parameters: variations,
    // Along the sample, back from a short, or across it.
    path: largest([
      thickness * (cell.termination === "short" ? 2 : 1),
      ...samples.map((section) => outerRadius(section) / 2),
    ]),
    thickness,
    densest: densestOf(bench),
    model: (settings, resolution, probes) => Model.create(bench, variations, settings, resolution, probes),
    propagates: (frequency) =>
      !hasCutoff || ends.map((end) => portAt(end)(frequency).gamma).every(({ re, im }) => re < Math.abs(im)),
    locate: (settings) => locate(bench, variations, port, settings),
    starts: (settings, point, known) => closedForms(at(settings), port, point, known),
    rival: (settings) => otherSplit(bench, variations, settings),
    mistakes: (isGross, settings) => holderMistakes(stated, port, isGross, at(settings).cell),
    review: (outcome) =>
      bench.standard
        ? {
            findings: [
              ...(bench.standard.kind === "empty" ? emptyFindings(bench, variations, outcome) : []),
              ...liquidFindings(bench),
            ],
            geometry: {},
            sensitivity: { length: {}, gap: {} },
          }
        : reviewHolder(stated, bench, variations, outcome),
    classic: (settings, states) => classicResults(at(settings), states),
  };
}
