// A chart in a page. Every choice of scales is drawn beforehand, so a report needs no plotting code of its own.
import { engineeringUnit } from "../../input/wording.js";
import { FLAGS } from "../../inversion/result.js";
import { subsample } from "../../numerics/statistics.js";
import { type Content, type Label, type Markup, htmlLabel, markup, plainLabel } from "../markup.js";
import { extent } from "../numbers.js";
import type { Axis, Chart } from "./chart.js";
import { drawChart } from "./draw.js";
import type { HoverData } from "./interaction.js";

/** Hovering cannot tell more points apart than about this many, over all of a chart's series. */
const HOVER_POINTS = 6000;

function hoverData({ x, y, series, flags }: Chart): HoverData {
  const size = Math.max(...extent(series.flatMap((one) => extent(one.x))).map(Math.abs));
  const reasons = flags?.map((list) => list.map((flag) => FLAGS[flag]).join("; "));
  return {
    x: { label: plainLabel(x.label), ...engineeringUnit(size, x.unit ?? "") },
    y: { label: plainLabel(y.label), unit: y.unit ?? "" },
    series: series.map((one, place) => {
      const kept = subsample([...one.x.keys()], Math.max(50, Math.min(1000, Math.floor(HOVER_POINTS / series.length))));
      const rounded = (values: readonly number[], digits: number): number[] =>
        kept.map((i) => Number(values[i].toPrecision(digits)));
      const notes = one.names ?? (place === 0 ? reasons : undefined);
      return {
        label: plainLabel(one.label) + (one.role ? ` ${one.role}` : ""),
        colour: one.colour,
        x: rounded(one.x, 8),
        y: rounded(one.y, 6),
        u: one.u && rounded(one.u, 2),
        notes: notes?.some(Boolean) ? kept.map((i) => notes[i]) : undefined,
      };
    }),
  };
}

/** A picture under its title, with the button that saves it. */
export function savableFigure(name: string, title: Label, body: Content, controls?: Content): Markup {
  return markup`<figure data-name="${name}"><figcaption><span>${htmlLabel(title)}</span>
<span class="controls">${controls}
<button type="button" data-save aria-label="Save SVG: ${plainLabel(title)}">Save SVG</button></span>
</figcaption>${body}</figure>`;
}

function scaleSwitch(name: "x" | "y", { scales = [] }: Axis, title: Label): Content {
  if (scales.length < 2) return undefined;
  return markup`<label><input type="checkbox" data-log="${name}" autocomplete="off"
aria-label="log ${name}: ${plainLabel(title)}"${scales[0] === "log" && " checked"}> log ${name}</label>`;
}

export function figure(chart: Chart): Markup {
  const views = (chart.x.scales ?? ["linear"]).flatMap((xKind, i) =>
    (chart.y.scales ?? ["linear"]).map((yKind, k) => {
      const { svg } = drawChart(chart, xKind, yKind);
      return markup`<div data-scales="${xKind} ${yKind}"${i + k > 0 && " hidden"}>${svg}</div>`;
    }),
  );
  const body = markup`<div class="plot" tabindex="0" role="group" data-points="${JSON.stringify(hoverData(chart))}"
aria-label="${plainLabel(chart.title)}. The arrow keys read out its values.">${views}
<div class="marker" hidden></div><div class="tooltip" role="status" hidden></div></div>`;
  const controls = [scaleSwitch("x", chart.x, chart.title), scaleSwitch("y", chart.y, chart.title)];
  return savableFigure(chart.name, chart.title, body, controls);
}

export const figures = (charts: readonly Chart[]): Markup => markup`<div class="figures">${charts.map(figure)}</div>`;
