// The options of the commands that fit nothing. fit.ts says what comes from an entry.
import { parseReference } from "../../cell/units.js";
import { MIXING_RULES, type MixingRule, parseFraction } from "../../derived/mixing.js";
import { parseThicknesses } from "../../derived/thicknesses.js";
import { LAWS } from "../../derived/trend/names.js";
import { PANEL_NAMES } from "../../report/charts/panel-names.js";
import { FIGURE_FORMATS } from "../names.js";
import * as check from "./checks.js";
import type { Entries } from "./entry.js";
import { JOBS, JSON_OUTPUT, RESOLUTION, SWEEP } from "./fit.js";
import * as kind from "./kinds.js";

export const SIMULATE = {
  ...SWEEP,
  ...RESOLUTION,
  "port-modes": { help: "Also give the scattering matrix between this many modes of each port.", kind: kind.whole(1) },
  noise: {
    help: "Add Gaussian noise of this standard deviation to the real and to the imaginary part of S.",
    kind: kind.positive("x"),
  },
  seed: { help: "Another seed gives other random noise. The default is 1.", kind: kind.whole(0, 2 ** 32 - 1) },
  out: { help: "Write the sweep to this Touchstone (.s1p, .s2p, .ts) or .csv file.", kind: kind.path("file") },
  reference: {
    help: "The impedance that the written file's homogeneous coaxial ports refer to. By default it is the cell file's, or 50.",
    kind: kind.parsed("ohms|line", parseReference),
  },
  ...JSON_OUTPUT,
  ...JOBS,
} as const satisfies Entries;

export const MODES = {
  ...SWEEP,
  section: { help: "The section, counted from port 1. The default is 1.", kind: kind.whole(1), library: check.NUMBER },
  order: {
    help: "The modes' order around the axis, which is 0 by default. In a rectangular guide it is the number of half waves across the width, which is 1 by default.",
    kind: kind.whole(0),
    library: check.NUMBER,
  },
  family: {
    help: "List only this family. At order 0, TM includes the TEM mode.",
    kind: kind.oneOf("TM|TE", ["TM", "TE"]),
    library: check.choice(["TM", "TE"]),
  },
  count: { help: "List this many modes. The default is 10.", kind: kind.whole(1), library: check.NUMBER },
  attenuation: {
    help: "In place of --count, list every mode that decays by less than this over --distance.",
    kind: kind.positive("dB"),
    excludes: ["count"],
  },
  distance: { help: "The distance for --attenuation. A bare number is in mm.", kind: kind.METRES },
  fields: {
    help: "Write each mode's fields E (V/m) and H (A/m) along the radius or the height to this CSV file, for up to 2,000 modes in all.",
    kind: kind.path("file"),
  },
  ...JSON_OUTPUT,
} as const satisfies Entries;

export const PAGE = {
  out: { help: "The HTML file to write. The default is coaxfit.html.", kind: kind.path("file") },
} as const satisfies Entries;

export const RULES = Object.keys(MIXING_RULES) as MixingRule[];

export const DERIVE = {
  thickness: {
    label: "Layers' thicknesses",
    hint: "1.5, 2 or 1:4:13, in mm",
    help: "The thicknesses of the layers, as a list such as 1.5,2 or as start:stop:count. A bare number is in mm. By default there are six, up to half a wavelength.",
    kind: kind.parsed("list", parseThicknesses),
    repeats: true,
  },
  stack: {
    label: "Stack",
    hint: "design an absorber of two or three layers",
    help: "The results are layers, from the metal outward. Find the thicknesses, out of --thickness or from 0.2 to 5 mm, that give the most total bandwidth below -10 dB.",
    excludes: ["fraction", "rule", "host", "curves"],
  },
  fraction: {
    label: "Filler's share",
    hint: "of the volume, as in 60%",
    help: "The share of the volume that a powder or a filler takes, as in 0.6, 60% or 0.6+-0.01.",
    kind: kind.parsed("x", parseFraction),
  },
  rule: {
    label: "Mixing rule",
    help: `The mixing rule that gives the filler's own values: ${RULES.join(", ")}.`,
    kind: kind.oneOf("name", RULES),
  },
  host: {
    label: "Host's ε",
    hint: "1, which is air",
    help: "The permittivity of what surrounds the filler. The default is 1, for air.",
    kind: kind.PERMITTIVITY,
  },
  out: { help: "Write tables, figures and the report derived.html into this folder.", kind: kind.path("folder") },
  curves: {
    label: "Long tables too",
    help: "Write every layer at every frequency to layers.csv and derived.json, even where that is over 20,000 rows.",
  },
  figures: {
    label: "Figures as",
    help: `The format of those figures: ${FIGURE_FORMATS.join(", ")}. The default is svg.`,
    kind: kind.oneOf("format", FIGURE_FORMATS),
  },
  ...JSON_OUTPUT,
} as const satisfies Entries;

export const EXPORT_FORMATS = ["table", "hfss", "cst"] as const;

export const EXPORT = {
  to: {
    label: "Format",
    help: "What to write: table for plain CSV, hfss or cst for those programs, or poles for a time-domain solver.",
    kind: kind.oneOf("format", [...EXPORT_FORMATS, "poles"]),
    required: true,
  },
  poles: {
    label: "Most poles",
    hint: "8",
    help: "With --to poles, use at most this many poles for each component. The default is 8.",
    kind: kind.whole(0),
    library: check.NUMBER,
  },
  out: {
    help: "Write this file instead of printing it. For hfss, the datasets are written beside it.",
    kind: kind.path("file"),
  },
  ...JSON_OUTPUT,
} as const satisfies Entries;

export const AXES = ["frequency", "real", "loss"] as const;

/** Of a batch's series. */
export const SERIES = {
  against: {
    label: "Against",
    hint: "a column of the sheet",
    help: 'The column of the batch\'s sheet or summary to go by. T finds "T (°C)".',
    kind: kind.text("column"),
  },
  of: {
    label: "Quantities",
    hint: "eps_real, tau, …",
    help: "The quantities: columns of result.csv such as eps_real, a model's parameters such as tau, or eps or mu for both parts. By default, all that was solved for.",
    kind: { shape: "list", joiner: ",", read: (text: string): string[] => text.match(/[^\s,]+/g) ?? [""] },
  },
  at: {
    label: "At frequency",
    hint: "medians",
    help: "Take the values at this frequency, instead of the medians over each sweep.",
    kind: kind.FREQUENCY,
  },
} as const satisfies Entries;

export const TREND = {
  against: { ...SERIES.against, required: true },
  of: { ...SERIES.of, library: check.list(check.words(""), 'a list of names, such as ["tau"]') },
  at: { ...SERIES.at, library: check.FREQUENCY },
  law: {
    label: "Law",
    help: `The law: ${LAWS.join(", ")}. The last five are mixing rules, against the filler's share of the volume.`,
    kind: kind.oneOf("name", LAWS),
    required: true,
    library: check.choice(LAWS),
  },
  host: {
    label: "Host's ε",
    hint: "fitted",
    help: "With a mixing rule, the permittivity of what surrounds the filler. By default it is fitted too.",
    kind: kind.PERMITTIVITY,
    library: check.COMPLEX,
  },
  out: { help: "Draw the values and the law in this .svg, .png or .pdf file.", kind: kind.path("file") },
  ...JSON_OUTPUT,
} as const satisfies Entries;

export const PLOT = {
  out: { help: "The .svg, .png or .pdf file to write.", kind: kind.path("file"), required: true },
  label: {
    label: "Results and their labels",
    help: "A name for the legend. Give it once for each result. By default the folders' names are used.",
    kind: kind.text("text"),
    repeats: true,
  },
  ...SERIES,
  colour: {
    label: "Colour by",
    hint: "a column of the sheet",
    help: "Draw a batch's sweeps on a scale of colour by this column. More than 12 are always drawn so.",
    kind: kind.text("column"),
    excludes: ["against", "label"],
  },
  show: {
    label: "Panels",
    help: `The panels to draw: any of ${PANEL_NAMES.join(", ")}. By default they are the real parts and the losses.`,
    kind: kind.listOf(PANEL_NAMES),
    library: check.names(PANEL_NAMES),
  },
  log: {
    label: "Logarithmic axes",
    help: "The axes that are logarithmic: any of frequency, real and loss, or none. By default they are chosen to suit the values.",
    kind: kind.noneOrListOf(AXES),
    library: check.names(AXES),
  },
  width: {
    label: "Figure's width",
    hint: "85 mm, a journal's column",
    help: "The figure's width, from 60 to 300 mm. The default is 85.",
    kind: kind.METRES,
    library: check.metres(1),
  },
} as const satisfies Entries;
