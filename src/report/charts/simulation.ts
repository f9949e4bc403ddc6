import { PARAMETERS, type Parameter } from "../../measurement/measurement.js";
import { type Complex, abs, arg } from "../../numerics/complex.js";
import type { Simulation } from "../../scattering/simulation.js";
import type { Label } from "../markup.js";
import { decibels } from "../numbers.js";
import { COLOURS, type Chart, type Series, frequencyAxis } from "../plot/chart.js";

/** One S-parameter along a sweep. It may be missing at some frequencies. */
export interface Trace extends Pick<Series, "mark" | "role"> {
  readonly parameter: Parameter;
  readonly frequencies: readonly number[];
  readonly values: readonly (Complex | undefined)[];
}

const TRACE_COLOURS = { s11: COLOURS[0], s21: COLOURS[1], s12: COLOURS[3], s22: COLOURS[2] };

const parameterLabel = (parameter: Parameter): Label => ["S", { sub: parameter.slice(1) }];

export function traceSeries({ parameter, frequencies, values, ...style }: Trace, part: (s: Complex) => number): Series {
  const y = values.map((value) => (value ? part(value) : NaN));
  return { label: parameterLabel(parameter), x: frequencies, y, ...style, colour: TRACE_COLOURS[parameter] };
}

/** Magnitude and phase. */
export function scatteringCharts(traces: readonly Trace[], suffix = ""): Chart[] {
  const x = frequencyAxis(traces[0].frequencies);
  return [
    {
      name: `s-magnitude${suffix}`,
      title: "Magnitude",
      x,
      y: { label: "Magnitude", unit: "dB" },
      series: traces.map((trace) => traceSeries(trace, (s) => decibels(abs(s)))),
    },
    {
      name: `s-phase${suffix}`,
      title: "Phase",
      x,
      y: { label: "Phase", unit: "°", ticks: [-180, -90, 0, 90, 180], margin: 0.03 },
      series: traces.map((trace) => ({ ...traceSeries(trace, (s) => (arg(s) * 180) / Math.PI), period: 360 })),
    },
  ];
}

/** The simulated S-parameters. S12 is left out, as it equals S21. */
export function simulationCharts(simulation: Simulation): Chart[] {
  const points = simulation.points.toSorted((a, b) => a.frequency - b.frequency);
  const frequencies = points.map((point) => point.frequency);
  return scatteringCharts(
    PARAMETERS.filter((parameter) => parameter !== "s12" && points[0][parameter]).map((parameter) => ({
      parameter,
      frequencies,
      values: points.map((point) => point[parameter]),
      mark: parameter === "s22" ? "dashed" : "line",
    })),
  );
}
