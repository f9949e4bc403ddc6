import { expect, test } from "vitest";
import { workspace } from "./command.js";

const cell = (materials, ...layers) =>
  JSON.stringify({
    materials,
    exact: true,
    sections: [["air", 0], ...layers, ["air", 0]].map(([name, length]) => ({
      diameters: [3.04, 7],
      layers: [name],
      length,
    })),
  });

test("a film is fitted on a board that an earlier fit measured, whose path is relative to the cell file", () => {
  const board = "4.2 + 0.4/(1 + j*f/3e9)";
  const { succeed, json, refusal } = workspace({
    "bare.json": cell({ sample: { eps: board } }, ["sample", 1.6]),
    "true.json": cell({ board: { eps: board }, sample: { eps: "20-2j" } }, ["sample", 0.2], ["board", 1.6]),
    "cells/film.json": cell({ board: { file: "../board/result.json" } }, ["sample", 0.2], ["board", 1.6]),
  });
  for (const name of ["bare", "true"]) succeed(`simulate ${name}.json --freq 2GHz:8GHz:21 --out ${name}.s2p`);
  expect(refusal("fit true.s2p --cell cells/film.json")).toMatch(/material "board", file: .*result.json is missing/);
  succeed("fit bare.s2p --cell bare.json --out board");
  for (const { eps_s } of json("fit true.s2p --cell cells/film.json").points)
    expect(Math.hypot(eps_s.re - 20, eps_s.im + 2)).toBeLessThan(0.01);
});
