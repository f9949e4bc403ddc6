// What users get wrong about a closed cell and the way to it. Each mistake is the bench that they should have described.
import { type Cell, SAMPLE, type Section, innerRadius, widthOf, withMaterial } from "../../cell/cell.js";
import { materialAt } from "../../cell/guide.js";
import { STANDARD_GUIDES } from "../../cell/standard-guides.js";
import { MM } from "../../cell/units.js";
import { type Message, example, option, remedy, say } from "../../input/message.js";
import { metres, rounded } from "../../input/wording.js";
import { complex } from "../../numerics/complex.js";
import type { Mistake } from "../apparatus.js";
import type { Bench, Freed } from "../bench.js";
import { frees } from "./lengths.js";
import { offsetAbility } from "./offset.js";
import {
  faceRadius,
  facesOf,
  gapAt,
  holdsSample,
  isInSeries,
  lengthOf,
  sampleIndex,
  sampleSection,
  slackSections,
} from "./parts.js";
import { type Port, advanceOf, echoOf, leadsOf, shiftOf } from "./planes.js";

/** Metres of cable or adapter that are looked for. */
const LONGEST_LEAD = 1.5;

/** The cell as the quick flags describe it, in metres. */
function quickFlags(cell: Cell): Record<string, number> {
  const section = sampleSection(cell);
  return {
    length: section.length,
    offset: lengthOf(cell.sections.slice(0, slackSections(cell).before + 1)),
    holder: lengthOf(cell.sections),
    ...Object.fromEntries(facesOf(cell).map((face) => [face.name, face.scale * faceRadius(section, face)])),
  };
}

/** Metres by which a dimension moves in any fit, and which no user can measure. */
const UNNOTICED = 5e-6;

const inMm = (length: number): number => Number((length / MM).toFixed(3)) + 0;

/** Those of the flags that the fit has changed, to the micrometre. The data give a gap only to about half of itself. */
function changedFlags(stated: Cell, fitted: Cell): Record<string, string> {
  const [before, faces] = [quickFlags(stated), facesOf(stated)];
  return Object.fromEntries(
    Object.entries(quickFlags(fitted)).flatMap(([name, value]) => {
      const change = Math.abs(value - before[name]);
      const tolerance = faces.some((face) => face.name === name) ? `±${inMm(change / 2)}` : "";
      return change > UNNOTICED ? [[name, `${inMm(value)}${tolerance}`]] : [];
    }),
  );
}

const withSections = (bench: Bench, change: (section: Section, index: number) => Section): Bench => ({
  ...bench,
  cell: { ...bench.cell, sections: bench.cell.sections.map(change) },
});

/** The bench with more to adjust. What was adjusted by default still is. */
function freeing(bench: Bench, ...names: Freed[]): Bench {
  const { adjust, traces, cell } = bench;
  const isPlaced =
    !(bench.isUncalibrated && bench.index === 0) &&
    traces.includes("s11") &&
    traces.includes("s22") &&
    slackSections(cell).after !== undefined;
  return { ...bench, adjust: [...(adjust ?? (isPlaced ? (["position"] as const) : [])), ...names] };
}

/** No holder is longer than the stated one by as much as a short cable, 0.1 m. */
const isCabled = (stated: Cell, fitted: Cell): boolean => lengthOf(fitted.sections) > lengthOf(stated.sections) + 0.1;

function toUse(stated: Cell, fitted: Cell): Message {
  const flags = changedFlags(stated, fitted);
  return isCabled(stated, fitted)
    ? say`Remove them with ${option("adapters")}, or with ${option("empty")} and ${option("calibration", "none")}.
      If they have no loss, use ${example(flags)}`
    : say`Use ${remedy(flags)}, or the same in the cell file`;
}

/** A fitted dimension takes up other errors too, so it is only a hint. */
function toMeasure(stated: Cell, fitted: Cell): Message {
  const flags = changedFlags(stated, fitted);
  return Object.keys(flags).length > 0
    ? say`Measure it. The data suggest ${remedy(flags)}`
    : "Measure it, to the micrometre";
}

/** A mistake whose remedy is other dimensions. */
const ofDimensions = (
  name: string,
  stated: Bench,
  bench: Bench,
  cause: string | ((fitted: Cell) => string),
  rarity: number,
  remedyOf = toUse,
): Mistake => ({
  name,
  bench,
  rarity,
  describe: ({ cell }) => ({
    cause: typeof cause === "string" ? cause : cause(cell),
    remedy: remedyOf(stated.cell, cell),
  }),
});

/** Dimensions that are a little out. */
function misstated(bench: Bench): Mistake[] {
  const { cell, empty, filled } = bench;
  const canMove = slackSections(cell).after !== undefined;
  const lacksGap = facesOf(cell).every((face) => gapAt(sampleSection(cell), face) === 0);
  const candidates: [name: Freed, applies: boolean, cause: string, rarity: number][] = [
    [
      "position",
      canMove && (bench.isUncalibrated ? bench.index > 0 : !frees(freeing(bench), "position")),
      "a sample that is not where the cell puts it",
      0,
    ],
    ["holder", empty === undefined, "a wrong length of the holder, between the calibration planes", 0],
    ["length", true, "a wrong length of the sample", 0.3],
    ["stretch", empty === undefined, "a wrong length of the sample that also puts the calibration planes out", 0.5],
    [
      "gap",
      !filled && !facesOf(cell).some(({ name }) => frees(bench, name)),
      `an air gap beside the sample that is ${lacksGap ? "left out" : "not as stated"}`,
      0,
    ],
  ];
  return candidates
    .filter(([name, applies]) => applies && !frees(bench, name))
    .map(([name, , cause, rarity]) => {
      // A length grows toward port 2, so the first face must be free to follow it.
      const freed = freeing(bench, name, ...(name === "length" && canMove ? (["position"] as const) : []));
      const variants =
        name === "gap" && facesOf(cell).length > 1 ? facesOf(cell).map((face) => freeing(bench, face.name)) : [];
      // A thin gap passes for a lower ε in a slightly longer sample.
      const ofGap = name === "gap" && {
        isCostly: true,
        like: [...facesOf(cell).map((face) => face.name), "centred length"],
      };
      return { ...ofDimensions(name, bench, freed, cause, rarity, toMeasure), variants, ...ofGap };
    });
}

/** Calibration planes that lie far from where the cell puts them. */
function misplaced(bench: Bench, port: Port): Mistake[] {
  const { cell } = bench;
  const leads = leadsOf(cell);
  if (!leads || bench.empty !== undefined) return [];
  const last = cell.sections.length - 1;
  const extended = (before: number, after: number): Bench =>
    withSections(bench, (section, i) => ({
      ...section,
      length: section.length + (i === 0 ? before : i === last ? after : 0),
    }));
  const cause = (fitted: Cell): string => {
    const length = lengthOf(fitted.sections);
    if (isCabled(cell, fitted)) {
      return `cables or adapters left in the data: the calibration planes are ${metres(length)} apart`;
    }
    return `a holder whose length is left out or wrong: the calibration planes are ${metres(length)} apart`;
  };
  const shift = shiftOf(bench, port, -LONGEST_LEAD / 2, LONGEST_LEAD / 2);
  const echo = echoOf(bench, port, "s11", LONGEST_LEAD);
  const moves = [
    ...(shift === undefined ? [] : [extended(0, -2 * shift)]),
    ...(echo === undefined ? [] : [extended(echo, shift === undefined ? 0 : echo - 2 * shift)]),
  ];
  const atSample = "calibration planes that are already at the sample's faces, as after a port extension";
  const outside = (by: number): Mistake => ({
    name: "outside",
    bench: freeing(extended(by, -by)),
    rarity: 0.2,
    describe: (fitted) => {
      const { before, after } = leadsOf(fitted.cell)!;
      return {
        cause: `a sample that seems to lie ${metres(-Math.min(before, after))} outside its holder, beyond calibration plane ${before < after ? 1 : 2}`,
        remedy: say`Switch off any port extension or electrical delay, or correct ${option("offset")} and
          ${option("holder")}`,
      };
    },
  });
  return [
    ...(leads.before === 0 && leads.after === 0
      ? []
      : [ofDimensions("extension", bench, { ...extended(-leads.before, -leads.after), adjust: [] }, atSample, 0)]),
    ...(shift === undefined || Math.min(leads.before + shift, leads.after - shift) > 0 ? [] : [outside(shift)]),
    ...moves.map((moved, k) =>
      ofDimensions(
        `planes ${k}`,
        bench,
        freeing(moved, "holder", ...(k > 0 ? (["position"] as const) : [])),
        cause,
        0.3,
      ),
    ),
  ];
}

/** Each with its size in mm and its rarity. */
const UNITS = [
  ["metres", 1000, 0],
  ["inches", 25.4, 1],
  ["cm", 10, 1],
] as const;

/** All lengths in another unit, or the sample's alone, which a ring's ε and μ can all but hide. No holder is a metre long. */
function misscaled(bench: Bench, isGross: boolean): Mistake[] {
  const { cell } = bench;
  const { before, after = before } = slackSections(cell);
  const isHeld = cell.holderIsStated || cell.sections[after].length > 0;
  const { length } = sampleSection(cell);
  return UNITS.flatMap(([unit, factor, rarity]) => {
    const all = withSections(bench, (section) => ({ ...section, length: factor * section.length }));
    const alone = withSections(bench, (section, i) => ({
      ...section,
      length: section.length + (factor - 1) * length * (i === sampleIndex(cell) ? 1 : i === after && isHeld ? -1 : 0),
    }));
    const isOther = length < lengthOf(cell.sections) && alone.cell.sections[after].length > (-length * factor) / 100;
    return [
      ...(isGross ? [["lengths", all] as const] : []),
      ...(isOther ? [["the sample's length", alone] as const] : []),
    ]
      .filter(([, scaled]) => lengthOf(scaled.cell.sections) < 1)
      .map(([what, scaled]) =>
        ofDimensions(
          `unit ${what} ${unit}`,
          bench,
          scaled,
          `a wrong unit: ${what} in ${unit}, where bare numbers mean millimetres`,
          rarity,
        ),
      );
  });
}

/** The ε of washers of PTFE, and of the denser plastics that they are also cut from. */
const WASHERS = [2.05, 2.55, 3.2];

/** Washers that hold a powder or a liquid, beside the stated length or within it. */
function unwashered(bench: Bench): Mistake[] {
  const { cell, filled } = bench;
  const [own, { before, after }] = [sampleIndex(cell), slackSections(cell)];
  if (before !== own - 1 || after !== own + 1 || !isInSeries(cell) || cell.sections[own].layers.length > 1) return [];
  const length = Math.min(1e-3, cell.sections[own].length / 10);
  const washer: Section = { radii: cell.sections[own].radii, layers: ["washer"], length };
  return (["outer washers", "inner washers"] as const).map((name) => {
    const sections = cell.sections.flatMap((section, i): Section[] => {
      const given =
        name === "inner washers" ? 2 * Number(i === own) : Number(Math.abs(i - own) === 1 && section.length > 0);
      const left = { ...section, length: section.length - given * length };
      return i === own ? [washer, left, washer] : [left];
    });
    const [first, ...variants] = WASHERS.map((eps) =>
      freeing(
        { ...bench, filled: true, cell: withMaterial({ ...cell, sections }, "washer", { eps: complex(eps) }) },
        name,
      ),
    );
    const describe: Mistake["describe"] = ({ cell: fitted }) => {
      const washers = `${inMm(fitted.sections[own].length)},${materialAt(fitted, "washer", 1).eps_s.re}`;
      return {
        cause: "a washer at each face of the sample that is left out",
        remedy: say`Measure them. The data suggest ${remedy({ washers, ...changedFlags(cell, fitted) })}`,
      };
    };
    return {
      name: `washers ${name}`,
      rarity: filled ? 0 : 2,
      bench: first,
      variants,
      like: ["centred length"],
      describe,
    };
  });
}

/** What goes wrong with the empty holder. `fitted` is the cell with the length that it gave. */
function misemptied(bench: Bench, fitted: Cell): Mistake[] {
  const { cell, empty } = bench;
  if (empty === undefined) return [];
  const { before, after = cell.sections.length } = slackSections(cell);
  const isPiece = (section: Section, i: number): boolean => i > before && i < after && !holdsSample(section);
  const bare: Mistake = {
    name: "bare-empty",
    rarity: 0,
    bench,
    emptyCell: withSections(bench, (section, i) =>
      isPiece(section, i) ? { ...section, layers: section.layers.map(() => "air") } : section,
    ).cell,
    describe: ({ cell: found }) => ({
      cause: "an empty holder that was measured without the cell's washers or substrate",
      remedy: say`Measure it with them in place, or leave out ${option("empty")} and give ${option("holder", inMm(lengthOf(found.sections)))}`,
    }),
  };
  const cables: Mistake = {
    name: "cables",
    rarity: 0,
    isLastResort: true,
    bench: { ...bench, isUncalibrated: true, empty: undefined },
    describe: () => ({
      cause: `cables or adapters left in the data: the calibration planes are ${metres(lengthOf(fitted.sections))} apart`,
      remedy: say`Use ${remedy({ calibration: "none" })}, with which the empty holder removes them`,
    }),
  };
  return [...(cell.sections.some(isPiece) ? [bare] : []), ...(isCabled(cell, fitted) ? [cables] : [])];
}

/** One reflection from a holder that is closed by metal, right behind the sample or at its end. */
function unshorted(bench: Bench): Mistake[] {
  const { cell, traces } = bench;
  if (cell.termination !== "port" || traces.join() !== "s11") return [];
  const ends = new Set([
    cell.sections.findLastIndex(holdsSample),
    cell.sections.findLastIndex(({ length }) => length > 0),
  ]);
  return [...ends].map((end, k) => ({
    name: `short ${k}`,
    bench: { ...bench, cell: { ...cell, sections: cell.sections.slice(0, end + 1), termination: "short" } },
    rarity: 0,
    describe: (fitted) => ({
      cause: "a short behind the sample that is left out",
      remedy: say`Use ${remedy({ short: true, ...changedFlags(cell, fitted.cell) })}, or termination: short in the
        cell file`,
    }),
  }));
}

/** Data from a standard rectangular guide whose band holds the sweep, give or take the tenth that users add. */
function misguided(bench: Bench): Mistake[] {
  const { cell, points } = bench;
  if (!isInSeries(cell) || cell.sections.some(({ layers }) => layers.length > 1 && !layers.includes(SAMPLE))) return [];
  const [low, high] = [points[0].frequency, points[points.length - 1].frequency];
  return Object.values(STANDARD_GUIDES)
    .filter(({ band, width }) => width !== widthOf(cell) && low >= 0.85 * band[0] && high <= 1.1 * band[1])
    .map(({ names: [name], width, height }) => {
      const sections = cell.sections.map((section) => ({
        radii: [0, height],
        layers: holdsSample(section) ? [SAMPLE] : section.layers,
        length: section.length,
      }));
      const adjust = bench.adjust?.filter((each) => ["position", "length", "holder"].includes(each));
      return {
        name: `guide ${name}`,
        bench: {
          ...bench,
          adjust,
          cell: {
            ...cell,
            kind: "rectangular",
            termination: cell.termination === "short" ? "short" : "port",
            sections,
            width,
          },
        },
        rarity: 0.5,
        describe: () => ({
          cause: `data from a rectangular waveguide, ${name}`,
          remedy: say`Use ${remedy({ line: name })}`,
        }),
      };
    });
}

/** A denser ring has so many resonances off the axis that its model takes minutes. */
const DENSEST_RESTING = 40;

/** A loose ring that is not said to rest on a conductor. */
function unrested(bench: Bench): Mistake[] {
  if (
    offsetAbility(bench) !== true ||
    sampleSection(bench.cell).eccentricity === "resting" ||
    frees(bench, "eccentricity")
  )
    return [];
  const resting = withSections(bench, (section) =>
    holdsSample(section) ? { ...section, eccentricity: "resting" } : section,
  );
  const describe = (): ReturnType<Mistake["describe"]> => ({
    cause: "a ring that rests on a conductor",
    remedy: say`Use ${remedy({ eccentricity: "resting" })}`,
  });
  return [
    {
      name: "resting",
      bench: resting,
      rarity: -0.5,
      like: ["offset"],
      isCostly: true,
      densest: DENSEST_RESTING,
      describe,
    },
  ];
}

/** Faults of the metal and of the calibration. */
function misreferred(bench: Bench, port: Port, isGross: boolean): Mistake[] {
  const { cell, traces, empty } = bench;
  const transmits = traces.includes("s21") || traces.includes("s12");
  const thru = (length: number): Mistake => ({
    name: length !== 0 ? "thru long" : "thru",
    bench: freeing({ ...bench, thru: bench.thru + length }, "thru"),
    rarity: 1,
    describe: (fitted) => ({
      cause: `a calibration whose thru has a delay that was left out, that of ${metres(fitted.thru)} of line`,
      remedy: say`Define the thru in the calibration kit, or use ${remedy({ thru: rounded(fitted.thru / MM, 5) })}`,
    }),
  });
  const sigmaText = (conductivity: number): string => conductivity.toExponential(2).replace("+", "");
  const wall: Mistake = {
    name: "wall",
    bench: freeing(bench, "wall"),
    // Who states the walls' loss has thought of it.
    rarity: cell.walls.inner === "electric" ? 0 : 2,
    describe: ({ cell: { walls } }) => ({
      cause: "the loss of the metal walls, which is taken for the sample's",
      remedy:
        typeof walls.inner !== "string" && "conductivity" in walls.inner
          ? say`Measure the empty holder for ${option("empty")}, or
            ${cell.walls.inner === "electric" ? ["use ", option("wall", sigmaText(walls.inner.conductivity))] : `change their conductivity to ${sigmaText(walls.inner.conductivity)}`}`
          : "Leave out the walls' loss",
    }),
  };
  const impedance: Mistake = {
    name: "impedance",
    bench: freeing(bench, "impedance"),
    rarity: 1,
    describe: ({ reference }) => ({
      cause: "a wrong reference impedance, or else a printed line, which is not modelled",
      remedy: say`Use ${remedy({ reference: rounded(Number(reference[0]), 4) })}, or ${option("reference", "line")} after a
        calibration in the line itself`,
    }),
  };
  const advance = transmits && isGross ? advanceOf(bench, port, LONGEST_LEAD / 10) : undefined;
  return [
    ...(empty === undefined ? [wall] : []),
    ...(cell.kind !== "rectangular" && innerRadius(cell.sections[0]) > 0 ? [impedance] : []),
    ...(transmits && traces.length > 1 ? [thru(0)] : []),
    ...(advance === undefined ? [] : [thru(advance)]),
  ];
}

/** Unknown error boxes take up whatever lies outside the sample, so only its own dimensions can then be wrong. */
export function holderMistakes(bench: Bench, port: Port, isGross: boolean, fitted: Cell): Mistake[] {
  const ofSample = [
    ...misstated(bench),
    ...unwashered(bench),
    ...misguided(bench),
    ...(isGross || isInSeries(bench.cell) ? misscaled(bench, isGross) : []),
  ];
  if (bench.isUncalibrated) return ofSample;
  return [
    ...ofSample,
    ...(isGross ? [...misplaced(bench, port), ...unshorted(bench)] : []),
    ...misreferred(bench, port, isGross),
    ...misemptied(bench, fitted),
    ...unrested(bench),
  ];
}
