import { type Section, innerRadius, outerRadius } from "../cell/cell.js";
import { type Guide, isHomogeneous } from "../cell/guide.js";
import { VACUUM } from "../cell/material.js";
import { ONE, ZERO, add, complex, div, inv, mul, square, sub } from "../numerics/complex.js";
import { type ComplexMatrix, tabulate } from "../numerics/matrix.js";
import { type Mode, fieldAt, findModes, reactions } from "./analytic/index.js";
import {
  type Annulus,
  type Basis,
  type Expansion,
  type Junction,
  type Overlaps,
  SAME_RADIUS,
  type SectionModes,
  type Shape,
  type Sheet,
  crossSectionKey,
  facesOf,
} from "./basis.js";

/** A guide with its modes. */
interface Region {
  readonly guide: Guide;
  readonly modes: readonly Mode[];
}

const widthOf = (section: Pick<Section, "radii">): number => outerRadius(section) - innerRadius(section);

/** At unit reaction a mode's wave admittance is 1, so Z = Y = γ = j·kz. */
function asLines({ modes }: Region): SectionModes {
  const gamma = tabulate(modes.length, 1, (m) => complex(-modes[m].kz.im, modes[m].kz.re));
  return { count: modes.length, series: gamma, shunt: gamma, orientation: () => ONE };
}

/** ∫ e·e dA between the modes of a homogeneous guide: each one's wave impedance, in Ω, on the diagonal. */
function selfProducts({ guide, modes }: Region): ComplexMatrix {
  const impedances = modes.map((mode) => {
    const { eRho, ePhi, hRho, hPhi } = fieldAt(mode, innerRadius(guide) + widthOf(guide) / Math.E);
    return div(add(square(eRho), square(ePhi)), sub(mul(eRho, hPhi), mul(ePhi, hRho)));
  });
  return tabulate(modes.length, modes.length, (i, j) => (i === j ? impedances[i] : ZERO));
}

/** The exact modes of each section, in numbers proportional to the sections' widths. */
export class AnalyticBasis implements Basis {
  private readonly widest: number;
  private readonly previous = new Map<string, readonly Mode[]>();

  /** `count` modes go in the widest section, and no fewer than `fewest` in any. */
  constructor(
    private readonly shape: Shape,
    private readonly count: number,
    private readonly fewest = 1,
  ) {
    this.widest = Math.max(...shape.sections.map(widthOf));
  }

  expand(guides: readonly Guide[]): Expansion {
    const found = new Map<string, Region>();
    const regions = guides.map((guide, index) => {
      const key = crossSectionKey(this.shape.sections[index]);
      const region = found.get(key) ?? this.region(key, guide, this.fewest);
      found.set(key, region);
      // A copy, so that the two sides of a thin iris stay distinct.
      return { ...region };
    });
    return {
      sections: regions.map(asLines),
      junction: (joint) => this.junction(regions.slice(joint, joint + 2), this.shape.joints[joint].aperture),
    };
  }

  private region(key: string, guide: Guide, fewest: number): Region {
    const count = Math.max(fewest, Math.round((this.count * widthOf(guide)) / this.widest));
    const modes = findModes(guide, this.shape.kind, count, this.previous.get(key));
    this.previous.set(key, modes);
    return { guide, modes };
  }

  private emptyRegion(radii: Annulus, walls: Pick<Guide, "frequency" | "inner" | "outer">): Region {
    const { frequency, inner, outer } = walls;
    return this.region(
      JSON.stringify([radii, inner === "electric"]),
      { frequency, inner, outer, radii, layers: [VACUUM] },
      1,
    );
  }

  /** E on the aperture is a sum of the modes of a section that has just that cross-section, or else of an empty one. */
  private apertureRegion(sides: readonly Region[], aperture: Annulus): Region {
    const fitting = sides.filter(
      ({ guide }) => widthOf(guide) - (aperture[1] - aperture[0]) < 4 * SAME_RADIUS * aperture[1],
    );
    // E_ρ jumps between layers, which a layered section's modes can follow. The rest only makes the choice the same from either side.
    const rank = ({ guide }: Region): string => JSON.stringify([isHomogeneous(guide), guide.radii, guide.layers]);
    return fitting.sort((a, b) => (rank(a) < rank(b) ? -1 : 1)).at(0) ?? this.emptyRegion(aperture, sides[0].guide);
  }

  /** Imperfect metal carries an E of its own, a sum of the modes of an empty guide over that face. */
  private junction(sides: readonly Region[], aperture: Annulus | undefined): Junction {
    const patches = aperture ? [{ region: this.apertureRegion(sides, aperture), meets: sides }] : [];
    const sheets: Sheet[] = [];
    for (const side of sides) {
      for (const { annulus, wall } of facesOf(side.guide, aperture)) {
        const boundary = side.guide[wall];
        if (boundary === "electric") continue;
        const region = this.emptyRegion(annulus, { ...side.guide, inner: "electric", outer: "electric" });
        const first = patches.reduce((sum, patch) => sum + patch.region.modes.length, 0);
        patches.push({ region, meets: [side] });
        if (boundary === "magnetic") continue;
        sheets.push({
          unknowns: region.modes.map((_, i) => first + i),
          admittance: inv(boundary),
          matrix: selfProducts(region),
        });
      }
    }
    const [left, right] = sides.map((side): Overlaps => {
      const rows = patches.flatMap(({ region: { guide, modes }, meets }) => {
        if (!meets.includes(side)) return modes.map(() => side.modes.map(() => ZERO));
        if (modes === side.modes) return modes.map((_, i) => modes.map((_, j) => (i === j ? ONE : ZERO)));
        return reactions(modes, side.modes, innerRadius(guide), outerRadius(guide));
      });
      return { ...tabulate(rows.length, side.modes.length, (i, j) => rows[i][j]), real: false };
    });
    return { left, right, sheets };
  }
}
