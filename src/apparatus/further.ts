// Measurements that a user could add to those that they have.
import { portCount } from "../cell/cell.js";
import { type Message, option, say } from "../input/message.js";
import { PARAMETERS } from "../measurement/measurement.js";
import type { Bench } from "./bench.js";
import { slackSections } from "./holder/parts.js";

/** Metres by which the sample is moved: a quarter of a wave there and back at 7.5 GHz. */
const MOVE = 5e-3;

function movedSample(bench: Bench, index: number): Bench[] {
  const { before, after } = bench.cell.termination === "open" ? { before: 0 } : slackSections(bench.cell);
  if (after === undefined) return [];
  const { sections } = bench.cell;
  const shift = sections[after].length >= MOVE ? MOVE : sections[before].length >= MOVE ? -MOVE : 0;
  const lengthened = sections.map((section, i) => ({
    ...section,
    length: section.length + (i === before ? shift : i === after ? -shift : 0),
  }));
  return shift === 0 ? [] : [{ ...bench, index, cell: { ...bench.cell, sections: lengthened } }];
}

/** Each way to measure more, as a verb phrase, with all the benches that there would then be. */
export function furtherBenches(benches: readonly Bench[]): { text: Message; benches: Bench[] }[] {
  const [first] = benches;
  const [samples, known] = [false, true].map((isKnown) =>
    benches.filter(({ standard }) => Boolean(standard) === isKnown),
  );
  const isPartial =
    portCount(first.cell) === 2 &&
    !(first.traces.includes("s11") && first.traces.includes("s22") && first.traces.length > 2);
  const moved = samples.length === 1 ? movedSample(first, 1) : [];
  const adding = (kind: "empty" | "short", text: Message): ReturnType<typeof furtherBenches> =>
    known.some(({ standard }) => standard?.kind === kind)
      ? []
      : [
          {
            text,
            benches: [...benches, { ...first, standard: { kind }, traces: kind === "short" ? ["s11"] : first.traces }],
          },
        ];
  return [
    ...(isPartial
      ? [{ text: "measure all four S-parameters", benches: [{ ...first, traces: PARAMETERS }, ...benches.slice(1)] }]
      : []),
    ...adding("empty", say`measure the empty holder too, for ${option("empty")}`),
    ...adding("short", say`measure metal in the sample's place too, for ${option("standard", "short")}`),
    ...moved.map((bench) => ({
      text: say`measure the sample again 5 mm further along, for ${option("joint")}`,
      benches: [first, bench, ...known],
    })),
  ];
}
