import { metresIn } from "../../input/length-units.js";
import { hertz, quote } from "../../input/wording.js";
import { FREQUENCY_UNITS } from "../frequency.js";
import type { Measurement } from "../measurement.js";
import type { Reading } from "../trace.js";
import { quantityIn, valueOf, valuesOf } from "./values.js";

/** A diameter must name the sample, since the line has diameters too. */
const ofRing = (name: string, others = ""): RegExp =>
  new RegExp(
    `(?:sample|specimen|ring)[ _](?:${name})|(?:${name}) of (?:the )?(?:sample(?! holder)|specimen|ring)${others}`,
  );

const DIMENSIONS = [
  ["length", "holder's length", /(?:sample )?holder length|length of (?:the )?(?:sample )?holder/],
  [
    "thickness",
    "sample thickness",
    /(?:sample|specimen)[ _](?:thickness|length)|(?:thickness|length) of (?:the )?sample(?! holder)|thickness(?= ?(?:[:=]|[([]\w+[)\]] ?[:=]))/,
  ],
  ["distance", "distance to the sample", /distance to (?:the )?sample/],
  ["bore", "sample's bore", ofRing(String.raw`bore(?:[ _]diameter)?|in(?:ner|side)[ _]diameter`, "|bore(?= ?[:=(])")],
  ["diameter", "sample's diameter", ofRing(String.raw`out(?:er|side)[ _]diameter|diameter`)],
] as const;

/** The sample holder, as Keysight's 85071 and N1500A materials software describe it, and as people note it. */
export function readHolder({ source, comments }: Reading): Measurement["holder"] {
  const lengths = DIMENSIONS.flatMap(([key, name, pattern]): [string, number][] => {
    const text = valueOf(comments, pattern);
    if (text === undefined) return [];
    const [value, unit] = quantityIn(text);
    const metres = value * (metresIn(unit) ?? NaN);
    if (metres >= 0 && metres < Infinity) return [[key, Number(metres.toPrecision(15))]];
    source.warn("comment-unused", `the ${name}, ${quote(text)}, is not a length with a unit, and is ignored.`);
    return [];
  });
  return lengths.length > 0 ? Object.fromEntries(lengths) : undefined;
}

/** The cutoff frequency in Hz, where the file shows that its ports are waveguides. */
export function readCutoff({ source, comments, cutoff: shown }: Reading): number | undefined {
  const [value, unit] = quantityIn(
    valueOf(comments, /(?:sample )?holder (?:fco|cut-?off(?: frequency)?)|waveguide cut-?off(?: frequency)?/),
  );
  const types = valuesOf(comments, /(?:sample )?holder type/);
  const isGuide = types.some((type) => /^waveguide/i.test(type));
  // A filter has a cutoff frequency too, so that name counts only in the description of a waveguide holder.
  const [plain, plainUnit] = quantityIn(isGuide ? valueOf(comments, /cut-?off(?: frequency)?/) : "");
  const cutoff =
    shown ?? (value * (FREQUENCY_UNITS.get(unit) ?? NaN) || plain * (FREQUENCY_UNITS.get(plainUnit) ?? NaN));
  if (cutoff > 0)
    source.note(
      "waveguide-ports",
      `the ports are waveguides with a cutoff of ${hertz(cutoff)}, and not coaxial lines.`,
    );
  else if (isGuide) source.note("waveguide-ports", "the holder is a waveguide, and not a coaxial line.");
  return cutoff > 0 ? cutoff : undefined;
}
