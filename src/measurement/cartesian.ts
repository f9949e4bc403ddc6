import { option, say } from "../input/message.js";
import { NOT_PASSIVE } from "./plausibility.js";
import type { Source } from "./source.js";
import { portsName, type Trace } from "./trace.js";

/** dB. Noise and calibration error do not lift a passive sample's trace this far. */
const GAIN = 20 * Math.log10(NOT_PASSIVE);
/** A phase that stays this near to zero, in degrees, is that of a thru or of a trace that was not measured. */
const STILL = 0.3;
/** dB. A small probe in air reflects all of the wave, within a degree of zero. Its ripple and noise stay under this. */
const TOTAL_REFLECTION = 0.2;

/**
 * Scripts ask an analyser for real and imaginary parts, and write them under a header of dB or magnitude and degrees.
 * Every pair then lies in the unit circle. Reads them as what they are where the header cannot be true, and else warns.
 */
export function mendCartesian(source: Source, traces: readonly Trace[]): readonly Trace[] {
  const values = traces.filter(({ uncertainty }) => !uncertainty);
  const pairs = values
    .filter(({ part }) => part === "db" || part === "mag" || part === "magnitude")
    .flatMap((size) => {
      const angle = values.find(
        ({ ports, part, frequencies }) =>
          part === "deg" && frequencies === size.frequencies && portsName(ports) === portsName(size.ports),
      );
      return angle ? [{ size, angle }] : [];
    });
  const moving = pairs.filter(({ angle }) => angle.values.some((value) => Math.abs(value) > 0));
  const isInside = moving.every(
    ({ size, angle }) => !size.values.some((value, row) => Math.hypot(value, angle.values[row]) > NOT_PASSIVE),
  );
  if (
    !isInside ||
    !moving.some(({ angle }) => angle.values.length > 2 && angle.values.some((value) => Math.abs(value) > STILL))
  )
    return traces;

  // A reflection and a transmission are never both within a degree of zero.
  const isImpossible =
    new Set(moving.map(({ size: { ports } }) => ports[0] === ports[1])).size > 1 ||
    moving.some(({ size }) => size.values.some((value) => (size.part === "db" ? value > GAIN : value < 0)));
  const isOpen = moving.every(
    ({ size }) =>
      size.ports[0] === size.ports[1] &&
      size.part === "db" &&
      !size.values.some((value) => Math.abs(value) > TOTAL_REFLECTION),
  );
  if (isOpen && !isImpossible) return traces;
  const finding =
    "the numbers look like real and imaginary parts, and not like magnitudes and degrees: every pair lies in the unit circle.";
  if (!isImpossible || values.some(({ isGiven }) => isGiven)) {
    source.warn("polar-as-cartesian", say`${finding} If they are, say so with ${option("columns")}.`);
    return traces;
  }
  source.warn(
    "polar-as-cartesian",
    say`${finding} They are read as real and imaginary parts; ${option("columns")} overrides that.`,
  );
  // A placeholder of −200 dB stays one.
  const mended = pairs.filter(
    (pair) => moving.includes(pair) || pair.size.values.every((value) => !(Math.abs(value) > NOT_PASSIVE)),
  );
  return traces.map((trace) => {
    const pair = mended.find(({ size, angle }) => trace === size || trace === angle);
    return pair ? { ...trace, part: trace === pair.size ? "re" : "im" } : trace;
  });
}
