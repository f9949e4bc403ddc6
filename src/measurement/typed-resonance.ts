// A resonator's frequency and unloaded Q in place of its trace, as in 8.7071GHz,Q=3430 or 8.7071GHz,Q=3430+-20.
import { FREQUENCY_UNITS } from "./frequency.js";
import type { Measurement } from "./measurement.js";

const TYPED =
  /^\s*(\d+(?:\.(\d+))?)\s*([kmgt]?hz)[\s,]+q\s*=\s*(\d+(?:\.\d+)?(?:e\d+)?)(?:\s*(?:±|\+-)\s*(\d+(?:\.\d+)?))?\s*$/i;

export const isTypedResonance = (text: string): boolean => TYPED.test(text);

/** The measurement that a text of this form stands for. The frequency is known to its last digit, and no better. */
export function readTypedResonance(name: string, text: string): Measurement | undefined {
  const [, number, decimals = "", unit, q, u] = TYPED.exec(text) ?? [];
  const hertz = FREQUENCY_UNITS.get(unit?.toLowerCase()) ?? NaN;
  const frequency = Number(number) * hertz;
  if (!(frequency > 0 && Number(q) > 0)) return undefined;
  const rounding = (hertz * 10 ** -decimals.length) / Math.sqrt(12);
  return {
    ...{ version: 1, warnings: [], files: [name], format: "typed resonance", reference: 50, references: [50, 50] },
    ...{ parameters: [], points: [{ frequency }] },
    resonance: { frequency, q: Number(q), u: { frequency: rounding, ...(u && { q: Number(u) }) } },
  };
}
