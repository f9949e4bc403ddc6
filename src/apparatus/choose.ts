import { InputError } from "../input/error.js";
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
    case "resonator":
    case "free-space":
      throw new InputError("This kind of cell can be simulated, but not yet fitted.");
  }
}
