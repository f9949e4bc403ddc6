import { InputError } from "../input/error.js";
import { figures } from "./plot/figure.js";
import { htmlDocument } from "./document.js";
import { markup } from "./markup.js";
import type { Chart } from "./plot/chart.js";
import { drawChart } from "./plot/draw.js";
import { picture } from "./plot/svg.js";

/** The charts as the panels of one picture, two to a row. */
function panels(title: string, charts: readonly Chart[]): string {
  const pictures = charts.map((chart) => drawChart(chart));
  const width = Math.max(0, ...pictures.map((one) => one.width));
  const height = Math.max(0, ...pictures.map((one) => one.height)) + 8;
  const placed = pictures.map((one, i) => {
    const [x, y] = [(i % 2) * width, ((i >> 1) + 1) * height - one.height];
    return markup`<g transform="translate(${x} ${y})">${one.svg}</g>`;
  });
  return picture(Math.min(2, charts.length) * width, Math.ceil(charts.length / 2) * height, title, placed).svg.text;
}

/** The text of a file of plots, in the format that its name asks for. */
export function plotFile(fileName: string, title: string, charts: readonly Chart[]): string {
  if (/\.svg$/i.test(fileName)) return `${panels(title, charts)}\n`;
  if (/\.html?$/i.test(fileName)) return htmlDocument(title, figures(charts));
  throw new InputError(`Cannot write plots to "${fileName}". Give a name that ends in .svg or .html.`);
}
