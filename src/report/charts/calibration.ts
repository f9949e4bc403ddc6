import type { ErrorTerms, FittedCalibration } from "../../inversion/result.js";
import { PARAMETERS } from "../../measurement/measurement.js";
import { abs } from "../../numerics/complex.js";
import { decibels } from "../numbers.js";
import { COLOURS, type Chart, type Series, frequencyAxis } from "../plot/chart.js";
import { type Trace, scatteringCharts } from "./simulation.js";

/** The fitted error terms: directivity and match by port, and the tracking of each S-parameter. */
export function errorTermCharts({ basis, sizes }: FittedCalibration, terms: readonly ErrorTerms[]): Chart[] {
  const frequencies = terms.map(({ frequency }) => frequency);
  const x = frequencyAxis(frequencies);
  const ofPorts = (term: "directivity" | "match", title: string): Chart => {
    const series = terms[0][term].map((_, port): Series => {
      const y = terms.map((point) => decibels(abs(point[term][port])));
      return { label: `Port ${port + 1}`, x: frequencies, y, mark: "line", colour: COLOURS[port] };
    });
    if (basis === "stated" && sizes) {
      const y = frequencies.map(() => decibels(sizes[term]));
      series.push({ label: "assumed size", x: frequencies, y, mark: "dashed", colour: "#000" });
    }
    return { name: `error-${term}`, title, x, y: { label: title, unit: "dB", robust: true }, series };
  };
  const traces = PARAMETERS.filter((parameter) => terms[0].tracking[parameter]).map((parameter): Trace => ({
    parameter,
    frequencies,
    mark: "line",
    values: terms.map(({ tracking }) => tracking[parameter]),
  }));
  const [magnitude, phase] = scatteringCharts(traces, "-tracking");
  // What a calibration leaves is a fraction of a degree, which a whole turn's axis would hide.
  const phaseAxis = basis === "none" ? phase.y : { label: "Phase", unit: "°" };
  return [
    ofPorts("directivity", "Directivity"),
    ofPorts("match", "Source match"),
    { ...magnitude, title: "Tracking, in magnitude" },
    { ...phase, title: "Tracking, in phase", y: phaseAxis },
  ];
}
