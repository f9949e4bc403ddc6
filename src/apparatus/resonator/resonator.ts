// A sample in a cell that is closed at both ends. Its data are the detunings that tuning.ts makes of the peaks.
import { type ResonatorCell, SAMPLE, type Section, type Wall, innerRadius, outerRadius } from "../../cell/cell.js";
import { isClamped, slackOf } from "../../cell/resonator.js";
import { InputError } from "../../input/error.js";
import { type Finding, caveat } from "../../input/finding.js";
import { option, say } from "../../input/message.js";
import { metres, percent } from "../../input/wording.js";
import { type Complex, ZERO, add, complex, scale } from "../../numerics/complex.js";
import { largest } from "../../numerics/statistics.js";
import { ERROR_SHARE } from "../../scattering/resonator/resonances.js";
import { resonatorSolver } from "../../scattering/resonator/solver.js";
import type { Apparatus, Outcome, Review } from "../apparatus.js";
import type { Bench } from "../bench.js";
import { ORDINARY_DOUBT, doubt, lengthDoubt } from "../doubts.js";
import { conductivityOf, wallVariations } from "../metal.js";
import { Model } from "../model.js";
import { FLAT, PLAIN, type Prior, halfNormal, normal } from "../parameter.js";
import { adjustedIn, geometryOf, named, ofCell, sensitivityTo, strayDimension } from "../review.js";
import { materialVariations } from "../standards.js";
import { type Change, type Variation, changingCell, dimension, stretching } from "../variation.js";
import { WEAKER, doubtOfLoading } from "./coupling.js";

/** A relative step of a dimension. It moves a resonance by a million times the error of its solution. */
const STEP = 1e-5;
const [DIAMETER, DRIFT] = ["resonator's diameter", "drift of the resonator"];

const holdsSample = ({ layers, length }: Section): boolean => layers.includes(SAMPLE) && length > 0;

/** Resonators whose metal has the same dimensions are one, as the same empty measurement shows them to be. */
const fixtureOf = ({ cell: { sections }, empty }: Bench): string =>
  String(empty ?? sections.filter((_, i) => !isClamped(sections, i)).map((each) => [outerRadius(each), each.length]));

const resizing = (
  resize: (section: Section, change: number, index: number) => Partial<Section>,
  step: number,
): Change => ({
  step,
  apply: changingCell((cell, change) => ({
    ...cell,
    sections: cell.sections.map((each, i) => ({ ...each, ...resize(each, change, i) })),
  })),
});

/** Every diameter but a clamped sheet's rim. An empty resonator gives the largest. */
function diameters(bench: Bench): Variation[] {
  const { sections } = bench.cell;
  const places = sections.flatMap((section, s) =>
    section.radii.flatMap((radius, i) => {
      const isRim = isClamped(sections, s) && i === section.layers.length;
      const isOfSample = i > 0 && i < section.layers.length && section.layers.slice(i - 1, i + 1).includes(SAMPLE);
      return radius > 0 && !isRim ? { radius, isOfSample, u: section.radiusUncertainties?.[i] } : [];
    }),
  );
  return [...new Set(places.map(({ radius }) => radius))].map((radius) => {
    const own = places.filter((place) => place.radius === radius);
    const isWall = radius === largest(places.map((place) => place.radius));
    const tolerance = own.find(({ u }) => u !== undefined)?.u;
    const prior = doubt(bench, tolerance && 2 * tolerance, ORDINARY_DOUBT.face);
    const isOfSample = own.every((place) => place.isOfSample);
    const name = isWall ? DIAMETER : `diameter ${metres(2 * radius)}`;
    const id = isOfSample ? String(bench.isSeparate && bench.index) : fixtureOf(bench);
    return {
      ...dimension(name, id, 2 * radius, isWall && bench.empty !== undefined && tolerance !== 0, prior),
      ...resizing(
        (each, change, s) => ({
          radii: each.radii.map((r, i) => (sections[s].radii[i] === radius ? r + change / 2 : r)),
        }),
        STEP * radius,
      ),
      ...(isWall && bench.empty !== undefined && { source: "empty resonator", identifiabilityLimit: Infinity }),
      extent: (value) => value / 10,
      ofFixture: !isOfSample,
    };
  });
}

/** The sample's length, and every other. Sections that are alike are one dimension, which was typed once. */
function lengths(bench: Bench): Variation[] {
  const { cell, index, isSeparate, adjust } = bench;
  const { sections } = cell;
  const at = sections.findIndex(holdsSample);
  const [{ length, lengthUncertainty }, slack] = [sections[at], slackOf(cell, at)];
  const growing = (rate: (index: number) => number, size: number): Change => ({
    apply: stretching(sections.map((_, i) => rate(i))).apply,
    step: STEP * size,
  });
  const prior = doubt(bench, lengthUncertainty, lengthDoubt(length));
  const sample: Variation = {
    ...dimension("length", String(isSeparate ? index : length), length, adjust?.includes("length") ?? false, prior),
    ...growing((i) => Number(i === at) - Number(i === slack), length),
    ...{ lower: length / 10, identifiabilityLimit: length / 5, extent: (value) => value / 4 },
    ofFixture: slack === undefined && !isClamped(sections, at),
  };
  const keys = sections.map((each) => String([each.radii, each.layers, each.length]));
  const others = sections.flatMap((section, i): Variation[] => {
    if (i === at || section.length === 0 || keys.findIndex((key, k) => key === keys[i] && k !== at) < i) return [];
    const ordinary =
      section.layers.join() === "air"
        ? Math.min(ORDINARY_DOUBT.holder, ORDINARY_DOUBT.lengthShare * section.length)
        : lengthDoubt(section.length);
    const parameter = dimension(
      `length of section ${i + 1}`,
      fixtureOf(bench),
      0,
      false,
      doubt(bench, section.lengthUncertainty, ordinary),
    );
    const change = growing((k) => Number(keys[k] === keys[i] && k !== at), section.length);
    return [{ ...parameter, ...change, extent: () => section.length / 4, ofFixture: true }];
  });
  // Whether the sheet lies along E or across it, 1/ε is far nearer to linear in a length than ε is.
  return [sample, ...others].map((each) => ({ ...each, isGap: true }));
}

/** Air where E crosses from metal into the sample. Its effect is far from linear, so it is taken over its ordinary size. */
function gaps(bench: Bench): Variation[] {
  const { cell, filled, index } = bench;
  const at = cell.sections.findIndex(holdsSample);
  const section = cell.sections[at];
  if (filled || cell.excitation === "TE01") return [];
  const gap = (name: string, size: number, opened: (own: Section, width: number) => Section[]): Variation => ({
    ...dimension(name, String(index), 0, false, doubt(bench, undefined, size, 1)),
    ...{ group: "", isGap: true, step: size },
    unsaid: {
      what: "a gap between the sample and the metal",
      remedy: say`Describe the gap in the cell file, or say ${option("filled")} if there is none`,
    },
    apply: changingCell((each, width) => ({
      ...each,
      sections: each.sections.toSpliced(at, 1, ...opened(each.sections[at], width)),
    })),
  });
  const axial = gap("contact gap", ORDINARY_DOUBT.contactGap, (own, length) => [
    own,
    { ...own, layers: own.layers.map(() => "air"), length },
  ]);
  const radial = gap("radial gap", ORDINARY_DOUBT.radialGap, (own, width) => [
    { ...own, radii: own.radii.toSpliced(1, 0, own.radii[0] + width), layers: ["air", ...own.layers] },
  ]);
  const isOnPost = innerRadius(section) > 0 && section.layers[0] === SAMPLE;
  const isPinched = innerRadius(section) === 0 && slackOf(cell, at) === undefined && !isClamped(cell.sections, at);
  return isOnPost ? [radial] : isPinched ? [axial] : [];
}

/** What differs from one closing to the next: the size, which stands for warmth, moisture and the model's error, and the joint's loss. */
function repeatability(bench: Bench): Variation[] {
  const id = bench.standard ? `empty ${bench.empty}` : bench.index;
  const ordinary = (u: number): number => (bench.isExact || bench.standard ? 0 : u);
  const own = (source: string, u: number): Omit<Variation, keyof Change> => ({
    ...{ ...PLAIN, id: `${source} ${id}`, name: source, source, origin: 0, prior: normal(u), ofFixture: true },
  });
  const lossier = (wall: Wall, change: number): Wall =>
    typeof wall !== "string" && "conductivity" in wall ? { conductivity: wall.conductivity / (1 + change) ** 2 } : wall;
  return [
    {
      ...own(DRIFT, Math.hypot(ordinary(ORDINARY_DOUBT.drift), bench.tuning!.error)),
      ...resizing(
        ({ radii, length }, change) => ({ radii: radii.map((r) => r * (1 + change)), length: length * (1 + change) }),
        STEP,
      ),
    },
    {
      ...own("metal between closings", ordinary(ORDINARY_DOUBT.closing)),
      step: ORDINARY_DOUBT.closing,
      apply: changingCell((cell, change) => ({
        ...cell,
        walls: { inner: lossier(cell.walls.inner, change), outer: lossier(cell.walls.outer, change) },
      })),
    },
  ];
}

/** One parameter for the cables, and two for each peak. Each is in units of its own doubt. */
function couplingVariations({ tuning, standard, empty, index }: Bench): Variation[] {
  const { loadings } = tuning!;
  /** Each shift is of the complex frequency in Hz, whose imaginary part is half of the width. */
  const variation = (name: string, prior: Prior, shifts: readonly (readonly [number, Complex])[]): Variation => ({
    ...PLAIN,
    id: `${name} ${standard ? `empty ${empty}` : index}`,
    ...{ name, source: "coupling", origin: 0, prior, ofFixture: true, isOutside: true, step: 1 },
    apply: (bench, change) => {
      const pulls = new Map(bench.pulls);
      for (const [frequency, shift] of shifts)
        pulls.set(frequency, add(pulls.get(frequency) ?? ZERO, scale(shift, change / (frequency * ERROR_SHARE))));
      return { ...bench, pulls };
    },
  });
  const loaded = [...loadings].filter(([, { value }]) => value > 0);
  const hidden = loaded.map(([frequency, { hidden }]) => [frequency, complex(0, hidden / 2)] as const);
  const cables = variation("cables' loss", { ...halfNormal(1), isOrdinary: true }, hidden);
  return [
    ...(hidden.some(([, { im }]) => im > 0)
      ? [{ ...cables, unsaid: { what: "the loss of the cables", remedy: WEAKER } }]
      : []),
    ...loaded.flatMap(([frequency, loading], i) => [
      variation(`coupling of peak ${i + 1}`, normal(1), [[frequency, complex(0, loading.u / 2)]]),
      // A coupling pulls the frequency by about as much as it widens the peak.
      variation(`pull of peak ${i + 1}`, normal(1), [[frequency, complex(doubtOfLoading(loading) / 2)]]),
    ]),
  ];
}

function variationsOf(bench: Bench): Variation[] {
  const metal = wallVariations(bench, fixtureOf(bench)).map((wall) =>
    bench.empty === undefined
      ? wall
      : { ...wall, prior: FLAT, isAdjusted: true, source: "empty resonator", identifiabilityLimit: Infinity },
  );
  // A gap adds a section, so it comes last.
  const all = [
    ...diameters(bench),
    ...lengths(bench),
    ...metal,
    ...materialVariations(bench),
    ...repeatability(bench),
    ...couplingVariations(bench),
    ...gaps(bench),
  ];
  return all.filter(({ ofFixture }) => ofFixture || !bench.standard).map((each) => ({ ...each, isCostly: false }));
}

/** A machined resonator is within this share of its stated diameter. */
const MISSTATED = 0.005;

function review(bench: Bench, variations: readonly Variation[], outcome: Outcome): Review {
  const { summary, empty } = bench.tuning!;
  const [diameter, wall] = [named(variations, DIAMETER)!, named(variations, "wall")];
  const [size, loss] = [
    outcome.estimate(diameter.id) ?? { value: diameter.origin, u: 0 },
    wall && outcome.estimate(wall.id),
  ];
  const adjusted = adjustedIn(variations, outcome);
  const findings: Finding[] = [];
  if (wall?.prior.isOrdinary && wall.prior.u) {
    const text = say`Nothing is stated of the metal's loss${ofCell(bench)}, so all of the peak's width is put down to the sample, whose loss
      is only an upper bound. ${wall.unsaid!.remedy}.`;
    findings.push(caveat("metal-unknown", text));
  }
  if (Math.abs(size.value / diameter.origin - 1) > MISSTATED) {
    const text = `The empty resonator${ofCell(bench)} comes out ${metres(size.value, 5)} wide, ${percent(Math.abs(size.value / diameter.origin - 1))} from what is stated. Check its other dimensions, and that the peak is the right one.`;
    findings.push(caveat("misstated-resonator", text));
  }
  const peak = empty?.peaks.find(({ mode }) => mode);
  return {
    findings: [...findings, ...adjusted.flatMap((variation) => strayDimension(bench, variation, outcome))],
    geometry: geometryOf(adjusted, outcome),
    sensitivity: { length: sensitivityTo(named(variations, "length"), outcome), gap: {} },
    resonator: {
      ...summary,
      ...(peak && { empty: { peak, diameter: size, ...(loss?.value && { conductivity: conductivityOf(loss) }) } }),
    },
  };
}

export function resonatorApparatus(bench: Bench): Apparatus {
  const stranger = bench.adjust?.find((name) => name !== "length");
  if (stranger)
    throw new InputError(say`Cannot adjust ${stranger} in a resonator. Its diameter is fitted to ${option("empty")}.`);
  const { resonator, modes } = bench.tuning!;
  const variations = variationsOf(bench);
  const { length } = (bench.cell as ResonatorCell).sections.find(holdsSample)!;
  const anchor = resonatorSolver(resonator, modes, false);
  return {
    bench,
    parameters: variations,
    // A named mode has one root, so there are no branches to tell apart.
    path: 0,
    thickness: length,
    densest: Infinity,
    gainAdvice: say`The unloaded Q is higher than the rest of the resonator alone allows. Check that Q, that the peak is the right
      mode, and ${bench.empty === undefined ? say`the metal's conductivity (${option("wall")}), or measure the empty resonator for ${option("empty")}` : say`that the resonator was as clean and as well shut for ${option("empty")}`}.`,
    model: (settings, fineness, probes) =>
      Model.create(bench, variations, settings, fineness, probes, (cell) => anchor.reshaped(cell, fineness.isSketch)),
    propagates: () => true,
    locate: () => new Map(),
    starts: () => [modes[0].sample],
    rival: () => undefined,
    mistakes: () => [],
    classic: () => [],
    review: (outcome) =>
      bench.standard
        ? { findings: [], geometry: {}, sensitivity: { length: {}, gap: {} } }
        : review(bench, variations, outcome),
  };
}
