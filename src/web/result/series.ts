// The views of several results together: a batch's figures and trends, and a stack of layers.
import { isNote } from "../../input/finding.js";
import { list, sentence, warningBox, warningsIn } from "../../report/document.js";
import { markup } from "../../report/markup.js";
import { batchCsv } from "../../report/text/batch.js";
import { stackCsv, stackText, trendText } from "../../report/text/series.js";
import { flagsOf } from "../../workflow/options/entry.js";
import { DERIVE, PLOT, TREND } from "../../workflow/options/others.js";
import type { Watch } from "../../workflow/threads.js";
import { Arguments, asPath } from "../arguments.js";
import { valueOf } from "../fields.js";
import type { Fit } from "../fit/fit.js";
import { FieldError } from "../messages.js";
import { workers } from "../threads/workers.js";
import { figureOffers, offerOf } from "./downloads.js";
import { COLOURED, LAYERS } from "./form.js";
import { BATCH_FOLDER, foldersOf } from "./reports.js";
import { preview, withCommand } from "./tools.js";
import type { Sample, View } from "./view.js";

export async function seriesView(fit: Fit, watch: Watch): Promise<View> {
  const [folders, choice] = [foldersOf(fit), valueOf("law")];
  const batch = {
    summary: batchCsv(
      fit.outcomes.map(({ summary }) => summary),
      folders,
    ),
    results: new Map(
      fit.outcomes.flatMap(({ fitted }, i) =>
        fitted ? [[folders[i], { ...fitted.result, measurements: [] }] as const] : [],
      ),
    ),
  };
  if (!valueOf("against") && choice !== COLOURED) throw new FieldError("against", "Name a column of the sheet.");
  const isTrend = choice !== "" && choice !== COLOURED;
  const args = new Arguments([isTrend ? "trend" : "plot", BATCH_FOLDER]);
  if (choice === COLOURED) args.take("colour", "against");
  else for (const [flag, id] of [["against"], ["of"], ["at", "series-at"]] as const) args.take(flag, id);
  if (isTrend) for (const [flag, id] of [["law"], ["host", "series-host"]] as const) args.take(flag, id);
  args.add("out", "figure.pdf");
  if (!isTrend) {
    const { figure, findings } = await workers.run(
      "batchFigure",
      { ...batch, flags: flagsOf(PLOT, args.typed) },
      watch,
    );
    const remarks = [
      warningBox(findings.filter((each) => !isNote(each)).map(sentence)),
      list(findings.filter(isNote).map(sentence)),
    ];
    return { html: withCommand(args, remarks, preview(figure)), offers: figureOffers("figure", figure) };
  }
  const { trend, figure } = await workers.run("trend", { ...batch, flags: flagsOf(TREND, args.typed) }, watch);
  const text = markup`<pre>${trendText({ ...trend, notes: [] })}</pre>${list(trend.findings.filter(isNote).map(sentence))}`;
  return {
    html: withCommand(args, warningBox(warningsIn(trend)), text, preview(figure)),
    offers: [offerOf(["trend.json", `${JSON.stringify(trend)}\n`]), ...figureOffers("figure", figure)],
  };
}

export async function stackView(samples: readonly Sample[], watch: Watch): Promise<View> {
  const layers = LAYERS.filter(([id]) => valueOf(id)).map(([id]) => samples[Number(valueOf(id))]);
  const args = new Arguments(["derive", ...layers.map(({ path }) => asPath(path))]);
  args.typed.stack = true;
  args.take("thickness", "stack-thickness");
  const input = {
    results: layers.map(({ result }) => result),
    thicknesses: flagsOf(DERIVE, args.typed).thickness?.flat(),
  };
  const { design, figure } = await workers.run("stack", input, watch);
  return {
    html: withCommand(
      args,
      warningBox(warningsIn(design)),
      markup`<pre>${stackText(
        design,
        layers.map(({ name }) => name),
      )}</pre>`,
      preview(figure),
    ),
    offers: [
      offerOf(["stack.json", `${JSON.stringify(design)}\n`]),
      offerOf(["stack.csv", stackCsv(design)]),
      ...figureOffers("stack", figure),
    ],
  };
}
