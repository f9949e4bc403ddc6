// The sample as a dispersion model of each unknown, whose parameters hold for the whole sweep.
import { FLAT, PLAIN, type Parameter, type Settings } from "../../apparatus/parameter.js";
import type { Complex } from "../../numerics/complex.js";
import type { Unknown } from "../options.js";
import type { Dispersion, PointValue } from "./dispersion/model.js";
import type { Values } from "./unknowns.js";

export interface SpectrumParameter extends Parameter {
  /** The index of its unknown. */
  readonly unknown: number;
  readonly unit: string;
}

export interface Spectrum {
  readonly name: string;
  readonly parameters: readonly SpectrumParameter[];
  /** For each unknown, what the data chose, if they did. */
  readonly chosen: readonly Dispersion["chosen"][];
  /** The unknowns at a frequency in Hz, and the derivative of each parameter's unknown by it. */
  at(settings: Settings, frequency: number): { values: Values; slopes: readonly Complex[] };
  /** The settings that follow each unknown's values best. */
  start(samples: readonly (readonly PointValue[])[]): Settings;
}

export function spectrumOf(dispersions: readonly Dispersion[], names: readonly Unknown[]): Spectrum {
  const groups = dispersions.map(({ parameters }, unknown) =>
    parameters.map((parameter): SpectrumParameter => {
      return {
        ...PLAIN,
        ...parameter,
        id: `${names[unknown]}.${parameter.name}`,
        prior: FLAT,
        isAdjusted: true,
        source: "noise",
        unknown,
      };
    }),
  );
  const isShared = dispersions.every(({ name }) => name === dispersions[0].name);
  return {
    name: isShared ? dispersions[0].name : dispersions.map(({ name }, k) => `${names[k]}=${name}`).join(";"),
    parameters: groups.flat(),
    chosen: dispersions.map(({ chosen }) => chosen),
    at(settings, frequency) {
      const each = dispersions.map((model, k) =>
        model.at(
          groups[k].map(({ id }) => settings.get(id)!),
          frequency,
        ),
      );
      return { values: each.map(({ value }) => value), slopes: each.flatMap(({ gradient }) => gradient) };
    },
    start: (samples) =>
      new Map(dispersions.flatMap((model, k) => model.start(samples[k]).map((value, i) => [groups[k][i].id, value]))),
  };
}
