import { expect, test } from "vitest";
import { fit } from "../../src/inversion/fit.js";
import { forecasting } from "../../src/workflow/long-work.js";
import { simulatedCase } from "../simulated-cases.js";

/** The notices of work that goes at an even pace, and takes so many seconds. */
function noticesOf(total: number) {
  let seconds = 0;
  const notices = [];
  const update = forecasting(
    (text) => notices.push([seconds, text]),
    () => seconds,
  );
  for (; seconds <= total; seconds++) update(seconds / total);
  return notices;
}

test("work of over a minute says so early and once, and shorter work does not", () => {
  expect(noticesOf(170)).toEqual([[2, "This may take 3 minutes."]]);
  expect(noticesOf(55)).toEqual([]);
});

test("a fit's progress rises at every step, and ends at 1", async () => {
  const shares = [];
  await fit((await simulatedCase("alumina-gap")).experiments, { onProgress: (share) => shares.push(share) });
  expect(shares.length).toBeGreaterThan(1000);
  expect(shares.every((share, i) => i === 0 || share > shares[i - 1])).toBe(true);
  expect(shares.at(-1)).toBe(1);
});
