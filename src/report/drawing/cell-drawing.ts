import type { Cell } from "../../cell/cell.js";
import type { Geometry } from "../../inversion/result.js";
import type { ResonantField } from "../../scattering/resonator/field.js";
import { type Markup, markup } from "../markup.js";
import { savableFigure } from "../plot/figure.js";
import { guideView } from "./guide-view.js";
import { ringView } from "./ring-view.js";
import { sheetView } from "./sheet-view.js";
import { sideView } from "./side-view.js";

/** The cross-section, where the guide is rectangular or holds a gapped ring, and its title. */
function crossSection(cell: Cell, adjusted: Geometry): [view: { svg: Markup } | undefined, title: string] {
  switch (cell.kind) {
    case "round":
    case "probe":
      return [ringView(cell, adjusted), "The ring in cross-section"];
    case "resonator":
    case "free-space":
      return [undefined, ""];
    case "rectangular":
      return [
        guideView(cell, cell.width, adjusted),
        `The guide in cross-section, as ${adjusted.height ? "fitted" : "stated"}`,
      ];
  }
}

/** The cell in section along its axis, and across it. A resonator is drawn with the `field` of a mode. */
export function cellFigure(
  cell: Cell,
  title: string,
  name = "cell",
  adjusted: Geometry = {},
  field?: ResonantField,
): Markup {
  const [across, subject] = crossSection(cell, adjusted);
  return markup`${[
    savableFigure(
      name,
      title,
      markup`<div class="along">${(cell.kind === "free-space" ? sheetView(cell) : sideView(cell, field)).svg}</div>`,
    ),
    across && savableFigure(`${name}-across`, subject, markup`<div class="across">${across.svg}</div>`),
  ]}`;
}
