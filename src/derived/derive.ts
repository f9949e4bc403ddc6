import { type Finding, caveat, note } from "../input/finding.js";
import { percent, rounded, span } from "../input/wording.js";
import type { Estimate, Flag } from "../inversion/result.js";
import { lazily } from "../numerics/lazily.js";
import { lowest } from "../numerics/statistics.js";
import { type Absorption, BAND_LIMIT, absorptionOf } from "./absorption.js";
import { componentOf } from "./components.js";
import { type Filler, type Mixture, checkMixture, fillerOf, implausibleFiller } from "./filler.js";
import { type Bulk, type LayerResponse, bulkOf, layerResponseOf, reflectionLossOf, surfaceOf } from "./plane-wave.js";
import { sigmaPointsOf } from "./propagation.js";
import { checkThicknesses, usualThicknesses } from "./thicknesses.js";
import { type Inherited, type MaterialResult, flagWarnings, inherit, isUnusable, isUsable } from "./trust.js";

/** Options of `derive`. */
export interface DeriveOptions {
  /** Of the layers, in metres. By default six, up to about half a wavelength in the material in mid-sweep. */
  readonly thicknesses?: readonly number[];
  /** Also work out the filler's own ε and μ. Everything else still describes the sample as it was measured. */
  readonly mixture?: Mixture;
}

/** Quantities at one frequency in Hz, each with its standard uncertainty `u_…`, and the fit's flags there. */
export type PointOf<Quantities> = Quantities &
  Record<`u_${keyof Quantities & string}`, number> & { frequency: number; flags: Flag[] };

/** A quantity of a point, and its standard uncertainty. */
export function estimateIn<Name extends string>(point: PointOf<Record<Name, number>>, name: Name): Estimate {
  const numbers = point as unknown as Record<string, number>;
  return { value: numbers[name], u: numbers[`u_${name}`] };
}

export interface Layer extends Absorption {
  /** Metres. */
  thickness: number;
  points: PointOf<LayerResponse>[];
}

/** The result of `derive`. Plain data, in SI units and dB. */
export interface Derived extends Inherited {
  points: (PointOf<Bulk> & { filler?: Filler })[];
  layers: Layer[];
  /**
   * Among the layers' thicknesses, the one with the `widest` total below −10 dB and the one with the `deepest` assured
   * peak. Neither is named where no assured peak is below −10 dB, or the result is not to be used.
   */
  best: { widest?: number; deepest?: number };
  mixture?: Required<Mixture>;
}

/** A band is judged by the width that is left at one standard uncertainty, so a doubtful one does not win. */
function bestOf(layers: readonly Layer[]): Derived["best"] {
  const absorbers = layers.filter(({ peak }) => peak && peak.assured < BAND_LIMIT);
  if (absorbers.length === 0) return {};
  return {
    widest: lowest(absorbers, ({ bandwidth, u_bandwidth }) => u_bandwidth - bandwidth).thickness,
    deepest: lowest(absorbers, ({ peak }) => peak!.assured).thickness,
  };
}

function assumptionsOf({ solved }: MaterialResult, mixture?: Required<Mixture>): (Finding | false | undefined)[] {
  const measured = solved.map(componentOf);
  return [
    !measured.includes("eps_s") &&
      caveat(
        "eps-assumed",
        "The fit did not measure ε across the axis. Its assumed value is used here, with no uncertainty.",
      ),
    !measured.includes("mu_s") &&
      note("mu-assumed", "The fit did not measure μ across the axis, so its assumed value is taken as exact."),
    solved.some((unknown) => unknown.includes("_")) &&
      note("transverse", "The wave travels along the sample's axis, so it sees only the components across the axis."),
    mixture &&
      note(
        "mixture",
        `The filler takes ${percent(mixture.fraction)} of the volume, in a host with ε′ = ${rounded(mixture.host.re, 5)}. ` +
          "Its uncertainty leaves out the error of the mixing rule, which is often larger: compare the rules.",
      ),
    mixture?.u_fraction === 0 &&
      note("fraction-exact", "The fraction is taken as exact. State its uncertainty to include that."),
  ];
}

/** What `derive` gives, with the means to go through the layers' points one layer at a time, and keep none. */
export interface Derivation {
  readonly derived: Derived;
  readonly curveOf: (thickness: number) => Layer["points"];
}

export function derivationOf(result: MaterialResult, options: DeriveOptions = {}): Derivation {
  const thicknesses = [...new Set(options.thicknesses ?? usualThicknesses(result.points))];
  checkThicknesses(thicknesses, result.points.length);
  const mixture = options.mixture && checkMixture(options.mixture);

  const sigmaPoints = result.points.map((point) => sigmaPointsOf(point, result.solved));
  const points = result.points.map(({ frequency, flags }, i): Derived["points"][number] => {
    const filler = mixture && fillerOf(sigmaPoints[i], mixture);
    return { frequency, ...bulkOf(sigmaPoints[i], frequency), ...(filler && { filler }), flags };
  });
  const surfaces = sigmaPoints.map(({ media, isWorstCase }, i) => ({
    media: media.map((medium) => surfaceOf(medium, points[i].frequency)),
    isWorstCase,
  }));
  const curveOf: Derivation["curveOf"] = (thickness) =>
    points.map(({ frequency, flags }, i) => ({ frequency, ...layerResponseOf(surfaces[i], thickness), flags }));
  const usable = result.points.map(isUsable);
  const layers = thicknesses.map((thickness): Layer => {
    const reflections = points.map(({ frequency, flags }, i) => {
      const { reflection_loss, u_reflection_loss } = reflectionLossOf(surfaces[i], thickness);
      return { frequency, reflection_loss, u_reflection_loss, flags };
    });
    // Hundreds of layers are compared by their peaks and bands, and few are shown.
    const curve = lazily(() => curveOf(thickness));
    return {
      thickness,
      ...absorptionOf(reflections, usable),
      get points() {
        return curve();
      },
    };
  });

  const implausible = points.filter(({ filler }) => filler?.plausible === false);
  const head = inherit(result, [
    ...assumptionsOf(result, mixture),
    ...flagWarnings(result, "no peak or band rests on them"),
    implausible.length > 0 && implausibleFiller(`the measured values at ${span(implausible)}`),
  ]);
  const best = isUnusable(result) ? {} : bestOf(layers);
  return { derived: { ...head, points, layers, best, ...(mixture && { mixture }) }, curveOf };
}

/** What follows from a fit's ε and μ: a wave's attenuation, layers as absorbers and shields, and a filler's values. */
export const derive = (result: MaterialResult, options?: DeriveOptions): Derived =>
  derivationOf(result, options).derived;
