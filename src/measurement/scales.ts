import { option, say } from "../input/message.js";
import { median } from "../numerics/statistics.js";
import { mendCartesian } from "./cartesian.js";
import type { Source } from "./source.js";
import { type Part, type ScaledTrace, type Trace, portsName } from "./trace.js";

/** Leaves room for a phase that was rounded up. */
const TURN = 2 * Math.PI + 0.01;

/** Decides from the values of one file what its headers leave open, and refuses where they allow two readings. */
export function settleScales(source: Source, labelled: readonly Trace[]): ScaledTrace[] {
  const traces = mendCartesian(source, labelled);
  const valuesOf = (part: Trace["part"]): Trace[] =>
    traces.filter((trace) => trace.part === part && !trace.uncertainty);
  const negative = valuesOf("mag").find(({ values }) => values.filter((value) => value < 0).length > values.length / 4);
  if (negative) {
    const name = portsName(negative.ports);
    throw source.error(
      say`the linear magnitude of ${name} is negative in many rows. Say what the columns hold with
        ${option("columns")}.`,
    );
  }
  if (wrapsLikeRadians(valuesOf("deg"))) {
    source.warn(
      "phase-unit",
      say`the phases are read as degrees, but they wrap as radians do. If they are radians, say so with
        ${option("columns")}.`,
    );
  }
  const scales = {
    magnitude: magnitudeScale(source, valuesOf("magnitude")),
    phase: phaseScale(source, valuesOf("phase")),
  };
  return traces.map((trace): ScaledTrace => {
    const { part } = trace;
    if (part === "loss") return lossAsDecibels(trace);
    if (part !== "magnitude" && part !== "phase") return { ...trace, part };
    // An uncertainty with no unit of its own has that of its value.
    const units: Part[] = part === "phase" ? ["deg", "rad"] : ["mag", "db"];
    const stated = units.find((unit) =>
      valuesOf(unit).some(({ ports }) => portsName(ports) === portsName(trace.ports)),
    );
    return { ...trace, part: (trace.uncertainty ? stated : undefined) ?? scales[part] };
  });
}

function magnitudeScale(source: Source, traces: readonly Trace[]): Part {
  if (!traces.some(({ values }) => values.some((value) => value < 0))) return "mag";
  if (!traces.some(({ values }) => median(values) < 0)) {
    throw source.error(
      say`the magnitudes have no unit, and could be linear or dB. Say which with ${option("columns")} (.mag or
        .db).`,
    );
  }
  source.note("magnitude-unit", "the magnitudes have no unit. They are read as dB, because they are negative.");
  return "db";
}

function phaseScale(source: Source, traces: readonly Trace[]): Part {
  const measured = traces.filter(({ values }) => values.some((value) => Math.abs(value) > 0));
  if (measured.length === 0) return "deg";
  if (!withinTurn(measured)) {
    if (!wraps(measured, 360))
      source.warn(
        "phase-unit",
        say`the phases have no unit. They are read as degrees; ${option("columns")} can say otherwise.`,
      );
    return "deg";
  }
  // A sample's reflection and transmission are never both within a few degrees of zero over a whole sweep.
  const kinds = new Set(measured.map(({ ports: [to, from] }) => to === from));
  if (!wrapsLikeRadians(measured) && kinds.size < 2) {
    throw source.error(
      say`the phases have no unit, and could be degrees or radians. Say which with ${option("columns")} (.deg or
        .rad).`,
    );
  }
  source[wrapsLikeRadians(measured) ? "note" : "warn"](
    "phase-unit",
    "the phases have no unit. They are read as radians, because none exceeds 2π.",
  );
  return "rad";
}

function withinTurn(traces: readonly Trace[]): boolean {
  return !traces.some(({ values }) => values.some((value) => Math.abs(value) > TURN && Number.isFinite(value)));
}

function wraps(traces: readonly Trace[], turn: number): boolean {
  return traces.some(({ values }) =>
    values.some((value, row) => row > 0 && Math.abs(value - values[row - 1]) > 0.75 * turn),
  );
}

const wrapsLikeRadians = (traces: readonly Trace[]): boolean => withinTurn(traces) && wraps(traces, 2 * Math.PI);

/** People write a loss with either sign; a passive sample has only one. */
function lossAsDecibels(trace: Trace): ScaledTrace {
  if (trace.uncertainty || !(median(trace.values) > 0)) return { ...trace, part: "db" };
  trace.source.note(
    "given-as-loss",
    `${portsName(trace.ports)} is given as a loss, so a positive value is read as that many dB below 1.`,
  );
  return { ...trace, part: "db", values: trace.values.map((value) => -value) };
}
