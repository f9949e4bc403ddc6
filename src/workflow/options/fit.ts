// The options of `fit`, `plan` and `read`. From an entry come the command's flag and its help, the page's field, a
// sheet's column, the library's check and the row in docs/options.md.
import { GRADES } from "../../apparatus/stages/grades.js";
import { POLARISATIONS } from "../../cell/cell.js";
import { parseEccentricity } from "../../cell/eccentricity.js";
import { STANDARD_LINES } from "../../cell/lines.js";
import { parseBand, parseFrequencies, parseReference } from "../../cell/units.js";
import { DIMENSIONS, UNKNOWNS } from "../../inversion/options.js";
import { PARAMETERS } from "../../measurement/measurement.js";
import { parsePorts } from "../../measurement/ports.js";
import { parseLimit } from "../../report/requirements.js";
import * as check from "./checks.js";
import type { Entries } from "./entry.js";
import * as kind from "./kinds.js";

const ofLine = { kind: kind.LENGTH, each: true, excludes: ["probe", "split-cylinder", "free-space"] } as const;

/** Those with `library` are the arguments of `lineCell`. No sample measures half a metre, and no bench five. */
export const CELL = {
  line: {
    label: "Line or guide",
    help: `The standard line that holds the sample: ${Object.keys(STANDARD_LINES).join(", ")}, or a rectangular guide such as WR90.`,
    kind: kind.text("name"),
    each: true,
    excludes: ["cell", ...ofLine.excludes],
    library: check.words('a name, such as "7mm" or "WR90"'),
  },
  length: {
    ...ofLine,
    label: "Sample's length",
    hint: "required",
    help: "The sample's length along the line, or its thickness under a probe, in a split cylinder or in free space.",
    excludes: [],
    library: check.dimension(0.5),
  },
  holder: {
    ...ofLine,
    label: "Between the planes",
    hint: "just the sample",
    help: "The distance between the two calibration planes, or from plane 1 to the short. By default it is the offset plus the length.",
    library: check.dimension(5),
  },
  offset: {
    ...ofLine,
    label: "Plane 1 to sample",
    hint: "0",
    help: "The distance from the calibration plane of port 1 to the sample. By default it is 0.",
    library: check.dimension(5),
  },
  bore: {
    ...ofLine,
    label: "Sample's bore",
    hint: "no gap",
    help: "A ring's inner diameter. By default the ring touches the centre conductor.",
    library: check.dimension(0.5),
  },
  diameter: {
    ...ofLine,
    label: "Sample's diameter",
    hint: "no gap",
    help: "A ring's outer diameter. By default the ring touches the outer conductor.",
    library: check.dimension(0.5),
  },
  height: {
    ...ofLine,
    label: "Sample's height",
    hint: "no gap",
    help: "The sample's height in a rectangular guide. By default it fills the guide.",
    library: check.dimension(0.5),
  },
  disc: {
    label: "Disc",
    hint: "it has no bore, and the centre conductor stops at its faces",
    help: "The sample is a disc with no bore, and the centre conductor stops at its faces. That shows eps_z as well as eps_s.",
    excludes: ["cell", "probe"],
    library: check.SWITCH,
  },
  washers: {
    label: "Washers",
    hint: "length, ε: 1.7, 2.05",
    help: "A solid piece lies at each face of a powder or a liquid: its length and its permittivity, as in 1.7,2.05. The offset is then the distance to the first.",
    kind: kind.WASHERS,
    each: true,
    excludes: ["cell", "probe"],
    library: check.WASHERS,
  },
  short: {
    label: "Shorted",
    hint: "metal closes the holder's far end",
    help: "Metal closes the holder's far end, or backs a sheet in free space, so only S11 is measured.",
    excludes: ["cell", "split-cylinder"],
    library: check.SWITCH,
  },
  probe: {
    label: "Probe's diameters",
    hint: "inner, outer",
    help: "The diameters of the conductors of an open-ended probe, as in 0.6,1.6.",
    kind: kind.twoLengths("inner,outer", "Give the inner and the outer diameter, as in 0.6,1.6."),
    each: true,
    excludes: ["cell"],
  },
  filling: {
    label: "Insulator's ε",
    hint: "2.05 for PTFE",
    help: "The permittivity of the probe's insulator, such as 2.1 for PTFE.",
    kind: kind.PERMITTIVITY,
    each: true,
    excludes: ["cell", "line"],
  },
  "split-cylinder": {
    label: "Split cylinder",
    hint: "diameter, depth of each half",
    help: "The sample is a sheet in a split-cylinder resonator of this diameter and this depth of each half, as in 38.1,25.",
    kind: kind.twoLengths("diameter,half", "Give the diameter and the depth of each half, as in 38.1,25."),
    each: true,
    excludes: ["cell", "probe", "filling", "free-space"],
  },
  "free-space": {
    label: "Free space",
    help: "The sample is a sheet between two horns.",
    excludes: ["cell", "probe", "filling"],
  },
  angle: {
    label: "Angle (°)",
    hint: "0",
    help: "The angle of incidence on a sheet in free space, in degrees from its normal, as in 45+-0.5. The default is 0.",
    kind: kind.DEGREES,
    each: true,
    excludes: ["cell"],
  },
  polarisation: {
    label: "Polarisation",
    hint: "te or tm",
    help: "At an angle, te has E along the sheet's faces, and tm has it in the plane of incidence.",
    kind: kind.oneOf("te|tm", POLARISATIONS),
    each: true,
    excludes: ["cell"],
  },
  eccentricity: {
    label: "Eccentricity",
    hint: "unknown",
    help: "How far a loose ring lies from the line's axis: a length, 0 if it is centred, or resting if it lies on a conductor. By default this is taken as unknown.",
    kind: kind.parsed("l", parseEccentricity),
    each: true,
    excludes: ["probe", "split-cylinder", "free-space"],
    library: check.either(
      `"resting", or ${check.dimension(0.005).takes}`,
      check.dimension(0.005),
      check.choice(["resting"]),
    ),
  },
  wall: {
    label: "Metal's conductivity",
    hint: "in S/m, if known",
    help: "The conductivity of the holder's metal, in S/m.",
    kind: kind.positive("sigma"),
    each: true,
    excludes: ["probe"],
  },
} as const satisfies Entries;

export const CELL_FILE = {
  cell: {
    label: "Cell file",
    help: "A YAML or JSON file that describes the cell, in place of --line or --probe. --length and the other dimensions replace its own.",
    kind: kind.INPUT,
    each: true,
  },
} as const satisfies Entries;

/** In place of the analyser's files. */
export const SOURCES = {
  sheet: {
    label: "Sample sheet",
    help: "A CSV file or a workbook with one row for each measurement. Its column file names the analyser's file, and columns such as length set the cell's options. Rows of one name are one sample.",
    kind: kind.INPUT,
    excludes: ["again", "joint", "merge"],
  },
  again: {
    help: "Make the fit of this result.json again, with any options that you add. A file that has changed is named.",
    kind: kind.path("file"),
  },
} as const satisfies Entries;

export const RESOLUTION = {
  accuracy: {
    label: "Accuracy in S",
    hint: "1e-4",
    help: "The numerical error that is allowed in S. The default is 1e-4, or in a fit up to half of the noise.",
    kind: kind.positive("x"),
    library: check.NUMBER,
  },
  modes: {
    label: "Analytic modes",
    hint: "not used",
    help: "Use this many analytic modes in the widest section, in place of --accuracy.",
    kind: kind.whole(1),
    excludes: ["accuracy"],
    library: check.NUMBER,
  },
} as const satisfies Entries;

/** What `fit` and `plan` are told of the sample, and are asked. */
export const QUESTION = {
  filled: {
    label: "Filled",
    hint: "the sample touches the metal, as a powder, a paste or a liquid does",
    help: "The sample touches the metal or the probe, as a powder, a paste or a liquid does.",
    library: check.SWITCH,
  },
  exact: {
    label: "Exact",
    hint: "the cell and the sample are just as stated, as in a simulation",
    help: "The cell and the sample are just as stated, as in a simulation. Only the tolerances that you give are counted.",
    library: check.SWITCH,
  },
  solve: {
    label: "Solve for",
    help: `What to solve for: any of ${UNKNOWNS.join(", ")}, where s is across the axis and z is along it. The default is eps.`,
    kind: kind.listOf(UNKNOWNS),
    library: check.names(UNKNOWNS),
  },
  model: {
    label: "Model",
    help: "Fit one model to the whole sweep, instead of each frequency by itself: auto for a smooth one that the data choose, constant, debye, debye2, cole-cole, havriliak-negami, lorentz, a sum such as debye+conductivity, or a formula in f. For a model each, give --model eps=debye --model mu=lorentz.",
    kind: { ...kind.text("name"), joiner: ";" },
    library: check.words('a name or a formula, such as "debye"'),
  },
  adjust: {
    label: "Also fit",
    help: `Dimensions to fit as well: any of ${DIMENSIONS.join(", ")}, or none. By default the position is fitted if both S11 and S22 were measured.`,
    kind: kind.noneOrListOf(DIMENSIONS),
    library: check.names(DIMENSIONS),
  },
  separate: {
    label: "Separate pieces",
    hint: "several pieces of one material, even where their dimensions are alike",
    help: "The samples of a joint fit are separate pieces, even where their stated dimensions are the same.",
    library: check.SWITCH,
  },
  use: {
    label: "Use only",
    help: `Use only these S-parameters, out of ${PARAMETERS.join(", ")}.`,
    kind: kind.listOf(PARAMETERS),
    library: check.names(PARAMETERS),
  },
  ...RESOLUTION,
} as const satisfies Entries;

export const METHOD = {
  expect: {
    label: "Rough ε′",
    hint: "not known",
    help: "A rough value of the sample's permittivity. It decides which mode a resonator's peak is, and a sweep's search starts there.",
    kind: kind.PERMITTIVITY,
  },
  joint: {
    label: "Joint fit",
    help: "The files are measurements of one material, and give one result together.",
    excludes: ["merge"],
  },
  repeats: {
    label: "Repeats",
    hint: "the same sample measured again, so their scatter counts as uncertainty",
    help: "With --joint: the files are repeats. Each is fitted by itself too, and their scatter joins the uncertainty.",
  },
  compare: {
    label: "Compare",
    hint: "add the Nicolson–Ross–Weir and NIST results",
    help: "Also show what the classic Nicolson–Ross–Weir and NIST methods give.",
    library: check.SWITCH,
  },
} as const satisfies Entries;

/** Of the calibration, for `fit` and `plan` alike. */
export const GRADE = {
  calibration: {
    label: "Calibration",
    help: `How good the analyser's calibration is. Name its kind (${Object.keys(GRADES).join(", ")}), give the errors that it leaves, as in directivity=0.002,match=0.004,tracking=0.002, or give none for uncalibrated data.`,
    kind: kind.CALIBRATION,
    library: {
      takes: 'a grade, "none", or the sizes of the terms as { directivity, match, tracking }',
      schema: (z) => z.union([z.string(), z.record(z.enum(["directivity", "match", "tracking"]), z.number())]),
    },
  },
  temperature: {
    label: "Temperature (°C)",
    hint: "of the liquid standards",
    help: "The temperature of the liquid standards, in °C.",
    kind: kind.CELSIUS,
    library: check.between(-50, 200, "°C"),
  },
  "cable-drift": {
    label: "Cable drift (°/GHz)",
    hint: "0.05",
    help: "The standard uncertainty of each cable's phase from one sweep to the next, in degrees for each GHz. The default is 0.05, and a port with no cable has 0.",
    kind: kind.PHASE_SLOPE,
    library: check.between(0, 5, "degrees for each GHz"),
  },
} as const satisfies Entries;

export const CALIBRATION = {
  thru: {
    label: "Thru's length",
    hint: "0",
    help: "The length of the calibration's thru, if the analyser took it to have none.",
    kind: kind.METRES,
    library: check.metres(1),
  },
  empty: {
    label: "Empty holder",
    help: "A measurement of the holder with no sample. It corrects the holder's length and loss, or a resonator's diameter and loss. In free space it is the empty aperture.",
    kind: kind.INPUT,
    each: true,
  },
  standard: {
    label: "Standards",
    help: "A measurement with something known in the sample's place, as in water=water.s1p. That can be short, air, a built-in liquid, a material of the cell file, or a saved result or table of its ε. Give the option once for each standard.",
    kind: kind.STANDARD,
    repeats: true,
  },
  plate: {
    label: "Plate's thickness",
    help: "The thickness of the metal plate that is the standard short in free space.",
    kind: kind.METRES,
    library: check.metres(0.5),
  },
  adapters: {
    label: "Adapters",
    help: "The S-parameters of known adapters between the calibration planes and the cell, first at port 1 and then at port 2.",
    kind: kind.ADAPTERS,
    each: true,
  },
} as const satisfies Entries;

export const DATA = {
  noise: {
    label: "Noise in S",
    hint: "estimated",
    help: "The standard deviation of the real and of the imaginary part of S. By default it is taken from the file, or estimated.",
    kind: kind.positive("x"),
    each: true,
    library: check.NUMBER,
  },
  reference: {
    label: "Reference",
    hint: "line, or ohms",
    help: "The impedance that the data refer to, or line after a TRL calibration in the holder's own line. By default it is the cell file's, then the data file's, then 50.",
    kind: kind.parsed("ohms|line", parseReference),
    each: true,
    library: check.REFERENCE,
  },
  band: {
    label: "Band",
    hint: "1GHz:8GHz, …",
    help: "Use only this range of frequencies, as in 2GHz:12GHz. Give it again for another range.",
    kind: kind.parsed("start:stop", parseBand),
    repeats: true,
  },
  negate: {
    label: "Reverse the sign of",
    help: "Change the sign of these S-parameters, if they were saved with the wrong one.",
    kind: kind.listOf(PARAMETERS),
    library: check.names(PARAMETERS),
  },
} as const satisfies Entries;

export const READING = {
  merge: {
    label: "Parts of one measurement",
    help: "The files are parts of one measurement, such as one file for each S-parameter.",
  },
  columns: {
    label: "Columns",
    hint: "frequency,s11.re,s11.im,…",
    help: "What a file's columns hold if it does not name them, as in frequency,s11.db,s11.deg. A - skips a column. Give it once, or once for each file.",
    kind: kind.text("list"),
    repeats: true,
    each: true,
    library: check.either(
      'a list such as "frequency,s11.re,s11.im", or one for each file',
      check.words(""),
      check.list(check.words(""), ""),
    ),
  },
  ports: {
    label: "Ports",
    hint: "1,2",
    help: "The ports to use from a file that has more than two.",
    kind: kind.parsed("i,j", parsePorts),
    library: check.list(check.NUMBER, "a list of port numbers, such as [1, 2]"),
  },
} as const satisfies Entries;

export const JSON_OUTPUT = { json: { help: "Print the complete result as JSON, in SI units." } } as const;

export const VERBOSE = {
  verbose: { help: "Print the details and the notes too, and not only what fits on one screen." },
} as const;

export const JOBS = {
  jobs: {
    help: "Use at most this many threads. By default there is one for each core. Results do not depend on it.",
    kind: kind.whole(1, 64),
  },
} as const;

export const OUTPUT = {
  at: {
    label: "Headline frequency",
    hint: "a round one",
    help: "Give the headline values at this frequency, which must lie in the sweep. Repeat it for several. A batch then lists these instead of medians.",
    kind: kind.FREQUENCY,
    repeats: true,
  },
  require: {
    label: "Limits",
    hint: "eps_real=5.4:6.6, usable",
    help: "Exit with status 2 unless this holds: usable, or a column of result.csv or a model's parameter with a range, as in eps_real=5.4:6.6. Repeat it for several.",
    kind: kind.parsed("limit", parseLimit),
    repeats: true,
  },
  record: {
    label: "For the record",
    hint: "sample=A7; operator=…; instrument=…; date=…",
    help: "Something for the report to state, as in operator=Ann. Repeat it for the sample, the instrument, the date, the temperature and the like.",
    kind: kind.RECORD,
    repeats: true,
  },
  out: { help: "Write result.csv, result.json and report.html into this folder.", kind: kind.path("folder") },
} as const satisfies Entries;

export const SWEEP = {
  freq: {
    help: "The frequencies, as a list such as 1GHz,2.5GHz or as start:stop:count. A bare number is in Hz.",
    kind: kind.parsed("freqs", parseFrequencies),
    required: true,
  },
  plot: { help: "Write plots to this .svg or .html file.", kind: kind.path("file") },
} as const satisfies Entries;

/** What a plan is told in place of a measurement. */
export const EXPECTATION = {
  eps: {
    help: "The permittivity that you expect, as in 9.8-0.01j. It replaces the cell file's.",
    kind: kind.PERMITTIVITY,
  },
  mu: { help: "The permeability that you expect. By default it is the cell file's, or 1.", kind: kind.PERMITTIVITY },
  noise: {
    help: "The standard deviation of the real and of the imaginary part of S. The default is 0.001.",
    kind: kind.positive("x"),
    library: check.NUMBER,
  },
  empty: { help: "The empty holder will be measured too.", library: check.SWITCH },
  standard: {
    help: "This standard will be measured too: short, air, a built-in liquid, a material of the cell file, or a saved result or table.",
    kind: kind.text("what"),
    repeats: true,
  },
} as const satisfies Entries;

export const FIT = {
  ...SOURCES,
  ...READING,
  ...CELL_FILE,
  ...CELL,
  ...QUESTION,
  ...METHOD,
  ...GRADE,
  ...CALIBRATION,
  ...DATA,
  ...OUTPUT,
  ...VERBOSE,
  ...JSON_OUTPUT,
  ...JOBS,
};
export const PLAN = { ...SWEEP, ...CELL, ...EXPECTATION, ...QUESTION, ...GRADE, ...VERBOSE, ...JSON_OUTPUT };
export const READ = { ...READING, ...JSON_OUTPUT };
