// `derive`, `export` and `plot`, each from its fields.
import type { Inherited } from "../../derived/trust.js";
import { isNote } from "../../input/finding.js";
import { list, remark, sentence, warningBox, warningsIn } from "../../report/document.js";
import { type Content, Markup, markup } from "../../report/markup.js";
import type { Figure } from "../../report/paper/layout.js";
import { checkResultCount } from "../../report/paper/results.js";
import { polesText } from "../../report/text/poles.js";
import { figureWarnings } from "../../workflow/figure-warnings.js";
import { mixtureOf } from "../../workflow/mixture.js";
import { subfolderNames } from "../../workflow/names.js";
import { flagsOf, libraryOptions } from "../../workflow/options/entry.js";
import { DERIVE, EXPORT, PLOT } from "../../workflow/options/others.js";
import type { Watch } from "../../workflow/threads.js";
import { Arguments, asPath } from "../arguments.js";
import { commandBox } from "../controls.js";
import { element, valueOf } from "../fields.js";
import { blaming } from "../messages.js";
import { workers } from "../threads/workers.js";
import { addressOf, figureOffer, figureOffers, offerOf, zipOffer } from "./downloads.js";
import type { Sample, View } from "./view.js";

/** Enough of a file to show its layout. */
const PREVIEW_LINES = 16;
/** In a metre of the figure. That is 1.5 times its size in print, as letters of 8 points are small on a screen. */
const PREVIEW_PIXELS = 5670;

export const withCommand = (args: Arguments, ...content: Content[]): string =>
  markup`${commandBox(args.command)}${content}`.text;

export const preview = (figure: Figure): Markup =>
  markup`<img class="paper" src="${addressOf(figure)}" alt="The figure, as it will be saved" style="width: ${Math.round(figure.width * PREVIEW_PIXELS)}px">`;

export async function deriveView({ name, path, result }: Sample, watch: Watch): Promise<View> {
  const args = new Arguments(["derive", asPath(path)]).read(DERIVE);
  args.add("out", "derived");
  const flags = flagsOf(DERIVE, args.typed);
  const [thicknesses, mixture, format = "svg"] = [flags.thickness?.flat(), mixtureOf(flags), flags.figures];
  const { html, texts, figures } = await workers.run(
    "derive",
    { result, options: { thicknesses, mixture }, name, curves: flags.curves },
    watch,
  );
  const offers = [...texts.map(offerOf), ...[...figures].map(([stem, figure]) => figureOffer(stem, figure, format))];
  return { html: withCommand(args, new Markup(html)), offers: [...offers, zipOffer("derived", offers)] };
}

const remarksOn = (made: Inherited): Content => [
  warningBox(warningsIn(made)),
  list(made.findings.filter(isNote).map(sentence)),
];

export async function exportView(sample: Sample, watch: Watch): Promise<View> {
  const { path, result } = sample;
  const args = new Arguments(["export", asPath(path)]).read(EXPORT);
  const { to: format, poles } = flagsOf(EXPORT, args.typed);
  if (format === "poles") {
    const models = await workers.run("poles", { result, options: { poles } }, watch);
    args.add("out", "poles.json");
    return {
      html: withCommand(args, warningBox(warningsIn(models)), markup`<pre>${polesText(models)}</pre>`),
      offers: [offerOf(["poles.json", `${JSON.stringify(models)}\n`])],
    };
  }
  // The material names its files, so it must be fit for a file's name, and must not be the measurement's.
  const [name] = subfolderNames([`${(valueOf("material") || `${sample.name}_material`).replace(/[\\/]/g, "_")}.`]);
  const exported = await workers.run("export", { result, format, name }, watch);
  const [main] = exported.files;
  args.add("out", asPath(main.name));
  const start = main.text.split("\n", PREVIEW_LINES).join("\n");
  const offers = exported.files.map((file) => offerOf([file.name, file.text]));
  return {
    html: withCommand(args, remarksOn(exported), remark(`The start of ${main.name}:`), markup`<pre>${start}</pre>`),
    offers: offers.length > 1 ? [...offers, zipOffer(name, offers)] : offers,
  };
}

export async function plotView(samples: readonly Sample[], watch: Watch): Promise<View> {
  const curves = [...element("curve-list").children].map((curve) => curve.querySelectorAll("input"));
  const places = [...curves.keys()].filter((i) => curves[i][0].checked);
  blaming("label", () => checkResultCount(places.length));
  const chosen = places.map((i) => samples[i]);
  const args = new Arguments(["plot", ...chosen.map(({ path }) => asPath(path))]);
  const typed = places.map((i) => curves[i][1].value.trim());
  const labels = chosen.length > 1 || typed[0] ? typed.map((label, i) => label || chosen[i].name) : undefined;
  // The frequency on the page is the fit's own.
  args.read(PLOT, { at: () => undefined, label: () => labels?.forEach((label) => args.add("label", label)) });
  args.add("out", "figure.pdf");
  const options = { ...libraryOptions(PLOT, flagsOf(PLOT, args.typed)), labels };
  const results = chosen.map(({ result }) => result);
  const figure = await workers.run("plot", { results, options }, watch);
  const warnings = figureWarnings(
    results,
    chosen.map(({ name }) => name),
  );
  return {
    html: withCommand(args, warningBox(warnings.map(sentence)), preview(figure)),
    offers: figureOffers("figure", figure),
  };
}
