import { type Cell, SAMPLE } from "../../cell/cell.js";
import { InputError } from "../../input/error.js";
import type { PlanOptions } from "../../inversion/options.js";
import { plan } from "../../inversion/plan.js";
import type { Complex } from "../../numerics/complex.js";
import { planText } from "../../report/text/plan.js";
import { type CellFlags, cellOf, cellSetupOf } from "../../workflow/cells.js";
import { modelOf } from "../../workflow/flags.js";
import { readInput } from "../input-files.js";
import { checkOutputs, writeOutputs } from "../output-files.js";
import { checkPlotName, plotOutput } from "../plots.js";
import { withProgress } from "../progress.js";
import { printDocument } from "../terminal.js";

export interface PlanFlags extends Omit<PlanOptions, "model" | "standards">, CellFlags {
  readonly freq: readonly number[];
  readonly eps?: Complex;
  readonly mu?: Complex;
  readonly model?: readonly string[];
  readonly standard?: readonly string[];
  readonly json?: boolean;
  readonly plot?: string;
}

async function cellsOf(names: readonly string[], flags: PlanFlags): Promise<Cell[]> {
  const { line, probe, length, holder, offset, bore, diameter, height, short, eps, mu } = flags;
  const quick = [line, probe, length, holder, offset, bore, diameter, height].filter((values) => values !== undefined);
  if (names.length > 0 && (quick.length > 0 || short))
    throw new InputError("Describe the cell by a file or by flags, and not by both.");
  if (names.length === 0 && (!eps || !(line ?? probe))) {
    throw new InputError(
      "Name a cell file, or describe the cell and its sample, as in --line 7mm --length 2 --eps 9.8.",
    );
  }
  const files = names.length > 0 ? names.map(readInput) : undefined;
  const count = files?.length ?? Math.max(...quick.map((values) => values.length));
  const cells = await Promise.all(Array.from({ length: count }, (_, i) => cellOf(cellSetupOf(flags, files, i, count))));
  const expecting = (cell: Cell): Cell => {
    const sample = { ...(eps ? { eps } : cell.materials.get(SAMPLE)), ...(mu && { mu, mu_s: mu, mu_z: mu }) };
    return { ...cell, materials: new Map(cell.materials).set(SAMPLE, sample) };
  };
  return (eps ?? mu) ? cells.map(expecting) : cells;
}

export async function run(cellNames: readonly string[], flags: PlanFlags): Promise<void> {
  const {
    freq,
    json,
    plot,
    solve,
    adjust,
    filled,
    separate,
    noise,
    calibration,
    temperature,
    use,
    empty,
    accuracy,
    modes,
  } = flags;
  const cells = await cellsOf(cellNames, flags);
  checkPlotName(plot);
  checkOutputs([plot], cellNames);
  const { model, warnings } = modelOf(flags.model);
  const options: PlanOptions = {
    ...{ solve, model, adjust, filled, separate, noise, calibration, temperature, use, empty, accuracy, modes },
    ...{ exact: flags.exact, standards: flags.standard, thickness: flags.probe && flags.length?.[0].value },
  };

  const planned = await withProgress("Planning", ({ update }) => plan(cells, freq, { ...options, onProgress: update }));

  const outputs = await plotOutput(plot, `Predicted uncertainty for ${cellNames.join(", ") || "the cell"}`, async () =>
    (await import("../../report/charts/plan.js")).planCharts(planned),
  );
  writeOutputs(outputs);
  await printDocument(
    { ...planned, warnings: [...planned.warnings, ...warnings] },
    json,
    (one) => planText(one, cells),
    outputs,
  );
}
