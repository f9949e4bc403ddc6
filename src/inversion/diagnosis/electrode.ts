// A conducting sample whose ε′ climbs at low frequency. Charge that gathers at the conductors does that, and is no part of the material.
import { type Finding, caveat } from "../../input/finding.js";
import { remedy, say } from "../../input/message.js";
import { hertz, rounded } from "../../input/wording.js";
import { abs2, sub } from "../../numerics/complex.js";
import { median, subsample, sum } from "../../numerics/statistics.js";
import type { Inference } from "../inference.js";
import { DECISIVE } from "../likelihood/errors.js";
import { parseNamedModel } from "../material/dispersion/parse.js";
import { isPermittivity } from "../material/unknowns.js";

const [PLAIN, POLARISED] = ["cole-cole+conductivity", "cole-cole+conductivity+electrode"];
/** Points that show both the climb and the material above it. */
const FEW_POINTS = 60;

/** The hypothesis of an electrode, against that of a material which only relaxes and conducts. */
export function electrodePolarisation({ problem: { spectrum, unknowns }, points, uncertainty }: Inference): Finding[] {
  const k = unknowns.names.findIndex(isPermittivity);
  if (spectrum || k < 0 || points.length < FEW_POINTS / 4) return [];
  const { re, im } = points[0].fit.values[k];
  if (!(-im > re)) return [];
  const few = [...new Set([...points.slice(0, FEW_POINTS / 4), ...subsample(points, FEW_POINTS)])];
  const values = few.map(({ frequency, fit, index }) => {
    // The other sources scale the whole sweep, and leave its shape.
    const ofShape = ["noise", "calibration"].filter((source) => uncertainty.sources.includes(source));
    return {
      frequency,
      value: fit.values[k],
      u: Math.sqrt(sum(ofShape.map((source) => uncertainty.at(index, source)[2 * k][2 * k]))),
    };
  });
  const [lowest] = values;
  const climb = lowest.value.re - median(values.slice(0, FEW_POINTS / 4).map(({ value }) => value.re));
  if (!(climb > 4 * lowest.u)) return [];
  const [plain, polarised] = [PLAIN, POLARISED].map((name) => {
    const [model] = parseNamedModel(name, ["eps"]);
    const fitted = model.start(values);
    const cost = sum(
      values.map(({ frequency, value, u }) => abs2(sub(value, model.at(fitted, frequency).value)) / u ** 2),
    );
    return {
      cost,
      own: model.at(
        fitted.map((x, p) => (model.parameters[p].name === "electrode" ? 0 : x)),
        lowest.frequency,
      ).value.re,
    };
  });
  if (!(polarised.cost < Math.min(plain.cost / 2, plain.cost - 4 * DECISIVE))) return [];
  return [
    caveat(
      "electrode",
      say`ε′ climbs to ${rounded(lowest.value.re, 3)} at ${hertz(lowest.frequency)}, as it does when charge gathers at the
        conductors. The sample's own would then be ${rounded(polarised.own, 3)}. Separate the two with ${remedy({ model: POLARISED })}.`,
      { apparent: lowest.value.re, own: polarised.own },
    ),
  ];
}
