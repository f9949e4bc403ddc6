import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import type { Chart } from "../report/plot/chart.js";
import type { Output } from "./output-files.js";
import { showStatus } from "./terminal.js";

/** Refuses, before any work is done, a name that says no format. */
export function checkPlotName(path: string | undefined): void {
  if (path === undefined || /\.(svg|html?)$/i.test(path)) return;
  throw new InputError(say`Cannot write plots to ${path}. Give ${option("plot")} a name that ends in .svg or .html.`);
}

/** The file of plots, if one is asked for. The plotting code is loaded only then. */
export async function plotOutput(
  path: string | undefined,
  title: string,
  charts: () => Promise<readonly Chart[]>,
): Promise<Output[]> {
  if (path === undefined) return [];
  showStatus("Drawing the plots");
  const { plotFile } = await import("../report/plot-file.js");
  return [[path, plotFile(path, title, await charts())]];
}
