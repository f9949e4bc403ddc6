import { expect, test } from "vitest";
import { example, option, remedy } from "../../src/input/message.js";
import { reword } from "../../src/web/labels.js";

test.each([
  [option("holder", 50), "“Between the planes” = 50"],
  [remedy({ short: true, offset: "-0.2" }), "“Shorted”, “Plane 1 to sample” = -0.2"],
  [option("solve", "eps,mu"), "“Solve for” = ε and μ"],
  [option("use", "s11,s21"), "“Use only” = S11 and S21"],
  [example({ standard: ["air=a.s1p", "short=b.s1p"] }), "“Standards” = air=a.s1p, “Standards” = short=b.s1p"],
  [option("jobs"), "the command's --jobs"],
])("mention %# names the page's fields", (mention, expected) =>
  expect(
    reword(mention)
      .map((part) => (typeof part === "string" ? part : part.text))
      .join(""),
  ).toBe(expected),
);
