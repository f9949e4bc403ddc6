import { expect, test } from "vitest";
import { workspace } from "./command.js";
import { example } from "./samples.js";

test("a resonance is typed in place of a file, and the mode is named", () => {
  const text = workspace({}).succeed(
    "fit 9.55844GHz,Q=2121 --split-cylinder 38.1,25 --length 0.762 --empty 10.04360GHz,Q=13980 --verbose",
  );
  expect(text).toMatch(/ε′ = 3\.72/);
  expect(text).toMatch(/TE011 at 9\.5584.* unloaded Q of 2121/);
  expect(text).toMatch(/diameter of \(38\.13/);
});

test("a sheet's thickness comes from the header, and each file has its own angle", () => {
  const [normal, oblique] = ["normal", "oblique"].map(
    (name) => `!thickness[mm]=3.000\n${example(`measurements/sheet-horns/${name}.s2p`)}`,
  );
  const { succeed } = workspace({ "a.s2p": normal, "b.s2p": oblique });
  expect(
    succeed("fit a.s2p b.s2p --joint --free-space --angle 0 --angle 50 --polarisation tm --solve eps_s,eps_z"),
  ).toMatch(/ε′z = 3\.(69|70)/);
});

test("another thickness in a cavity's cell file leaves the cavity as high as it is", () => {
  const [cell, trace] = ["pillbox.yaml", "pillbox.csv"].map((name) =>
    example(`measurements/laminate-resonators/${name}`),
  );
  expect(workspace({ "c.yaml": cell, "a.csv": trace }).succeed("fit a.csv --cell c.yaml --length 1 --verbose")).toMatch(
    / 4 ± 0.005 mm of air/,
  );
});
