// What charts and the cell's drawing share. Styles are attributes, so that a saved SVG looks the same anywhere.
import { type Content, type Label, type Markup, markup, plainLabel, svgLabel } from "../markup.js";

export const INK = "#1a1a1a";
const FONT_SIZE = 13;

/** Tenths of a pixel are enough, and keep files small. */
export const px = (value: number): number => Math.round(value * 10) / 10;

/** An estimate for Helvetica, as nothing can be measured without a browser. */
export function textWidth(label: Label): number {
  const ems = [...plainLabel(label)].map((letter) =>
    /[ .,fijlrt′″|^]/.test(letter) ? 0.29 : /[A-Zmw%]/.test(letter) ? 0.74 : 0.56,
  );
  return FONT_SIZE * ems.reduce((sum, width) => sum + width, 0);
}

export const text = (x: number, y: number, label: Label, anchor: "start" | "middle" | "end" = "start"): Markup =>
  markup`<text x="${px(x)}" y="${px(y)}" text-anchor="${anchor}">${svgLabel(label)}</text>`;

/** A whole picture, which can stand in a page or in a file of its own. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly svg: Markup;
}

export function picture(width: number, height: number, title: Label, content: Content): Picture {
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"
viewBox="0 0 ${width} ${height}" role="img" aria-label="${plainLabel(title)}" fill="${INK}"
font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}">
<rect width="${width}" height="${height}" fill="#fff"/>${content}</svg>`;
  return { width, height, svg };
}

/** One item of a legend. Its symbol is drawn from (0, 0) to (20, 0). */
export interface Key {
  readonly symbol: Markup;
  readonly label: Label;
}

export const swatch = (fill: string, stroke = "none"): Markup =>
  markup`<rect y="-5" width="20" height="10" fill="${fill}" stroke="${stroke}" stroke-width="0.5"/>`;

const ROW = 18;
const LONGEST_NAME = 48;

/** A long name loses its middle, as files in a series differ at their ends. */
const shortened = (label: Label): Label =>
  typeof label === "string" && label.length > LONGEST_NAME
    ? `${label.slice(0, LONGEST_NAME / 2 - 1)}…${label.slice(-LONGEST_NAME / 2)}`
    : label;

/** The keys in as many rows as they need. */
export function legend(
  keys: readonly Key[],
  left: number,
  top: number,
  width: number,
): { svg: Content; height: number } {
  let [x, row] = [0, 0];
  const svg = keys.map((key) => {
    const label = shortened(key.label);
    const length = 25 + textWidth(label);
    if (x > 0 && x + length > width) [x, row] = [0, row + 1];
    const place = `translate(${px(left + x)} ${top + ROW * (row + 0.5)})`;
    x += length + 11;
    return markup`<g transform="${place}">${key.symbol}${text(25, 4.5, label)}</g>`;
  });
  return { svg, height: ROW * (row + 1) };
}
