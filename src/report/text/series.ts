// A trend and a stack, for a terminal.
import { BAND_LIMIT } from "../../derived/absorption.js";
import type { Stack, StackDesign } from "../../derived/stack.js";
import { hertz, listed, metres } from "../../input/wording.js";
import { subsample } from "../../numerics/statistics.js";
import { plainLabel } from "../markup.js";
import { formatEstimate } from "../numbers.js";
import type { Trend } from "../trend.js";
import { csv } from "./csv.js";
import { describeBands } from "./derived.js";
import { concise, fixed, significant } from "./format.js";
import { NOTATION } from "./material.js";
import { facts, paragraphs, table } from "./table.js";
import { verdictText } from "./verdict.js";

const SHOWN_ROWS = 12;

export function trendText({
  equation,
  against,
  at,
  parameters,
  chiSquare,
  degreesOfFreedom,
  series,
  notes,
}: Trend): string {
  const [{ points }] = series;
  const shown = subsample(
    [...points.keys()].sort((a, b) => points[a].x - points[b].x),
    SHOWN_ROWS,
  );
  const columns = series.flatMap(({ of, points: own }) => {
    const pointOf = (i: number): (typeof own)[number] | undefined => own.find(({ name }) => name === points[i].name);
    return [
      {
        heading: plainLabel(of.label),
        cell: (i: number) => plainLabel(formatEstimate(pointOf(i)?.value ?? NaN, pointOf(i)?.u, of.unit)),
      },
      {
        heading: "off by (u)",
        cell: (i: number) => fixed(pointOf(i) ? (pointOf(i)!.value - pointOf(i)!.fitted) / pointOf(i)!.u : NaN, 1),
      },
    ];
  });
  const heading = against.unit ? `${against.name} (${against.unit})` : against.name;
  return paragraphs(
    facts([
      [
        "Trend",
        `${listed(series.map(({ of }) => of.name))}${at ? ` at ${hertz(at)}` : ""} against ${heading}, over ${points.length} samples`,
      ],
      ["Law", equation],
      [
        "Parameters",
        parameters.map(({ name, value, u, unit }) => `${name} = ${plainLabel(formatEstimate(value, u, unit))}`),
      ],
      [
        "Fit",
        `χ² is ${significant(chiSquare, 3)} for ${degreesOfFreedom} degrees of freedom. Errors that the samples may share are not averaged.`,
      ],
      ["Notes", notes],
    ]),
    table(
      [
        { heading: "sample", cell: (i) => points[i].name, isText: true },
        { heading, cell: (i) => significant(points[i].x) },
        ...columns,
      ],
      shown,
    ),
    shown.length < points.length && `This shows ${shown.length} of ${points.length} samples.`,
  );
}

/** `names` are the layers'. */
export function stackText(design: StackDesign, names: readonly string[]): string {
  const { stack, singles, notes } = design;
  type Row = readonly [name: string, design: Omit<Stack, "points">];
  const rows: Row[] = [["the stack", stack], ...singles.map((single, k): Row => [`${names[k]} alone`, single])];
  return paragraphs(
    verdictText(design),
    facts([
      [
        "On metal",
        stack.thicknesses.map((thickness, k) => `${k > 0 ? "then " : ""}${metres(thickness)} of ${names[k]}`),
      ],
    ]),
    `${table<Row>(
      [
        { heading: "absorber", cell: ([name]) => name, isText: true },
        { heading: "thickness", cell: ([, { thicknesses }]) => thicknesses.map((each) => metres(each)).join(" + ") },
        {
          heading: "total width (GHz)",
          cell: ([, { bandwidth, u_bandwidth }]) => concise(bandwidth / 1e9, u_bandwidth / 1e9 || undefined),
        },
        { heading: `below ${BAND_LIMIT} dB`, cell: ([, each]) => describeBands(each), isText: true },
      ],
      rows,
    )}\n${NOTATION}`,
    facts([["Notes", notes]]),
  );
}

export const stackCsv = ({ stack }: StackDesign): string =>
  csv(
    [
      ["frequency_hz", ({ frequency }) => frequency],
      ["reflection_loss_db", ({ reflection_loss }) => reflection_loss],
      ["u_reflection_loss_db", ({ u_reflection_loss }) => u_reflection_loss],
      ["flags", ({ flags }) => flags.join(" ")],
    ],
    stack.points,
  );
