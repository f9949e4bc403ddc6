// Random measurements, described rightly, on benches other than a perfect coaxial one. Each kind takes its random
// numbers and the seed of its noise, and gives an experiment, the options of its fit, and what was drawn.
import { probeCell } from "../../src/cell/probe.js";
import { STANDARD_GUIDES } from "../../src/cell/standard-guides.js";
import { cableBox, residualBox } from "./analyser.js";
import { lossy } from "./draws.js";
import { holderOf, measure, probeStandards, water } from "./laboratory.js";
import { linear } from "./synthetic.js";

/** As a user would type it. */
export const typed = (value: number, decimals = 2) => Number(value.toFixed(decimals));

const rippleOf = (draws, size: number) => size && [residualBox(draws, size), residualBox(draws, size)];

/** An everyday dielectric that fills a 7 mm holder. Half of the benches have a good calibration's ripple. */
export function ordinary({ uniform, logUniform, oneOf }) {
  const [length, offset] = [typed(logUniform(2, 20)), typed(uniform(5, 25))];
  return {
    sample: { eps: lossy(logUniform(2, 20), logUniform(1e-3, 0.2)) },
    holder: { length, offset, holder: typed(offset + length + uniform(5, 25)) },
    sweep: [oneOf(0.1e9, 0.5e9, 1e9, 2e9), oneOf(8.5e9, 12e9, 18e9), oneOf(101, 201)],
    noise: typed(logUniform(2e-4, 1e-3), 5),
    ripple: oneOf(0, typed(uniform(0.001, 0.003), 4)),
  };
}

export const magnetic = ({ logUniform }) => ({
  eps: lossy(logUniform(4, 20), logUniform(0.01, 0.2)),
  mu: lossy(logUniform(1.2, 3), logUniform(0.05, 0.6)),
});

/** The bore and the diameter, in mm, of a ring with ordinary gaps. */
export const loose = ({ uniform }) => ({
  bore: typed(3.04 + 2 * uniform(0.015, 0.06), 3),
  diameter: typed(7 - 2 * uniform(0.015, 0.06), 3),
});

/** Measures what was drawn. `actual` holds the dimensions that the user does not state, and `walls` the metal. */
export async function caseOf(draws, seed: number, drawn) {
  const { sample, holder, actual, walls, sweep, noise, ripple, use } = drawn;
  const bench = { noise, seed, boxes: rippleOf(draws, ripple) };
  const cell = { ...holderOf({ ...holder, ...actual }), ...(walls && { walls }) };
  const experiment = await measure(cell, sample, linear(...sweep), bench);
  const options = { solve: sample.mu ? ["eps", "mu"] : ["eps"], use };
  return { experiment: { ...experiment, cell: holderOf(holder) }, options, drawn, bench };
}

/** A kind that differs from the ordinary one by what `change` draws. */
const varied = (change) => (draws, seed: number) => {
  const usual = ordinary(draws);
  return caseOf(draws, seed, { ...usual, ...change(draws, usual) });
};

/** A quarter of the rings rest on a conductor, and the others lie anywhere between that and the axis. */
const offCentre = (sampleOf, longest: number, rest = {}) =>
  varied((draws, { sweep }) => {
    const gaps = loose(draws);
    const room = Math.min(gaps.bore - 3.04, 7 - gaps.diameter) / 2;
    return {
      sample: sampleOf(draws),
      holder: { length: typed(draws.logUniform(1, longest)), offset: 10, holder: 35, ...gaps },
      actual: { eccentricity: draws.uniform() < 0.25 ? "resting" : typed(room * draws.uniform(0, 0.98), 4) },
      sweep: sweep.with(2, 101),
      ripple: 0,
      ...rest,
    };
  });

const rippled = (change = () => ({})) =>
  varied((draws) => ({ ripple: typed(draws.uniform(0.001, 0.006), 4), ...change(draws) }));

const guide = (hasGap: boolean) =>
  varied((draws) => {
    const line = draws.oneOf("WR284", "WR137", "WR90", "WR62", "WR28");
    const { width, height, band } = STANDARD_GUIDES[line];
    const [length, offset, rest] = [draws.logUniform(0.04, 0.8), draws.uniform(0, 2), draws.uniform(0, 2)].map(
      (share) => typed(1e3 * width * share),
    );
    const gap = hasGap && { height: typed(1e3 * height * (1 - draws.logUniform(0.002, 0.02)), 3) };
    return {
      sample: draws.oneOf({ eps: lossy(draws.logUniform(1.5, 30), draws.logUniform(1e-3, 0.3)) }, magnetic(draws)),
      holder: { line, length, offset, holder: typed(offset + length + rest), ...gap },
      sweep: [...band, 101],
      ripple: 0,
    };
  });

/** A relaxing sample, half of them conducting, behind an uncalibrated cable with a short, air and water for standards. */
async function probe(draws, seed: number) {
  const { uniform, logUniform, oneOf } = draws;
  const [outer, celsius, still] = [typed(logUniform(1.2, 5)), typed(uniform(18, 30), 1), logUniform(2, 80)];
  const infinity = 1 + (Math.min(still, 6) - 1) * uniform(0.3, 0.9);
  const eps = `${typed(infinity)}+${typed(still - infinity)}/(1+j*f/${logUniform(1e9, 5e10).toPrecision(3)})`;
  const sample = { eps, sigma: oneOf(0, typed(logUniform(0.01, 5))) };
  const sweep = [oneOf(0.2e9, 0.5e9, 1e9), Math.min(40e9, typed(40 / outer, 0) * 1e9), 51];
  const cell = { ...probeCell({ inner: outer / 3.3e3, outer: outer / 1e3, filling: 2.1 }), exact: true };
  const bench = { noise: typed(logUniform(1e-4, 5e-4), 5), seed, boxes: [cableBox(draws)] };
  // A thermometer is good to a tenth of a degree or two.
  const liquids = { air: { eps: 1 }, water: water(celsius + uniform(-0.2, 0.2)) };
  const standards = await probeStandards(cell, liquids, linear(...sweep), bench);
  const experiment = { ...(await measure(cell, sample, linear(...sweep), bench)), standards };
  return { experiment, options: { temperature: celsius }, drawn: { sample, outer, sweep, noise: bench.noise }, bench };
}

/** The sample and the empty holder, seen through cables that no calibration has removed. */
async function uncalibrated(draws, seed: number) {
  const { sample, holder, sweep, noise } = ordinary(draws);
  const boxes = [cableBox(draws), cableBox(draws)];
  const seen = (material, own: number) =>
    measure(holderOf(holder), material, linear(...sweep), { boxes, noise, seed: own });
  const experiment = { ...(await seen(sample, seed)), empty: (await seen({ eps: 1 }, seed + 1e6)).measurement };
  return { experiment, options: { calibration: "none" }, drawn: { sample, holder, sweep, noise } };
}

const dielectric = ({ logUniform }) => ({ eps: lossy(logUniform(2, 40), logUniform(1e-4, 0.3)) });
const lossyDielectric = ({ logUniform }) => ({ eps: lossy(logUniform(2, 30), logUniform(0.05, 1)) });

/** A Lorentz resonance of ε or of μ inside the band, in a thin sample. */
const resonant = varied(({ uniform, logUniform, oneOf }, { holder }) => {
  const [centre, width] = [uniform(3e9, 7e9).toPrecision(3), logUniform(0.03, 0.3).toPrecision(2)];
  const pole = `${logUniform(0.2, 3).toPrecision(2)}/(1-(f/${centre})^2+${width}*j*f/${centre})`;
  const background = lossy(uniform(2, 8), 0.01);
  return {
    sample: oneOf({ eps: `${background}+${pole}`, mu: 1 }, { eps: background, mu: `1+${pole}` }),
    holder: { ...holder, length: typed(uniform(1, 4)) },
    sweep: [1e9, 12e9, 201],
    ripple: 0,
  };
});

/** Free carriers, which make ε′ negative over much of the band. */
const negative = varied(({ uniform, logUniform }, { holder }) => {
  const [plasma, collisions] = [uniform(6e9, 30e9), logUniform(2e8, 3e9)].map((f) => f.toPrecision(3));
  return {
    sample: { eps: `${typed(uniform(1, 5))}-${plasma}^2/(f^2-j*f*${collisions})` },
    holder: { ...holder, length: typed(uniform(0.5, 3)) },
    sweep: [1e9, 12e9, 101],
    ripple: 0,
  };
});

/** The cell is described with its ordinary doubts, and the `unevenness` is not stated. */
const unstated = (change) => async (draws, seed: number) => {
  const usual = ordinary(draws);
  const drawn = { ...usual, sweep: usual.sweep.with(2, 101), ...change(draws, usual) };
  const { sample, holder, unevenness, sweep, noise, ripple, use } = drawn;
  const cell = { ...holderOf(holder), exact: undefined, ...(!holder.bore && !holder.height && { filled: true }) };
  const actual = { ...cell, sections: cell.sections.with(1, { ...cell.sections[1], unevenness }) };
  const bench = { noise, seed, boxes: rippleOf(draws, ripple), accuracy: 1e-4 };
  const experiment = await measure(actual, sample, linear(...sweep), bench);
  return { experiment: { ...experiment, cell }, options: { solve: sample.mu ? ["eps", "mu"] : ["eps"], use }, drawn };
};

/** A filled polymer or an absorber. A third are measured from one port only, and a quarter have stated gaps. */
const uneven = (amounts) =>
  unstated((draws, { holder }) => {
    const { uniform, logUniform, oneOf } = draws;
    const sample = oneOf({ eps: lossy(logUniform(3, 20), logUniform(0.003, 0.2)) }, magnetic(draws));
    return {
      sample,
      holder: { ...holder, length: typed(uniform(1.5, sample.mu ? 4 : 8)), ...(uniform() < 0.25 && loose(draws)) },
      unevenness: amounts(draws),
      use: oneOf(undefined, undefined, ["s11", "s21"]),
    };
  });

const gradient = ({ uniform }) => ({ along: typed(uniform(-0.2, 0.2)) });
const lopsided = ({ uniform }) => ({ around: typed(uniform(0.03, 0.25)) });

/** An even ring, whose material resonates within a third of the frequency at which the ring itself would. */
const resonantRing = unstated(({ uniform, logUniform, oneOf }, { holder }) => {
  const [eps, mu] = [uniform(6, 20), uniform(1.1, 2)];
  const centre = ((uniform(0.7, 1.3) * 32e9) / Math.sqrt(eps * mu)).toPrecision(3);
  const width = typed(logUniform(0.03, 0.3));
  const pole = (size: number) =>
    `${typed(size * width * logUniform(0.03, 0.3), 4)}/(1-(f/${centre})^2+${width}*j*f/${centre})`;
  const plain = { eps: lossy(eps, logUniform(0.01, 0.1)), mu: lossy(mu, logUniform(0.03, 0.3)) };
  return {
    sample: oneOf({ ...plain, eps: `${plain.eps}+${pole(eps)}` }, { ...plain, mu: `${plain.mu}+${pole(mu)}` }),
    holder: { ...holder, length: typed(uniform(1.5, 3)) },
    sweep: [1e9, 16e9, 151],
  };
});

export const BENCHES = {
  ordinary: varied(() => ({})),
  "lossy-reflection": varied((draws) => ({ sample: lossyDielectric(draws), use: ["s11"] })),
  "off-centre": offCentre(dielectric, 10),
  "off-centre-ripple": offCentre(dielectric, 10, { ripple: 0.002 }),
  "off-centre-reflection": offCentre(dielectric, 10, { use: ["s11"] }),
  "off-centre-magnetic": offCentre(magnetic, 4),
  ripple: rippled(),
  "ripple-reflection": rippled(() => ({ use: ["s11"] })),
  "ripple-narrow": rippled(({ uniform, logUniform, oneOf }) => {
    const start = typed(uniform(0.1, 8)) * 1e9;
    const use = oneOf(undefined, ["s11"], ["s21"]);
    return { sweep: [start, start + typed(logUniform(0.2, 4)) * 1e9, 101], use };
  }),
  "ripple-magnetic": rippled((draws) => ({
    sample: magnetic(draws),
    holder: { length: typed(draws.uniform(1, 5)), offset: 10, holder: 35 },
    use: draws.oneOf(undefined, ["s11", "s21"]),
  })),
  uncalibrated,
  probe,
  guide: guide(false),
  "guide-gap": guide(true),
  resonant,
  negative,
  "uneven-along": uneven(gradient),
  "uneven-around": uneven(lopsided),
  "uneven-both": uneven((draws) => ({ ...gradient(draws), ...lopsided(draws) })),
  "resonant-ring": resonantRing,
};
