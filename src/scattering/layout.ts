import { type Cell, type Section, innerRadius, outerRadius } from "../cell/cell.js";
import { InputError } from "../input/error.js";
import { type Annulus, type Joint, SAME_RADIUS, type Shape, crossSectionKey, kindOf } from "../modes/basis.js";
import { checkRectangularWalls } from "../modes/kind.js";

/** A cell as a chain of sections and joints. An inner section of zero length only narrows the joint it lies in. */
export interface Layout extends Shape {
  /** The place of each section in the cell. */
  readonly places: readonly number[];
  /** The sections that are ports: the first, and the last unless the cell is shorted. */
  readonly ports: readonly number[];
  /** True if the cell, the ports' lengths aside, is its own mirror image about a middle section. */
  readonly mirrored: boolean;
}

function apertureBetween(cell: Cell, first: number, last: number): Annulus {
  const sections = cell.sections.slice(first, last + 1);
  const [from, to] = [Math.max(...sections.map(innerRadius)), Math.min(...sections.map(outerRadius))];
  if (to - from <= 4 * SAME_RADIUS * to) {
    throw new InputError(
      `Sections ${first + 1} and ${last + 1} of the cell have no opening in common, so no wave passes. ` +
        `Check their ${cell.kind !== "rectangular" ? "radii" : "heights"}, or end the cell with termination: short.`,
    );
  }
  return [from, to];
}

function checkPorts(cell: Cell, ports: readonly Section[]): void {
  if (cell.sections.length < ports.length) {
    throw new InputError(
      "The cell has one section, but each of its two ports needs its own. Add a section, or termination: short.",
    );
  }
  checkRectangularWalls(cell);
  const magnetic = (port: Section): boolean =>
    cell.walls.outer === "magnetic" || (cell.walls.inner === "magnetic" && innerRadius(port) > 0);
  if (cell.excitation === "TEM" && ports.some(magnetic)) {
    throw new InputError(
      "A port with a magnetic wall carries no TEM mode. Set the cell's excitation to TM01, TE01 or TE11.",
    );
  }
}

export function layoutOf(cell: Cell): Layout {
  const shorted = cell.termination === "short";
  const last = cell.sections.length - 1;
  checkPorts(cell, shorted ? [cell.sections[0]] : [cell.sections[0], cell.sections[last]]);
  const places = cell.sections.flatMap(({ length }, i) =>
    i === 0 || (i === last && !shorted) || length !== 0 ? i : [],
  );
  const sections = places.map((place) => cell.sections[place]);
  const joints: Joint[] = places
    .slice(1)
    .map((next, left) => ({ left, aperture: apertureBetween(cell, places[left], next) }));
  const count = sections.length;
  const keys = sections.map(crossSectionKey);
  const mirrored =
    !shorted &&
    count % 2 === 1 &&
    keys.every((key, i) => key === keys[count - 1 - i]) &&
    sections.slice(1, -1).every(({ length }, i) => length === sections[count - 2 - i].length) &&
    joints.every(({ aperture }, i) => String(aperture) === String(joints[count - 2 - i].aperture));
  return {
    sections,
    places,
    joints: shorted ? [...joints, { left: count - 1 }] : joints,
    kind: kindOf(cell),
    ports: shorted ? [0] : [0, count - 1],
    mirrored,
  };
}
