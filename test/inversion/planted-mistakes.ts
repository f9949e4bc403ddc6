// Random measurements with one ordinary mistake each. `names` is what the first warning must say to have named it.
import { STANDARD_GUIDES } from "../../src/cell/standard-guides.js";
import { readMeasurement } from "../../src/measurement/read.js";
import { formatMeasurement } from "../../src/measurement/write.js";
import { add, neg, polar } from "../../src/numerics/complex.js";
import { delay, seenThrough, smoothedOver } from "./analyser.js";
import { lossy } from "./draws.js";
import { holderOf, recorded } from "./laboratory.js";
import { caseOf, loose, magnetic, ordinary, typed } from "./random-benches.js";

/** The planes moved away from the cell by so many mm. */
const moved = (points, first: number, second: number, loss = 0) =>
  seenThrough(points, delay(first / 1e3, loss), delay(second / 1e3, loss));

const changing = (points, change) => points.map((point, row) => ({ ...point, ...change(point, row) }));

const gapped = (sampleOf) => (draws) => ({
  sample: sampleOf(draws),
  holder: { length: typed(draws.uniform(2, 8)), offset: 15, holder: 40 },
  actual: loose(draws),
});
const ceramic = ({ logUniform }) => ({ eps: lossy(logUniform(4, 20), logUniform(1e-3, 0.1)) });

const GAP = /air gap/;

/**
 * `draw` changes the ordinary measurement, `cell` the points at the cell's planes, `file` those that were saved, `stated`
 * the dimensions that the user types, and `options` those of the fit.
 */
export const MISTAKES = {
  "planes-at-sample": {
    names: /already at the sample|port extension/,
    cell: (points, { length, offset, holder }) => moved(points, -offset, offset + length - holder),
  },
  "outside-holder": {
    names: /outside its holder/,
    cell(points, { offset }, { uniform }) {
      const shift = offset + uniform(2, 15);
      return moved(points, -shift, shift);
    },
  },
  cables: {
    names: /cables/,
    cell: (points, _, { uniform }) => moved(points, uniform(120, 500), uniform(120, 500), uniform(0, 0.05)),
  },
  "holder-left-out": { names: /holder/, stated: (holder) => ({ ...holder, holder: undefined }) },
  thru: {
    names: /thru/,
    file(points, { uniform }) {
      const advanced = moved(points, -uniform(2, 30), 0);
      return changing(points, (_, row) => ({ s21: advanced[row].s21, s12: advanced[row].s12 }));
    },
  },
  metres: {
    names: /lengths in metres/,
    stated: (holder) => Object.fromEntries(Object.entries(holder).map(([name, mm]) => [name, mm / 1e3])),
  },
  gap: { names: GAP, draw: gapped(ceramic), options: { solve: ["eps"] } },
  "gap-as-length": {
    names: /air gap|came out .* longer than stated/,
    draw: gapped(ceramic),
    options: { solve: ["eps"], adjust: ["position", "length"] },
  },
  "gap-as-mu": {
    names: GAP,
    draw: gapped((draws) => draws.oneOf(ceramic, magnetic)(draws)),
    options: { solve: ["eps", "mu"] },
  },
  "metal-loss": {
    names: /metal walls/,
    draw({ uniform, logUniform }) {
      const [length, metal] = [typed(uniform(30, 100)), { conductivity: typed(logUniform(1e6, 1.5e7), 0) }];
      return {
        sample: { eps: lossy(uniform(2, 4), logUniform(1e-4, 2e-3)) },
        holder: { length, offset: 0, holder: typed(length + uniform(0, 30)) },
        walls: { inner: metal, outer: metal },
      };
    },
    options: { solve: ["eps"] },
  },
  short: {
    names: /a short/,
    draw: (_, { holder: { length, offset } }) => ({ holder: { length, offset }, actual: { short: true } }),
    options: { solve: ["eps"] },
  },
  waveguide: {
    names: /rectangular/,
    draw({ oneOf }) {
      const line = oneOf("WR187", "WR137", "WR90", "WR62");
      return { actual: { line }, sweep: [...STANDARD_GUIDES[line].band, 101] };
    },
  },
  // Holding μ helps most where the sample is half a wave long, which this one is within the band.
  "needless-mu": {
    names: /μ is 1/,
    draw: ({ uniform, logUniform }) => ({
      sample: { eps: lossy(uniform(2, 10), logUniform(1e-4, 3e-3)) },
      holder: { length: typed(uniform(15, 40)), offset: 5, holder: 50 },
    }),
    options: { solve: ["eps", "mu"] },
    mayBeNote: true,
  },
  "reflection-sign": {
    names: /reflection of the wrong sign/,
    file: (points) => changing(points, ({ s11, s22 }) => ({ s11: neg(s11), s22: neg(s22) })),
  },
  "transmission-sign": {
    names: /transmission of the wrong sign/,
    file: (points) => changing(points, ({ s21, s12 }) => ({ s21: neg(s21), s12: neg(s12) })),
  },
  "corrupt-rows": {
    names: /The fit is poor at/,
    file(points, { uniform, logUniform, oneOf }) {
      const rows = Array.from({ length: oneOf(1, 2, 3, 5) }, () => Math.floor(uniform(0, points.length)));
      const spoilt = (value) => add(value, polar(logUniform(0.1, 1), uniform(0, 2 * Math.PI)));
      return changing(points, ({ s11, s21 }, row) => rows.includes(row) && { s11: spoilt(s11), s21: spoilt(s21) });
    },
  },
  "copied-trace": {
    names: /identical|same|cop(y|ies)/,
    file: (points) => changing(points, ({ s11 }) => ({ s21: s11 })),
  },
  "copied-direction": {
    names: /identical|same|cop(y|ies)/,
    file: (points) => changing(points, ({ s11, s21 }) => ({ s22: s11, s12: s21 })),
  },
  smoothing: { names: /smoothed/, file: (points, { oneOf }) => smoothedOver(points, oneOf(3, 5, 7, 11)) },
  "rounded-frequencies": {
    names: /rounded/,
    draw: ({ oneOf }) => ({ sweep: [oneOf(0.05e9, 0.3e9, 1e9), oneOf(12.4e9, 13.5e9, 18e9), 201] }),
    file: (points) => changing(points, ({ frequency }) => ({ frequency: Number(frequency.toPrecision(3)) })),
  },
};

/** A case with the mistake of this name. Its data pass through a file, as some mistakes are the reader's to find. */
export async function plant(name: string, draws, seed: number) {
  const { draw, cell, file, stated, options } = MISTAKES[name];
  const usual = ordinary(draws);
  const { experiment, drawn, bench } = await caseOf(draws, seed, { ...usual, ...draw?.(draws, usual) });
  const { points } = recorded(cell?.(experiment.exact, drawn.holder, draws) ?? experiment.exact, bench);
  const saved = file?.(points, draws) ?? points;
  const fileName = saved[0].s21 ? "planted.s2p" : "planted.s1p";
  return {
    experiment: {
      ...experiment,
      cell: holderOf(stated?.(drawn.holder) ?? drawn.holder),
      measurement: readMeasurement([{ name: fileName, data: formatMeasurement(fileName, saved) }]),
    },
    options: options ?? { solve: draws.oneOf(["eps"], ["eps"], ["eps", "mu"]) },
    drawn,
  };
}
