// Mistakes with standards. Three fit exactly in any order and whatever they were, so only the error box shows those.
import type { Adapter } from "../../apparatus/bench.js";
import { termsOf, through } from "../../apparatus/stages/error-boxes.js";
import { remedy, say } from "../../input/message.js";
import { ONE, complex, inv, sub } from "../../numerics/complex.js";
import { lowest } from "../../numerics/statistics.js";
import type { Dataset } from "../data/datasets.js";
import type { Question } from "../problem/problem.js";
import { type Known, knownIn, matchFrom } from "../search/believable.js";
import { EXPLAINS, mismatchIn } from "./evidence.js";
import type { Hypothesis } from "./hypotheses.js";
import type { Symptoms } from "./symptoms.js";

/** The mismatch of a one-port's error box, were each standard as `change` makes it. That takes no fit. */
function mismatchWith(
  { sweep }: Symptoms,
  change: (known: Known, all: readonly Known[]) => Known,
  tolerated?: number,
): number {
  const matches = sweep.blocks.map(({ fit }) => matchFrom(knownIn(fit).map((known, _, all) => change(known, all))));
  return mismatchIn(matches, tolerated);
}

/** Two standards whose files were exchanged. */
function exchanges(question: Question, symptoms: Symptoms): Hypothesis[] {
  const { datasets } = question;
  const known = [...datasets.keys()].filter(
    (i) => datasets[i].label !== undefined && datasets[i].bench.empty === undefined,
  );
  const couples = known.flatMap((b) =>
    known.filter((a) => a < b && datasets[a].bench.index === datasets[b].bench.index).map((a) => [a, b]),
  );
  return couples.flatMap(([a, b]): Hypothesis[] => {
    const otherOf = (i: number): number => (i === a ? b : i === b ? a : i);
    const { mismatch } = symptoms.before;
    const after = (): number =>
      mismatchWith(symptoms, (own, all) => ({
        ...own,
        s: (all.find(({ dataset }) => dataset === otherOf(own.dataset)) ?? own).s,
      }));
    if (mismatch > 0 ? !(after() < (1 - EXPLAINS) * mismatch) : !symptoms.isFar) return [];
    const exchanged = datasets.map((each, i): Dataset => {
      const { label, bench } = datasets[otherOf(i)];
      return { ...each, label, bench: { ...each.bench, standard: bench.standard } };
    });
    const standard = known.map((i) => `${datasets[i].label}=${datasets[otherOf(i)].bench.name}`);
    const describe: Hypothesis["describe"] = () => ({
      cause: `that the files of the standards ${datasets[a].label} and ${datasets[b].label} are exchanged`,
      remedy: say`Use ${remedy({ standard })}`,
    });
    return [{ name: "exchanged-standards", rarity: 0, question: { ...question, datasets: exchanged }, describe }];
  });
}

/** A capacitance in series, whose product with the line's impedance is `seconds`. */
const capacitor =
  (seconds: number): Adapter =>
  (frequency) => {
    const s11 = inv(complex(1, 4 * Math.PI * frequency * seconds));
    return { s11, s22: s11, s21: sub(ONE, s11), s12: sub(ONE, s11) };
  };

/** Those of an aperture of 0.5 mm in air, and of one of 20 mm with a micrometre of air before the metal, in seconds. */
const [LEAST_CONTACT, MOST_CONTACT] = [1e-13, 1e-8];

/** Air between a short and the centre conductor makes a capacitor of it. Its size is that which leaves the best match. */
function lostContact(question: Question, symptoms: Symptoms): Hypothesis[] {
  const { mismatch } = symptoms.before;
  const short = question.datasets.findIndex(
    ({ bench }) => bench.standard?.kind === "short" && bench.adapters.length === 0,
  );
  if (short < 0 || !(mismatch > 0)) return [];
  const matchAt = (seconds: number, tolerated?: number): number =>
    mismatchWith(
      symptoms,
      (own) =>
        own.dataset === short ? { ...own, s: through(termsOf([capacitor(seconds)(own.frequency)]), own.s).s } : own,
      tolerated,
    );
  let [seconds, range] = [Math.sqrt(LEAST_CONTACT * MOST_CONTACT), Math.sqrt(MOST_CONTACT / LEAST_CONTACT)];
  for (; range > 1.1; range **= 1 / 4) {
    const trials = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((step) => seconds * range ** (step / 4));
    seconds = lowest(trials, (each) => matchAt(each, 0));
  }
  if (!(matchAt(seconds) < (1 - EXPLAINS) * mismatch)) return [];
  const { bench, ...rest } = question.datasets[short];
  const datasets = question.datasets.with(short, { ...rest, bench: { ...bench, adapters: [capacitor(seconds)] } });
  const describe: Hypothesis["describe"] = () => ({
    cause: "a short that makes no contact with the centre conductor",
    remedy:
      "Press clean, soft metal or foil firmly onto it and measure the short again, or use a second liquid in its place",
  });
  return [{ name: "no-contact", rarity: 2, isRough: true, question: { ...question, datasets }, describe }];
}

export const ofStandards = (question: Question, symptoms: Symptoms): Hypothesis[] => [
  ...exchanges(question, symptoms),
  ...lostContact(question, symptoms),
];
