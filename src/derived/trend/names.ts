import { MIXING_RULES, type MixingRule } from "../mixing.js";

/** Apart from the laws themselves, so that a command's help does not load them. */
export const LAWS = ["line", "arrhenius", "vft", ...(Object.keys(MIXING_RULES) as MixingRule[])] as const;
