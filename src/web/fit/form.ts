// The markup of the form that describes a fit.
import { GRADES } from "../../apparatus/stages/grades.js";
import { POLARISATIONS } from "../../cell/cell.js";
import { STANDARD_LINES } from "../../cell/lines.js";
import { LIQUIDS } from "../../cell/liquids.js";
import { STANDARD_GUIDES } from "../../cell/standard-guides.js";
import { MM } from "../../cell/units.js";
import { AUTO } from "../../inversion/material/dispersion/auto.js";
import { MODEL_NAMES } from "../../inversion/material/dispersion/parse.js";
import { DIMENSIONS, type Dimension } from "../../inversion/options.js";
import { PARAMETERS } from "../../measurement/measurement.js";
import { remark, section } from "../../report/document.js";
import { type Content, type Markup, markup } from "../../report/markup.js";
import {
  type Choice,
  type Name,
  OTHER,
  asChoices,
  explained,
  fileField,
  group,
  more,
  options,
  otherField,
  radio,
  row,
  runBar,
  selectField,
  submitButton,
  switchField,
  textArea,
  textField,
  tick,
  when,
} from "../controls.js";
import { ENTRIES, type Flag, UNKNOWN_LABELS } from "../labels.js";
import { ownId } from "../own-values.js";

/** Each builder of fields below serves the whole form, or the measurement in the row `own` alone. */
const nameOf = (flag: Flag, own?: string): Name => (own ? { id: ownId(flag, own), label: ENTRIES[flag].label } : flag);

const AS_ALL = "as for all";

const text = (flag: Flag, own?: string, suggestions?: string): Markup =>
  textField(nameOf(flag, own), own ? AS_ALL : ENTRIES[flag].hint, suggestions);

const suggestions = (id: string, values: readonly string[]): Markup =>
  markup`<datalist id="${id}">${options(asChoices(values))}</datalist>`;

function lineField(own?: string): Markup {
  const sized = (name: string, sizes: number[], between: string): Choice => {
    return [name, `${name} (${sizes.map((metres) => Number((metres / MM).toFixed(4))).join(between)})`];
  };
  const lines = Object.entries(STANDARD_LINES).map(([name, { outer, inner }]) => sized(name, [outer, inner], " / "));
  const guides = Object.entries(STANDARD_GUIDES).map(([name, { width, height }]) =>
    sized(name, [width, height], " × "),
  );
  return selectField(
    nameOf("line", own),
    options([["", own ? AS_ALL : "Choose…"]]),
    markup`<optgroup label="Coaxial lines (outer / inner)">${options(lines)}</optgroup>`,
    markup`<optgroup label="Rectangular guides (width × height)">${options(guides)}</optgroup>`,
  );
}

const dimensionFields = (own?: string): Content => [
  row(
    when("standard-line", lineField(own)),
    when("open-probe", text("probe", own), text("filling", own)),
    when("resonator", text("split-cylinder", own)),
    text("length", own),
    when("free-space", text("angle", own), text("polarisation", own, "polarisations")),
  ),
  when("coaxial guide", row(text("holder", own), text("offset", own))),
  row(when("coaxial", text("bore", own), text("diameter", own)), when("guide", text("height", own))),
];

const metalFields = (own?: string): Markup =>
  row(
    when("coaxial cell-file", text("eccentricity", own, "eccentricities")),
    when("standard-line", text("washers", own)),
    text("wall", own),
  );

function adapterFields(own?: string): Markup {
  const id = own ? ownId("adapters", own) : "adapters";
  const ports = [1, 2].map((port) => fileField({ id: `${id}-${port}`, label: `Adapter at port ${port}` }));
  return group(nameOf("adapters", own), row(ports));
}

/** What a measurement's row holds below its name. Its own fields are made when they are first unfolded. */
export const measurementRow = (own: string): Markup =>
  markup`<div id="${own}-reading" class="faint"></div>${when(
    "several",
    markup`<details data-own="${own}"><summary>This file's own values</summary></details>`,
  )}`;

export const ownFields = (own: string): Markup =>
  markup`${[
    when("apart", dimensionFields(own), when("cell-file", fileField(nameOf("cell", own)))),
    more(
      "Its columns, calibration and more",
      text("columns", own),
      when(
        "apart",
        when("standard-line resonator free-space cell-file", metalFields(own), fileField(nameOf("empty", own))),
        adapterFields(own),
        row(text("noise", own), text("reference", own, "references")),
      ),
    ),
  ]}`;

export const standardRow = (own: string): Markup =>
  textField({ id: ownId("standard", own), label: "What was measured" }, "short, air, water, …", "standards");

function measurementStep(examples: readonly string[]): Markup {
  const relation = (value: string, label: string, meaning: string): Markup =>
    markup`<div>${radio("relation", [value, explained(label, meaning)], value === "batch")}</div>`;
  return section(
    "1. Measurement",
    markup`<div class="drop">${[
      row(
        fileField({ id: "files", label: "Drop an analyser's file here" }, { multiple: true, into: "measurements" }),
        selectField(
          { id: "example", label: "Or a simulated example" },
          options([["", "Choose…"], ...asChoices(examples)]),
        ),
      ),
      when(
        "example-waits",
        markup`<p><button type="button" id="open-example">Replace the form with this example</button></p>`,
      ),
      markup`<ul class="files" id="measurements-list"></ul>`,
      when("any", fileField({ id: "measurements", label: "Add more files" }, { multiple: true, into: "measurements" })),
    ]}<div id="reading" class="faint" role="status"></div></div>`,
    more(
      "A sheet of samples",
      fileField("sheet"),
      remark("A table with a column “file”, and others such as “length”. Drop the files that it names above."),
    ),
    when(
      "several",
      group(
        { id: "relation", label: "How the files belong together" },
        relation("batch", "Batch", "each is a sample of its own"),
        relation("joint", ENTRIES.joint.label, "one sample, measured in several ways"),
        relation("merge", ENTRIES.merge.label, "other traces, or other bands"),
      ),
      when("joint", switchField("separate"), switchField("repeats")),
    ),
    more("Unnamed columns, or more than two ports", row(text("columns"), textField("ports"))),
    more(
      "A resonator's frequency and Q, in place of a file",
      row(
        textField({ id: "typed-measurements", label: "With the sample" }, "8.70707GHz,Q=3430"),
        textField({ id: "typed-empty", label: "Empty" }, "10.04023GHz,Q=12100"),
      ),
    ),
    more("Results that were saved earlier", fileField({ id: "saved", label: "Open result.json" }, { multiple: true })),
  );
}

const cellStep = (): Markup =>
  section(
    "2. Cell",
    group(
      { id: "kind", label: "Describe it as" },
      radio("kind", ["standard-line", "A standard line or guide"], true),
      radio("kind", ["open-probe", "An open-ended probe"]),
      radio("kind", ["resonator", "A split-cylinder resonator"]),
      radio("kind", ["free-space", "A sheet in free space"]),
      radio("kind", ["cell-file", "A cell file"]),
    ),
    when(
      "cell-file",
      textArea("cell"),
      fileField({ id: "load-cell", label: "Load a cell file (YAML or JSON)" }, { into: "cell" }),
      remark("A dimension that you give below replaces the file's own."),
    ),
    dimensionFields(),
    remark("In mm, unless you give a unit. A tolerance may follow: 6 +- 0.005."),
    when("open-probe", remark("A probe needs standards: its measurements of a short, of air and of a liquid.")),
    when("apart", remark("This holds for every file. Give what differs under “This file's own values” above.")),
    when("standard-line open-probe cell-file", switchField("filled")),
    switchField("exact"),
    when(
      "standard-line resonator free-space cell-file",
      more(
        [
          when("standard-line", "A loose ring, a disc, washers, a short or lossy metal"),
          when("resonator free-space cell-file", "More about the holder"),
        ],
        metalFields(),
        when("coaxial", remark("The eccentricity is the ring's distance from the axis, 0, or resting.")),
        when("standard-line", when("coaxial", switchField("disc"))),
        when("standard-line free-space", switchField("short")),
      ),
    ),
    more(
      "A substrate or a standard from a file",
      fileField({ id: "known", label: "Known materials" }, { multiple: true }),
      remark("Saved results, or tables of ε and μ. A cell file or a standard refers to one by its name."),
    ),
  );

/** The kinds of cell that have each dimension. A cell file may have any. */
const ADJUSTABLE: Record<Dimension, string> = {
  position: "standard-line free-space",
  length: "standard-line resonator free-space",
  holder: "standard-line",
  bore: "coaxial",
  diameter: "coaxial",
  eccentricity: "coaxial",
  height: "guide",
  aperture: "open-probe",
};

function unknownField(name: "eps" | "mu", label: string, known: string): Markup {
  const solved: Choice[] = [
    [name, `${UNKNOWN_LABELS[name]}, isotropic`],
    [`${name}_s,${name}_z`, `${UNKNOWN_LABELS[name]} across and along the axis`],
    ...(["s", "z"] as const).map((axis): Choice => [`${name}_${axis}`, UNKNOWN_LABELS[`${name}_${axis}`]]),
  ];
  return selectField(
    { id: name, label },
    options(name === "eps" ? [...solved, ["", known]] : [["", known], ...solved]),
  );
}

/** The kinds of cell that are measured by their S-parameters, and not by a resonance. */
const SWEPT = "standard-line open-probe free-space cell-file";

const GRADE_CHOICES: Choice[] = [
  ["", "Automatic"],
  ...Object.keys(GRADES).map((grade): Choice => [grade, `Grade ${grade}`]),
  [OTHER, "Stated sizes…"],
  ["none", "none: the cell calibrates itself"],
];

const calibrationPart = (): Markup =>
  more(
    [when(SWEPT, "Calibration, standards and adapters"), when("resonator", "The empty resonator")],
    when("standard-line resonator free-space cell-file", fileField("empty")),
    when(
      SWEPT,
      row(
        selectField("calibration", options(GRADE_CHOICES)),
        when("standard-line free-space cell-file", textField("thru")),
      ),
      otherField("calibration", "Sizes of the residual terms", "directivity=0.002,match=0.004,tracking=0.002"),
      fileField("standard", { multiple: true }),
      row(textField("temperature"), when("free-space cell-file", textField("plate"))),
      textField("cable-drift"),
      adapterFields(),
    ),
  );

function morePart(): Markup {
  const traces = PARAMETERS.map((name) => tick([name, name.toUpperCase()]));
  return more(
    "More options",
    row(text("noise"), textField("band"), text("reference", undefined, "references")),
    row(group("use", traces), group("negate", traces)),
    row(textField("accuracy"), textField("modes"), textField("expect")),
    row(textField("at"), textField("require")),
    textField("record"),
    switchField("compare"),
    markup`<div id="fit-others"></div>`,
  );
}

const fitStep = (): Markup =>
  section(
    "3. Fit",
    row(
      group(
        "solve",
        row(unknownField("eps", "Permittivity", "ε is known"), unknownField("mu", "Permeability", "μ is 1, or known")),
      ),
      selectField(
        "model",
        options([
          ["", "Point by point"],
          [AUTO.name, "auto: the data choose"],
          ...asChoices(MODEL_NAMES),
          [OTHER, "A sum or a formula…"],
        ]),
      ),
    ),
    otherField("model", "Sum or formula", "debye2+conductivity, a+b/(1+j*f/f0), or eps=debye;mu=lorentz"),
    group(
      "adjust",
      DIMENSIONS.map((name) => when(`${ADJUSTABLE[name]} cell-file`, tick([name, name]))),
    ),
    calibrationPart(),
    morePart(),
    runBar("fit", submitButton("fit", "Fit")),
    markup`<div id="fit-command"></div>`,
  );

export const fitForm = (examples: readonly string[]): Markup =>
  markup`<form id="form" novalidate autocomplete="off">
<div>${measurementStep(examples)}${cellStep()}</div><div id="drawing"></div>${fitStep()}${[
    suggestions("eccentricities", ["0", "resting"]),
    suggestions("polarisations", POLARISATIONS),
    suggestions("references", ["line", "50", "75"]),
    suggestions("standards", ["short", "air", ...Object.keys(LIQUIDS)]),
  ]}</form>`;
