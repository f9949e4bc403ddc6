import { expect, test } from "vitest";
import { lineCell } from "../../src/cell/lines.js";
import { cellFigure } from "../../src/report/drawing/cell-drawing.js";
import { layOut } from "../../src/report/drawing/layout.js";
import { referenceNames, referenceTable } from "../reference-tables.js";

const gapped = lineCell({ line: "7mm", length: { value: 6e-3, u: 5e-6 }, holder: 0.05, bore: 3.044e-3 });

test("a thin gap is enlarged and says so, beside the dimensions", () => {
  const { height } = layOut(gapped, 0, 500);
  const [inner, bore] = gapped.sections[1].radii;
  expect(height(bore) - height(inner)).toBeGreaterThan(4);
  const { text } = cellFigure(gapped, "Cell");
  for (const label of ["2 µm gap, enlarged", "6 ± 0.005 mm", "44 mm", "Ø 3.044 mm", "Ø 7 mm", "not to scale"]) {
    expect(text).toContain(label);
  }
});

test("a filled line that fits is drawn to scale, without caveats", () => {
  expect(cellFigure(lineCell({ line: "7mm", length: 5e-3 }), "Cell").text).not.toMatch(/enlarged|not to scale/);
});

test("every reference cell can be drawn", async () => {
  for (const name of referenceNames("thesis", "cells", "hybrid")) {
    const { cell } = await referenceTable(name);
    const { text } = cellFigure(cell, name);
    expect(text).not.toMatch(/NaN|Infinity|undefined/);
    expect(text).toContain(cell.termination === "short" ? "Short" : "Port 2");
  }
});
