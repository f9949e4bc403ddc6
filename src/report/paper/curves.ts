// Curves that can be told apart in grey: each colour has its own marker, and flagged points are crossed.
import { isSuspect } from "../../derived/trust.js";
import { type Markup, markup } from "../markup.js";
import { COVERAGE, GREY, type Series } from "../plot/chart.js";
import { OFF_SCALE_KEY, symbolOf } from "../plot/draw.js";
import { type Frame, type Point, band, curve, heightOf, offScale, stamps } from "../plot/marks.js";
import { drawable } from "../plot/range.js";
import { type Key, swatch } from "../plot/svg.js";
import type { Painter } from "./layout.js";

/** Okabe and Ito's colours, ordered so that neighbours differ in lightness as well. */
const COLOURS = ["#000000", "#d55e00", "#56b4e9", "#0072b2", "#e69f00", "#009e73"];
/** A circle, a square, two triangles, a diamond and a bow tie, each as a path from its centre. */
const SHAPES = [
  "m-3.3 0a3.3 3.3 0 1 0 6.6 0a3.3 3.3 0 1 0-6.6 0z",
  "m-3-3h6v6h-6z",
  "m0-4.2l3.8 6.8h-7.6z",
  "m0 4.2l3.8-6.8h-7.6z",
  "m0-4.2l4.2 4.2l-4.2 4.2l-4.2-4.2z",
  "m-3.6-3.4v6.8l7.2-6.8v6.8z",
];
const CROSS = "m-2.6-2.6l5.2 5.2m0-5.2l-5.2 5.2";

/** After each has been used with a filled marker, the colours come again, a shade darker, with an open one. */
const PALETTE = [...COLOURS, "#444444", "#a84a00", "#3d8fbd", "#00507d", "#b57d00", "#007555"];
export const MOST_CURVES = PALETTE.length;

/** The colour of the nth curve, which also chooses its marker. */
export const paperColour = (n: number): string => PALETTE[n];

export function markers(points: readonly Point[], colour: string): Markup {
  const n = PALETTE.indexOf(colour);
  return markup`<path d="${stamps(points, SHAPES[n % SHAPES.length])}" fill="${n < SHAPES.length ? colour : "#fff"}"
stroke="${colour}" stroke-width="1.1"/>`;
}

const crosses = (points: readonly Point[], colour: string): Markup =>
  markup`<path d="${stamps(points, CROSS, 7)}" fill="none" stroke="${colour}" stroke-width="1"/>`;

const placesOf = ({ x, y }: Series, frame: Frame, isWanted: (i: number) => boolean): Point[] =>
  [...x.keys()]
    .filter((i) => isWanted(i) && drawable(x[i], frame.rulers.x.kind) && drawable(y[i], frame.rulers.y.kind))
    .map((i) => [frame.x(x[i]), heightOf(frame, y[i])]);

/** Units between the markers of one curve. */
const PITCH = 56;

/** A few of the places, which start at `phase` of the pitch so that the markers of close curves do not meet. */
function thinned(places: readonly Point[], phase: number): Point[] {
  const kept: Point[] = [];
  let next = (places[0]?.[0] ?? 0) + phase * PITCH;
  for (const place of places) {
    if (place[0] < next) continue;
    kept.push(place);
    while (next <= place[0]) next += PITCH;
  }
  return kept.length > 0 ? kept : places.slice(0, 1);
}

/** A key that is only words. */
export const remarkKey = (words: string): Key => ({ label: [words], symbol: markup`` });

/** Draws series in the colours of `paperColour`. A series with an empty label gets no key. */
export const paintCurves: Painter = ({ series, flags }, frame, all) => {
  const colours = [...new Set(series.map(({ colour }) => colour))];
  // A result looks the same in every panel, and so has one key.
  const hasMarkers = all.some((chart) => chart.series.some(({ colour }) => colour !== PALETTE[0]));
  const suspects = series.map((one) => placesOf(one, frame, (i) => isSuspect((one.flags ?? flags)?.[i])));
  const arrows = series.map((one) => offScale(one, frame));
  const curves = series.map((one, k) => [
    curve(one, frame),
    hasMarkers &&
      markers(
        thinned(
          placesOf(one, frame, () => true),
          (colours.indexOf(one.colour) + 0.5) / colours.length,
        ),
        one.colour,
      ),
    suspects[k].length > 0 && crosses(suspects[k], one.colour),
  ]);
  const keys = series
    .filter(({ label }) => label !== "")
    .map(({ label, mark, colour }) => ({
      label,
      symbol: markup`${symbolOf(mark, colour)}${hasMarkers && markers([[10, 0]], colour)}`,
    }));
  const others = [
    series.some(({ u }) => u) && { label: `±${COVERAGE}u`, symbol: markup`<g opacity="0.25">${swatch(GREY)}</g>` },
    suspects.some((places) => places.length > 0) && { label: "flagged", symbol: crosses([[14, 0]], GREY) },
    arrows.some(Boolean) && OFF_SCALE_KEY,
  ];
  return {
    inside: [series.map((one) => band(one, frame)), curves.reverse()],
    outside: arrows,
    keys: [...keys, ...others.filter((key) => key !== false)],
  };
};
