// The library's public surface. Units are SI, and time goes as exp(+jωt), so a passive ε or μ has `im` ≤ 0.

export { InputError, type Refusal } from "./input/error.js";
export type { Finding } from "./input/finding.js";
export type { Complex } from "./numerics/complex.js";

export * from "./library/inputs.js";
export type { Cell } from "./cell/cell.js";
export type { SheetDimensions } from "./cell/free-space.js";
export type { LineDimensions } from "./cell/lines.js";
export type { ProbeDimensions } from "./cell/probe.js";
export type { SplitCylinderDimensions } from "./cell/resonator.js";
export type { GivenFile as MeasurementFile } from "./library/arguments.js";
export type { Measurement } from "./measurement/measurement.js";
export type { ReadOptions } from "./measurement/read.js";

export * from "./library/solvers.js";
export type { Experiment } from "./inversion/options.js";
export type { FitResult, Forecast, Forecast as Plan } from "./inversion/result.js";
export type { FieldOptions, ModeFields } from "./modes/fields.js";
export type { ModeListing, ModeOptions } from "./modes/list.js";
export type { SimulateOptions, Simulation } from "./scattering/simulation.js";

export * from "./library/results.js";
export type { DeriveOptions, Derived } from "./derived/derive.js";
export type { PoleModels, PoleOptions } from "./derived/poles/model.js";
export type { MaterialResult } from "./derived/trust.js";
export type { ExportFormat, Exported } from "./report/export/export.js";
export type { Figure } from "./report/paper/layout.js";
export type { PlotOptions } from "./report/paper/results.js";
export type { StackDesign } from "./derived/stack.js";
export type { Requirement } from "./report/requirements.js";
export type { SeriesOptions, SeriesRow } from "./report/series.js";
export type { Trend, TrendOptions } from "./report/trend.js";
