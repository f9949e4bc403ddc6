// The sample at one frequency, as it is reported.
import { COMPONENTS } from "../cell/material.js";
import { type Matrix, correlationOf } from "./least-squares.js";
import type { ComponentValue, Flag, MaterialPoint } from "./result.js";
import type { Unknowns, Values } from "./unknowns.js";

/** Stands for the uncertainty of a value of which nothing is known, as JSON has no infinity. */
const BOUNDLESS = 1e30;

export const deviation = (variance: number): number =>
  variance < BOUNDLESS ** 2 ? Math.sqrt(Math.max(variance, 0)) : BOUNDLESS;

/** `covariance` is that of the real, then the imaginary part of each unknown. */
export function materialPoint(
  unknowns: Unknowns,
  frequency: number,
  values: Values,
  covariance: Matrix,
  flags: Flag[],
): MaterialPoint {
  const tensor = unknowns.tensor(values, frequency);
  const [eps_s, eps_z, mu_s, mu_z] = COMPONENTS.map((component): ComponentValue => {
    const { re, im } = tensor[component];
    const role = unknowns.roles[component];
    if (role === "fixed" || role === "tied") return { re, im };
    const k = 2 * unknowns.sets.findIndex((set) => set.includes(component));
    const [ofRe, cross, ofIm] = [covariance[k][k], covariance[k][k + 1], covariance[k + 1][k + 1]];
    const ratio = im / re;
    const ofTanDelta = (ofIm - 2 * ratio * cross + ratio * ratio * ofRe) / (re * re);
    return { re, im, u_re: deviation(ofRe), u_im: deviation(ofIm), u_tan_delta: deviation(ofTanDelta) };
  });
  return { frequency, eps_s, eps_z, mu_s, mu_z, correlation: correlationOf(covariance), flags };
}
