import type { Guide } from "../cell/guide.js";
import { InputError } from "../input/error.js";
import { FEWEST_POINTS } from "../numerics/adaptive-rational.js";
import { abs, distance, square } from "../numerics/complex.js";
import { byFallingRealPart } from "../numerics/zeros.js";
import { type Mode, fieldAt, findModes } from "./analytic/index.js";
import { type Identity, identify } from "./analytic/names.js";
import { type NamedMode, interpolateModes } from "./interpolate.js";
import type { ModeKind } from "./kind.js";
import { identifyRectangular } from "./rectangular/names.js";
import { AGREEMENT, RectangularSearch } from "./rectangular/search.js";
import { MODE_LIMITS, type ModeRequest } from "./request.js";

/** Gives the first modes of one kind in falling Re(kz²), starting from those that it gave last. */
type Source = (guide: Guide, count: number) => NamedMode[];

function roundSource(kind: ModeKind): Source {
  let modes: Mode[] = [];
  const named = (identity: Identity, mode: Mode): NamedMode => ({
    ...identity,
    kz: mode.kz,
    fieldAt: (radius, side) => {
      const { eRho, ePhi, eZ, hRho, hPhi, hZ } = fieldAt(mode, radius, side);
      return { e_rho: eRho, e_phi: ePhi, e_z: eZ, h_rho: hRho, h_phi: hPhi, h_z: hZ };
    },
  });
  return (guide, count) => {
    modes = findModes(guide, kind, count, modes);
    return identify(guide, modes).map((identity, i) => named(identity, modes[i]));
  };
}

function rectangularSource(order: number, width: number): Source {
  const search = new RectangularSearch(order);
  return (guide, count) => {
    const modes = search.find({ ...guide, width }, count + 1);
    const named = identifyRectangular({ ...guide, width }, order, modes).map((identity, i): NamedMode => ({
      ...identity,
      kz: modes[i].kz,
      fieldAt: (height, side) => modes[i].fieldAt(height, side),
    }));
    // Of a degenerate pair, TE comes first, whatever the mesh makes of them.
    named.slice(1).forEach((mode, i) => {
      const tied =
        named[i].family === "TM" && mode.family === "TE" && distance(named[i].kz, mode.kz) < AGREEMENT * abs(mode.kz);
      if (tied) named.splice(i, 2, mode, { ...named[i], kz: mode.kz });
    });
    return named.slice(0, count);
  };
}

/** The same source, which for each count solves only a few of these guides. */
function swept(source: Source, guides: readonly Guide[]): Source {
  const rising = [...new Map(guides.map((guide) => [guide.frequency, guide])).values()].sort(
    (a, b) => a.frequency - b.frequency,
  );
  if (rising.length <= FEWEST_POINTS) return source;
  const places = new Map(rising.map(({ frequency }, place) => [frequency, place]));
  const byCount: NamedMode[][][] = [];
  return ({ frequency }, count) =>
    (byCount[count] ??= interpolateModes(rising, (guide) => source(guide, count)))[places.get(frequency)!];
}

/** Gives the modes that a request asks for, in falling Re(kz²), for any of the guides of one sweep. */
export function modeSelector(request: ModeRequest, guides: readonly Guide[] = []): (guide: Guide) => NamedMode[] {
  const { order, family, width, count, attenuation } = request;
  const families: ModeKind["family"][] = order > 0 ? ["hybrid"] : family ? [family] : ["TM", "TE"];
  const sources =
    width === undefined
      ? families.map((each) => swept(roundSource({ order, family: each }), guides))
      : [rectangularSource(order, width)];
  const searched = sources.map(() => (attenuation ? 8 : count));
  const tooMany = (): InputError =>
    new InputError(`More than ${count} modes are that weakly damped. Allow fewer dB, or a longer distance.`);

  function search(guide: Guide, source: number): NamedMode[] {
    for (; ; searched[source] = Math.ceil(1.6 * searched[source]) + 1) {
      const modes = sources[source](guide, searched[source]);
      const wanted = modes.filter(
        ({ wave, kz }) => wave === (family ?? wave) && Math.abs(kz.im) <= (attenuation ?? Infinity),
      );
      // Re(kz²) = β² − α², so no mode beyond −α² can decay more slowly than α.
      if (attenuation ? square(modes[modes.length - 1].kz).re < -(attenuation ** 2) : wanted.length >= count)
        return wanted;
      if (modes.length > 3 * MODE_LIMITS.count || (attenuation && wanted.length > count)) throw tooMany();
    }
  }

  return (guide) => {
    const found = sources.flatMap((_, source) => search(guide, source));
    if (attenuation && found.length > count) throw tooMany();
    return found.sort((a, b) => byFallingRealPart(square(a.kz), square(b.kz))).slice(0, count);
  };
}
