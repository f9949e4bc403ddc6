// What the page calls each option of the command line. The form's labels and its messages both come from here.
import { listed } from "../input/wording.js";
import { DIMENSIONS, type Unknown } from "../inversion/options.js";
import { PARAMETERS } from "../measurement/measurement.js";

/** By the option's name, which is also the id of its control. */
export const LABELS = {
  joint: "Joint fit",
  merge: "Parts of one measurement",
  separate: "Separate pieces",
  columns: "Columns",
  ports: "Ports",

  cell: "Cell file",
  line: "Line or guide",
  length: "Sample's length",
  holder: "Between the planes",
  offset: "Plane 1 to sample",
  bore: "Sample's bore",
  diameter: "Sample's diameter",
  height: "Sample's height",
  probe: "Probe's diameters",
  filling: "Insulator's ε",
  eccentricity: "Eccentricity",
  wall: "Metal's conductivity",
  filled: "Filled",
  exact: "Exact",
  short: "Shorted",

  solve: "Solve for",
  model: "Model",
  adjust: "Also fit",
  calibration: "Calibration",
  thru: "Thru's length",
  empty: "Empty holder",
  standard: "Standards",
  temperature: "Temperature (°C)",
  adapters: "Adapters",
  noise: "Noise in S",
  band: "Band",
  reference: "Reference",
  use: "Use only",
  negate: "Reverse the sign of",
  accuracy: "Accuracy in S",
  modes: "Analytic modes",
  at: "Headline frequency",
  compare: "Compare",

  thickness: "Layers' thicknesses",
  fraction: "Filler's share",
  rule: "Mixing rule",
  host: "Host's ε",
  figures: "Figures as",
  to: "Format",
  poles: "Most poles",
  label: "Results and their labels",
  show: "Panels",
  log: "Logarithmic axes",
  width: "Figure's width",
} as const;

export type Flag = keyof typeof LABELS;

export const UNKNOWN_LABELS: Record<Unknown, string> = {
  eps: "ε",
  mu: "μ",
  eps_s: "ε across the axis",
  eps_z: "ε along the axis",
  mu_s: "μ across the axis",
  mu_z: "μ along the axis",
};

/** The words that a message may give as an option's value, and how the page shows them. A number is a value too. */
const VALUES = new Map<string, string>([
  ...Object.entries(UNKNOWN_LABELS),
  ...PARAMETERS.map((name) => [name, name.toUpperCase()] as const),
  ...[...DIMENSIONS, "line", "none", "resting", "short", "air"].map((word) => [word, word] as const),
]);

/** An option, the word after it less its punctuation, and the space before an option that follows at once. */
const OPTION = /(?<=^|[\s(])--([a-z]+)(?![\w-]|\.\w)(?: (?!--|")(\S+?)(?=[.,;:)]*(?:\s|$)))?( (?=--))?/g;

function valueText(word: string): string | undefined {
  const parts = word.split(",");
  if (parts.every((part) => VALUES.has(part))) return listed(parts.map((part) => VALUES.get(part)!));
  return /\d/.test(word) ? word : undefined;
}

/** A message as plain text and the fields that it names. */
export type Reworded = (string | { readonly flag: Flag; readonly text: string })[];

/** Puts each field's label in place of its option: `--holder 50` becomes `“Between the planes” = 50`. */
export function reword(message: string): Reworded {
  const parts: Reworded = [];
  let done = 0;
  for (const { 0: whole, 1: name, 2: word, 3: gap = "", index } of message.matchAll(OPTION)) {
    if (!Object.hasOwn(LABELS, name)) continue;
    const flag = name as Flag;
    const value = word && valueText(word);
    const isProse = word !== undefined && !value;
    const after = isProse ? ` ${word}${gap}` : `${value ? ` = ${value}` : ""}${gap && ", "}`;
    parts.push(message.slice(done, index), { flag, text: `“${LABELS[flag]}”` }, after);
    done = index + whole.length;
  }
  return [...parts, message.slice(done)];
}
