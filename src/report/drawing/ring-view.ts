// A gapped ring seen along the axis, where it lies. Its offset is drawn downward, as gravity has it.
import { type Cell, SAMPLE, type Section, outerRadius, ringOf } from "../../cell/cell.js";
import { metres } from "../../input/wording.js";
import type { Geometry } from "../../inversion/result.js";
import { type Label, type Markup, joinLabels, markup } from "../markup.js";
import { formatEstimate } from "../numbers.js";
import { INK, type Picture, px, text } from "../plot/svg.js";
import { LINE_HEIGHT, METAL, NARROW, WALL, fillsOf, keyed, thinLine } from "./parts.js";

/** Pixels: the outer conductor's radius, and the least that the wider and that any gap is drawn with. */
const RADIUS = 88;
const WIDER_GAP = 13;
const NARROWEST_GAP = 5;

/** A ring in its line, in metres. */
interface LooseRing {
  readonly section: Section;
  /** The ring's own radii and layers. */
  readonly radii: readonly number[];
  readonly layers: readonly string[];
  /** At the centre conductor, where there is one, and at the outer conductor. */
  readonly gaps: { readonly inner?: number; readonly outer: number };
}

/** A fit that adjusted the bore or the diameter may have opened a gap that the cell does not state. */
function looseRing(section: Section, { bore, diameter }: Geometry): LooseRing | undefined {
  const stated = ringOf(section);
  if (!stated && !bore && !diameter) return undefined;
  const { inner, outer } = stated ?? { inner: 0, outer: section.layers.length };
  const radii = section.radii.slice(inner, outer + 1);
  if (bore) radii[0] = Math.max(bore.value / 2, section.radii[0]);
  if (diameter) radii[radii.length - 1] = Math.min(diameter.value / 2, outerRadius(section));
  const gaps = {
    ...(section.radii[0] > 0 && { inner: radii[0] - section.radii[0] }),
    outer: outerRadius(section) - radii[radii.length - 1],
  };
  return Object.values(gaps).some(Boolean)
    ? { section, radii, layers: section.layers.slice(inner, outer), gaps }
    : undefined;
}

/** The offset as a share of the ring's play, undefined where it is unknown, and the lines that say so. */
function placeOf({ section, gaps }: LooseRing, fitted: Geometry["eccentricity"]): { share?: number; lines: Label[] } {
  const { inner = Infinity, outer } = gaps;
  const play = Math.min(inner, outer);
  const conductor = inner < outer ? "the centre conductor" : "the outer conductor";
  const { eccentricity, eccentricityUncertainty: u } = section;
  const lying = (offset: number, length: Label, source: string): ReturnType<typeof placeOf> => ({
    share: Math.max(0, Math.min(1, offset / play)),
    lines: [joinLabels("It lies ", length, " off the axis,"), source],
  });
  if (play === 0) return { share: 0, lines: [`It touches ${conductor}`, "all round, so it is centred."] };
  if (fitted) return lying(fitted.value, formatEstimate(fitted.value, fitted.u, "m"), "as fitted.");
  if (eccentricity === "resting") return lying(play, metres(play), `resting on ${conductor}.`);
  if (eccentricity === undefined) {
    return {
      lines: [
        "Where it lies is unknown: between",
        "centred, as drawn, and resting",
        `${metres(play)} off the axis, as dashed.`,
      ],
    };
  }
  if (eccentricity === 0 && !u) return { share: 0, lines: ["It is centred, as stated."] };
  return lying(eccentricity, u ? formatEstimate(eccentricity, u, "m") : metres(eccentricity), "as stated.");
}

const disc = (radius: number, fill: string | undefined, y = 0): Markup =>
  markup`<circle cy="${px(y)}" r="${px(radius)}" fill="${fill}"/>`;

const outline = (radius: number, y: number): Markup =>
  markup`<circle cy="${px(y)}" r="${px(radius)}" fill="none" stroke="${INK}" stroke-width="0.8" stroke-dasharray="4 3"/>`;

function draw(cell: Cell, ring: LooseRing, adjusted: Geometry): Picture {
  const { section, radii, layers, gaps } = ring;
  const scale = RADIUS / outerRadius(section);
  const enlargement = Math.max(1, WIDER_GAP / (scale * Math.max(gaps.inner ?? 0, gaps.outer)));
  const drawn = (gap: number): number => gap && Math.max(NARROWEST_GAP, enlargement * scale * gap);
  const conductor = scale * section.radii[0];
  const bore = gaps.inner === undefined ? scale * radii[0] : conductor + drawn(gaps.inner);
  const rim = Math.max(bore + 2, RADIUS - drawn(gaps.outer));
  const radiusOf = (radius: number): number =>
    bore + ((rim - bore) * (radius - radii[0])) / (radii[radii.length - 1] - radii[0]);
  const play = Math.min(...Object.values(gaps).map(drawn));
  const { share, lines } = placeOf(ring, adjusted.eccentricity);
  const drop = (share ?? 0) * play;

  // A gap that only the fit opened holds air.
  const around = [section.layers[0], section.layers[section.layers.length - 1]];
  const [within, without] = around.map((name) => (layers.includes(name) ? "air" : name));
  const all = fillsOf(cell);
  const fills = new Map([...layers, within, without].map((name) => [name, all.get(name) ?? "#fff"]));
  const shapes = [
    disc(RADIUS + WALL, METAL),
    disc(RADIUS, fills.get(without)),
    layers.map((name, k) => disc(radiusOf(radii[k + 1]), fills.get(name), drop)).reverse(),
    disc(bore, fills.get(within), drop),
    disc(conductor, METAL),
    share === undefined && [outline(bore, play), outline(rim, play)],
    thinLine("M-7 0h14M0-7v14"),
  ];
  const gapLine = (side: keyof typeof gaps, name: string, isFitted: boolean): Label[] =>
    gaps[side] ? [`${name} radial gap: ${metres(gaps[side], 3)}${isFitted ? ", as fitted" : ""}`] : [];
  const words = [
    ...gapLine("inner", "Inner", Boolean(adjusted.bore)),
    ...gapLine("outer", "Outer", Boolean(adjusted.diameter)),
    ...lines,
  ];
  const middle = RADIUS + WALL + 6;
  const drawing = markup`<g transform="translate(${NARROW / 2} ${middle})">${[
    shapes,
    words.map((line, i) => text(0, middle + (i + 1) * LINE_HEIGHT, line, "middle")),
  ]}</g>`;
  const isExaggerated = Object.values(gaps).some((gap) => drawn(gap) > scale * gap + 0.5);
  return keyed(
    "The ring in cross-section",
    drawing,
    2 * middle + (words.length + 0.7) * LINE_HEIGHT,
    fills,
    [isExaggerated && "The gaps and the offset are exaggerated."],
    NARROW,
  );
}

/** Of the sample's ring, or else of the first ring that is said to lie somewhere. Undefined if there is neither. */
export function ringView(cell: Cell, adjusted: Geometry): Picture | undefined {
  const sample = cell.sections.find(({ layers }) => layers.includes(SAMPLE));
  const ofSample = sample && looseRing(sample, adjusted);
  if (ofSample) return draw(cell, ofSample, adjusted);
  const placed = cell.sections.find(({ eccentricity }) => eccentricity !== undefined);
  const other = placed && looseRing(placed, {});
  return other && draw(cell, other, {});
}
