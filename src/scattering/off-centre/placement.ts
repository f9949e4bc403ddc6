import type { Cell } from "../../cell/cell.js";
import type { Sample } from "./axis.js";
import { Form, Weights } from "./form.js";
import type { Block, Grid } from "./grid.js";
import type { Departure, LooseRing } from "./loose-ring.js";
import { Media, STRETCH_POWER } from "./media.js";
import { type Angles, type Couplings, tableOf } from "./metric.js";

/** A circle of the grid: its tilt and slip for each metre of offset and, in a term of the unevenness, that term and its x. */
interface Circle {
  readonly tilt: number;
  readonly slip: number;
  readonly degree?: number;
  readonly x: number;
}

/** A block in one of its terms. Its samples, in equal runs, lie on these circles. */
interface Piece {
  readonly block: Block;
  readonly term: number;
  readonly circles: readonly number[];
}

/** The step, as a share of the room or the density, by which the couplings are differenced. It leaves 1e-8 of their derivative. */
const STEP = 1e-4;

const measure = ({ share, weight }: Sample, length: number, isSlope: boolean): number =>
  share === 0 ? 1 : isSlope ? weight / (share * length) : weight * share * length;

/** A grid fitted to one cell: the weights with which the samples of two fields make up the integrals between them. */
export class Placement {
  readonly media: Media;
  /** Those that differ. */
  private readonly circles: Circle[] = [];
  private readonly pieces: Piece[] = [];
  /** Each sample's weight before the mean around the line. */
  private readonly areas: Float64Array;

  constructor(
    readonly grid: Grid,
    readonly angles: Angles,
    readonly cell: Cell,
    readonly ring: LooseRing,
  ) {
    this.media = new Media(cell, grid, ring);
    const { radii } = ring.section;
    const boundsOf = (layer: number): number[] =>
      layer < ring.tilts.length ? radii.slice(layer, layer + 2) : [radii[0], radii[radii.length - 1]];
    const slipTo = (radius: number): number =>
      ring.tilts.reduce((slip, tilt, layer) => {
        const within = (r: number): number => Math.min(Math.max(r, radii[layer]), radii[layer + 1]);
        return slip + tilt * Math.log(within(radius) / within(radii[ring.bore]));
      }, 0);
    const numbers = new Map<string, number>();
    const numberOf = (circle: Circle): number => {
      const key = Object.values(circle).join();
      if (!numbers.has(key)) numbers.set(key, this.circles.push(circle) - 1);
      return numbers.get(key)!;
    };
    const layers = grid.radial.samples.map((samples, layer) => {
      const [from, to] = boundsOf(layer);
      return samples.map((sample) => {
        const radius = from + (to - from) * sample.at;
        const circle = { tilt: ring.tilts[layer] ?? 0, slip: slipTo(radius), x: 0 };
        return { sample, width: to - from, radius, circle, number: numberOf(circle) };
      });
    });
    const areas = (this.areas = new Float64Array(grid.size));
    grid.blocks.forEach((block, index) => {
      const { layer, segment, sine, slopes, start } = block;
      const { role, place, length, isGraded } = grid.mesh.segments[segment];
      const now = role === "inner" ? cell.sections[place].length / (grid.mesh.halved ? 2 : 1) : length;
      const along = grid.axial.samples[segment].map((sample) => measure(sample, now, slopes[1]));
      layers[layer].forEach(({ sample, width, radius }, i) => {
        const across = measure(sample, width, slopes[0]) * (sine ? radius : 1 / radius);
        for (let j = 0; j < along.length; j++) areas[start + i * along.length + j] = across * along[j];
      });
      const xs = isGraded ? grid.axial.samples[segment].map(({ at }) => 2 * at - 1) : [0];
      for (const term of this.media.termsOf[index]) {
        const { degree } = this.media.terms[term];
        const circles = layers[layer].flatMap(({ circle, number }) =>
          degree === undefined ? number : xs.map((x) => numberOf({ ...circle, x, degree })),
        );
        this.pieces.push({ block, term, circles });
      }
    });
  }

  system(departure: Departure): Form {
    return this.form(
      (circle) => this.couplings(circle, departure),
      () => 1,
      true,
    );
  }

  /** Its derivative by the offset or by the unevenness around. */
  byDeparture(departure: Departure, by: "offset" | "around"): Form {
    const step = STEP * (by === "offset" ? this.ring.room : 1);
    const [above, below] = [step, -step].map((change) => ({ ...departure, [by]: departure[by] + change }));
    const slope = (circle: Circle): Couplings => {
      const [high, low] = [this.couplings(circle, above), this.couplings(circle, below)];
      return high.map((table, k) => table.map((value, at) => (value - low[k][at]) / (2 * step)));
    };
    return this.form(slope, () => 1, false);
  }

  /** Its derivative by the length of a section between the ports. */
  byLength(departure: Departure, place: number): Form {
    const { grid, cell } = this;
    const factor = ({ segment, component }: Block): number => {
      const { role, place: its } = grid.mesh.segments[segment];
      return role === "inner" && its === place ? STRETCH_POWER[component] / cell.sections[place].length : 0;
    };
    return this.form((circle) => this.couplings(circle, departure), factor, false);
  }

  private couplings({ tilt, slip, degree, x }: Circle, { offset, along, around }: Departure): Couplings {
    const { angles, media } = this;
    if (degree === undefined) return offset === 0 ? angles.level : angles.couplings(tilt * offset, slip * offset);
    const profile = (cos: number): number => media.series.shape(degree, (1 + along * x) * (1 + around * cos) - 1);
    return angles.couplings(tilt * offset, slip * offset, profile);
  }

  private form(
    couplingsOf: (circle: Circle) => Couplings,
    factorOf: (block: Block) => number,
    withLoads: boolean,
  ): Form {
    const { grid, media, areas } = this;
    const means = this.circles.map(couplingsOf);
    return new Form(media.terms.length + grid.ports.length, (m, n) => {
      const weights = new Weights();
      const pair = m * (grid.mesh.orders + 1) + n;
      for (const { block, term, circles } of this.pieces) {
        const { start, count } = block;
        const factor = factorOf(block);
        const table = tableOf(block);
        if (factor === 0 || circles.every((circle) => means[circle][table][pair] === 0)) continue;
        weights.open(start, count, term);
        for (let i = 0, at = start; i < circles.length; i++) {
          const mean = factor * means[circles[i]][table][pair];
          for (const end = at + count / circles.length; at < end; at++) weights.values.push(areas[at] * mean);
        }
      }
      if (withLoads && m + n === 0) {
        grid.ports.forEach((_, port) => {
          weights.open(grid.currents + port, 1, media.terms.length + port);
          weights.values.push(1);
        });
      }
      return weights;
    });
  }
}
