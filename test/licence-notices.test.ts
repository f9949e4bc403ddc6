import { expect, test } from "vitest";
import { licenceNotices } from "../scripts/licence-notices.js";

test.each([
  ["brotli/dec/decode.js", /Devon Govett[^]*Copyright 2013 Google[^]*Permission is hereby[^]*Grant of Patent License/],
  ["dfa/package.json", /Devon Govett[^]*Permission is hereby/],
  ["seedrandom/seedrandom.js", /Copyright 2019 David Bau/],
  ["javascript-natural-sort/naturalSort.js", /Jim Palmer[^]*Permission is hereby/],
])("a bundle with %s, whose package has no licence file, still has its notices", (path, notices) => {
  expect(licenceNotices([`node_modules/${path}`])).toMatch(notices);
});
