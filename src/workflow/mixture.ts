import type { Mixture } from "../derived/filler.js";
import { MIXING_RULES } from "../derived/mixing.js";
import { InputError } from "../input/error.js";
import { option, say } from "../input/message.js";
import type { Flags } from "./options/entry.js";
import type { DERIVE } from "./options/others.js";

export function mixtureOf({ fraction, rule, host }: Flags<typeof DERIVE>): Mixture | undefined {
  if (fraction && rule) return { rule, fraction: fraction.value, u_fraction: fraction.u, host };
  if (!fraction && !rule && !host) return undefined;
  throw new InputError(
    say`A filler's own values need both ${option("fraction")}, its share of the volume, and ${option("rule")}, one of
      ${Object.keys(MIXING_RULES).join(", ")}.`,
    "missing-option",
  ).about({ option: fraction ? "rule" : "fraction" });
}
