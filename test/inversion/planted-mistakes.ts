// Random measurements with one ordinary mistake each. `names` is what the first warning must say to have named it.
import { STANDARD_GUIDES } from "../../src/cell/standard-guides.js";
import { readMeasurement } from "../../src/measurement/read.js";
import { formatMeasurement } from "../../src/measurement/write.js";
import { add, conj, neg, polar } from "../../src/numerics/complex.js";
import { cableBox, delay, seenThrough, smoothedInDecibels, smoothedOver } from "./analyser.js";
import { lossy } from "./draws.js";
import { holderOf, measure, recorded } from "./laboratory.js";
import { BENCHES, caseOf, loose, magnetic, ordinary, typed } from "./random-benches.js";
import { linear } from "./synthetic.js";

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

/** The sample's length alone in a unit of so many mm. */
const lengthIn = (unit: string, mm: number) => ({
  names: new RegExp(`length in ${unit}`),
  draw: (draws, { sample }) => ({ sample: draws.oneOf(sample, magnetic(draws)) }),
  stated: (holder) => ({ ...holder, length: Number((holder.length / mm).toPrecision(4)) }),
});

const negating =
  (...traces: string[]) =>
  (points) =>
    changing(points, (point) => Object.fromEntries(traces.map((trace) => [trace, neg(point[trace])])));

/** A powder between two washers, mostly of PTFE. */
const powder = ({ uniform, logUniform, oneOf }) => ({
  sample: { eps: lossy(uniform(3, 9), logUniform(3e-3, 0.1)) },
  holder: { length: typed(uniform(8, 25)), offset: 10, holder: 50 },
  actual: { washers: { length: typed(uniform(1, 3)) / 1e3, eps: oneOf(2.05, 2.05, 2.53) } },
  sweep: [0.5e9, oneOf(8.5e9, 12e9), 101],
});

/** The files of a probe's standards, by their places among the short, air and water. */
const exchanged = (a: number, b: number) => ({
  names: new RegExp(`${["short", "air", "water"][a]} and ${["short", "air", "water"][b]} are exchanged`),
  probe: ({ standards }) => ({
    standards: standards.map((each, i) => ({
      ...each,
      measurement: standards[i === a ? b : i === b ? a : i].measurement,
    })),
  }),
});

const withPoints = (measurement, change) => ({ ...measurement, points: changing(measurement.points, change) });

/**
 * `draw` changes the ordinary measurement, `cell` the points at the cell's planes, `file` those that were saved, `stated`
 * the dimensions that the user types, and `options` those of the fit. With `empty`, the bare holder is measured too.
 * `probe` changes the experiment of a probe instead.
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
  "cables-with-empty": {
    names: /[Cc]ables/,
    draw: (draws) => ({ boxes: [cableBox(draws), cableBox(draws)] }),
    stated: (holder, _, { oneOf }) => oneOf(holder, { length: holder.length }),
    empty: true,
    options: { solve: ["eps"] },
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
  "length-in-metres": lengthIn("metres", 1000),
  "length-in-inches": lengthIn("inches", 25.4),
  "length-in-cm": lengthIn("cm", 10),
  washers: {
    names: /washer/,
    draw: powder,
    // The length that is typed is the powder's, or that of the whole filling.
    stated(holder, { washers }, { oneOf }) {
      const mm = 1e3 * washers.length;
      return { ...holder, ...oneOf({ offset: holder.offset + mm }, { length: holder.length + 2 * mm }) };
    },
    options: { solve: ["eps"], filled: true },
  },
  "bare-empty": {
    names: /empty holder that was measured without/,
    draw: powder,
    stated: (holder, actual) => ({ ...holder, ...actual }),
    empty: true,
    options: { solve: ["eps"], filled: true },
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
    file: negating("s11", "s22"),
  },
  "transmission-sign": {
    names: /transmission of the wrong sign/,
    file: negating("s21", "s12"),
  },
  "sign-in-ripple": {
    names: /transmission of the wrong sign/,
    draw({ uniform, logUniform, oneOf }) {
      const line = oneOf("WR90", "WR42", "WR28");
      return {
        sample: { eps: lossy(uniform(2, 5), logUniform(1e-3, 0.03)) },
        holder: { line, length: typed(uniform(10, 40)), offset: typed(uniform(10, 60)), holder: 100 },
        sweep: [...STANDARD_GUIDES[line].band, 121],
        ripple: typed(uniform(0.005, 0.02), 4),
      };
    },
    file: negating("s21", "s12"),
    options: { solve: ["eps"] },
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
  smoothing: { names: /smooth/, file: (points, { oneOf }) => smoothedOver(points, oneOf(3, 5, 7, 11)) },
  "smoothing-in-db": {
    names: /smooth/,
    draw: (_, { sweep }) => ({ sweep: sweep.with(2, 401) }),
    file: (points, { oneOf }) => smoothedInDecibels(points, oneOf(5, 11, 21, 41)),
  },
  "rounded-frequencies": {
    names: /rounded/,
    draw: ({ oneOf }) => ({ sweep: [oneOf(0.05e9, 0.3e9, 1e9), oneOf(12.4e9, 13.5e9, 18e9), 201] }),
    file: (points) => changing(points, ({ frequency }) => ({ frequency: Number(frequency.toPrecision(3)) })),
  },
  "short-for-air": exchanged(0, 1),
  "short-for-water": exchanged(0, 2),
  "air-for-water": exchanged(1, 2),
  "no-contact": {
    names: /a short that makes no contact/,
    async probe({ cell, standards: [short, ...rest] }, { sweep, bench }, { logUniform }) {
      const lifted = { ...cell, slabs: [{ material: "sample", length: logUniform(10e-6, 200e-6) }] };
      const { measurement } = await measure(lifted, { eps: 1 }, linear(...sweep), {
        ...bench,
        name: "short.s1p",
        seed: bench.seed + 1,
      });
      return { standards: [{ ...short, measurement }, ...rest] };
    },
  },
  "eps-as-s11": {
    names: /magnitude of S11|not passive/,
    probe: ({ measurement, truth }) => ({
      measurement: throughFile(
        changing(measurement.points, ({ frequency }) => ({ s11: conj(truth(frequency).eps_s) })),
      ),
    }),
  },
  "probe-conjugated": {
    names: /conjugated/,
    probe({ measurement, standards }) {
      const conjugated = (each) => withPoints(each, ({ s11 }) => ({ s11: conj(s11) }));
      return {
        measurement: conjugated(measurement),
        standards: standards.map((each) => ({ ...each, measurement: conjugated(each.measurement) })),
      };
    },
  },
};

/** Some mistakes are the reader's to find. */
function throughFile(points) {
  const name = points[0].s21 ? "planted.s2p" : "planted.s1p";
  return readMeasurement([{ name, data: formatMeasurement(name, points) }]);
}

async function underProbe({ probe }, draws, seed: number) {
  const { experiment, options, drawn, bench } = await BENCHES.probe(draws, seed);
  const changes = await probe(experiment, { ...drawn, bench }, draws);
  return { experiment: { ...experiment, ...changes }, options: { ...options, filled: true }, drawn };
}

async function inHolder({ draw, cell, file, stated, empty, options }, draws, seed: number) {
  const usual = ordinary(draws);
  const { experiment, drawn, bench } = await caseOf(draws, seed, { ...usual, ...draw?.(draws, usual) });
  const { holder, actual, sweep, sample, boxes = bench.boxes } = drawn;
  const { points } = recorded(cell?.(experiment.exact, holder, draws) ?? experiment.exact, { ...bench, boxes });
  const measurement = throughFile(file?.(points, draws) ?? points);
  const dimensions = stated?.(holder, actual, draws) ?? holder;
  const bare =
    empty && (await measure(holderOf(holder), { eps: 1 }, linear(...sweep), { ...bench, boxes, seed: seed + 1 }));
  return {
    experiment: { ...experiment, cell: holderOf(dimensions), measurement, empty: bare?.measurement },
    options: options ?? { solve: sample.mu ? ["eps", "mu"] : draws.oneOf(["eps"], ["eps"], ["eps", "mu"]) },
    drawn,
    dimensions,
  };
}

/** A case with the mistake of this name. Unless it `isExact`, all that is unsaid has its ordinary doubt, as by default. */
export async function plant(name: string, draws, seed: number, isExact: boolean) {
  const planted = await (MISTAKES[name].probe ? underProbe : inHolder)(MISTAKES[name], draws, seed);
  const { experiment } = planted;
  return { ...planted, experiment: { ...experiment, cell: { ...experiment.cell, exact: isExact || undefined } } };
}

/** The case once the user has typed the options of a remedy. */
export function remedied({ experiment, options, dimensions }, remedy) {
  const { solve, adjust, negate, thru, reference, calibration, filled, wall, standard = [], washers, ...rest } = remedy;
  const numeric = (text) => (text === true || Number.isNaN(Number(text)) ? text : Number(text));
  const sizes = Object.fromEntries(
    Object.entries(rest).map(([name, text]) => [name, /±/.test(text) ? text.split("±").map(Number) : numeric(text)]),
  );
  const [length, eps] = washers?.split(",").map(Number) ?? [];
  const cell =
    dimensions && holderOf({ ...dimensions, ...sizes, ...(washers && { washers: { length: length / 1e3, eps } }) });
  const metal = { conductivity: Number(wall) };
  const files = new Map(standard.map((pair) => pair.split("=")));
  const standards = experiment.standards?.map(({ name, measurement }, _, all) => ({
    name,
    measurement: all.find((other) => other.measurement.files[0] === files.get(name))?.measurement ?? measurement,
  }));
  const typedNow = {
    ...{ solve: solve?.split(","), adjust: adjust?.split(","), negate: negate?.split(","), calibration, filled },
    ...{ thru: thru && thru / 1e3, reference: reference && numeric(reference) },
  };
  return {
    experiment: {
      ...experiment,
      cell: {
        ...(cell ?? experiment.cell),
        exact: experiment.cell.exact,
        ...(wall && { walls: { inner: metal, outer: metal }, wallIsStated: true }),
      },
      standards,
    },
    options: { ...options, ...Object.fromEntries(Object.entries(typedNow).filter(([, value]) => value)) },
  };
}
