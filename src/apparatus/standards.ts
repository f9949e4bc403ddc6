// The cell with something known in the sample's place.
import {
  type Cell,
  SAMPLE,
  type Section,
  endedBy,
  innerRadius,
  materialsOf,
  outerRadius,
  withMaterial,
  withSlabs,
} from "../cell/cell.js";
import { materialAt } from "../cell/guide.js";
import { LIQUIDS, liquidNamed } from "../cell/liquids.js";
import { VACUUM, deviated, deviationsAt } from "../cell/material.js";
import { shut } from "../cell/resonator.js";
import { InputError } from "../input/error.js";
import { caveat } from "../input/finding.js";
import { option, say } from "../input/message.js";
import { hertz, quote, span } from "../input/wording.js";
import type { State } from "../scattering/response.js";
import type { Bench, Standard } from "./bench.js";
import { type Finding, flagging } from "./finding.js";
import { PLAIN, normal } from "./parameter.js";
import { type Variation, changingCell } from "./variation.js";

/** What a user calls a standard. A material of the cell file goes before a built-in liquid of its name. */
export function standardNamed(what: string, cell: Cell, celsius: number | undefined): Standard {
  if (/^(air|open|empty)$/i.test(what)) return { kind: "empty" };
  if (what !== SAMPLE && cell.materials.has(what)) return { kind: "material", name: what };
  if (/^short$/i.test(what)) return { kind: "short" };
  const liquid = liquidNamed(what);
  if (!liquid) {
    throw new InputError(
      `The standard ${quote(what)} is not known. Use short, air, ${Object.keys(LIQUIDS).join(", ")}, ` +
        "or a material that the cell file defines.",
    );
  }
  if (celsius === undefined) {
    throw new InputError(
      say`The permittivity of ${liquid.name} depends on its temperature. Give that in °C, as in
        ${option("temperature", "25")}.`,
    );
  }
  return { kind: "liquid", liquid, celsius };
}

/** With air for a sample, a ring and its gaps are one layer. */
function withoutGaps(section: Section): Section {
  if (!section.layers.includes(SAMPLE) || section.layers.some((name) => name !== SAMPLE && name !== "air"))
    return section;
  return { radii: [innerRadius(section), outerRadius(section)], layers: [SAMPLE], length: section.length };
}

/** The cell that is solved for a bench: the standard's, if it has one. A liquid fills the gaps and wets a probe, as air does. */
export function cellHolding({ cell, standard }: Pick<Bench, "cell" | "standard">): Cell {
  if (!standard || standard.kind === "material" || cell.kind === "free-space") return cell;
  if (cell.kind === "resonator") return shut(cell);
  if (standard.kind !== "short") {
    const wetted = cell.kind === "probe" ? withSlabs(cell, [{ material: SAMPLE, length: Infinity }]) : cell;
    return { ...wetted, sections: cell.sections.map(withoutGaps) };
  }
  const first = cell.sections.findIndex(({ layers }) => layers.includes(SAMPLE));
  const sections = first < 0 ? cell.sections : cell.sections.slice(0, first);
  return { ...endedBy(cell, "short"), sections };
}

/** The state with the standard's material, if the bench has one. */
export function contentsAt({ cell, standard }: Bench, state: State): State {
  if (!standard) return state;
  const { frequency } = state;
  if (standard.kind !== "liquid") {
    return { frequency, sample: materialAt(cell, standard.kind === "material" ? standard.name : "air", frequency) };
  }
  const eps = standard.liquid.eps(frequency, standard.celsius);
  return { frequency, sample: { ...VACUUM, eps_s: eps, eps_z: eps } };
}

/** What is uncertain about a liquid, each in units of its standard uncertainty. */
export function liquidVariations({ standard, points }: Bench): Variation[] {
  if (standard?.kind !== "liquid") return [];
  const { liquid, celsius } = standard;
  const cached = new Map<number, ReturnType<typeof liquid.deviations>>();
  const deviationsAt = (frequency: number): ReturnType<typeof liquid.deviations> =>
    cached.get(frequency) ?? cached.set(frequency, liquid.deviations(frequency, celsius)).get(frequency)!;
  return deviationsAt(points[0].frequency).map((_, k) => ({
    ...PLAIN,
    id: `${liquid.name} ${k}`,
    name: liquid.name,
    source: "standards",
    prior: normal(1),
    ofFixture: true,
    // The liquid's model stays as it is published.
    lower: 0,
    upper: 0,
    origin: 0,
    step: 1,
    apply: (bench) => bench,
    epsRate: (frequency) => deviationsAt(frequency)[k],
  }));
}

/** The same for each known material of the cell that has an uncertainty: a substrate, a washer, or a standard. */
export function materialVariations({ cell, standard, points }: Bench): Variation[] {
  const names = new Set([...materialsOf(cell), ...(standard?.kind === "material" ? [standard.name] : [])]);
  return [...names].flatMap((name) => {
    const material = name === SAMPLE ? undefined : cell.materials.get(name);
    const deviations = material ? deviationsAt(material, points[0].frequency) : [];
    return deviations.map((_, k): Variation => {
      const source =
        standard?.kind === "material" && standard.name === name ? "standards" : `tolerance of material ${name}`;
      return {
        ...PLAIN,
        id: `material ${name} ${k} ${JSON.stringify(deviations[k])}`,
        ...{
          name: `material ${name}`,
          source,
          group: source,
          origin: 0,
          prior: normal(1),
          ofFixture: true,
          isCostly: true,
          step: 0.1,
        },
        apply: changingCell((each, change) =>
          withMaterial(
            each,
            name,
            deviated(
              each.materials.get(name)!,
              deviations.map((_, i) => (i === k ? change : 0)),
            ),
          ),
        ),
      };
    });
  });
}

/** Where a liquid is used beyond what its source covers. */
export function liquidFindings({ standard, points }: Bench): Finding[] {
  if (standard?.kind !== "liquid") return [];
  const { name, source, highest, temperatures } = standard.liquid;
  const above = points.filter(({ frequency }) => frequency > highest);
  const extrapolated = "Its model is extrapolated there, and the uncertainty does not allow for that.";
  return [
    flagging(
      "outside-standard",
      above,
      () =>
        `The standard ${name} is known only up to ${hertz(highest)} (${source}), but is used at ${span(above)}. ${extrapolated}`,
    ),
    ...(standard.celsius >= temperatures[0] && standard.celsius <= temperatures[1]
      ? []
      : [
          caveat(
            "standard-temperature",
            `The standard ${name} is known only from ${temperatures.join(" to ")} °C (${source}), but is used at ${standard.celsius} °C. ${extrapolated}`,
          ),
        ]),
  ];
}
