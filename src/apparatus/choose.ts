import type { Apparatus } from "./apparatus.js";
import type { Bench } from "./bench.js";
import { holderApparatus } from "./holder/holder.js";
import { probeApparatus } from "./probe/probe.js";

export function apparatusOf(bench: Bench): Apparatus {
  switch (bench.cell.kind) {
    case "round":
    case "rectangular":
      return holderApparatus(bench);
    case "probe":
      return probeApparatus(bench);
  }
}
