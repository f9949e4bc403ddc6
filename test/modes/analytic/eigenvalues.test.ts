import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { C0, EPS0, ETA0, MU0, wavenumber } from "../../../src/cell/constants.js";
import { boundaryAt } from "../../../src/cell/guide.js";
import { fieldAt, findModes, reactions } from "../../../src/modes/analytic/index.js";
import { WINDING_FORMS, countModes } from "../../../src/modes/analytic/winding-forms.js";
import { abs, add, complex, distance, div, inv, mul, scale, sqrt, square } from "../../../src/numerics/complex.js";
import { AIR, TE, TM, guideOf, hybrid, material, relativeError, thesisGuide } from "./guides.js";

const GAPS = [1.52, 1.522, 3.498, 3.5];
const gapped = (frequency, sample) => guideOf(frequency, GAPS, [AIR, sample, AIR]);
const [P01, P11, P11_PRIME] = [2.404825557695773, 3.831705970207512, 1.841183781340659];

function expectSameKz(modes, others, tolerance) {
  expect(modes).toHaveLength(others.length);
  modes.forEach((mode, i) => expect(relativeError(mode.kz, others[i].kz), `mode ${i}`).toBeLessThan(tolerance));
}

/** A mode found twice, or a false one, is not orthogonal to the rest. */
function expectOrthonormal(guide, modes, tolerance) {
  const matrix = reactions(modes, modes, guide.radii[0], guide.radii.at(-1));
  const errors = matrix.map((row, i) => Math.max(...row.map((value, j) => distance(value, complex(i === j ? 1 : 0)))));
  expect(Math.max(...errors)).toBeLessThan(tolerance);
}

test.each(WINDING_FORMS)("Table 2.2 has 7 TM and 6 TE modes: $contour contour, by $integrand", async (form) => {
  const guide = await thesisGuide("reference-guide", 10e9);
  const region = { phase: 368.15, attenuation: 6346 };
  expect(countModes(guide, TM, region, form)).toBeCloseTo(7, 9);
  expect(countModes(guide, TE, region, form)).toBeCloseTo(6, 9);
});

describe("closed forms", () => {
  test("a filled coaxial line has a true TEM mode, even if given as two layers", () => {
    const filling = material(complex(4, -1), complex(2, -0.5), 9);
    const [tem] = findModes(guideOf(1e9, [1.52, 2, 3.5], [filling, filling]), TM, 1);
    expect(relativeError(tem.kz, scale(sqrt(mul(filling.eps_s, filling.mu_s)), wavenumber(1e9)))).toBeLessThan(1e-15);
    const { eRho, hPhi, eZ } = fieldAt(tem, 3e-3);
    expect(abs(eZ)).toBe(0);
    const impedance = scale(sqrt(div(filling.mu_s, filling.eps_s)), ETA0);
    expect(
      relativeError(eRho, scale(sqrt(scale(impedance, 1 / (2 * Math.PI * Math.log(3.5 / 1.52)))), 1 / 3e-3)),
    ).toBeLessThan(1e-12);
    expect(relativeError(div(eRho, hPhi), impedance)).toBeLessThan(1e-12);
  });

  test("a uniaxial circular guide has kz² = k² − χ²·ε_s/ε_z for TM, and μ_s/μ_z for TE", () => {
    const guide = guideOf(20e9, [0, 10], [material(2, 1.5, 3, 2)]);
    const kz = (root, ratio) => sqrt(complex(3 * wavenumber(20e9) ** 2 - ratio * (root / 0.01) ** 2));
    const [te11, tm11] = findModes(guide, hybrid(), 2);
    expect(relativeError(findModes(guide, TM, 1)[0].kz, kz(P01, 2 / 3))).toBeLessThan(1e-13);
    expect(relativeError(findModes(guide, TE, 1)[0].kz, kz(P11, 0.75))).toBeLessThan(1e-13);
    expect(relativeError(te11.kz, kz(P11_PRIME, 0.75))).toBeLessThan(1e-13);
    expect(relativeError(tm11.kz, kz(P11, 2 / 3))).toBeLessThan(1e-13);
  });

  test.each([
    ["ε 100", complex(100, -1)],
    ["1 S/m", complex(10, -1 / (2 * Math.PI * 3e5 * EPS0))],
  ])("at 300 kHz the quasi-TEM mode beside 2 µm gaps is the static one: %s", (name, eps) => {
    const logs = GAPS.slice(1).map((radius, i) => Math.log(radius / GAPS[i]));
    const series = add(complex(logs[0] + logs[2]), scale(inv(eps), logs[1]));
    const kz = scale(sqrt(scale(inv(series), Math.log(3.5 / 1.52))), wavenumber(3e5));
    // The static formula itself is off by the order of (k·width)²/10.
    const tolerance = abs(eps) * (wavenumber(3e5) * 2e-3) ** 2 * 0.1;
    expect(relativeError(findModes(gapped(3e5, material(eps)), TM, 3)[0].kz, kz)).toBeLessThan(tolerance);
  });

  test("copper walls attenuate TEM, TE01 and TE11 as the textbook says", () => {
    const [frequency, radius] = [30e9, 0.01];
    const wall = boundaryAt({ conductivity: 5.8e7 }, frequency);
    const resistance = Math.sqrt((Math.PI * frequency * MU0) / 5.8e7);
    const circular = (order, root) => {
      const ratio = (root / radius / wavenumber(frequency)) ** 2;
      return (resistance / (radius * ETA0 * Math.sqrt(1 - ratio))) * (ratio + order ** 2 / (root ** 2 - order ** 2));
    };
    const attenuation = (radii, kind) => -findModes(guideOf(frequency, radii, [AIR], wall), kind, 1)[0].kz.im;
    expect(attenuation([0, 10], TE) / circular(0, P11)).toBeCloseTo(1, 3);
    expect(attenuation([0, 10], hybrid()) / circular(1, P11_PRIME)).toBeCloseTo(1, 3);
    const coaxial = (resistance * (1 / 1.52e-3 + 1 / 3.5e-3)) / (2 * ETA0 * Math.log(3.5 / 1.52));
    expect(attenuation([1.52, 3.5], TM) / coaxial).toBeCloseTo(1, 3);
  });

  test("a 2 µm gap beside negative μ′ binds a surface wave, far from every other mode", () => {
    // Between flat plates it has tanh(kz·gap) = −μ. Most of its power flows in the sample, against the phase.
    const [surface] = findModes(guideOf(1e9, [1.52, 3.498, 3.5], [material(5, -1 / 3), AIR]), TE, 4);
    expect(relativeError(surface.kz, complex(-Math.atanh(1 / 3) / 2e-6))).toBeLessThan(5e-3);
  });
});

describe("limits", () => {
  test.each([TM, TE, hybrid(), hybrid(5)])(
    "almost alike layers tend to one material: order $order, $family",
    (kind) => {
      for (const radii of [
        [1.5, 2, 5],
        [0, 2, 5],
      ]) {
        const plain = findModes(guideOf(30e9, radii, [AIR, AIR]), kind, 8);
        for (const contrast of [1e-5, 1e-10, 1e-15]) {
          const guide = guideOf(30e9, radii, [material(1 + contrast), AIR]);
          const modes = findModes(guide, kind, 8);
          expectSameKz(modes, plain, 20 * contrast + 1e-12);
          expectOrthonormal(guide, modes, 1e-9);
        }
      }
    },
  );

  test("magnetic walls give the dual of electric ones", () => {
    const build = (layer, wall) => guideOf(25e9, [1, 2, 4], [layer, AIR], wall);
    const [eps, mu] = [complex(6, -1), complex(2, -0.3)];
    for (const [kind, dual] of [
      [TM, TE],
      [TE, TM],
      [hybrid(2), hybrid(2)],
    ]) {
      const electric = findModes(build(material(eps, mu, 4, 1.5), "electric"), kind, 8);
      expectSameKz(findModes(build(material(mu, eps, 1.5, 4), "magnetic"), dual, 8), electric, 1e-12);
    }
  });

  test.each([TM, hybrid()])("a metal wall acts as a layer of that metal: order $order", (kind) => {
    const metal = material(complex(1, -1e6 / (2 * Math.PI * 40e9 * EPS0)));
    const walled = guideOf(40e9, [1, 2, 4], [material(3), AIR], boundaryAt({ conductivity: 1e6 }, 40e9));
    const [mode] = findModes(walled, kind, 1);
    const layered = findModes(guideOf(40e9, [0.95, 1, 2, 4, 4.05], [metal, material(3), AIR, metal]), kind, 1);
    expect(layered[0].kz.im / mode.kz.im).toBeCloseTo(1, 2);
  });

  test.each([
    [TM, P01],
    [TE, P11],
    [hybrid(), P11_PRIME],
  ])("exactly at cutoff a mode is still normalised: %o", (kind, root) => {
    for (const core of [AIR, material(1 + 1e-15)]) {
      const guide = guideOf((root * C0) / (2 * Math.PI * 0.01), [0, 4, 10], [core, AIR]);
      const modes = findModes(guide, kind, 3);
      expect(abs(modes[0].kz) / (root / 0.01)).toBeCloseTo(1e-5, 8);
      expectOrthonormal(guide, modes, 1e-6);
    }
  });

  test.each([TM, hybrid()])("a mode passes smoothly through kz = k₀, where q = 0 in the air: order $order", (kind) => {
    const rod = (frequency) => guideOf(frequency, [0, 2, 3, 6], [AIR, material(10), AIR]);
    let [low, high] = [5e9, 60e9];
    while (high - low > 1e-4) {
      const middle = (low + high) / 2;
      const modes = findModes(rod(middle), kind, 3);
      expectOrthonormal(rod(middle), modes, 1e-6);
      if (modes[0].kz.re > wavenumber(middle)) high = middle;
      else low = middle;
    }
    expect(findModes(rod(low), kind, 1)[0].kz.re / wavenumber(low)).toBeCloseTo(1, 7);
  });
});

describe("hard guides", () => {
  const rod = (frequency, loss = 0) => guideOf(frequency, [0, 7, 10], [material(complex(37.6, -loss)), AIR]);

  test("complex pairs and backward waves are the limit of the lossy guide", () => {
    const seen = { complex: 0, backward: 0 };
    for (let frequency = 2e9; frequency < 4.5e9; frequency += 0.04e9) {
      const [modes, lossy] = [findModes(rod(frequency), hybrid(), 4), findModes(rod(frequency, 1e-7), hybrid(), 6)];
      for (const { kz } of modes) {
        expect(Math.min(...lossy.map((mode) => relativeError(mode.kz, kz)))).toBeLessThan(1e-5);
        if (kz.re < 0) seen[kz.im === 0 ? "backward" : "complex"]++;
      }
    }
    expect(seen.complex).toBeGreaterThan(0);
    expect(seen.backward).toBeGreaterThan(0);
  });

  test.each([1e-8, 1e-10, 1e-15])(
    "TE and TM modes that cross stay two modes where a contrast of %d couples them",
    (contrast) => {
      const crossing = material(1, 1, (P11 / P11_PRIME) ** 2);
      const faint = { ...crossing, eps_s: complex(1 + contrast) };
      const guide = guideOf(20e9, [0, 5, 10], [faint, crossing]);
      const modes = findModes(guide, hybrid(), 3);
      const kz = sqrt(complex(wavenumber(20e9) ** 2 - (P11_PRIME / 0.01) ** 2));
      expectSameKz(modes.slice(0, 2), [{ kz }, { kz }], 1e-7);
      expectOrthonormal(guide, modes, 1e-7);
    },
  );

  test("the m-th of 300 lossless TM modes has m − 1 nodes, as Sturm's theorem demands", () => {
    const guide = gapped(10e9, material(80));
    const modes = findModes(guide, TM, 300);
    for (const m of [1, 2, 40, 300]) {
      const signs = Array.from(
        { length: 3001 },
        (_, i) => fieldAt(modes[m - 1], 1.52e-3 + (1.98e-3 * i) / 3000).hPhi.re > 0,
      );
      expect(signs.filter((sign, i) => i > 0 && sign !== signs[i - 1])).toHaveLength(m - 1);
    }
  });

  test("a hyperbolic layer, a zero ε and a guide thousands of wavelengths wide are refused", () => {
    expect(() => findModes(gapped(1e9, material(2, 1, -2)), TM, 3)).toThrow(/hyperbolic/);
    expect(() => findModes(gapped(1e9, material(0)), TM, 3)).toThrow(/zero or not finite/);
    expect(() => findModes(gapped(1e15, material(2)), TM, 3)).toThrow(/wavelengths/);
  });
});

test("in random guides the modes are orthonormal, decay, and depend on neither the count nor the guess", () => {
  const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((part) => low * (high / low) ** (part / 1000));
  const lossy = fc.tuple(between(1, 100), between(1e-5, 0.5)).map(([re, tangent]) => complex(re, -re * tangent));
  const layer = fc.oneof(
    fc.constant(() => AIR),
    fc.tuple(lossy, lossy, between(0.3, 3)).map(
      ([eps, mu, ratio]) =>
        () =>
          material(eps, mu, scale(eps, ratio), 2),
    ),
    fc.tuple(lossy, between(0.1, 5), between(0.01, 3)).map(
      ([eps, re, im]) =>
        () =>
          material(eps, complex(-re, -im)),
    ),
    between(0.1, 20).map((sigma) => (f) => material(complex(10, -sigma / (2 * Math.PI * f * EPS0)))),
  );
  const wall = fc.constantFrom("electric", "magnetic", complex(0.05, 0.05), complex(20, -80), complex(5, 200));
  const layers = fc.array(fc.tuple(between(0.002, 3), layer), { minLength: 1, maxLength: 3 });
  const kinds = fc.constantFrom(TM, TE, hybrid(), hybrid(3));
  fc.assert(
    fc.property(
      between(3e5, 4e10),
      fc.constantFrom(0, 1.5),
      layers,
      wall,
      wall,
      kinds,
      (f, axis, parts, outer, inner, kind) => {
        const radii = parts.reduce((all, [width]) => [...all, all.at(-1) + width], [axis, axis + 1]);
        const guide = guideOf(f, radii, [material(2), ...parts.map(([, at]) => at(f))], outer, inner);
        const modes = findModes(guide, kind, 9);
        expectOrthonormal(guide, modes, 1e-6);
        modes.forEach(({ kz }, i) => {
          expect(kz.im).toBeLessThanOrEqual(0);
          if (i > 0) expect(square(kz).re).toBeLessThanOrEqual(square(modes[i - 1].kz).re + 1e-11 * abs(square(kz)));
        });
        expectSameKz(findModes(guide, kind, 4, modes.slice(3)), modes.slice(0, 4), 1e-9);
      },
    ),
    { numRuns: 30 },
  );
});
