// The markup of the result's part of the page, with the fields of `derive`, `export` and `plot`.
import { MIXING_RULES } from "../../derived/mixing.js";
import { LAWS } from "../../derived/trend/names.js";
import { PANEL_NAMES, type PanelName } from "../../report/charts/panel-names.js";
import { remark } from "../../report/document.js";
import { type Markup, markup } from "../../report/markup.js";
import { MOST_CURVES } from "../../report/paper/curves.js";
import { FIGURE_FORMATS } from "../../workflow/names.js";
import { AXES, SERIES, TREND } from "../../workflow/options/others.js";
import {
  type Choice,
  asChoices,
  group,
  options,
  radio,
  row,
  runBar,
  selectField,
  submitButton,
  textField,
  tick,
  when,
} from "../controls.js";

const PANEL_LABELS: Record<PanelName, string> = {
  "eps-real": "ε′",
  "eps-loss": "ε″",
  "eps-tan-delta": "tan δ",
  conductivity: "conductivity",
  "mu-real": "μ′",
  "mu-loss": "μ″",
  "mu-tan-delta": "magnetic tan δ",
};

const FORMATS: Choice[] = [
  ["table", "A plain table"],
  ["hfss", "HFSS"],
  ["cst", "CST"],
  ["poles", "A pole model, for time-domain solvers"],
];

/** Every set of the axes that can be logarithmic. */
const AXIS_SETS = AXES.reduce<string[][]>((sets, axis) => [...sets, ...sets.map((set) => [...set, axis])], [[]]);

const deriveFields = (): Markup =>
  when(
    "derive",
    row(
      textField("thickness"),
      selectField("figures", options(FIGURE_FORMATS.map((format) => [format, format.toUpperCase()]))),
    ),
    row(
      textField("fraction"),
      selectField("rule", options([["", "None"], ...asChoices(Object.keys(MIXING_RULES))])),
      textField("host"),
    ),
    remark("Every field may stay blank. A share and a rule give the ε and μ of a powder or a filler by itself."),
    markup`<div id="derive-others"></div>`,
  );

const exportFields = (): Markup =>
  when(
    "export",
    row(
      selectField("to", options(FORMATS)),
      when("points", textField({ id: "material", label: "Material's name" }, "after the sample")),
      when("poles", textField("poles")),
    ),
    markup`<div id="export-others"></div>`,
  );

const plotFields = (): Markup =>
  when(
    "plot",
    group("label", markup`<div id="curve-list"></div>`),
    group(
      "show",
      PANEL_NAMES.map((name) => tick([name, PANEL_LABELS[name]])),
      remark("With none ticked, the figure shows the real part and the loss of each unknown."),
    ),
    row(
      selectField(
        "log",
        options([
          ["", "As the values call for"],
          ...AXIS_SETS.map((set): Choice => [set.join(",") || "none", set.join(", ") || "none"]),
        ]),
      ),
      textField("width"),
    ),
    markup`<div id="plot-others"></div>`,
  );

/** The choice among the laws that draws every sweep instead. */
export const COLOURED = "colour";

const seriesFields = (): Markup =>
  when(
    "series",
    row(
      textField("against", undefined, "sheet-columns"),
      selectField(
        "law",
        options([["", "None: only the values"], [COLOURED, "None: each sweep, coloured"], ...asChoices(LAWS)]),
      ),
    ),
    row(
      when("values", textField("of"), textField({ id: "series-at", label: SERIES.at.label }, SERIES.at.hint)),
      when("mixing", textField({ id: "series-host", label: TREND.host.label }, TREND.host.hint)),
    ),
    markup`<datalist id="sheet-columns"></datalist>`,
  );

export const LAYERS = [
  ["layer-1", "On the metal"],
  ["layer-2", "Then"],
  ["layer-3", "And then"],
] as const;

const stackFields = (): Markup =>
  when(
    "stack",
    row(LAYERS.map(([id, label]) => selectField({ id, label }))),
    textField({ id: "stack-thickness", label: "Thicknesses to try" }, "0.2:5:25, in mm"),
  );

/** The box that puts a result into the figure, and the field for its label. */
export const curveFields = (name: string, index: number): Markup =>
  markup`<div class="curve"><label class="choice"><input type="checkbox"${index < MOST_CURVES && " checked"}> ${name}</label>
<input type="text" aria-label="Label of ${name}" placeholder="label"></div>`;

const views = (): Markup =>
  group(
    { id: "view", label: "Show" },
    when("batch", radio("view", ["overview", "Overview"])),
    when("any", [
      radio("view", ["report", "Report"]),
      radio("view", ["derive", "Derive"]),
      radio("view", ["export", "Export"]),
      radio("view", ["plot", "Figure"]),
    ]),
    when("batch", radio("view", ["series", "Series"])),
    when("several", radio("view", ["stack", "Stack"])),
  );

export const resultSection = (): Markup =>
  markup`<section id="result" hidden><h2 id="result-title" tabindex="-1"></h2>
${when("fitted", markup`<p id="outdated" class="warnings" hidden>The form has changed since this fit. Fit again to bring the result up to date.</p>`)}
<form id="tools" novalidate autocomplete="off">${[
    markup`<div class="toolbar">${views()}${when("choice", selectField({ id: "sample", label: "Sample" }))}</div>`,
    deriveFields(),
    exportFields(),
    plotFields(),
    seriesFields(),
    stackFields(),
    runBar("update", when("derive export plot series stack", submitButton("update", "Update"))),
  ]}</form><div id="download" role="group" aria-label="Downloads">${runBar("download", markup`<div id="downloads"></div>`)}</div><div id="download-warnings" role="status"></div>
<div id="output"></div></section>`;
