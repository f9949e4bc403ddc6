import { type Derived, type Layer, type PointOf, estimateIn } from "../../derived/derive.js";
import type { Bulk, LayerResponse } from "../../derived/plane-wave.js";
import { metres } from "../../input/wording.js";
import { subsample } from "../../numerics/statistics.js";
import type { Label } from "../markup.js";
import { paperColour } from "../paper/curves.js";
import { type Axis, type Chart, type Series, frequencyAxis } from "../plot/chart.js";
import { LOSS, REAL } from "../quantities.js";

/** More curves than this would hide each other. */
const MOST_LAYERS = 6;

/** The layers to show, by thickness: the best, and others evenly spread. */
export function shownLayers({ layers, best }: Derived, most = MOST_LAYERS): Layer[] {
  const sorted = layers.toSorted((a, b) => a.thickness - b.thickness);
  const isBest = ({ thickness }: Layer): boolean => thickness === best.widest || thickness === best.deepest;
  const others = subsample(
    sorted.filter((layer) => !isBest(layer)),
    most - sorted.filter(isBest).length,
  );
  return sorted.filter((layer) => isBest(layer) || others.includes(layer));
}

/** The layer that is shown in detail. */
export const chosenLayer = ({ layers, best }: Derived): Layer | undefined =>
  layers.find(({ thickness }) => thickness === best.widest) ?? layers.at(-1);

type Curve = Pick<Series, "label" | "y" | "u">;

const curveOf = <Name extends string>(
  label: Label,
  points: readonly PointOf<Record<Name, number>>[],
  name: Name,
): Curve => ({
  label,
  y: points.map((point) => estimateIn(point, name).value),
  u: points.map((point) => estimateIn(point, name).u),
});

function chartOf({ points }: Derived, name: string, title: string, y: Axis, curves: readonly Curve[]): Chart {
  const x = points.map((point) => point.frequency);
  const series = curves.map((curve, i): Series => ({ ...curve, x, colour: paperColour(i), mark: "line" }));
  return { name, title, x: frequencyAxis(x), y, series, flags: points.map((point) => point.flags) };
}

/** Reflection loss and the match of each layer on metal, and the shielding of each and of one in its parts. */
export function layerCharts(derived: Derived): Chart[] {
  const chosen = chosenLayer(derived);
  if (!chosen) return [];
  const ofLayers = (name: keyof LayerResponse): Curve[] =>
    shownLayers(derived).map(({ thickness, points }) => curveOf(metres(thickness), points, name));
  const decibels = (label: string): Axis => ({ label, unit: "dB" });
  const match: Axis = {
    label: ["|Z", { sub: "in" }, " / Z", { sub: "0" }, "|"],
    scales: ["log", "linear"],
    robust: true,
  };
  const thickness = metres(chosen.thickness);
  return [
    chartOf(
      derived,
      "reflection-loss",
      "Reflection loss on metal",
      decibels("Reflection loss"),
      ofLayers("reflection_loss"),
    ),
    chartOf(derived, "impedance-match", "Impedance match on metal", match, ofLayers("impedance_match")),
    chartOf(derived, "shielding", "Shielding in free space", decibels("Shielding"), ofLayers("shielding")),
    chartOf(
      derived,
      "shielding-parts",
      `Shielding of ${thickness}, in its parts`,
      decibels(`Shielding of ${thickness}`),
      [
        curveOf("total", chosen.points, "shielding"),
        curveOf("reflection", chosen.points, "shielding_reflection"),
        curveOf("absorption", chosen.points, "shielding_absorption"),
      ],
    ),
  ];
}

export function bulkCharts(derived: Derived): Chart[] {
  const chart = (name: keyof Bulk, title: string, symbol: string, unit?: string): Chart =>
    chartOf(derived, name.replace("_", "-"), title, { label: title, unit, scales: ["linear", "log"], robust: true }, [
      curveOf(symbol, derived.points, name),
    ]);
  return [
    chart("attenuation", "Attenuation", "α", "Np/m"),
    chart("skin_depth", "Skin depth", "1/α", "m"),
    chart("conductivity", "Conductivity", "σ", "S/m"),
    chart("impedance", "Relative wave impedance", "|√(μ/ε)|"),
  ];
}

/** The filler's properties that the mixture has: ε, and μ unless it is 1 throughout. */
export const fillerProperties = ({ points, mixture }: Derived): ("eps" | "mu")[] =>
  !mixture ? [] : points.some(({ filler }) => filler!.mu.re !== 1 || filler!.mu.im !== 0) ? ["eps", "mu"] : ["eps"];

export const fillerCharts = (derived: Derived): Chart[] =>
  fillerProperties(derived).flatMap((property) =>
    [REAL, LOSS].map((quantity) => {
      const values = derived.points.map(({ filler }) => filler![property]);
      const label = quantity.symbol(property) as string;
      const curve = { label, y: values.map(quantity.value), u: values.map((value) => quantity.u(value) ?? NaN) };
      const y: Axis = { label, scales: ["linear", "log"], robust: true };
      return chartOf(derived, `filler-${property}-${quantity === REAL ? "real" : "loss"}`, `The filler's ${label}`, y, [
        curve,
      ]);
    }),
  );
