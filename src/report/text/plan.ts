import type { Cell } from "../../cell/cell.js";
import type { Forecast } from "../../inversion/result.js";
import { budgetDetail, geometryDetail, modelDetail, unevennessDetail } from "../details.js";
import { shownOf } from "../quantities.js";
import { describeCell, describeSolved, factsOf, forEach } from "./findings.js";
import { NOTATION, assumptions, firstFlagged, flagColumns, flagCounts, materialColumns } from "./material.js";
import { facts, paragraphs, sweepTable } from "./table.js";

/** A plan for a terminal. */
export function planText(plan: Forecast, cells: readonly Cell[]): string {
  const { points, solved, notes } = plan;
  const columns = [...materialColumns(solved, shownOf(plan, cells)), ...flagColumns(points)];
  return paragraphs(
    facts([
      ["Plan", "Nothing was measured. These are the values that you expect, with the uncertainties a fit would give."],
      ...forEach("Cell", cells, describeCell),
      ["Solving", describeSolved(plan)],
      ["Assumed", assumptions(plan)],
    ]),
    `${sweepTable(columns, points, firstFlagged(points))}\n${NOTATION}`,
    facts([
      ...factsOf(modelDetail(plan)),
      ...factsOf(...[plan.geometry].flat().map(geometryDetail)),
      ...factsOf(...[plan.unevenness].flat().map(unevennessDetail)),
      ["Flags", flagCounts(points)],
    ]),
    facts(factsOf(budgetDetail(plan))),
    facts(notes.map((note) => ["Note", note])),
  );
}
