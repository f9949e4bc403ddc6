import type { Cell } from "../cell/cell.js";
import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import type { Apparatus } from "./apparatus.js";
import type { Bench } from "./bench.js";
import { freeSpaceApparatus } from "./free-space/free-space.js";
import { prepareHorns } from "./free-space/horns.js";
import { holderApparatus } from "./holder/holder.js";
import { isMirrored } from "./holder/planes.js";
import type { Preparation, Prepared, Sitting } from "./prepare.js";
import { probeApparatus } from "./probe/probe.js";
import { resonatorApparatus } from "./resonator/resonator.js";
import { prepareResonator } from "./resonator/tuning.js";

export function apparatusOf(bench: Bench): Apparatus {
  switch (bench.cell.kind) {
    case "round":
    case "rectangular":
      return holderApparatus(bench);
    case "probe":
      return probeApparatus(bench);
    case "resonator":
      return resonatorApparatus(bench);
    case "free-space":
      return freeSpaceApparatus(bench);
  }
}

/** One sample's measurements as its apparatus takes them. */
export function prepared(sitting: Sitting, options: Preparation): Prepared {
  const { cell, measurement, empty, standards = [] } = sitting;
  if (cell.kind === "resonator") return prepareResonator(sitting, cell, options);
  const known = [empty, ...standards.map((each) => each.measurement)];
  const phaseless = [measurement, ...known].find((each) => each?.magnitudeOnly ?? each?.resonance);
  if (phaseless)
    throw new InputError(`${phaseless.files.join(", ")} has no phases, so only a resonator can use it.`, "no-phase");
  if (cell.kind === "free-space") return prepareHorns(sitting, cell, options);
  if (options.plate === undefined) return { ...sitting, findings: [] };
  throw new InputError(say`${option("plate")} is for a sheet in free space.`, "rival-options");
}

/** Whether a cell gives S22 = S11. */
export const isSymmetric = (cell: Cell): boolean =>
  cell.kind === "free-space" ? cell.slabs.length === 1 : isMirrored(cell, true);
