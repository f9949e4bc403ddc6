import type { Derived } from "../../derived/derive.js";
import type { StackDesign } from "../../derived/stack.js";
import { type MaterialResult, isUnusable } from "../../derived/trust.js";
import { metres } from "../../input/wording.js";
import { layerCharts } from "../charts/derived.js";
import { extent } from "../numbers.js";
import { type Chart, type Series, frequencyAxis } from "../plot/chart.js";
import { paintCurves, paperColour, remarkKey } from "./curves.js";
import { type Figure, type Painter, paperFigure } from "./layout.js";
import { reflectionMap } from "./reflection-map.js";

function figureOf(derived: Derived, chart: Chart, paint: Painter, width?: number): Figure {
  const remarks = isUnusable(derived) ? [remarkKey("From a result that is not to be used")] : [];
  return paperFigure(
    chart.title,
    [chart],
    (...panel) => {
      const painted = paint(...panel);
      return { ...painted, keys: [...painted.keys, ...remarks] };
    },
    width,
  );
}

/** Over the layers' thicknesses, or around a single one. A single frequency gives no map. */
export function mapFigure(result: MaterialResult, derived: Derived, width?: number): Figure | undefined {
  const { layers, points } = derived;
  if (layers.length === 0 || points[0].frequency === points[points.length - 1].frequency) return undefined;
  const [thinnest, thickest] = extent(layers.map(({ thickness }) => thickness));
  const range: [number, number] = layers.length > 1 ? [thinnest, thickest] : [thinnest / 2, 1.5 * thickest];
  return figureOf(derived, ...reflectionMap(result, range), width);
}

/** The layers' figures for a paper, by the stems of their files' names. */
export function layerFigures(result: MaterialResult, derived: Derived): Map<string, Figure> {
  const figures = new Map(layerCharts(derived).map((chart) => [chart.name, figureOf(derived, chart, paintCurves)]));
  const map = mapFigure(result, derived);
  return map ? figures.set("reflection-map", map) : figures;
}

export function stackFigure({ stack: { thicknesses, points } }: StackDesign): Figure {
  const [x, title] = [points.map(({ frequency }) => frequency), "Reflection loss on metal"];
  const curve: Series = {
    ...{ label: thicknesses.map((each) => metres(each)).join(" + "), mark: "line", colour: paperColour(0), x },
    ...{ y: points.map((point) => point.reflection_loss), u: points.map((point) => point.u_reflection_loss) },
  };
  const y = { label: "Reflection loss", unit: "dB" };
  const flags = points.map((point) => point.flags);
  return paperFigure(title, [{ name: "stack", title, x: frequencyAxis(x), y, series: [curve], flags }], paintCurves);
}
