import { hertz, metres } from "../../input/wording.js";
import { type MeasuredPoint, type Measurement, PARAMETERS } from "../../measurement/measurement.js";
import { abs, abs2, arg } from "../../numerics/complex.js";
import { subsample } from "../../numerics/statistics.js";
import type { Resonance, SimulatedPoint, Simulation } from "../../scattering/simulation.js";
import { extent } from "../numbers.js";
import { fixed, scientific, significant, sweepSpan } from "./format.js";
import { type Column, facts, paragraphs, sweepTable, table } from "./table.js";

/** The frequencies at which a terminal shows the matrix between modes. */
const SHOWN_MATRICES = 3;

const parameterColumns = (parameters: Measurement["parameters"]): Column<MeasuredPoint>[] =>
  parameters.flatMap((parameter) => [
    {
      heading: `|${parameter.toUpperCase()}|`,
      cell: ({ [parameter]: s }: MeasuredPoint) => fixed(s ? abs(s) : NaN, 5),
    },
    { heading: "deg", cell: ({ [parameter]: s }: MeasuredPoint) => fixed(s ? (arg(s) * 180) / Math.PI : NaN, 2) },
  ]);

/** A measurement for a terminal. */
export function measurementText({
  files,
  format,
  parameters,
  references,
  holder,
  notes = [],
  points,
}: Measurement): string {
  const header = Object.entries(holder ?? {}).map(([name, length]) => `${name} ${metres(length, 6)}`);
  return paragraphs(
    facts([
      ["File", files],
      ["Format", format],
      ["Sweep", sweepSpan(points)],
      ["Measured", parameters.join(" ").toUpperCase() + (points.some(({ u }) => u) ? ", with uncertainties" : "")],
      ["Reference", `${[...new Set(references)].join(" and ")} Ω${points[0].references ? " in the median" : ""}`],
      ["Holder", header.join(", ")],
    ]),
    sweepTable(parameterColumns(parameters), points),
    notes.map((note) => `note: ${note}`).join("\n"),
  );
}

function resonanceTable(resonances: readonly Resonance[]): string {
  if (resonances.length === 0) return "No mode of the cell's family resonates between these frequencies.";
  const columns: Column<Resonance>[] = [
    { heading: "mode", cell: ({ name }) => name, isText: true },
    { heading: "f (GHz)", cell: ({ frequency }) => fixed(frequency / 1e9, 6) },
    { heading: "unloaded Q", cell: ({ q }) => (q ? fixed(q, 1) : "no loss") },
    { heading: "error of f", cell: ({ error }) => scientific(error) },
  ];
  return table(columns, resonances);
}

/** A simulation for a terminal. S12 is left out, as it equals S21. */
export function simulationText({ points, resonances }: Simulation): string {
  if (resonances) return resonanceTable(resonances);
  const parameters = PARAMETERS.filter((parameter) => parameter !== "s12" && points[0][parameter]);
  const error: Column<SimulatedPoint> = { heading: "error", cell: (point) => scientific(point.error) };
  const [, largest] = extent(points.map((point) => point.error));
  return paragraphs(
    sweepTable([...parameterColumns(parameters), error], points),
    `S refers to each port's own mode. Its estimated error is at most ${scientific(largest)}.`,
    ...subsample(points, SHOWN_MATRICES).map(matrixText),
  );
}

function matrixText({ frequency, matrix }: SimulatedPoint): string {
  if (!matrix) return "";
  const { modes, s } = matrix;
  const names = modes.map(({ port, index }) => `${port}:${index}`);
  const columns: Column<number>[] = [
    { heading: "port:mode", cell: (row) => names[row], isText: true },
    { heading: "Re kz (rad/m)", cell: (row) => significant(modes[row].kz.re) },
    { heading: "Im kz", cell: (row) => significant(modes[row].kz.im) },
    ...names.map((name, column) => ({
      heading: `from ${name}`,
      cell: (row: number) => fixed(abs2(s[row][column]), 6),
    })),
  ];
  const title = `|S|² at ${hertz(frequency, 6)}, which between propagating modes is the share of power:`;
  return `${title}\n${table(columns, [...modes.keys()])}`;
}
