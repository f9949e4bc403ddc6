import { describe, expect, test } from "vitest";
import { ETA0, wavenumber } from "../../../src/cell/constants.js";
import { azimuthalWeight, fieldAt, findModes, reactions } from "../../../src/modes/analytic/index.js";
import { J, abs, abs2, add, complex, distance, mul, scale, sub } from "../../../src/numerics/complex.js";
import { AIR, TE, TM, guideOf, hybrid, material, radialIntegral, thesisGuide } from "./guides.js";

const KINDS = [TM, TE, hybrid(1), hybrid(2)];
const ABSORBER = material(complex(12, -0.8), complex(1.8, -0.6), complex(7, -0.3), complex(1.2, -0.2));

/** The largest of E and η₀H across the guide, in V/m. */
function peak(guide, mode) {
  const [from, to] = [guide.radii[0], guide.radii.at(-1)];
  const fields = Array.from({ length: 41 }, (_, i) => Object.entries(fieldAt(mode, from + ((to - from) * i) / 40)));
  return Math.max(...fields.flat().map(([name, value]) => abs(value) * (name[0] === "h" ? ETA0 : 1)));
}

describe.each([1, 2, 3, 4, 5])("the thesis's waveguide %d", (number) => {
  test.each([20e9, 80e9])("meets its interface and wall conditions at %d Hz", async (frequency) => {
    const guide = await thesisGuide(`waveguide-${number}`, frequency);
    const { radii, layers } = guide;
    for (const mode of KINDS.flatMap((kind) => findModes(guide, kind, 4))) {
      const errors = radii.slice(1, -1).flatMap((rho, i) => {
        const [a, b] = [fieldAt(mode, rho, "inner"), fieldAt(mode, rho, "outer")];
        return [
          distance(a.eZ, b.eZ),
          distance(a.ePhi, b.ePhi),
          ETA0 * distance(a.hZ, b.hZ),
          ETA0 * distance(a.hPhi, b.hPhi),
          distance(mul(layers[i].eps_s, a.eRho), mul(layers[i + 1].eps_s, b.eRho)),
          ETA0 * distance(mul(layers[i].mu_s, a.hRho), mul(layers[i + 1].mu_s, b.hRho)),
        ];
      });
      for (const wall of [radii[0], radii.at(-1)].filter((rho) => rho > 0)) {
        const { eZ, ePhi, hRho } = fieldAt(mode, wall);
        errors.push(abs(eZ), abs(ePhi), ETA0 * abs(hRho));
      }
      expect(Math.max(...errors) / peak(guide, mode)).toBeLessThan(1e-9);
    }
  });
});

test("the first mode of waveguide 1 gathers in the densest layer as the frequency rises", async () => {
  const shares = [];
  for (const frequency of [20e9, 40e9, 80e9, 160e9]) {
    const guide = await thesisGuide("waveguide-1", frequency);
    const [mode] = findModes(guide, TM, 1);
    const energy = (edges) => radialIntegral(edges, (rho) => complex(abs2(fieldAt(mode, rho).hPhi))).re;
    shares.push(energy([5e-3, 10e-3]) / energy(guide.radii));
  }
  expect(shares).toEqual(shares.toSorted());
  expect(shares[0]).toBeLessThan(0.7);
  expect(shares[3]).toBeGreaterThan(0.95);
});

describe.each(KINDS)("order $order, $family", (kind) => {
  const impedance = complex(8, 30);
  const guide = guideOf(18e9, [1.5, 2, 3.5], [AIR, ABSORBER], impedance);
  const modes = findModes(guide, kind, 5);

  test("the six components satisfy Maxwell's equations", () => {
    const [rho, step, n] = [2.7e-3, 1e-8, kind.order];
    const jk = complex(0, wavenumber(18e9));
    for (const mode of modes) {
      const [below, at, above] = [-step, 0, step].map((shift) => fieldAt(mode, rho + shift));
      const slope = (name) => scale(sub(above[name], below[name]), 0.5 / step);
      const gamma = mul(J, mode.kz);
      // `turn` is what ∂/∂φ does to the ρ and z components: −n on a cosine, n on a sine.
      const curl = (r, phi, z, turn) => [
        add(scale(at[z], turn / rho), mul(gamma, at[phi])),
        scale(add(mul(gamma, at[r]), slope(z)), -1),
        add(slope(phi), scale(sub(at[phi], scale(at[r], turn)), 1 / rho)),
      ];
      const { eps_s, eps_z, mu_s, mu_z } = ABSORBER;
      const [b, d] = [
        [mul(mu_s, at.hRho), mul(mu_s, at.hPhi), mul(mu_z, at.hZ)],
        [mul(eps_s, at.eRho), mul(eps_s, at.ePhi), mul(eps_z, at.eZ)],
      ];
      const errors = [
        ...curl("eRho", "ePhi", "eZ", -n).map((value, i) => distance(value, scale(mul(jk, b[i]), -ETA0))),
        ...curl("hRho", "hPhi", "hZ", n).map((value, i) => distance(scale(value, ETA0), mul(jk, d[i]))),
      ];
      expect(Math.max(...errors) / (jk.im * peak(guide, mode))).toBeLessThan(1e-6);
    }
  });

  test("on an impedance wall, E = Z·H × n̂", () => {
    for (const mode of modes) {
      for (const [rho, outward] of [
        [1.5e-3, -1],
        [3.5e-3, 1],
      ]) {
        const { eZ, ePhi, hZ, hPhi } = fieldAt(mode, rho);
        const z = scale(impedance, outward);
        expect((abs(add(eZ, mul(z, hPhi))) + distance(ePhi, mul(z, hZ))) / peak(guide, mode)).toBeLessThan(1e-11);
      }
    }
  });

  test("the sign makes the azimuthal field's integral positive", () => {
    const name = kind === TE ? "ePhi" : "hPhi";
    for (const each of [guide, guideOf(18e9, [0, 2, 3.5], [ABSORBER, AIR])]) {
      for (const mode of findModes(each, kind, 16)) {
        expect(radialIntegral(each.radii, (rho) => fieldAt(mode, rho)[name]).re).toBeGreaterThan(0);
      }
    }
  });

  test("the fields on the axis are the limit of those beside it", () => {
    const rod = guideOf(18e9, [0, 2, 3.5], [ABSORBER, AIR]);
    const [mode] = findModes(rod, kind, 1);
    for (const [name, value] of Object.entries(fieldAt(mode, 0))) {
      expect(distance(value, fieldAt(mode, 1e-10)[name]) / peak(rod, mode)).toBeLessThan(1e-6);
    }
  });

  const empty = (frequency) => guideOf(frequency, [1.52, 3.5], [AIR]);
  const nearly = (contrast) => guideOf(10e9, [1.52, 2.5, 3.5], [material(1 + contrast), AIR]);
  test.each([
    ["an empty line and gaps", empty(10e9), guideOf(10e9, [1.52, 1.55, 3.4, 3.5], [AIR, ABSORBER, AIR])],
    ["the same at 300 kHz", empty(3e5), guideOf(3e5, [1.52, 1.55, 3.4, 3.5], [AIR, ABSORBER, AIR])],
    ["two TEM lines that overlap in part", empty(10e9), guideOf(10e9, [2, 5], [material(2)])],
    ["equal eigenvalues", empty(10e9), guideOf(10e9, [1.52, 3.5], [material(4)])],
    ["eigenvalues 1e-3 apart", empty(10e9), nearly(1e-3)],
    ["eigenvalues 1e-5 apart", empty(10e9), nearly(1e-5)],
    ["eigenvalues 1e-9 apart", empty(10e9), nearly(1e-9)],
    ["a line and a circular guide", empty(10e9), guideOf(10e9, [0, 2, 4], [ABSORBER, AIR])],
    ["two circular guides", guideOf(10e9, [0, 3], [AIR], "magnetic"), guideOf(10e9, [0, 2, 4], [ABSORBER, AIR])],
  ])("closed-form reactions match quadrature: %s", (name, first, second) => {
    const [from, to] = [Math.max(first.radii[0], second.radii[0]), Math.min(first.radii.at(-1), second.radii.at(-1))];
    const edges = [from, ...second.radii.filter((rho) => rho > from && rho < to), to];
    const [a, b] = [findModes(first, kind, 4), findModes(second, kind, 4)];
    for (const [es, hs] of [
      [a, b],
      [b, a],
    ]) {
      reactions(es, hs, from, to).forEach((row, i) =>
        row.forEach((value, j) => {
          const flux = (rho) => {
            const [e, h] = [fieldAt(es[i], rho), fieldAt(hs[j], rho)];
            return sub(mul(e.eRho, h.hPhi), mul(e.ePhi, h.hRho));
          };
          const right = scale(radialIntegral(edges, flux, 24), azimuthalWeight(kind.order));
          expect(distance(value, right) / (1 + abs(right)), `${i}, ${j}`).toBeLessThan(1e-9);
        }),
      );
    }
  });
});
