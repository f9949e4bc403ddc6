import { type Complex, ZERO, add, distance, exp, mul, scale } from "../numerics/complex.js";
import type { PortMode, TwoPort } from "./response.js";

export const NO_CHANGE: TwoPort = { s11: ZERO, s21: ZERO, s22: ZERO };

export const onePort = (s11: Complex): TwoPort => ({ s11, s21: ZERO, s22: ZERO });

/** Fills a two-port from its entry between two ports, counted from 0. A one-port has `s11` alone. */
export const twoPort = (ports: number, between: (i: number, j: number) => Complex): TwoPort =>
  ports === 1 ? onePort(between(0, 0)) : { s11: between(0, 0), s21: between(1, 0), s22: between(1, 1) };

export const combineTwoPorts = (a: TwoPort, b: TwoPort, operation: (a: Complex, b: Complex) => Complex): TwoPort => ({
  s11: operation(a.s11, b.s11),
  s21: operation(a.s21, b.s21),
  s22: operation(a.s22, b.s22),
});

export const addTwoPorts = (a: TwoPort, b: TwoPort): TwoPort => combineTwoPorts(a, b, add);

export const scaleTwoPort = ({ s11, s21, s22 }: TwoPort, factor: Complex): TwoPort => ({
  s11: mul(s11, factor),
  s21: mul(s21, factor),
  s22: mul(s22, factor),
});

export const largestDifference = (a: TwoPort, b: TwoPort): number =>
  Math.max(distance(a.s11, b.s11), distance(a.s21, b.s21), distance(a.s22, b.s22));

/** The factor on each entry that moves it from the outermost junctions to the calibration planes. */
export function planeShift(ports: readonly PortMode[], lengths: readonly number[]): TwoPort {
  const delays = ports.map(({ gamma }, port) => exp(scale(gamma, -lengths[port])));
  return twoPort(ports.length, (i, j) => mul(delays[i], delays[j]));
}

/** ∂S/∂length of a port, from S at the calibration planes. */
export function byPortLength(s: TwoPort, ports: readonly PortMode[], port: number): TwoPort {
  const passes = twoPort(ports.length, (i, j) => scale(ports[port].gamma, -Number(i === port) - Number(j === port)));
  return combineTwoPorts(s, passes, mul);
}
