// A flanged coaxial line that is pressed against the sample.
import { type Cell, SAMPLE, outerRadius, slabsOf, withSlabs } from "../../cell/cell.js";
import { InputError } from "../../input/error.js";
import { hertz, metres, percent, span } from "../../input/wording.js";
import { abs } from "../../numerics/complex.js";
import { largest, shareOf, spread } from "../../numerics/statistics.js";
import { feedCutoffs, fieldDepth } from "../../scattering/open-end/validity.js";
import { createSolver } from "../../scattering/solver.js";
import type { Apparatus, Effect, Mistake, Outcome } from "../apparatus.js";
import type { Bench } from "../bench.js";
import { type Finding, caveat, flagging, note, unusable } from "../finding.js";
import { surfaceVariations } from "../metal.js";
import { Model } from "../model.js";
import { adjustedIn, geometryOf, mismatchedReference, named, sensitivityTo, strayDimension } from "../review.js";
import { liquidFindings, liquidVariations } from "../standards.js";
import { type Change, type Variation, benchAt, changingCell, dimension, stretching } from "../variation.js";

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
      "Cannot adjust aperture: three standards are used up by the calibration, and fit a probe of any size. " +
        "Add a fourth with --standard, such as a second liquid.",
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

/** Metres. The effect of an air gap is far from linear, so it is differenced over the size that it is quoted for. */
const LIFT_OFF = 10e-6;

function variationsOf(bench: Bench): Variation[] {
  const { cell, adjust = [], index } = bench;
  const outer = apertureOf(cell);
  const id = String(cell.sections.map(({ radii }) => radii));
  const aperture: Variation = {
    ...dimension("aperture", id, outer, adjust.includes("aperture"), undefined),
    lower: outer / 5,
    upper: outer * 5,
    useless: outer / 4,
    extent: (value) => value / 4,
    ofFixture: true,
    step: 1e-5 * outer,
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
    return u ? [{ ...dimension(`length of section ${i + 1}`, id, 0, false, u), ...stretching(rates) }] : [];
  });
  const ofFixture = [...surfaceVariations(cell), aperture, ...feeds];
  if (bench.standard) return [...ofFixture, ...liquidVariations(bench)];

  const slabs = slabsOf(cell).flatMap((slab, i): Variation[] => {
    if (slab.length === Infinity) return [];
    const isSample = i === sampleSlab(cell);
    const [name, piece] = isSample
      ? ["length", bench.isSeparate ? index : slab.length]
      : [`length of slab ${i + 1}`, index];
    return [
      {
        ...dimension(name, String(piece), slab.length, isSample && adjust.includes("length"), slab.lengthUncertainty),
        ...thickening(cell, i),
        lower: slab.length / 10,
        useless: slab.length / 5,
        extent: (value) => value / 4,
      },
    ];
  });
  const gap: Variation = {
    ...dimension("lift-off", String(index), 0, false, undefined),
    step: LIFT_OFF,
    apply: changingCell((each, length) => withSlabs(each, [{ material: "air", length }, ...slabsOf(each)])),
  };
  return [...ofFixture, ...slabs, gap];
}

function higherModes(cell: Cell, { states }: Outcome): Finding {
  const { TE11 } = feedCutoffs(cell, states[states.length - 1].frequency);
  const above = states.filter(({ frequency }) => frequency > TE11);
  return flagging(
    "te11-in-port",
    above,
    () =>
      `The probe's line can carry a higher mode, TE11, above ${hertz(TE11)}. Neither the calibration nor the model holds at ` +
      `${span(above)}. Leave them out with --band, or use a smaller probe.`,
  );
}

/** In S: a change that is lost in the error of any calibration, however quiet the data. */
const UNNOTICED = 1e-3;

/** How deep a sample must be to pass for the half-space that it is taken as. */
function depthFindings(cell: Cell, thickness: number | undefined, { states, deviation }: Outcome): Finding[] {
  if (slabsOf(cell)[sampleSlab(cell)].length < Infinity) return [];
  const probes = spread(states, 3);
  const solver = createSolver(cell, { accuracy: UNNOTICED / 2 }, probes);
  const depth = largest(probes.map((state) => fieldDepth(solver, state, Math.max(2 * deviation, UNNOTICED))));
  const reach = `The probe's field reaches ${depth < Infinity ? metres(depth, 2) : "very far"} into this sample`;
  const remedy = "Use more of it, or describe it in a cell file as a slab with what lies behind it.";
  if (thickness === undefined) {
    return [
      note(
        `${reach}, which is taken to be at least that deep and wide. If it is not, the result is wrong. To have that checked, give its thickness: with --length, or as the slab's length in a cell file.`,
      ),
    ];
  }
  // At a third of its reach the field is some thirty times as strong, and what lies there moves ε by percents.
  return thickness < depth
    ? [
        (thickness < depth / 3 ? unusable : caveat)(
          `${reach}, but it is only ${metres(thickness)} thick, so what lies behind it is measured too. ${remedy}`,
        ),
      ]
    : [];
}

/** Raw data turn with the cable's delay, so ε comes out with gain or a negative real part at most points. */
function withoutStandards({ states }: Outcome): Finding {
  const remedy = "add --standard for a short, air and a liquid.";
  return shareOf(states, ({ sample: { eps_s } }) => eps_s.im > 0.1 * abs(eps_s) || eps_s.re < 0) > 0.25
    ? unusable(
        `The data are not calibrated at the probe's face, as ε′ or ε″ comes out negative. Measure three standards, and ${remedy}`,
      )
    : note(
        `No standards were given, so the data are taken to be calibrated at the probe's face. If they are not, ${remedy}`,
      );
}

/** Whether the standards are enough to show the probe's size. */
const showsSize = ({ standardCount, isUncalibrated }: Bench): boolean => standardCount >= (isUncalibrated ? 4 : 1);

function misstatedSize(bench: Bench): Mistake[] {
  const { adjust = [] } = bench;
  if (!showsSize(bench) || adjust.includes("aperture")) return [];
  const describe: Mistake["describe"] = ({ cell }) => ({
    cause: `a wrong size of the probe, whose aperture the standards put at ${metres(apertureOf(cell), 3)}`,
    remedy: "Use --adjust aperture",
  });
  return [{ name: "aperture", rarity: 0, bench: { ...bench, adjust: [...adjust, "aperture"] }, describe }];
}

/** A probe's effective size differs from its drawing by so much, and by a third where a seal fills its tip. */
const USUAL_SIZE_ERROR = 0.1;

function unconfirmedSize(bench: Bench, aperture: Variation, outcome: Outcome): Finding[] {
  if (showsSize(bench) || bench.cell.sections.some(({ radiusUncertainties }) => radiusUncertainties?.some(Boolean)))
    return [];
  const share = largest(Object.values(outcome.effectOf(aperture.id).shares)) * USUAL_SIZE_ERROR * aperture.origin;
  return [
    note(
      `Nothing confirms the probe's size, and the uncertainty takes it as exact. If it is out by ${percent(USUAL_SIZE_ERROR)}, ε is out by ${percent(share)} ` +
        "in the middle of the sweep, and usually by more at its top. To find it, add a fourth standard and --adjust aperture.",
    ),
  ];
}

/** `shares` are the changes of the unknowns for LIFT_OFF. */
function forgottenGap({ cell, filled }: Bench, shares: Effect["shares"]): Finding[] {
  if (filled || sampleSlab(cell) > 0) return [];
  const share = largest(Object.values(shares));
  return [
    note(
      `The sample is taken to lie flat against the probe. An air gap of ${metres(LIFT_OFF)}, as under any rigid sample, would lower ε by ` +
        `${share > 0.5 ? "more than half" : `about ${percent(share)}`} and not show. Describe a gap as a slab in a cell file, or say --filled for a liquid, a gel or a paste.`,
    ),
  ];
}

export function probeApparatus(bench: Bench): Apparatus {
  check(bench);
  const variations = variationsOf(bench);
  const { length } = slabsOf(bench.cell)[sampleSlab(bench.cell)];
  const radius = apertureOf(bench.cell) / 2;
  return {
    bench,
    parameters: variations,
    // Across the aperture, or through a sheet and back as far as a wave that spreads still echoes.
    path: Math.max(radius / 2, length < Infinity ? Math.min(2 * length, 4 * radius) : 0),
    thickness: length < Infinity ? length : 0,
    densest: Infinity,
    model: (settings, resolution, probes) => Model.create(bench, variations, settings, resolution, probes),
    propagates: () => true,
    locate: () => new Map(),
    starts: () => [],
    rival: () => undefined,
    mistakes: () => misstatedSize(bench),
    classic: () => [],
    review: (outcome) => {
      if (bench.standard)
        return { findings: liquidFindings(bench), geometry: {}, sensitivity: { length: {}, gap: {} } };
      const { cell } = benchAt(bench, variations, outcome.settings);
      const adjusted = adjustedIn(variations, outcome);
      const gap = sensitivityTo(named(variations, "lift-off"), outcome);
      return {
        findings: [
          ...mismatchedReference(bench),
          ...adjusted.flatMap((variation) => strayDimension(bench, variation, outcome)),
          ...unconfirmedSize(bench, named(variations, "aperture")!, outcome),
          ...forgottenGap(bench, gap),
          higherModes(cell, outcome),
          ...depthFindings(cell, bench.thickness, outcome),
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
