// Times the four forms of the winding number on the guide of the thesis's Table 2.2, which has 13 modes in the region.
//   npx tsx test/bench/winding.ts
import { WINDING_FORMS, countModes } from "../../src/modes/analytic/winding-forms.js";
import { TE, TM, thesisGuide } from "../modes/analytic/guides.js";

const guide = await thesisGuide("reference-guide", 10e9);
const region = { phase: 368.15, attenuation: 6346 };
const count = (form) => countModes(guide, TM, region, form) + countModes(guide, TE, region, form);

function medianMilliseconds(form) {
  const times = Array.from({ length: 101 }, () => {
    const start = performance.now();
    count(form);
    return performance.now() - start;
  });
  return Number(times.sort((a, b) => a - b)[50].toPrecision(2));
}

console.table(WINDING_FORMS.map((form) => ({ ...form, modes: count(form).toFixed(10), ms: medianMilliseconds(form) })));
