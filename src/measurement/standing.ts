import { listed } from "../input/wording.js";
import { UNCORRECTED } from "./comments/processing.js";
import { groupBy, portsName, type Trace } from "./trace.js";

/** What the name of a package or block, such as RAW_DATA or CH1_MEM, says of its traces. */
export function standingOf(name: string): Trace["standing"] {
  if (UNCORRECTED.test(name.replaceAll("_", " ")) || /^(?:\w+_)?raw(?:_data)?$/i.test(name)) return "raw";
  return /^(?:\w+_)?mem(?:ory)?(?:_?\d+|_data)?$/i.test(name) ? "memory" : undefined;
}

const RANKS = [undefined, "memory", "raw"];

/** Of each S-parameter, keeps the live, corrected traces. Failing those it keeps stored ones, and then raw ones. */
export function bestTraces(traces: readonly Trace[]): Trace[] {
  const best = new Map<string, number>();
  const rank = ({ standing }: Trace): number => RANKS.indexOf(standing);
  for (const trace of traces)
    best.set(portsName(trace.ports), Math.min(rank(trace), best.get(portsName(trace.ports)) ?? Infinity));
  const isKept = (trace: Trace): boolean => rank(trace) === best.get(portsName(trace.ports));
  for (const group of groupBy(
    traces.filter(rank),
    (trace) => `${isKept(trace)} ${trace.standing} ${trace.source.name}`,
  )) {
    const [{ source, standing }] = group;
    const names = listed([...new Set(group.map(({ ports }) => portsName(ports)))]);
    if (isKept(group[0])) {
      if (standing === "memory") source.note("memory-trace", `the data of ${names} come from the analyser's memory.`);
    } else if (standing === "raw")
      source.note("raw-left-out", `the raw data of ${names} are left out, and the corrected data used.`);
    else source.note("memory-left-out", `the memory traces of ${names} are left out, and the live data used.`);
  }
  return traces.filter(isKept);
}
