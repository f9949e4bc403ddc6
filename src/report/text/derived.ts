import { BAND_LIMIT } from "../../derived/absorption.js";
import { type Derivation, type Derived, type Layer, type PointOf, estimateIn } from "../../derived/derive.js";
import { flagsIn, isUnusable, withoutMild } from "../../derived/trust.js";
import { hertz, listed, metres } from "../../input/wording.js";
import { chosenLayer, fillerProperties, shownLayers } from "../charts/derived.js";
import { extent } from "../numbers.js";
import { LOSS, REAL } from "../quantities.js";
import { type CsvColumn, csv } from "./csv.js";
import { concise, fixed, sweepSpan } from "./format.js";
import { NOTATION, firstFlagged, flagColumns, headingOf } from "./material.js";
import { type Column, facts, paragraphs, sweepTable, table } from "./table.js";
import { verdictText } from "./verdict.js";

type Point = Derived["points"][number];

/** Each quantity with its heading in a terminal, the size of that heading's unit, and its SI unit for CSV. */
type Quantities<Name> = readonly (readonly [name: Name, heading: string, unit: number, suffix: string])[];

const BULK = [
  ["attenuation", "attenuation (Np/m)", 1, "_np_per_m"],
  ["skin_depth", "skin depth (mm)", 1e-3, "_m"],
  ["conductivity", "σ (S/m)", 1, "_s_per_m"],
  ["impedance", "|√(μ/ε)|", 1, ""],
] as const;

const LAYER = [
  ["reflection_loss", "reflection loss (dB)", 1, "_db"],
  ["impedance_match", "|Zin/Z0|", 1, ""],
  ["shielding", "shielding (dB)", 1, "_db"],
  ["shielding_reflection", "by reflection", 1, "_db"],
  ["shielding_absorption", "by absorption", 1, "_db"],
] as const;

const columnsOf = <Name extends string>(quantities: Quantities<Name>): Column<PointOf<Record<Name, number>>>[] =>
  quantities.map(([name, heading, unit]) => ({
    heading,
    cell: (point) => concise(point[name] / unit, estimateIn(point, name).u / unit),
  }));

const csvColumnsOf = <Name extends string>(quantities: Quantities<Name>): CsvColumn<PointOf<Record<Name, number>>>[] =>
  quantities.flatMap(([name, , , suffix]): CsvColumn<PointOf<Record<Name, number>>>[] => [
    [name + suffix, (point) => point[name]],
    [`u_${name}${suffix}`, (point) => estimateIn(point, name).u],
  ]);

const LIMIT = `${BAND_LIMIT} dB`;
/** Noise can break a band into many. */
const MOST_BANDS = 3;

export function describeBands({ bands }: Pick<Layer, "bands">): string {
  if (bands.length === 0) return "none";
  const [from, to] = [bands[0].start, bands[bands.length - 1].stop].map((frequency) => hertz(frequency));
  const spans =
    bands.length > MOST_BANDS
      ? `${bands.length} bands between ${from} and ${to}`
      : listed(bands.map(({ start, stop }) => `${hertz(start)} to ${hertz(stop)}`));
  return bands.some(({ cut }) => cut) ? `${spans}, and perhaps beyond` : spans;
}

/** The flags of the points that a layer's peak and bands rest on. */
const layerFlags = ({ peak, bands }: Layer): string =>
  withoutMild(flagsIn([...(peak ? [peak] : []), ...bands])).join(" ");

/** A row for each layer on metal. The report shows the same. */
export const layerColumns = (layers: readonly Layer[]): Column<Layer>[] => [
  { heading: "thickness", cell: ({ thickness }) => metres(thickness) },
  { heading: "peak (dB)", cell: ({ peak }) => concise(peak?.reflection_loss ?? NaN, peak?.u_reflection_loss) },
  { heading: "assured (dB)", cell: ({ peak }) => fixed(peak?.assured ?? NaN, 1) },
  { heading: "at", cell: ({ peak }) => (peak ? hertz(peak.frequency) : "-") },
  {
    heading: "total width (GHz)",
    cell: ({ bandwidth, u_bandwidth }) => concise(bandwidth / 1e9, u_bandwidth / 1e9 || undefined),
  },
  { heading: `below ${LIMIT}`, cell: describeBands, isText: true },
  ...(layers.some(layerFlags) ? [{ heading: "flags", cell: layerFlags, isText: true }] : []),
];

export const ASSURED = "The assured peak is what remains if the reflection is two standard uncertainties higher.";

/** Sentences on the best thicknesses. */
export function describeBest(derived: Derived): string[] {
  const { layers, best } = derived;
  if (isUnusable(derived)) return ["No thickness is named as the best, since the result is not to be used."];
  const [widest, deepest] = [best.widest, best.deepest].map((wanted) => layers.find((one) => one.thickness === wanted));
  if (!widest || !deepest?.peak) return [`No layer has an assured peak below ${LIMIT}.`];
  if (layers.length === 1) return [];
  const caveat = (layer: Layer): string => (layerFlags(layer) ? ", which rests on flagged points" : "");
  const ends = extent(layers.map(({ thickness }) => thickness));
  const atEnd = [widest, deepest].find(({ thickness }) => ends.includes(thickness));
  return [
    `${metres(widest.thickness)} gives the most total bandwidth after its uncertainty is taken off, ` +
      `${concise(widest.bandwidth / 1e9, widest.u_bandwidth / 1e9 || undefined)} GHz${caveat(widest)}.`,
    `Of these layers, ${metres(deepest.thickness)} gives the deepest assured peak, ${fixed(deepest.peak.assured, 1)} dB at ` +
      `${hertz(deepest.peak.frequency)}${caveat(deepest)}.`,
    ...(atEnd
      ? [
          `The list ends at ${metres(atEnd.thickness)}, so a ${atEnd.thickness > ends[0] ? "thicker" : "thinner"} layer may do better.`,
        ]
      : []),
  ];
}

/** Says so where a table leaves layers out. */
export const thinning = (shown: readonly Layer[], { layers }: Derived): string =>
  shown.length < layers.length
    ? `This shows ${shown.length} of ${layers.length} layers, and absorption.csv has them all.`
    : "";

function fillerTable(derived: Derived): string {
  const { points, mixture } = derived;
  if (!mixture) return "";
  const columns = fillerProperties(derived).flatMap((property) =>
    [REAL, LOSS].map((quantity): Column<Point> => ({
      heading: headingOf(property, quantity),
      cell: ({ filler }) => concise(quantity.value(filler![property]), quantity.u(filler![property])),
    })),
  );
  const doubt: Column<Point> = {
    heading: "",
    cell: ({ filler }) => (filler!.plausible ? "" : "implausible"),
    isText: true,
  };
  const rows = sweepTable<Point>([...columns, doubt, ...flagColumns(points)], points, firstFlagged(points));
  return `The filler alone, by the rule ${mixture.rule}\n${rows}`;
}

const LAYER_ROWS = 21;

/** What `derive` found, for a terminal. */
export function derivedText(derived: Derived): string {
  const { points, notes } = derived;
  const [chosen, layers] = [chosenLayer(derived), shownLayers(derived, LAYER_ROWS)];
  const sweep = <Row extends Point | Layer["points"][number]>(
    title: string,
    columns: Column<Row>[],
    rows: Row[],
  ): string => `${title}\n${sweepTable<Row>([...columns, ...flagColumns(rows)], rows, firstFlagged(rows))}`;
  return paragraphs(
    verdictText(derived),
    facts([
      ["Sweep", sweepSpan(points)],
      ["Notes", notes],
    ]),
    sweep<Point>("The material", columnsOf(BULK), points),
    fillerTable(derived),
    chosen &&
      sweep(`A layer of ${metres(chosen.thickness)}, on metal and in free space`, columnsOf(LAYER), chosen.points),
    chosen &&
      `Layers on metal\n${table(layerColumns(layers), layers)}\n${[thinning(layers, derived), ASSURED].filter(Boolean).join("\n")}\n${NOTATION}`,
    chosen && describeBest(derived).join("\n"),
  );
}

/** The flags of a row in a CSV file, led by the verdict where that forbids its use. */
export const flagsCell = (source: Pick<Derived, "verdict">, flags: readonly string[]): string =>
  [...(isUnusable(source) ? ["not-to-be-used"] : []), ...flags].join(" ");

/** The material's quantities, and the filler's, with a row for each frequency. */
export const materialCsv = (derived: Derived): string =>
  csv<Point>(
    [
      ["frequency_hz", (point) => point.frequency],
      ...csvColumnsOf(BULK),
      ...fillerProperties(derived).flatMap((property) =>
        Object.entries({ real: REAL, loss: LOSS }).flatMap(([part, quantity]): CsvColumn<Point>[] => [
          [`filler_${property}_${part}`, ({ filler }) => quantity.value(filler![property])],
          [`u_filler_${property}_${part}`, ({ filler }) => quantity.u(filler![property])],
        ]),
      ),
      [
        "flags",
        ({ flags, filler }) =>
          flagsCell(derived, filler?.plausible === false ? [...flags, "implausible-filler"] : flags),
      ],
    ],
    derived.points,
  );

/** A row for each thickness, with its peak and its bands on metal. */
export const absorptionCsv = (derived: Derived): string =>
  csv<Layer>(
    [
      ["thickness_m", ({ thickness }) => thickness],
      ["peak_db", ({ peak }) => peak?.reflection_loss],
      ["u_peak_db", ({ peak }) => peak?.u_reflection_loss],
      ["assured_peak_db", ({ peak }) => peak?.assured],
      ["peak_frequency_hz", ({ peak }) => peak?.frequency],
      ["bandwidth_hz", ({ bandwidth }) => bandwidth],
      ["u_bandwidth_hz", ({ u_bandwidth }) => u_bandwidth],
      ["first_band_start_hz", ({ bands }) => bands.at(0)?.start],
      ["last_band_stop_hz", ({ bands }) => bands.at(-1)?.stop],
      ["flags", (layer) => flagsCell(derived, [layerFlags(layer)]).trim()],
    ],
    derived.layers,
  );

/** A row for each thickness and frequency, a layer at a time. */
export function* layersCsv({ derived, curveOf }: Derivation): Generator<string> {
  for (const [i, { thickness }] of derived.layers.entries()) {
    const text = csv<Layer["points"][number]>(
      [
        ["thickness_m", () => thickness],
        ["frequency_hz", (row) => row.frequency],
        ...csvColumnsOf(LAYER),
        ["flags", ({ flags }) => flagsCell(derived, flags)],
      ],
      curveOf(thickness),
    );
    yield i === 0 ? text : text.slice(text.indexOf("\n") + 1);
  }
}

/** The document as JSON, a layer at a time. Without `curves` the layers have no points. */
export function* derivedJson(
  { derived: { layers, ...rest }, curveOf }: Derivation,
  curves: boolean,
): Generator<string> {
  yield `${JSON.stringify(rest).slice(0, -1)},"layers":[`;
  for (const [i, { thickness, bandwidth, u_bandwidth, bands, peak }] of layers.entries()) {
    const points = curves ? curveOf(thickness) : undefined;
    yield (i > 0 ? "," : "") + JSON.stringify({ thickness, bandwidth, u_bandwidth, bands, peak, points });
  }
  yield "]}";
}
