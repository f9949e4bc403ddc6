// Which cells can have their ring off the axis, and how the offset is spread over the layers.
import {
  type Cell,
  SAMPLE,
  type Section,
  type Unevenness,
  innerRadius,
  offsetOf,
  outerRadius,
  ringOf,
  roomOf,
} from "../../cell/cell.js";
import { unevennessOf } from "../../cell/unevenness.js";
import { listed } from "../../input/wording.js";
import { SAME_RADIUS } from "../../modes/basis.js";

/** How a ring differs from a centred, even one. */
export interface Departure extends Required<Unevenness> {
  /** Metres from the axis. */
  readonly offset: number;
}

/** The one section that holds a ring between gaps, or one that is denser on one side. */
export interface LooseRing extends Departure {
  /** Its place among the cell's sections. */
  readonly place: number;
  readonly section: Section;
  /** By how much the shift from the axis grows across each layer, per metre of radius and of offset. 1/m². */
  readonly tilts: readonly number[];
  /** The radius, by its index, from which the ring's own angle is measured. */
  readonly bore: number;
  /** The offset in metres at which a gap closes; 0 for a ring that cannot move. */
  readonly room: number;
}

const isLayered = ({ layers }: Section): boolean => layers.some((name) => name !== layers[0]);

const isUneven = (section: Section): boolean => Object.values(unevennessOf(section)).some((amount) => amount !== 0);

/** True if a section is denser on one side. */
export const isLopsided = ({ sections }: Cell): boolean =>
  sections.some((section) => unevennessOf(section).around !== 0);

export const isPort = ({ sections, termination }: Cell, place: number): boolean =>
  place === 0 || (place === sections.length - 1 && termination === "port");

function obstacleIn(cell: Cell): string | undefined {
  const { sections, walls } = cell;
  const numbered = (test: (section: Section, place: number) => boolean): number[] =>
    sections.flatMap((section, place) => (test(section, place) ? place + 1 : []));
  if (cell.kind === "rectangular") return "the guide is rectangular";
  if (cell.termination === "open") return "the line has an open end";
  if (cell.excitation !== "TEM") return `the ports are fed with ${cell.excitation}, not TEM`;
  if (walls.inner === "magnetic" || walls.outer === "magnetic") return "a wall is magnetic";
  const [hollow] = numbered((section) => innerRadius(section) === 0);
  if (hollow) return `section ${hollow} has no centre conductor`;
  const [step] = numbered((section) =>
    [innerRadius, outerRadius].some((radius) => Math.abs(radius(section) / radius(sections[0]) - 1) > SAME_RADIUS),
  );
  if (step) return `a conductor steps to another diameter in section ${step}`;
  const layered = numbered(isLayered);
  if (layered.length > 1) return `sections ${listed(layered)} each have layers, and only one may`;
  const special = numbered((section) => isLayered(section) || isUneven(section));
  if (special.length > 1) return `sections ${listed(special)} each have layers or are uneven, and only one may`;
  const [filled] = numbered((section, place) => isPort(cell, place) && section.layers.includes(SAMPLE));
  if (filled) return `the sample reaches into the port in section ${filled}`;
  const [ring] = special;
  if (!isLopsided(cell) && !(ring && ringOf(sections[ring - 1]))) return "no section has a ring with a gap beside it";
  if (isPort(cell, ring - 1)) return `the ring is in section ${ring}, which is a port`;
  if (!(sections[ring - 1].length > 0)) return `the ring in section ${ring} has no length`;
  return undefined;
}

/** The cell's ring, or the reason why it cannot be moved off the axis, as a clause. */
export function looseRingOf(cell: Cell): LooseRing | string {
  const obstacle = obstacleIn(cell);
  if (obstacle !== undefined) return obstacle;
  const place = cell.sections.findIndex((section) => isLayered(section) || isUneven(section));
  const section = cell.sections[place];
  const fixed = {
    place,
    section,
    tilts: section.layers.map(() => 0),
    bore: 0,
    room: 0,
    offset: 0,
    ...unevennessOf(section),
  };
  const ring = ringOf(section);
  if (!ring) return fixed;
  const { inner, outer, innerGap, outerGap } = ring;
  // A face that touches its conductor stays there, and the ring's body takes up the difference.
  const body = (Math.sign(outerGap) - Math.sign(innerGap)) / (section.radii[outer] - section.radii[inner]);
  const tilts = section.layers.map((_, layer) => (layer < inner ? 1 / innerGap : layer < outer ? body : -1 / outerGap));
  const room = roomOf(ring);
  const offset = offsetOf(section);
  if (Math.abs(body) * room <= 1) return { ...fixed, tilts, bore: inner, room, offset };
  return offset === 0 && fixed.around !== 0 ? fixed : `the ring in section ${place + 1} is thinner than its one gap`;
}

/** True if the model can move the cell's ring off the axis. Otherwise why not, as a clause that can follow "because". */
export function canLieOffCentre(cell: Cell): true | string {
  const ring = looseRingOf(cell);
  if (typeof ring === "string") return ring;
  const isFree = ring.offset > 0 || offsetOf({ ...ring.section, eccentricity: "resting" }) > 0;
  return isFree || "the ring touches a conductor all round, which holds it in place";
}
