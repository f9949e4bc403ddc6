// Every kind of random case, by its name, a seed and an index.
import { drawsOf } from "./draws.js";
import { MISTAKES, plant } from "./planted-mistakes.js";
import { BENCHES } from "./random-benches.js";
import { KINDS, caseSeed, drawSample, experimentFor } from "./random-sample.js";
import { WORKSHOPS } from "./workshops.js";

/** The kinds in which the user describes the measurement rightly. */
export const CLEAN_KINDS = [...Object.keys(KINDS), ...Object.keys(BENCHES), ...Object.keys(WORKSHOPS)];

/** The experiment, the options of its fit, and what was drawn. A mistake of even index is fitted with default settings. */
export async function randomCase(kind: string, seed: number, index: number) {
  if (kind in KINDS) {
    const drawn = drawSample(seed, index, kind);
    const { sample, sections, frequencies } = drawn;
    const sweep = [frequencies[0], frequencies.at(-1), frequencies.length];
    return { experiment: await experimentFor(drawn), options: drawn.options, drawn: { sample, ...sections[1], sweep } };
  }
  // With the name in the seed, two kinds do not draw the same sample.
  const own = [...kind].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) | 0, caseSeed(seed, index));
  if (kind in MISTAKES) return plant(kind, drawsOf(own), own, index % 2 === 1);
  return (BENCHES[kind] ?? WORKSHOPS[kind])(drawsOf(own), own);
}

/** Whether the first thing that the user is told names the mistake. A rival cause, further on in it, does not count. */
export function isNamed(mistake: string, { warnings, notes }) {
  const { names, mayBeNote } = MISTAKES[mistake];
  const said = warnings.length === 0 && mayBeNote ? notes : warnings.slice(0, 1);
  return said.some((text) => names.test(text.split(/\. (?=[A-Z])/)[0]));
}
