// What a file says of how the analyser took and treated its data.
import { listed, quote } from "../../input/wording.js";
import { portsName, type PortPair, type Reading, type Trace } from "../trace.js";
import { listIn, quantityIn, valuesOf } from "./values.js";

const ON = String.raw`(?:on|yes|true|enabled|active|applied)\b`;
const isOn = (item: string): boolean => new RegExp(`^${ON}`, "i").test(item) || Math.abs(quantityIn(item)[0]) > 0;

/** Whether a comment switches a setting on: "Smoothing,OFF,ON", "Smoothing: 5 %", or "…, smoothing on". */
const switchedOn =
  (name: RegExp, isSet = isOn) =>
  (comment: string): boolean =>
    valuesOf([comment], new RegExp(`(?:${name.source})\\d?(?:[ ._](?:state|status|enabled?))?`)).some(
      (value) => !/^(?:off|no|false)\b.*\d/i.test(value) && listIn(value.replace(/(?<=\d),(?=\d)/g, ".")).some(isSet),
    ) || new RegExp(`(?<!no )\\b(?:${name.source})[ :=]+(?:is |was )?${ON}`, "i").test(comment);

interface Setting {
  says: (comment: string) => boolean;
  /** Follows the comment, which is quoted. */
  meaning: string;
  /** `smooths` also makes neighbouring points depend on each other. */
  effect: "harmless" | "harms" | "smooths";
}

const smoothing = switchedOn(/(?:trace )?smooth(?:ing)?/);

const SETTINGS: readonly Setting[] = [
  {
    says: (comment) =>
      smoothing(comment) || /(?<!not |un-)\bsmoothed\b(?![\s:=,;]*(?:no|off|false|0)\b)/i.test(comment),
    meaning: "Smoothing flattens resonances and hides the noise, so the uncertainties are too small. Switch it off.",
    effect: "smooths",
  },
  {
    says: switchedOn(/(?:time[ -](?:domain )?)?gating|time gate/),
    meaning: "A time gate cuts off the sample's later echoes and distorts both ends of the band. Switch it off.",
    effect: "smooths",
  },
  {
    says: switchedOn(/port ?(?:\d )?ext(?:ensions?)?|(?:electrical|e-?) ?delay|phase offset/),
    meaning: "That moves the reference planes. Measure the cell's lengths from where they now lie, or switch it off.",
    effect: "harms",
  },
  {
    says: (comment) => /^(?:trace |data )?math\b.*\b(?:data ?[-+*/] ?mem|on\b)/i.test(comment),
    meaning: "Trace math combines the data with a stored trace, so they are no longer S-parameters. Switch it off.",
    effect: "harms",
  },
  {
    says: (comment) =>
      valuesOf([comment], /sweep[ _]?(?:type|mode)|(?:transform )?domain/).some((value) =>
        /^(?:pow|cw|time|distance)/i.test(value),
      ),
    meaning: "The fit needs a sweep over frequency.",
    effect: "harms",
  },
  {
    says: switchedOn(/de-?embed(?:ding)?|fixturing|fixture simulator/),
    meaning: "The cell must leave out what was removed.",
    effect: "harmless",
  },
  {
    says: switchedOn(/averag(?:ing|es?)(?: factor| count)?/, (item) => isOn(item) && quantityIn(item)[0] !== 1),
    meaning: "Averaging lowers the noise, and does no harm.",
    effect: "harmless",
  },
];

/** Few comments have any of these words, and only those are looked at closely. */
const SETTING_WORDS = /smooth|gat[ei]|ext|delay|offset|math|sweep|domain|embed|fixtur|averag/i;

/** Reports the settings that bear on a fit. Returns whether one of them smooths the traces. */
export function reportSettings({ source, comments }: Reading): boolean {
  const candidates = comments.filter((comment) => SETTING_WORDS.test(comment));
  const found = SETTINGS.filter(({ says, meaning, effect }) => {
    const comment = candidates.find(says)?.replace(/[\s,;]+$/, "");
    if (comment)
      source[effect === "harmless" ? "note" : "warn"](
        effect === "smooths" ? "smoothed" : "analyser-setting",
        `the file says ${quote(comment)}. ${meaning}`,
      );
    return comment;
  });
  return found.some(({ effect }) => effect === "smooths");
}

/** A PNA's or FieldFox's "S21(Off)", and an ENA's "S21:SOLT2(OFF)" or "S21:NONE(--)". */
const CORRECTION_OF_TRACE = /\bS([1-9])([1-9]) ?((?::\w+)?\([^()]*)/gi;
const CORRECTION_OFF =
  /(?:^|[,;] )(?:(?:system )?error[ -]?)?(?:corr(?:ection|ected)?|cal(?:ibration|ibrated)?)\d?(?:[ ._](?:state|status|type|applied|enabled))?[\s:=,;]+(?:is |was )?(?:off|none|no|false|disabled|(?<=(?:state|applied|enabled)\W+)0)[\s,;.]*$|^no (?:calibration|(?:error )?correction)(?: applied)?[\s,;.]*$/i;

/** Words for data that no calibration has corrected. "Raw data" alone may mean only that nobody has analysed them. */
export const UNCORRECTED =
  /(?<![\\/\w])(?:un-?(?:corrected|calibrated)|not (?:corrected|calibrated)|raw[_.]data)(?![\\/\w]| for)/i;

/** Warns of the traces in use that were not corrected, or only normalised. Returns whether any was not corrected. */
export function reportCorrection(
  { source, comments, analyserPorts, traces }: Reading,
  used: readonly Trace[],
): boolean {
  const states = new Map<string, string>();
  for (const comment of comments)
    for (const [, to, from, state] of comment.matchAll(CORRECTION_OF_TRACE)) states.set(`S${to}${from}`, state);
  const nameOf = (ports: PortPair): string =>
    portsName([analyserPorts?.[ports[0] - 1] ?? ports[0], analyserPorts?.[ports[1] - 1] ?? ports[1]]);
  const namesWhere = (test: (state: string, trace: Trace) => boolean): string[] => [
    ...new Set(
      used.filter((trace) => test(states.get(nameOf(trace.ports)) ?? "", trace)).map(({ ports }) => nameOf(ports)),
    ),
  ];
  // Where the file marks which traces are raw, its comments speak of those.
  const isAllOff =
    !traces.some(({ standing }) => standing === "raw") &&
    comments.some((comment) => CORRECTION_OFF.test(comment) || UNCORRECTED.test(comment));
  const off = namesWhere(
    (state, { standing }) => isAllOff || standing === "raw" || /^:none|\((?:off|--|none)$/i.test(state),
  );
  if (off.length > 0) {
    source.warn(
      "uncorrected",
      `the file says that error correction was off for ${listed(off)}, so the data include the analyser and its cables. ` +
        "Calibrate and measure again, unless the fit is given standards.",
    );
  }
  const normalised = namesWhere((state) => /^[:(](?:(?:open|short|thru) )?resp/i.test(state)).filter(
    (name) => !off.includes(name),
  );
  if (normalised.length > 0) {
    source.warn(
      "response-calibration",
      `the file says that ${listed(normalised)} had only a response calibration, which does not correct mismatch. ` +
        "A full calibration is more accurate.",
    );
  }
  return off.length > 0;
}
