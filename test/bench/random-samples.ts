// Fits random samples with no help, and counts the right, the warned and the silently wrong.
//   npx tsx test/bench/random-samples.ts [COUNT=500] [SEED=1] [KIND=standard]
// KIND is a comma list of kinds or of mistakes, `clean` for all the kinds, or `mistakes`. COUNT cases of each are run.
// A case that is listed as "shorted 1:52" is run again, with all that its fit says, by
//   npx tsx test/bench/random-samples.ts shorted 1:52
import { InputError } from "../../src/input/error.js";
import { largest, median, shareOf } from "../../src/numerics/statistics.js";
import { MISTAKES, remedied } from "../inversion/planted-mistakes.js";
import { CLEAN_KINDS, isNamed, randomCase } from "../inversion/random-case.js";
import { verdictOn } from "../inversion/random-sample.js";

const GROUPS = { clean: CLEAN_KINDS, mistakes: Object.keys(MISTAKES) };

function kindsIn(list: string) {
  const kinds = list.split(",").flatMap((name) => GROUPS[name] ?? name);
  if (kinds.every((kind) => CLEAN_KINDS.includes(kind) || kind in MISTAKES)) return kinds;
  throw new Error(`The kinds are ${CLEAN_KINDS.join(", ")}. The mistakes are ${GROUPS.mistakes.join(", ")}.`);
}

/** A refusal counts as a warning. Any other exception is a crash. */
const failure = (error) => ({
  ...{ verdict: error instanceof InputError ? "warned" : "crashed", errors: [], worst: NaN, uncertainty: NaN },
  result: { warnings: [error instanceof InputError ? error.message : error.stack], notes: [] },
});

/** What comes of following the first warning's remedy, if it has one. */
async function followed(made, { findings }) {
  const remedy = findings?.find(({ harm }) => harm !== "note")?.remedy;
  if (!remedy) return undefined;
  try {
    const { experiment, options } = remedied(made, remedy);
    return await verdictOn(experiment, options);
  } catch (error) {
    return failure(error);
  }
}

async function run(kind: string, seed: number, index: number) {
  const made = await randomCase(kind, seed, index);
  const { experiment, options, drawn } = made;
  const before = process.cpuUsage();
  const outcome = await verdictOn(experiment, options).catch(failure);
  const { user, system } = process.cpuUsage(before);
  const named = kind in MISTAKES && isNamed(kind, outcome.result);
  const verdict = named && outcome.verdict !== "right" ? "warned" : outcome.verdict;
  return {
    ...outcome,
    verdict,
    kind,
    named,
    after: kind in MISTAKES ? await followed(made, outcome.result) : undefined,
    id: `${kind} ${seed}:${index}`,
    drawn,
    options,
    seconds: (user + system) / 1e6,
  };
}

const isWarned = ({ result }) => result.warnings.length > 0;
const isMisled = ({ after }) => ["silently wrong", "crashed"].includes(after?.verdict);
/** Seconds of CPU for which a user would not wait at a bench. */
const SLOW = 10;
const isBad = (each) =>
  each.seconds > SLOW ||
  (each.kind in MISTAKES ? !each.named || isMisled(each) : each.verdict !== "right" || isWarned(each));

const summaryOf = ({ id, kind, named, verdict, worst, uncertainty, seconds, after }) =>
  `${id}: ${kind in MISTAKES ? (named ? "named, " : "not named, ") : ""}${verdict}; worst ${worst.toPrecision(2)} u, ` +
  `median u ${(100 * uncertainty).toPrecision(2)} %, ${seconds.toFixed(1)} s` +
  (after ? `; with its remedy ${after.verdict}, worst ${after.worst.toPrecision(2)} u` : "");

const percent = (share: number) => Number((100 * share).toFixed(1));

function rowOf(cases) {
  const count = (verdict: string) => cases.filter((each) => each.verdict === verdict).length;
  const common = {
    "silently wrong": count("silently wrong"),
    crashed: count("crashed"),
    "slowest, s": Number(largest(cases.map(({ seconds }) => seconds)).toFixed(1)),
  };
  if (cases[0].kind in MISTAKES) {
    const missed = cases.filter(({ named }) => !named);
    return {
      cases: cases.length,
      "named first, %": percent(1 - missed.length / cases.length),
      "other warning": missed.filter(isWarned).length,
      "no warning, right": missed.filter((each) => !isWarned(each) && each.verdict === "right").length,
      remedies: cases.filter(({ after }) => after).length,
      "then right": cases.filter(({ after }) => after?.verdict === "right").length,
      "then silently wrong": cases.filter(isMisled).length,
      ...common,
    };
  }
  const errors = cases.flatMap((each) => (each.verdict === "warned" ? [] : each.errors));
  return {
    ...{ right: count("right"), warned: count("warned"), vague: count("vague"), ...common },
    "any warning": cases.filter(isWarned).length,
    "right, yet warned": cases.filter((each) => each.verdict === "right" && isWarned(each)).length,
    "within 2.5 u, %": percent(shareOf(errors, (error) => error <= 2.5)),
    "median error, u": Number(median(errors).toFixed(2)),
  };
}

async function campaign(count: number, seed: number, kinds: string[]) {
  const cases = [];
  for (const kind of kinds) {
    for (let index = 0; index < count; index++) {
      const each = await run(kind, seed, index);
      if (isBad(each) || process.env.ALL)
        console.log(`${summaryOf(each)}; ${each.result.warnings[0]?.slice(0, 110) ?? "no warning"}`);
      cases.push({
        ...each,
        result: { warnings: each.result.warnings },
        after: each.after && { verdict: each.after.verdict },
      });
    }
  }
  for (const group of Object.values(GROUPS)) {
    const ran = group.filter((kind) => kinds.includes(kind));
    const rows = [...ran.map((kind) => [kind, [kind]]), ...(ran.length > 1 ? [["all", ran]] : [])];
    const table = rows.map(([label, own]) => [label, rowOf(cases.filter(({ kind }) => own.includes(kind)))]);
    if (ran.length > 0) console.table(Object.fromEntries(table));
  }
}

async function showCase(kind: string, seed: number, index: number) {
  const each = await run(kind, seed, index);
  const { verdict, warnings, notes, geometry, noise, calibration } = each.result;
  console.log(summaryOf(each));
  const calibrated = calibration && { basis: calibration.basis, sizes: calibration.sizes };
  console.dir({ ...each.drawn, ...each.options }, { depth: 3 });
  console.dir({ verdict, warnings, notes, geometry, noise, calibration: calibrated }, { depth: 3 });
}

const [first = "500", second = "1", third = "standard"] = process.argv.slice(2);
if (second.includes(":")) await showCase(kindsIn(first)[0], ...second.split(":").map(Number));
else await campaign(Number(first), Number(second), kindsIn(third));
