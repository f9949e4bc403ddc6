// A flanged coaxial line that is pressed against the sample.
import { type Cell, SAMPLE, outerRadius, slabsOf, withSlabs } from "../../cell/cell.js";
import { InputError } from "../../input/error.js";
import { caveat, note, unusable } from "../../input/finding.js";
import { option, remedy, say } from "../../input/message.js";
import { hertz, metres, span } from "../../input/wording.js";
import { abs } from "../../numerics/complex.js";
import { largest, shareOf, subsample } from "../../numerics/statistics.js";
import { feedCutoffs, fieldDepth } from "../../scattering/open-end/validity.js";
import { createSolver } from "../../scattering/solver.js";
import type { Apparatus, Mistake, Outcome } from "../apparatus.js";
import type { Bench } from "../bench.js";
import { ORDINARY_DOUBT, doubt, lengthDoubt } from "../doubts.js";
import { type Finding, flagging } from "../finding.js";
import { surfaceVariations } from "../metal.js";
import { Model } from "../model.js";
import { normal } from "../parameter.js";
import {
  adjustedIn,
  foundIn,
  geometryOf,
  mismatchedReference,
  named,
  sensitivityTo,
  strayDimension,
  unsaidFindings,
} from "../review.js";
import { cableVariations } from "../stages/chain.js";
import { liquidFindings, liquidVariations, materialVariations } from "../standards.js";
import {
  ADDED_GAP,
  type Change,
  THINNEST_GAP,
  UNOPENED,
  type Variation,
  benchAt,
  changingCell,
  dimension,
  stretching,
} from "../variation.js";

const sampleSlab = (cell: Cell): number => slabsOf(cell).findIndex(({ material }) => material === SAMPLE);
const apertureOf = ({ sections }: Cell): number => 2 * outerRadius(sections[sections.length - 1]);

function check(bench: Bench): void {
  const { cell, adjust = [] } = bench;
  if (sampleSlab(cell) < 0 || cell.sections.some(({ layers }) => layers.includes(SAMPLE))) {
    throw new InputError(
      `A probe's sample is a slab in front of it. Add { slab: ${SAMPLE} }, and name no layer of its line so.`,
    );
  }
  const isFinite = slabsOf(cell)[sampleSlab(cell)].length < Infinity;
  const stranger = adjust.find((name) => name !== "aperture" && !(name === "length" && isFinite));
  if (stranger) {
    throw new InputError(
      `Cannot adjust ${stranger}: a probe has only its aperture, and the length of a sample that is a sheet.`,
    );
  }
  if (adjust.includes("aperture") && !showsSize(bench)) {
    throw new InputError(
      say`Cannot adjust aperture: three standards are used up by the calibration, and fit a probe of any size.
        Add a fourth with ${option("standard")}, such as a second liquid.`,
    );
  }
}

/** A slab that grows. The solver lists its derivative after the sections'. */
const thickening = (stated: Cell, index: number): Change => ({
  ...stretching([...stated.sections.map(() => 0), ...slabsOf(stated).map((_, i) => Number(i === index))]),
  apply: changingCell((cell, change) =>
    withSlabs(
      cell,
      slabsOf(cell).map((slab, i) => (i === index ? { ...slab, length: slab.length + change } : slab)),
    ),
  ),
});

/** The cell with a thin layer of air under the sample, in an opened bench whose sample lies against the probe. */
const openedCell = ({ cell, isOpened, standard }: Bench): Cell =>
  isOpened && !standard && sampleSlab(cell) === 0
    ? withSlabs(cell, [{ material: "air", length: ADDED_GAP }, ...slabsOf(cell)])
    : cell;

/** `stated` is the bench before any gap was opened in it. */
function variationsOf(bench: Bench, stated: Bench): Variation[] {
  const { cell, adjust = [], index } = bench;
  const isSized = cell.sections.some(({ radiusUncertainties }) => radiusUncertainties?.some((u) => u !== undefined));
  const outer = apertureOf(cell);
  const id = String(cell.sections.map(({ radii }) => radii));
  const aperture: Variation = {
    ...dimension(
      "aperture",
      id,
      outer,
      adjust.includes("aperture"),
      doubt(bench, isSized ? 0 : undefined, ORDINARY_DOUBT.aperture * outer),
    ),
    // A fourth standard that is much like another, or a small probe at low frequency, may not show the size.
    otherwise: { ...normal(ORDINARY_DOUBT.aperture * outer), isOrdinary: true },
    group: "aperture",
    turns: true,
    isCostly: true,
    unsaid: {
      what: "the probe's effective size",
      remedy: say`Measure a fourth ${option("standard")}, such as a second liquid, or give the diameters with ±`,
    },
    lower: outer / 5,
    upper: outer * 5,
    identifiabilityLimit: outer / 4,
    extent: (value) => value / 4,
    ofFixture: true,
    step: 2e-3 * outer,
    apply: changingCell((each, change) => ({
      ...each,
      sections: each.sections.map((section) => ({
        ...section,
        radii: section.radii.map((r) => r * (1 + change / outer)),
      })),
    })),
  };
  const feeds = cell.sections.flatMap(({ lengthUncertainty: u }, i): Variation[] => {
    const rates = cell.sections.map((_, k) => Number(k === i));
    return u ? [{ ...dimension(`length of section ${i + 1}`, id, 0, false, normal(u)), ...stretching(rates) }] : [];
  });
  const ofFixture = [...surfaceVariations(cell), aperture, ...feeds, ...materialVariations(bench)];
  if (bench.standard) return [...ofFixture, ...liquidVariations(bench)];

  const slabs = slabsOf(cell).flatMap((slab, i): Variation[] => {
    const number = i - slabsOf(cell).length + slabsOf(stated.cell).length + 1;
    if (slab.length === Infinity || number === 0) return [];
    const isSample = i === sampleSlab(cell);
    const [name, piece] = isSample
      ? ["length", bench.isSeparate ? index : slab.length]
      : [`length of slab ${number}`, index];
    return [
      {
        ...dimension(
          name,
          String(piece),
          slab.length,
          isSample && adjust.includes("length"),
          doubt(bench, slab.lengthUncertainty, lengthDoubt(slab.length)),
        ),
        ...thickening(cell, i),
        lower: slab.length / 10,
        identifiabilityLimit: slab.length / 5,
        extent: (value) => value / 4,
      },
    ];
  });
  const isOpen = cell !== stated.cell;
  // The field at the edges makes a gap act more steeply the thinner it is, so its slope is taken halfway to an ordinary one.
  const gap: Variation = {
    ...dimension(
      "lift-off",
      String(index),
      isOpen ? ADDED_GAP : 0,
      false,
      doubt(bench, undefined, bench.filled ? 0 : ORDINARY_DOUBT.contactGap, 1),
    ),
    ...(isOpen ? thickening(cell, 0) : { ...UNOPENED, opening: ADDED_GAP }),
    stated: 0,
    lower: isOpen ? THINNEST_GAP : 0,
    extent: (value) => Math.max(value, ADDED_GAP),
    source: "air gap",
    group: "faces",
    isGap: true,
    isCostly: true,
    unsaid: {
      what: "an air gap between the probe and the sample",
      remedy: say`Say ${option("filled")} for a liquid, a gel or a paste, or describe the gap as a slab in a cell file`,
    },
  };
  return [...ofFixture, ...cableVariations(bench), ...slabs, ...(sampleSlab(stated.cell) === 0 ? [gap] : [])];
}

function higherModes(cell: Cell, { states }: Outcome): Finding {
  const { TE11 } = feedCutoffs(cell, states[states.length - 1].frequency);
  const above = states.filter(({ frequency }) => frequency > TE11);
  return flagging(
    "te11-in-port",
    above,
    () =>
      say`The probe's line can carry a higher mode, TE11, above ${hertz(TE11)}. Neither the calibration nor the
        model holds at ${span(above)}. Leave them out with ${option("band")}, or use a smaller probe.`,
  );
}

/** In S: a change that is lost in the error of any calibration, however quiet the data. */
const UNNOTICED = 1e-3;

/** How deep a sample must be to pass for the half-space that it is taken as. */
function depthFindings(cell: Cell, thickness: number | undefined, { states, deviation }: Outcome): Finding[] {
  if (slabsOf(cell)[sampleSlab(cell)].length < Infinity) return [];
  const probes = subsample(states, 3);
  const solver = createSolver(cell, { accuracy: UNNOTICED / 2 }, probes);
  const depth = largest(probes.map((state) => fieldDepth(solver, state, Math.max(2 * deviation, UNNOTICED))));
  const reach = `The probe's field reaches ${depth < Infinity ? metres(depth, 2) : "very far"} into this sample`;
  const remedy = "Use more of it, or describe it in a cell file as a slab with what lies behind it.";
  if (thickness === undefined) {
    return [
      note(
        "probe-reach",
        say`${reach}, which is taken to be at least that deep and wide. If it is not, the result is wrong. To
          have that checked, give its thickness: with ${option("length")}, or as the slab's length in a cell
          file.`,
      ),
    ];
  }
  // At a third of its reach the field is some thirty times as strong, and what lies there moves ε by percents.
  return thickness < depth
    ? [
        (thickness < depth / 3 ? unusable : caveat)(
          "thin-sample",
          `${reach}, but it is only ${metres(thickness)} thick, so what lies behind it is measured too. ${remedy}`,
        ),
      ]
    : [];
}

/** Raw data turn with the cable's delay, so ε comes out with gain or a negative real part at most points. */
function withoutStandards({ states }: Outcome): Finding {
  const remedy = say`add ${option("standard")} for a short, air and a liquid.`;
  return shareOf(states, ({ sample: { eps_s } }) => eps_s.im > 0.1 * abs(eps_s) || eps_s.re < 0) > 0.25
    ? unusable(
        "probe-uncalibrated",
        say`The data are not calibrated at the probe's face, as ε′ or ε″ comes out negative. Measure three standards, and ${remedy}`,
      )
    : note(
        "no-standards",
        say`No standards were given, so the data are taken to be calibrated at the probe's face. If they are not, ${remedy}`,
      );
}

/** Whether the standards are enough to show the probe's size. */
const showsSize = ({ standardCount, isUncalibrated }: Bench): boolean => standardCount >= (isUncalibrated ? 4 : 1);

function misstatedSize(bench: Bench): Mistake[] {
  const { adjust = [] } = bench;
  if (!showsSize(bench) || adjust.includes("aperture")) return [];
  const describe: Mistake["describe"] = ({ cell }) => ({
    cause: `a wrong size of the probe, whose aperture the standards put at ${metres(apertureOf(cell), 3)}`,
    remedy: say`Use ${remedy({ adjust: "aperture" })}`,
  });
  return [{ name: "aperture", rarity: 0, bench: { ...bench, adjust: [...adjust, "aperture"] }, describe }];
}

/** Near and below ε = −ε_filling the aperture's edge resonates. Some such ε matches any reflection, and the model errs by as much. */
const WIDEST_ANGLE = (2 * Math.PI) / 3;

export function probeApparatus(stated: Bench): Apparatus {
  check(stated);
  const bench = { ...stated, cell: openedCell(stated) };
  const variations = variationsOf(bench, stated);
  const { length } = slabsOf(bench.cell)[sampleSlab(bench.cell)];
  const radius = apertureOf(bench.cell) / 2;
  return {
    bench,
    parameters: variations,
    // Across the aperture, or through a sheet and back as far as a wave that spreads still echoes.
    path: Math.max(radius / 2, length < Infinity ? Math.min(2 * length, 4 * radius) : 0),
    thickness: length < Infinity ? length : 0,
    densest: Infinity,
    widestAngle: WIDEST_ANGLE,
    model: (settings, resolution, probes) => Model.create(bench, variations, settings, resolution, probes),
    propagates: () => true,
    locate: () => new Map(),
    starts: () => [],
    rival: () => undefined,
    // A size that is in doubt has been put to the data already.
    mistakes: () => (named(variations, "aperture")!.prior.u ? [] : misstatedSize(stated)),
    classic: () => [],
    review: (outcome) => {
      if (bench.standard)
        return { findings: liquidFindings(bench), geometry: {}, sensitivity: { length: {}, gap: {} } };
      const { cell } = benchAt(bench, variations, outcome.settings);
      const adjusted = [...adjustedIn(variations, outcome), ...foundIn(variations, outcome)].filter(
        ({ name }) => name === "aperture" || name === "length",
      );
      const gap = sensitivityTo(named(variations, "lift-off"), outcome);
      return {
        findings: [
          ...mismatchedReference(bench),
          ...adjusted.flatMap((variation) => strayDimension(bench, variation, outcome)),
          ...unsaidFindings(bench, variations, outcome),
          higherModes(cell, outcome),
          ...(outcome.isRough ? [] : depthFindings(cell, bench.thickness, outcome)),
          ...(bench.standardCount === 0 ? [withoutStandards(outcome)] : []),
        ],
        geometry: geometryOf(adjusted, outcome),
        sensitivity: {
          length: sensitivityTo(named(variations, "length"), outcome),
          gap,
        },
      };
    },
  };
}
