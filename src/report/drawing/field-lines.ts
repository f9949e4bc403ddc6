// A resonance's field in the side view, as lines on which it is equal.
import { contours } from "d3-contour";
import { scaleLinear } from "d3-scale";
import type { ResonantField } from "../../scattering/resonator/field.js";
import { type Content, markup } from "../markup.js";
import { COLOURS } from "../plot/chart.js";
import { px } from "../plot/svg.js";
import type { Layout } from "./layout.js";

/** Shares of the peak. */
const LEVELS = [0.2, 0.4, 0.6, 0.8, 0.95];

/** Above the axis and mirrored below it. The two signs of the field have two colours. */
export function fieldLines({ sections, height }: Layout, { radii, sections: grids }: ResonantField): Content {
  const places = sections.filter(({ section }) => section.length > 0);
  const columns = grids.flatMap((rows, i) =>
    rows.map((_, k) => places[i].left + ((k + 0.5) / rows.length) * (places[i].right - places[i].left)),
  );
  // A contour's coordinates count from the corner of the first cell, whose middle is the first sample.
  const [x, radius] = [columns, radii].map((values) =>
    scaleLinear(
      values.map((_, k) => k + 0.5),
      values,
    ),
  );
  return [1, -1].map((sign, colour) => {
    const values = grids.flat(2).map((value) => sign * value);
    const rings = contours()
      .size([radii.length, columns.length])
      .thresholds(LEVELS)(values)
      .flatMap(({ coordinates }) => coordinates.flat());
    const paths = [1, -1].flatMap((side) =>
      rings.map(
        (ring) => `M${ring.map(([i, k]) => `${px(x(k))} ${px(side * height(Math.max(0, radius(i))))}`).join("L")}`,
      ),
    );
    return markup`<path d="${paths.join("")}" fill="none" stroke="${COLOURS[colour]}"/>`;
  });
}
