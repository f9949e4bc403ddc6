// The system is Σ coefficient × matrix, where only the coefficients depend on the frequency and the materials.
import { type Cell, SAMPLE } from "../../cell/cell.js";
import { wavenumber } from "../../cell/constants.js";
import { boundaryAt, materialAt } from "../../cell/guide.js";
import type { Component, Tensor } from "../../cell/material.js";
import { packed } from "../../cell/unevenness.js";
import { relativeImpedance } from "../../modes/filled.js";
import {
  type Complex,
  ONE,
  ZERO,
  add,
  complex,
  div,
  inv,
  mul,
  neg,
  scale,
  sqrt,
  square,
  sub,
} from "../../numerics/complex.js";
import type { State } from "../response.js";
import { DensitySeries } from "./density.js";
import { type Block, type Grid, isElectric } from "./grid.js";
import type { LooseRing } from "./loose-ring.js";
import { PortLine } from "./port-line.js";

/** Blocks that share a coefficient: 1/ε or −k₀²μ of a material, or jk₀·Z_s/η₀ of a wall. */
export interface Term {
  readonly medium: string | { readonly wall: "inner" | "outer" };
  readonly component: Component;
  /** The port in whose matched layer it lies, or −1. */
  readonly port: number;
  /** Of a term that the ring's unevenness adds: its place in the series. */
  readonly degree?: number;
}

/** A port at one frequency. */
interface Feed {
  /** γ of TEM in 1/m. */
  readonly gamma: Complex;
  /** The term that matches TEM is this times the square of the current. */
  readonly load: Complex;
  /** √(2·load) over TEM's passage through the stub. The current at port i for a unit source at j, times both, is −Sᵢⱼ. */
  readonly gain: Complex;
}

export interface Coefficients {
  readonly frequency: number;
  readonly sample?: Tensor;
  /** Of each of the media's terms, and then each port's load. */
  readonly terms: readonly Complex[];
  readonly feeds: readonly Feed[];
}

/** A stretch along the line by σ multiplies the blocks of each component by σ to this power. */
export const STRETCH_POWER: Readonly<Record<Component, 1 | -1>> = { eps_s: -1, eps_z: 1, mu_s: 1, mu_z: -1 };

/** What fills each block of a grid. */
export class Media {
  readonly terms: Term[] = [];
  /** The terms of each block; none on a perfect wall. */
  readonly termsOf: readonly (readonly number[])[];
  readonly series: DensitySeries;
  private readonly lines: readonly PortLine[];

  constructor(
    private readonly cell: Cell,
    private readonly grid: Grid,
    private readonly ring: LooseRing,
  ) {
    this.series = new DensitySeries(ring);
    const numbers = new Map<string, number>();
    this.termsOf = grid.blocks.map((block) =>
      this.termsFor(block).map((term) => {
        const key = JSON.stringify(term);
        if (!numbers.has(key)) numbers.set(key, this.terms.push(term) - 1);
        return numbers.get(key)!;
      }),
    );
    this.lines = grid.ports.map((segment) => new PortLine(cell, grid.mesh.segments[segment].place));
  }

  at({ frequency, sample }: State): Coefficients {
    const { cell, grid } = this;
    const k0 = wavenumber(frequency);
    // A linear layer of length 2/γ reflects nothing of that mode, here TE11.
    const matched = this.lines.map((line) => scale(inv(line.decay(1, frequency)), 2));
    const tensors = new Map<string, Tensor>();
    let series: Complex[] = [];
    const unstretched = ({ medium, component, degree }: Term): Complex => {
      if (typeof medium !== "string") {
        return mul(complex(0, k0), relativeImpedance(boundaryAt(cell.walls[medium.wall], frequency)));
      }
      const tensor = tensors.get(medium) ?? materialAt(cell, medium, frequency, sample);
      tensors.set(medium, tensor);
      const value = tensor[component];
      if (degree === undefined) return isElectric(component) ? inv(value) : scale(value, -k0 * k0);
      if (!isElectric(component)) return scale(sub(value, ONE), -k0 * k0);
      // 1/ε(δ) − 1/ε = δ·(1 − ε)/(ε·ε(δ)). The terms of one series follow each other.
      if (degree === 0) series = this.expand(value, (dense) => div(sub(ONE, value), mul(value, dense)));
      return series[degree];
    };
    const terms = this.terms.map((term) => {
      if (term.port < 0) return unstretched(term);
      const stretch = scale(matched[term.port], 1 / grid.mesh.segments[grid.ports[term.port]].length);
      return (STRETCH_POWER[term.component] > 0 ? mul : div)(unstretched(term), stretch);
    });
    const feeds = matched.map((length, port) => this.feed(port, frequency, length));
    return { frequency, sample, terms: terms.concat(feeds.map(({ load }) => load)), feeds };
  }

  /** False at a frequency at which the stubs cannot stand for the ports. */
  holdsAt(frequency: number): boolean {
    return this.lines.every((line) => line.stopsTE21(frequency));
  }

  /** The derivatives of the terms' coefficients by a component of the sample. */
  slopes({ frequency, sample, terms }: Coefficients, component: Component): Complex[] {
    let series: Complex[] = [];
    return terms.map((coefficient, i) => {
      const term = this.terms.at(i);
      if (term?.medium !== SAMPLE || term.component !== component) return ZERO;
      if (!isElectric(component)) return complex(-(wavenumber(frequency) ** 2));
      if (term.degree === undefined) return neg(square(coefficient));
      if (term.degree === 0) {
        const value = materialAt(this.cell, SAMPLE, frequency, sample)[component];
        series = this.expand(value, (dense, delta) =>
          div(sub(scale(square(sub(value, ONE)), 1 + delta), ONE), square(mul(value, dense))),
        );
      }
      return series[term.degree];
    });
  }

  /** The series of a function of δ and of the ε there. */
  private expand(eps: Complex, g: (dense: Complex, delta: number) => Complex): Complex[] {
    return this.series.coefficients(this.grid.mesh.densityTerms, (delta) => g(packed(eps, 1 + delta), delta));
  }

  private feed(port: number, frequency: number, matchedLength: Complex): Feed {
    const { mesh, ports } = this.grid;
    const { gamma, load } = this.lines[port].tem(frequency);
    const through = (phase: Complex): Complex => div(sub(ONE, scale(phase, 0.5)), add(ONE, scale(phase, 0.5)));
    const { elements, length } = mesh.segments[ports[port] + (port === 0 ? 1 : -1)];
    let passage = through(mul(gamma, matchedLength));
    for (const { share } of elements) passage = mul(passage, through(scale(gamma, share * length)));
    return { gamma, load, gain: div(sqrt(scale(load, 2)), passage) };
  }

  /** Fewer terms make a faster solve, so the s and z components share one wherever they cannot differ. */
  private termsFor({ segment, layer, component }: Block): Term[] {
    const { mesh, ports } = this.grid;
    const { role, place } = mesh.segments[segment];
    const { layers } = this.cell.sections[place];
    const isWall = role === "face" || layer >= mesh.layers.length;
    const name = layers[Math.min(layer, layers.length - 1)];
    const stated = Object.keys(this.cell.materials.get(name) ?? {});
    const isIsotropic = isWall || (name !== SAMPLE && stated.every((key) => !key.includes("_")));
    const wall = layer === mesh.layers.length ? "inner" : "outer";
    if (isWall && this.cell.walls[wall] === "electric") return [];
    const even: Term = {
      medium: isWall ? { wall } : name,
      component: isIsotropic && role !== "matched" ? (isElectric(component) ? "eps_s" : "mu_s") : component,
      port: ports.indexOf(segment),
    };
    if (isWall || place !== this.ring.place || (name !== SAMPLE && stated.length === 0)) return [even];
    // μ is linear in the density.
    const length = Math.min(mesh.densityTerms, isElectric(component) ? Infinity : 1);
    return [even, ...Array.from({ length }, (_, degree) => ({ ...even, degree }))];
  }
}
