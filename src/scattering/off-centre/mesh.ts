// Elements across and along the line, fine at the ring's edges.
import { type Cell, innerRadius, outerRadius } from "../../cell/cell.js";
import { unevenKinds } from "../../cell/unevenness.js";
import { abs } from "../../numerics/complex.js";
import { sum } from "../../numerics/statistics.js";
import type { State } from "../response.js";
import { DensitySeries, meshedAround } from "./density.js";
import type { Fineness } from "./fineness.js";
import { type LooseRing, isPort, looseRingOf } from "./loose-ring.js";
import { PortLine } from "./port-line.js";
import { type Wave, ordersAt, wavesIn } from "./waves.js";

/** Polynomials of one degree on a share of a layer's width, or of a segment's length. */
export interface Element {
  readonly share: number;
  readonly degree: number;
}

/**
 * A stretch along the line. `inner` is a section between the ports, or its first half. `stub` stands for a port, and
 * ends in a `matched` layer, whose length follows the frequency. `face` is the surface of a short.
 */
interface Segment {
  readonly role: "inner" | "stub" | "matched" | "face";
  /** Of its section in the cell. */
  readonly place: number;
  /** Metres, in the cell that was meshed. */
  readonly length: number;
  readonly elements: readonly Element[];
  /** True for a ring that is denser at one end. */
  readonly isGraded?: boolean;
}

export interface Mesh {
  /** The elements of each layer of the ring's section. */
  readonly layers: readonly (readonly Element[])[];
  /** From port 1 on. */
  readonly segments: readonly Segment[];
  /** True if the cell is its own mirror image, and the segments end in its middle. */
  readonly halved: boolean;
  /** The highest azimuthal order. */
  readonly orders: number;
  /** The terms of the series in the ring's density; 0 for an even ring. */
  readonly densityTerms: number;
}

/** Ends the search on an absurd input; a mesh that large is refused. */
const HIGHEST_DEGREE = 1000;

/** The least degree p at which an element shifts a wave's phase by less than `allowed`: (kh)^(2p+1)·p!²/((2p)!(2p+1)!). */
function degreeFor(phase: number, allowed: number): number {
  let degree = 1;
  for (let error = phase ** 3 / 12; error > allowed && degree < HIGHEST_DEGREE; degree++) {
    error *= phase ** 2 / (4 * (2 * degree + 1) * (2 * degree + 3));
  }
  return degree;
}

/** How an interval is cut: its first element at an edge, in metres, and the ratio by which the next ones grow. */
interface Grading {
  readonly first: number;
  readonly ratio: number;
  /** Whether there is an edge at its start, and at its end. */
  readonly edges: readonly [boolean, boolean];
  readonly degree: (size: number, fromEdge: number) => number;
}

function graded(length: number, { first, ratio, edges, degree }: Grading): Element[] {
  const sides = Number(edges[0]) + Number(edges[1]);
  const sizes: number[] = [];
  for (let size = first; sides * (sum(sizes) + size) + Math.sqrt(ratio) * size < length; size *= ratio)
    sizes.push(size);
  const elementOf = (size: number, i: number): Element => ({
    share: size / length,
    degree: degree(size, sum(sizes.slice(0, i))),
  });
  const near = sizes.map(elementOf);
  const middle = elementOf(length - sides * sum(sizes), sizes.length);
  return [...(edges[0] ? near : []), middle, ...(edges[1] ? near.toReversed() : [])];
}

const resolving =
  (waves: readonly Wave[], least: number, allowed: number): Grading["degree"] =>
  (length, fromEdge) =>
    Math.max(
      least,
      ...waves.map(({ size, decay }) => degreeFor(size * length, allowed * Math.exp(2 * decay * fromEdge))),
    );

function layersOf(cell: Cell, { section }: LooseRing, probes: readonly State[], fineness: Fineness): Element[][] {
  const { radii, layers, length } = section;
  const widths = layers.map((_, i) => radii[i + 1] - radii[i]);
  return layers.map((name, i) => {
    // Fields of order 1 hold ρ and 1/ρ.
    const waves = [...wavesIn(cell, [name], probes), { size: 2 / (radii[i] + radii[i + 1]), decay: 0 }];
    return graded(widths[i], {
      first: fineness.across * Math.min(length, ...widths),
      ratio: fineness.acrossRatio,
      edges: [i > 0, i < layers.length - 1],
      degree: resolving(waves, fineness.degree, fineness.phase),
    });
  });
}

/** Linear layers that grow from `first` metres until they absorb TE21, the slowest mode after TE11. Then one for TE11. */
function stubOf(line: PortLine, probes: readonly State[], first: number, ratio: number): Segment[] {
  const longest = 2 / Math.min(...probes.map(({ frequency }) => abs(line.decay(2, frequency))));
  const count = Math.max(2, 1 + Math.round(Math.log(longest / first) / Math.log(ratio)));
  const span = Math.max(longest / first, ratio);
  const sizes = Array.from({ length: count }, (_, i) => longest / span ** (i / (count - 1)));
  const [place, length] = [line.place, sum(sizes)];
  return [
    { role: "matched", place, length: 2 * longest, elements: [{ share: 1, degree: 1 }] },
    { role: "stub", place, length, elements: sizes.map((size) => ({ share: size / length, degree: 1 })) },
  ];
}

/** The mesh for states like the probes. */
export function meshOf(cell: Cell, ring: LooseRing, probes: readonly State[], fineness: Fineness): Mesh {
  const { sections, termination } = cell;
  const { radii, layers } = ring.section;
  const { along, around } = ring;
  const hasLikePorts =
    termination === "port" && sections.length === 3 && sections[0].layers[0] === sections[2].layers[0];
  const halved = hasLikePorts && along === 0;
  const smallest = fineness.along * Math.min(ring.section.length, ...layers.map((_, i) => radii[i + 1] - radii[i]));
  const between = (from: number, to: number): number => sum(sections.slice(from + 1, to).map(({ length }) => length));
  const isOnShort = termination === "short" && between(ring.place, sections.length) === 0;
  // TE11 and its like decay at about this rate where they do not propagate.
  const crosswise = { size: 2 / (innerRadius(ring.section) + outerRadius(ring.section)), decay: 0 };
  const segments = sections.slice(0, halved ? 2 : undefined).flatMap((section, place): Segment[] => {
    const first = smallest + between(Math.min(place, ring.place), Math.max(place, ring.place));
    if (isPort(cell, place)) {
      const stub = stubOf(new PortLine(cell, place), probes, first, fineness.alongRatio);
      return place === 0 ? stub : stub.toReversed();
    }
    const length = section.length / (halved ? 2 : 1);
    const elements = graded(length, {
      first,
      ratio: fineness.alongRatio,
      edges: place === ring.place ? [true, !halved && !isOnShort] : [place > ring.place, place < ring.place],
      degree: resolving([...wavesIn(cell, section.layers, probes), crosswise], 1, fineness.phase),
    });
    return length > 0
      ? [{ role: "inner", place, length, elements, isGraded: place === ring.place && along !== 0 }]
      : [];
  });
  if (termination === "short") segments.push({ role: "face", place: sections.length - 1, length: 1, elements: [] });
  const orders = fineness.orders ?? Math.max(...probes.map((probe) => ordersAt(cell, ring, probe, fineness.digits)));
  return {
    layers: layersOf(cell, ring, probes, fineness),
    segments,
    halved,
    orders,
    densityTerms:
      (along || around) && new DensitySeries({ along, around: meshedAround(around) }).termsFor(fineness.digits + 1),
  };
}

/** True if both cells have a ring, and one's mesh can be stretched over the other. */
export function sharesMesh(a: Cell, b: Cell): boolean {
  const outline = (cell: Cell): string =>
    JSON.stringify([
      [cell.walls.inner === "electric", cell.walls.outer === "electric"],
      cell.sections.map(({ layers, length }, place) => [layers, isPort(cell, place) ? "port" : length > 0]),
      unevenKinds(cell),
    ]);
  return outline(a) === outline(b) && [a, b].every((cell) => typeof looseRingOf(cell) !== "string");
}
