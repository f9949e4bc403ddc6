// What lies between a cell and the analyser's display, by signal-flow formulas that share no code with the product.
import { PARAMETERS } from "../../src/measurement/measurement.js";
import { ONE, ZERO, abs, add, arg, div, mul, polar, scale, sub } from "../../src/numerics/complex.js";

const C0 = 299792458;

/**
 * The points as seen through a box at each port. A box is a function of frequency that gives a two-port whose port 1
 * faces the analyser: `s11` is its directivity and `s22` its match.
 */
export const seenThrough = (points, first, second = delay(0)) =>
  points.map(({ frequency, s11, s21, s12, s22 }) => {
    const [a, b] = [first(frequency), second(frequency)];
    const reflected = (box, inner, loop) => add(box.s11, div(mul(mul(box.s21, box.s12), inner), loop));
    if (!s21) return { frequency, s11: reflected(a, s11, sub(ONE, mul(a.s22, s11))) };
    const determinant = sub(mul(s11, s22), mul(s21, s12));
    const loop = add(sub(sub(ONE, mul(a.s22, s11)), mul(b.s22, s22)), mul(mul(a.s22, b.s22), determinant));
    return {
      frequency,
      s11: reflected(a, sub(s11, mul(b.s22, determinant)), loop),
      s21: div(mul(mul(a.s21, b.s12), s21), loop),
      s12: div(mul(mul(b.s21, a.s12), s12), loop),
      s22: reflected(b, sub(s22, mul(a.s22, determinant)), loop),
    };
  });

/** A matched air line of so many metres, which may be negative, with a loss in nepers at 10 GHz. */
export const delay =
  (metres: number, loss = 0) =>
  (frequency: number) => {
    const s21 = polar(Math.exp(-loss * Math.sqrt(frequency / 1e10)), (-2 * Math.PI * frequency * metres) / C0);
    return { s11: ZERO, s21, s12: s21, s22: ZERO };
  };

/** Three echoes that arrive within `latest` seconds, of rms `size` together. */
function echoes({ uniform }, size: number, latest: number) {
  const drawn = [0, 1, 2].map(() => ({ turn: uniform(), seconds: uniform(latest / 20, latest) }));
  return (frequency: number) =>
    drawn
      .map(({ turn, seconds }) => polar(size / Math.sqrt(3), 2 * Math.PI * (turn - frequency * seconds)))
      .reduce(add);
}

/** What a calibration leaves at one port: a directivity and a tracking of rms `size`, and twice that in match. */
export function residualBox(draws, size: number) {
  const [directivity, match, inward, outward] = [1, 2, Math.SQRT1_2, Math.SQRT1_2].map((share) =>
    echoes(draws, share * size, 2e-9),
  );
  return (f: number) => ({
    s11: directivity(f),
    s21: add(ONE, inward(f)),
    s12: add(ONE, outward(f)),
    s22: match(f),
  });
}

/** The sizes of `residualBox`, as the option `calibration` takes them. */
export const termsOfSize = (size: number) => ({ directivity: size, match: 2 * size, tracking: size });

/** A lossy, mismatched, reciprocal cable or adapter that no calibration has removed. */
export function cableBox(draws, metres = draws.uniform(0.05, 0.3)) {
  const line = delay(metres, draws.uniform(0.02, 0.2));
  const [directivity, match] = [0.05, 0.08].map((size) => echoes(draws, size, (2 * metres) / C0));
  return (f: number) => {
    const s21 = scale(line(f).s21, 0.9);
    return { s11: directivity(f), s21, s12: s21, s22: match(f) };
  };
}

const mapped = (point, valueOf) => ({
  ...point,
  ...Object.fromEntries(PARAMETERS.filter((name) => point[name]).map((name) => [name, valueOf(name)])),
});

/** Each point as the mean of so many around it, and of fewer at the ends. */
export const smoothedOver = (points, aperture: number) =>
  points.map((point, i) => {
    const reach = Math.min(aperture >> 1, i, points.length - 1 - i);
    const near = points.slice(i - reach, i + reach + 1);
    const meanOf = (name) => scale(near.map((each) => each[name]).reduce(add), 1 / near.length);
    return mapped(point, meanOf);
  });

/** The same as most analysers do it: a mean of each trace's dB, and of its unwrapped phase. */
export function smoothedInDecibels(points, aperture: number) {
  const phases = {};
  const logs = points.map((point) => {
    const logOf = (name) => {
      const wrapped = arg(point[name]);
      phases[name] = wrapped + 2 * Math.PI * Math.round(((phases[name] ?? wrapped) - wrapped) / (2 * Math.PI));
      return { re: Math.log(abs(point[name])), im: phases[name] };
    };
    return mapped(point, logOf);
  });
  return smoothedOver(logs, aperture).map((point) =>
    mapped(point, (name) => polar(Math.exp(point[name].re), point[name].im)),
  );
}
