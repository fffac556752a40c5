import { expect, it } from "vitest";
import { linearFromSrgb } from "../../src/math/srgb.js";
import { cosDegrees, sinDegrees } from "../../src/math/trig.js";
import { srgb } from "../helpers.js";

it("has sines and cosines as good as Math's, and exact at right angles", () => {
  for (let angle = -720; angle < 720; angle += 0.37) {
    expect(sinDegrees(angle)).toBeCloseTo(Math.sin((angle * Math.PI) / 180), 13);
    expect(cosDegrees(angle)).toBeCloseTo(Math.cos((angle * Math.PI) / 180), 13);
  }
  expect([0, 90, 180, 270].map(cosDegrees)).toEqual([1, 0, -1, 0]);
});

it("decodes sRGB", () => {
  for (let byte = 0; byte < 256; byte++) expect(srgb(linearFromSrgb(byte / 255))).toBeCloseTo(byte, 8);
});
