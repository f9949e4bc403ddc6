// Every command, with its options under the headings of its help.
import type { Entries } from "./entry.js";
import * as fit from "./fit.js";
import { DERIVE, EXPORT, MODES, PAGE, PLOT, SIMULATE, TREND } from "./others.js";

export interface CommandEntry {
  /** One line, for the list of commands. */
  readonly summary: string;
  readonly description?: string;
  /** Its shape, such as `<file...>`, and its meaning. */
  readonly argument?: readonly [shape: string, help: string];
  readonly groups: Readonly<Record<string, Entries>>;
  /** They run in turn, wherever the example files are. */
  readonly examples: readonly string[];
}

export const example = (name: string): string =>
  `fit measurements/${name}/simulated.csv --cell measurements/${name}/cell.yaml`;

const ABSORBER = `${example("absorber-gap")} --solve eps,mu --out absorber`;
const FILES = "The analyser's files: Touchstone, CITIfile, CSV or text.";
const RESULT = "A result.json that fit --out wrote, or the folder that holds it.";

export const COMMANDS = {
  fit: {
    summary: "Fit ε and μ to measured S-parameters.",
    description:
      "Fit a sample's permittivity ε and permeability μ to measured S-parameters. The result opens with a verdict: sound, sound with caveats, or not to be used. Several files are fitted one by one, unless --joint or --merge is given. Give an option of the cell once, or once for each file. A length is in mm unless it names its unit, and may have an uncertainty, as in 6+-0.01.",
    argument: ["[file...]", FILES],
    groups: {
      "In place of files": fit.SOURCES,
      "The cell": { ...fit.CELL_FILE, ...fit.CELL },
      "The fit": { ...fit.QUESTION, ...fit.METHOD },
      "The calibration": { ...fit.GRADE, ...fit.CALIBRATION },
      "The data": { ...fit.DATA, ...fit.READING },
      Output: { ...fit.OUTPUT, ...fit.VERBOSE, ...fit.JSON_OUTPUT, ...fit.JOBS },
    },
    examples: [
      `${example("sapphire-disc")} --solve eps_s,eps_z`,
      ABSORBER,
      "fit measurements/alumina-gap/simulated.csv --line 7mm --length 6 --offset 20 --holder 50 --bore 3.09 --diameter 6.97 --reference line --model constant",
    ],
  },
  simulate: {
    summary: "Compute a cell's S-parameters.",
    argument: ["<cell>", "A cell file that gives the values of every material."],
    groups: { Options: SIMULATE },
    examples: [
      "simulate examples/ptfe-in-copper.yaml --freq 1GHz:18GHz:201 --noise 5e-4 --out ptfe.s2p",
      "simulate examples/thesis/junction-5.yaml --freq 45GHz --port-modes 2",
    ],
  },
  modes: {
    summary: "List the modes of one section of a cell.",
    argument: ["<cell>", "A cell file, which may have a single section."],
    groups: { Options: MODES },
    examples: [
      "modes examples/thesis/waveguide-1.yaml --freq 20GHz --order 1 --fields fields.csv --plot modes.svg",
      "modes examples/thesis/reference-guide.yaml --freq 10GHz:50GHz:5 --attenuation 60 --distance 3mm",
    ],
  },
  plan: {
    summary: "Predict a fit's uncertainties before you measure.",
    argument: [
      "[cell...]",
      "A cell file that gives the values you expect of the sample. Several are planned as a joint fit.",
    ],
    groups: {
      "The measurement": { ...fit.SWEEP, ...fit.EXPECTATION, ...fit.GRADE, ...fit.VERBOSE, ...fit.JSON_OUTPUT },
      "The cell, in place of a file": fit.CELL,
      "The fit": fit.QUESTION,
    },
    examples: [
      "plan examples/sapphire-disc.yaml --freq 2GHz:18GHz:9 --solve eps_s,eps_z --noise 5e-4",
      "plan --line 7mm --length 2 --bore 3.1 --diameter 6.94 --eps 12-1j --mu 2-1j --solve eps,mu --freq 2GHz:18GHz:9",
    ],
  },
  read: {
    summary: "Show how a measurement file is understood.",
    argument: ["<file...>", FILES],
    groups: { Options: fit.READ },
    examples: ["read measurements/alumina-gap/simulated.csv"],
  },
  page: {
    summary: "Write the browser page, which needs no server or network.",
    groups: { Options: PAGE },
    examples: ["page --out coaxfit.html"],
  },
  derive: {
    summary: "Work out reflection loss, shielding and more from a result.",
    description:
      "Work out reflection loss on metal, shielding, attenuation, skin depth, conductivity and a filler's own ε and μ.",
    argument: ["<result...>", `${RESULT} With --stack, two or three.`],
    groups: { Options: DERIVE },
    examples: [
      ABSORBER,
      "derive absorber --thickness 1:4:13 --out absorber",
      "derive absorber --fraction 0.5 --rule looyenga --host 2.8",
    ],
  },
  export: {
    summary: "Write a result as a material for a field solver.",
    argument: ["<result>", RESULT],
    groups: { Options: EXPORT },
    examples: [ABSORBER, "export absorber --to hfss --out absorber.tab", "export absorber --to poles"],
  },
  plot: {
    summary: "Draw one or several results as a figure for a paper.",
    argument: ["<result...>", `${RESULT} Several are drawn together, and so are those in a batch's folder.`],
    groups: { Options: PLOT },
    examples: [ABSORBER, 'plot absorber --label "Absorber" --out absorber.pdf'],
  },
  trend: {
    summary: "Fit a law to a series, such as Arrhenius' or a mixing rule.",
    argument: ["<batch>", "The folder that fit --sheet wrote."],
    groups: { Options: TREND },
    examples: [
      "fit --sheet measurements/resin-series/sheet.csv --cell measurements/resin-series/cell.yaml --model debye --out resin",
      "trend resin --of tau --against T --law arrhenius",
    ],
  },
} as const satisfies Record<string, CommandEntry>;

export type CommandName = keyof typeof COMMANDS;

type KeysOf<Each> = Each extends unknown ? keyof Each : never;
type GroupsOf<Each> = Each extends { groups: infer Groups } ? Groups[keyof Groups] : never;

// So the compiler refuses a message that names an option which does not exist.
declare module "../../input/message.js" {
  interface Known {
    option: KeysOf<GroupsOf<(typeof COMMANDS)[CommandName]>>;
  }
}

export const entriesOf = (name: CommandName): Entries =>
  Object.fromEntries(Object.values<Entries>(COMMANDS[name].groups).flatMap((group) => Object.entries(group)));
