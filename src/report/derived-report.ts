import type { Derived } from "../derived/derive.js";
import type { MaterialResult } from "../derived/trust.js";
import { bulkCharts, fillerCharts, layerCharts, shownLayers } from "./charts/derived.js";
import { htmlDocument, list, remark, section, table, verdictSection } from "./document.js";
import { Markup, markup } from "./markup.js";
import { withMinus } from "./numbers.js";
import { mapFigure } from "./paper/derived.js";
import { figure, figures, savableFigure } from "./plot/figure.js";
import { ASSURED, describeBest, layerColumns, thinning } from "./text/derived.js";
import { sweepSpan } from "./text/format.js";
import { NOTATION } from "./text/material.js";

const LAYER_ROWS = 41;
/** Metres. At this width the map's letters match those of the charts beside it. */
const MAP_WIDTH = 0.108;

/** Only a number's sign, and not a hyphen, becomes a minus. */
const typeset = (text: string): string => text.replace(/-[\d.]+/g, withMinus);

/** The content of the report on what `derive` found, which the page shows too. */
export function derivedBody(result: MaterialResult, derived: Derived): Markup {
  const layers = shownLayers(derived, LAYER_ROWS);
  const columns = layerColumns(layers);
  const map = mapFigure(result, derived, MAP_WIDTH);
  const [curves, ...others] = layerCharts(derived).map(figure);
  const mapped =
    map && savableFigure("reflection-map", "Map of the reflection loss", markup`<div>${new Markup(map.svg)}</div>`);
  return markup`${[
    verdictSection(derived),
    remark(`The sweep has ${sweepSpan(derived.points)}. Bands show two standard uncertainties to each side.`),
    layers.length > 0 &&
      section(
        "Flat layers at normal incidence",
        list(describeBest(derived).map(typeset)),
        table(
          columns.map(({ heading }) => typeset(heading)),
          layers.map((layer) => columns.map(({ cell }) => typeset(cell(layer)))),
        ),
        remark(`${thinning(layers, derived)} ${ASSURED} ${NOTATION}`.trim()),
        markup`<div class="figures">${[curves, mapped, others]}</div>`,
      ),
    section("The material", figures(bulkCharts(derived))),
    derived.mixture && section(`The filler alone, by the rule ${derived.mixture.rule}`, figures(fillerCharts(derived))),
    derived.notes.length > 0 && section("What was assumed", list(derived.notes)),
  ]}`;
}

/** That report as one HTML file. `name` says which result it is of. */
export const derivedReport = (result: MaterialResult, derived: Derived, name: string): string =>
  htmlDocument(`Derived from ${name}`, derivedBody(result, derived));
