// Random samples as a workshop makes them, on a real bench, described as people describe them: no tolerances, and much
// left unsaid. Every imperfection is drawn, and the fit has its default settings.
import { probeCell } from "../../src/cell/probe.js";
import { cableBox, delay, residualBox, seenThrough } from "./analyser.js";
import { lossy } from "./draws.js";
import { holderOf, measure, probeStandards, recorded, water } from "./laboratory.js";
import { typed } from "./random-benches.js";
import { air, cellOf, disc, linear } from "./synthetic.js";

/** A normal deviate, by Box and Muller. */
const gauss = ({ uniform }, u: number) =>
  u * Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(uniform(0, 2 * Math.PI));

export const unsaid = (cell) => ({ ...cell, exact: undefined });

const dielectric = ({ uniform, logUniform }, highest = 12) => ({
  eps: lossy(uniform(2, highest), logUniform(1e-3, 0.05)),
});

/**
 * Measures the cell that `build` makes of lengths that are a little off the `typed` ones, with walls of real metal, through
 * a calibration's ripple and cables that have moved since.
 */
async function onBench(
  draws,
  seed: number,
  { sample, holder, actual, sweep = [1e9, 12e9, 111], build = holderOf, hasEmpty, ...options },
) {
  const { uniform, logUniform } = draws;
  const { length, offset } = holder;
  const lengths = { length: length + gauss(draws, Math.min(0.015, length / 100)), offset: offset + gauss(draws, 0.07) };
  const metal = { conductivity: logUniform(8e6, 4e7) };
  const made = await build({ ...holder, ...lengths, holder: holder.holder + gauss(draws, 0.04), ...actual });
  const cell = { ...made, walls: { inner: metal, outer: metal } };
  const size = uniform(0.001, 0.004);
  const bench = { noise: logUniform(2e-4, 6e-4), seed, boxes: [residualBox(draws, size), residualBox(draws, size)] };
  const experiment = await measure(cell, sample, linear(...sweep), { accuracy: 1e-4 });
  const moved = seenThrough(experiment.exact, delay(gauss(draws, 2e-5)), delay(gauss(draws, 2e-5)));
  const empty =
    hasEmpty && (await measure(cell, { eps: 1 }, linear(...sweep), { ...bench, seed: seed + 1e6 })).measurement;
  return {
    experiment: {
      ...experiment,
      measurement: recorded(moved, bench),
      cell: unsaid(holderOf(holder)),
      ...(empty && { empty }),
    },
    options,
    drawn: { sample, holder, actual, metal, ripple: size },
  };
}

const placed = ({ uniform }, shortest: number, longest: number) => ({
  length: typed(uniform(shortest, longest)),
  offset: 20,
  holder: 50,
});

/** Radial gaps in mm from `least` to `most`, with the ring anywhere between the axis and a conductor. */
function gapped({ uniform }, least: number, most: number) {
  const [inner, outer] = [uniform(least, most), uniform(least, most)];
  return { bore: 3.04 + 2 * inner, diameter: 7 - 2 * outer, eccentricity: uniform(0, 0.98) * Math.min(inner, outer) };
}

const lowLoss = (hasEmpty: boolean) => (draws, seed: number) =>
  onBench(draws, seed, {
    sample: { eps: lossy(draws.uniform(2, 3), draws.logUniform(1e-4, 1e-3)) },
    holder: placed(draws, 8, 28),
    hasEmpty,
    filled: true,
  });

/** The probe's effective size is not its catalogue's. A rigid sample has air under it. */
const probe = (isRigid: boolean) => async (draws, seed: number) => {
  const { uniform } = draws;
  const [size, sweep] = [1 + gauss(draws, 0.07), linear(0.5e9, 10e9, 51)];
  const sample = isRigid ? dielectric(draws) : { eps: `5+${typed(uniform(10, 30))}/(1+j*f/${typed(uniform(1, 5))}e9)` };
  const probeOf = (scale: number) => probeCell({ inner: 1.27e-3 * scale, outer: 4.1e-3 * scale, filling: 2.05 });
  const bench = { noise: 1e-4, seed, boxes: [cableBox(draws)], accuracy: 1e-4 };
  const standards = await probeStandards(probeOf(size), { air: { eps: 1 }, water: water(25) }, sweep, bench);
  const gap = isRigid ? [{ material: "air", length: uniform(1e-6, 15e-6) }] : [];
  const experiment = await measure({ ...probeOf(size), slabs: [...gap, ...probeOf(1).slabs] }, sample, sweep, bench);
  return {
    experiment: { ...experiment, cell: probeOf(1), standards },
    options: { temperature: 25, filled: !isRigid },
    drawn: { sample, size, gap },
  };
};

export const WORKSHOPS = {
  "gaps-unsaid": (draws, seed: number) =>
    onBench(draws, seed, {
      sample: dielectric(draws),
      holder: placed(draws, 3, 10),
      actual: gapped(draws, 0.002, 0.03),
    }),
  "gaps-measured"(draws, seed: number) {
    const actual = gapped(draws, 0.015, 0.04);
    const calipers = {
      bore: typed(actual.bore + gauss(draws, 0.007)),
      diameter: typed(actual.diameter + gauss(draws, 0.007)),
    };
    return onBench(draws, seed, {
      sample: dielectric(draws, 20),
      holder: { ...placed(draws, 3, 8), ...calipers },
      actual,
    });
  },
  "absorber-unsaid": (draws, seed: number) =>
    onBench(draws, seed, {
      sample: {
        eps: `${typed(draws.uniform(5, 12))}+3/(1+j*f/9e9)`,
        mu: `1+${typed(draws.uniform(1, 3))}/(1+j*f/3e9)`,
      },
      holder: placed(draws, 1.5, 3),
      actual: gapped(draws, 0.002, 0.02),
      sweep: [2e9, 16e9, 101],
      solve: ["eps", "mu"],
    }),
  "low-loss": lowLoss(false),
  "cable-moved": lowLoss(true),
  "disc-unsaid"(draws, seed: number) {
    const { uniform } = draws;
    const [eps, gaps] = [uniform(2, 10), [uniform(0.001, 0.012), uniform(0.001, 0.012)]];
    const [first, second] = gaps.map((length) => ({ ...disc(length), layers: ["air"] }));
    return onBench(draws, seed, {
      sample: { eps_s: lossy(eps, 0.005), eps_z: lossy(eps * uniform(0.8, 1.2), 0.005) },
      holder: { ...placed(draws, 0.8, 2), disc: true },
      build: ({ length, offset, holder }) =>
        cellOf([air(offset - gaps[0]), first, disc(length), second, air(holder - offset - length - gaps[1])]),
      sweep: [2e9, 16e9, 71],
      solve: ["eps_s", "eps_z"],
    });
  },
  "guide-unsaid": (draws, seed: number) =>
    onBench(draws, seed, {
      sample: dielectric(draws),
      holder: { ...placed(draws, 2, 6), line: "WR90" },
      actual: { height: 10.16 - draws.uniform(0.005, 0.06) },
      sweep: [8.2e9, 12.4e9, 85],
    }),
  "guide-measured"(draws, seed: number) {
    const height = 10.16 - draws.uniform(0.03, 0.15);
    return onBench(draws, seed, {
      sample: dielectric(draws),
      holder: { ...placed(draws, 2, 6), line: "WR90", height: Number((height + gauss(draws, 0.007)).toFixed(2)) },
      actual: { height },
      sweep: [8.2e9, 12.4e9, 85],
    });
  },
  "probe-liquid": probe(false),
  "probe-solid": probe(true),
  "reflection-unsaid": (draws, seed: number) =>
    onBench(draws, seed, {
      sample: dielectric(draws),
      holder: placed(draws, 3, 10),
      actual: gapped(draws, 0.002, 0.02),
      use: ["s11"],
    }),
  /** A laminate whose ε′ falls as its loss demands, fitted as a constant. */
  "model-too-simple": (draws, seed: number) =>
    onBench(draws, seed, {
      sample: { eps: `4.3*(j*f/5e9)^(-${draws.logUniform(1e-3, 0.03).toFixed(4)})` },
      holder: placed(draws, 4, 20),
      filled: true,
      model: "constant",
    }),
};
