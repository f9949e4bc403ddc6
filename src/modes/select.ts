import type { Guide } from "../cell/guide.js";
import { InputError } from "../input/error.js";
import { square } from "../numerics/complex.js";
import { byFallingRealPart } from "../numerics/zeros.js";
import { type Mode, findModes } from "./analytic/index.js";
import { type Identity, identify } from "./analytic/names.js";
import type { ModeKind } from "./kind.js";
import { MODE_LIMITS, type ModeRequest } from "./request.js";

export interface NamedMode extends Identity {
  readonly mode: Mode;
}

/** Gives the modes that a request asks for, in falling Re(kz²). Along a sweep each search starts from the last. */
export function modeSelector(request: ModeRequest): (guide: Guide) => NamedMode[] {
  const { order, family, count, attenuation } = request;
  const families: ModeKind["family"][] = order > 0 ? ["hybrid"] : family ? [family] : ["TM", "TE"];
  const previous = new Map<ModeKind["family"], Mode[]>();
  const tooMany = (): InputError =>
    new InputError(
      `More than ${MODE_LIMITS.count} modes are that weakly damped. Allow fewer dB, or a longer distance.`,
    );

  function search(guide: Guide, kind: ModeKind): NamedMode[] {
    const first = previous.get(kind.family)?.length ?? (attenuation ? 8 : count);
    for (let searched = first; ; searched = Math.ceil(1.6 * searched) + 1) {
      const modes = findModes(guide, kind, searched, previous.get(kind.family));
      previous.set(kind.family, modes);
      const wanted = identify(guide, modes)
        .map((identity, i) => ({ ...identity, mode: modes[i] }))
        .filter(({ wave, mode }) => wave === (family ?? wave) && Math.abs(mode.kz.im) <= (attenuation ?? Infinity));
      // Re(kz²) = β² − α², so no mode beyond −α² can decay more slowly than α.
      if (attenuation ? square(modes[searched - 1].kz).re < -(attenuation ** 2) : wanted.length >= count) return wanted;
      if (searched > 3 * MODE_LIMITS.count || (attenuation && wanted.length > count)) throw tooMany();
    }
  }

  return (guide) => {
    const found = families.flatMap((each) => search(guide, { order, family: each }));
    if (attenuation && found.length > count) throw tooMany();
    return found.sort((a, b) => byFallingRealPart(square(a.mode.kz), square(b.mode.kz))).slice(0, count);
  };
}
