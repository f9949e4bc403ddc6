// The library's public surface. Units are SI, and time goes as exp(+jωt), so a passive ε or μ has `im` ≤ 0.

export { InputError } from "./input/error.js";
export type { Complex } from "./numerics/complex.js";

export { type Cell, withMaterial } from "./cell/cell.js";
export { type SheetDimensions, freeSpaceCell } from "./cell/free-space.js";
export { type LineDimensions, lineCell } from "./cell/lines.js";
export { parseCell } from "./cell/parse.js";
export { type ProbeDimensions, probeCell } from "./cell/probe.js";
export { type SplitCylinderDimensions, splitCylinderCell } from "./cell/resonator.js";

export type { Measurement } from "./measurement/measurement.js";
export { type MeasurementFile, type ReadOptions, loadMeasurement, readMeasurement } from "./measurement/read.js";

export { type FieldOptions, type ModeFields, modeFields } from "./modes/fields.js";
export { type ModeListing, type ModeOptions, listModes } from "./modes/list.js";

export { simulate } from "./scattering/simulate.js";
export type { SimulateOptions, Simulation } from "./scattering/simulation.js";

export { fit } from "./inversion/fit.js";
export type { Experiment, FitOptions, PlanOptions } from "./inversion/options.js";
export { plan } from "./inversion/plan.js";
export type { FitResult, Forecast, Plan } from "./inversion/result.js";

export { type DeriveOptions, type Derived, derive } from "./derived/derive.js";
export { readMaterial } from "./derived/known-material.js";
export { type PoleModels, type PoleOptions, fitPoles } from "./derived/poles/model.js";
export { parseResult } from "./derived/saved-result.js";
export type { MaterialResult } from "./derived/trust.js";
export { type ExportFormat, type Exported, exportResult } from "./report/export/export.js";
export type { Figure } from "./report/paper/layout.js";
export { type PlotOptions, plotResults } from "./report/paper/results.js";
