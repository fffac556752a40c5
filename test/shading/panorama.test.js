// The kernel's environment against sums over its texels.
import { describe, expect, it } from "vitest";
import { hdrHeader, hdrOf, skyDirection } from "../../fixtures/hdr.mjs";
import { seeded, unit } from "../../fixtures/meshes.mjs";
import { InputError } from "../../src/index.js";
import { sharedContext } from "../../src/kernel/context.js";
import { Environment, EnvironmentProbe, RandomPair } from "../../src/kernel/records.js";
import { decodeHdr } from "../../src/read/hdr/hdr.js";
import { hdrSky, studioSky } from "../../src/shading/lights/environment/sky.js";

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const skyOf = (...picture) => hdrSky(decodeHdr(hdrOf(...picture), "sky.hdr"));
const random = seeded(1);
const DIRECTIONS = [
  [0, 1, 0],
  [0, -1, 0],
  [-1, 0, 0],
  ...Array.from({ length: 60 }, () => skyDirection(random(), Math.acos(1 - 2 * random()) / Math.PI)),
];

/** Gives `use` the red of a sky's prefiltered light, and its sampler. */
function probing(sky, use) {
  const context = sharedContext();
  return context.runJob((arena) => {
    const axes = { xAxis: [1, 0, 0], yAxis: [0, 1, 0], zAxis: [0, 0, 1] };
    const parts = sky(context, { levels: true, sampler: true });
    const environment = arena.record(Environment, { ...parts, ...axes, color: [1, 1, 1] });
    const [probe, pair] = [arena.record(EnvironmentProbe, { environment }), arena.record(RandomPair)];
    const read = (field, part = 0) =>
      arena.kernel.heap.view.getFloat32(probe.byteOffset + EnvironmentProbe.fields[field][0] + 16 * part, true);
    return use({
      prefiltered(direction, roughness) {
        arena.kernel.call("probeEnvironment", probe.set({ direction, pair: undefined }), roughness);
        return read("light");
      },
      sample(first, second) {
        arena.kernel.call("probeEnvironment", probe.set({ pair: pair.set({ first, second }) }), 0);
        return { direction: [0, 1, 2].map((part) => read("direction", part)), light: read("light"), pdf: read("pdf") };
      },
    });
  });
}

function overSphere(value, rows = 200) {
  let sum = 0;
  for (let y = 0.5; y < rows; y++)
    for (let x = 0.5; x < 2 * rows; x++)
      sum += value(skyDirection(x / rows / 2, y / rows)) * Math.sin((Math.PI * y) / rows);
  return sum * (Math.PI / rows) ** 2;
}

/** GGX's D times the cosine, for light at this cosine to the viewer and the normal. */
function lobe(roughness, cos) {
  return Math.max(0, cos) / (((1 + cos) / 2) * (roughness ** 4 - 1) + 1) ** 2;
}

/** One bright texel of a black sky, with its direction and the light that it gives in all. */
function sun(width, column, row, radiance = 2 ** 20) {
  const v = (2 * (row + 0.5)) / width;
  return {
    sky: skyOf(width, width / 2, (_, x, y) => (x === column && y === row ? radiance : 0)),
    towards: skyDirection((column + 0.5) / width, v),
    power: radiance * Math.sin(Math.PI * v) * ((2 * Math.PI) / width) ** 2,
  };
}

describe("prefiltered light", () => {
  it.each([
    [1, 1],
    [7, 5],
    [300, 150],
    [1400, 90],
  ])("of a uniform sky of %i by %i is that sky at every roughness", (width, height) => {
    probing(
      skyOf(width, height, () => 0.5),
      ({ prefiltered }) => {
        for (const direction of DIRECTIONS)
          for (const roughness of [0, 0.05, 0.2, 0.5, 0.93, 1])
            expect(prefiltered(direction, roughness)).toBeCloseTo(0.5, 4);
      },
    );
  });

  it("is the sky itself at roughness 0, and keeps two thirds of a gradient as irradiance", () => {
    const slope = unit([1, 2, -3]);
    probing(
      skyOf(256, 128, (direction) => 1 + dot(direction, slope)),
      ({ prefiltered }) => {
        for (const direction of DIRECTIONS) {
          expect(Math.abs(prefiltered(direction, 0) - 1 - dot(direction, slope))).toBeLessThan(0.012);
          expect(Math.abs(prefiltered(direction, 1) - 1 - (2 / 3) * dot(direction, slope))).toBeLessThan(0.006);
        }
      },
    );
  });

  it.each([0.25, 0.3, 0.5, 0.7, 0.875])("is the mean over GGX's lobe at roughness %f", (roughness) => {
    const sky = ([x, y, z]) => 0.25 + 2 * Math.max(0, 0.6 * x + 0.8 * y) ** 6 + Math.max(0, -z) ** 2;
    probing(skyOf(256, 128, sky), ({ prefiltered }) => {
      for (const direction of DIRECTIONS.slice(0, 16)) {
        const weight = (from) => lobe(roughness, dot(from, direction));
        const expected = overSphere((from) => sky(from) * weight(from), 90) / overSphere(weight, 90);
        expect(Math.abs(prefiltered(direction, roughness) / expected - 1)).toBeLessThan(0.05);
      }
    });
  });

  it.each([
    [300, 170],
    [0, 256],
    [700, 30],
  ])("keeps the energy of a sun at texel %i, %i, and falls away from it without blotches", (column, row) => {
    const { sky, towards, power } = sun(1024, column, row);
    const across = unit([towards[2], 0, -towards[0]]);
    probing(sky, ({ prefiltered }) => {
      for (const roughness of [0.125, 0.25, 0.5, 0.75, 1]) {
        expect(Math.abs(overSphere((from) => prefiltered(from, roughness), 128) / power - 1)).toBeLessThan(0.04);
        const away = Array.from({ length: 80 }, (_, step) => {
          const angle = (Math.PI * (step + 5)) / 180;
          return prefiltered(
            towards.map((part, k) => part * Math.cos(angle) + across[k] * Math.sin(angle)),
            roughness,
          );
        });
        for (let step = 1; step < away.length; step++) expect(away[step]).toBeLessThan(1.02 * away[step - 1]);
      }
      for (const normal of DIRECTIONS) {
        const found = (Math.PI * prefiltered(normal, 1)) / power;
        expect(found).toBeGreaterThanOrEqual(0);
        expect(Math.abs(found - Math.max(0, dot(normal, towards)))).toBeLessThan(0.03);
      }
    });
  });

  it("stays finite for the brightest texel that a file can hold, and for a direction that is no number", () => {
    probing(sun(64, 9, 9, 2 ** 126).sky, ({ prefiltered }) => {
      for (const direction of [...DIRECTIONS, [0, 0, 0], [Number.NaN, Number.NaN, Number.POSITIVE_INFINITY]])
        for (const roughness of [0, 0.1, 1, Number.NaN]) expect(prefiltered(direction, roughness)).toBeLessThan(1e16);
    });
  });

  it("of the studio makes white paint about white where it is lit best, and leaves no side black", () => {
    const levels = probing(studioSky, ({ prefiltered }) => DIRECTIONS.map((normal) => prefiltered(normal, 1)));
    expect(Math.abs(Math.max(...levels) - 1)).toBeLessThan(0.1);
    expect(Math.min(...levels)).toBeGreaterThan(0.1);
    expect(Math.min(...levels)).toBeLessThan(0.3);
  });
});

describe("the sampler", () => {
  const grid = (side) =>
    Array.from({ length: side * side }, (_, at) => [(Math.floor(at / side) + 0.5) / side, (at * 0.6180339887) % 1]);

  it.each([32, 400])("draws from each part of a sky %i wide as often as its density says", (width) => {
    const sky = ([x, y, z]) => 0.1 + 4 * Math.max(0, 0.6 * x + 0.8 * y) ** 4 + Math.max(0, -z);
    const octant = (direction) => direction.reduce((index, part) => 2 * index + (part > 0), 0);
    const total = overSphere(sky);
    const samples = probing(skyOf(width, width / 2, sky), ({ sample }) => grid(200).map((pair) => sample(...pair)));
    for (let index = 0; index < 8; index++) {
      const inside = samples.filter(({ direction }) => octant(direction) === index);
      const share = overSphere((from) => (octant(from) === index ? sky(from) : 0), 100) / total;
      expect(Math.abs(inside.length / samples.length - share)).toBeLessThan(0.006);
      const solidAngle = inside.reduce((sum, { pdf }) => sum + 1 / pdf, 0) / samples.length;
      expect(Math.abs(solidAngle / (Math.PI / 2) - 1)).toBeLessThan(0.03);
    }
    // At a pole a look-up is half a row from its texels, and this sky changes by up to 5 in a radian.
    for (const { direction, light } of samples.slice(0, 5000))
      expect(Math.abs(light - sky(direction))).toBeLessThan((5 * Math.PI) / width + 0.03);
  });

  it("finds one bright texel every time, with the same worth", () => {
    const { sky, towards, power } = sun(1024, 1023, 100);
    const pairs = [...grid(30), [0, 0], [1 - 2 ** -24, 1 - 2 ** -24]];
    for (const { direction, light, pdf } of probing(sky, ({ sample }) => pairs.map((pair) => sample(...pair)))) {
      expect(dot(direction, towards)).toBeGreaterThan(0.9999);
      expect(light / pdf / power).toBeCloseTo(1, 3);
    }
  });

  it("has no density in a black sky", () => {
    const { direction, pdf } = probing(
      skyOf(8, 4, () => 0),
      ({ sample }) => sample(0.3, 0.7),
    );
    expect([pdf, Math.hypot(...direction).toFixed(3)]).toEqual([0, "1.000"]);
  });
});

describe("an HDR file", () => {
  const stripes = (_, x, y) => [x >> 2, y, 1 + (x % 3)];
  const texelsOf = (bytes) => [...decodeHdr(bytes, "sky.hdr").texels];
  const fileOf = (size, bytes, format) => Buffer.concat([hdrHeader(size, format), Buffer.from(bytes)]);

  it("reads the same flat as run-length coded", () => {
    const flat = hdrOf(300, 4, stripes, { flat: true });
    expect(texelsOf(flat)).toEqual([...flat.subarray(-4 * 300 * 4)]);
    expect(texelsOf(hdrOf(300, 4, stripes))).toEqual(texelsOf(flat));
  });

  it("may have the old runs, and rows in any direction", () => {
    const [a, b, c, d] = [2, 3, 4, 5].map((level) => [level, 9, 9, 128]);
    expect(texelsOf(fileOf("-Y 1 +X 260", [...a, 1, 1, 1, 2, 1, 1, 1, 1, ...b]))).toEqual(
      [...Array(259).fill(a), b].flat(),
    );
    expect(texelsOf(fileOf("+Y 2 -X 2", [a, b, c, d].flat()))).toEqual([d, c, b, a].flat());
  });

  it.each([
    [Buffer.from("\x89PNG"), "must be a Radiance HDR file"],
    [Buffer.from("v/1\x01"), "OpenEXR"],
    [Buffer.from("#?RADIANCE\nFORMAT="), "header has no end"],
    [fileOf("-Y 1 +X 1", [9, 9, 9, 9], "32-bit_rle_xyze"), "only 32-bit_rle_rgbe"],
    [fileOf("+X 1 -Y 1", [9, 9, 9, 9]), "rows such as"],
    [fileOf("-Y 99999 +X 99999", []), "over the size limit"],
    [fileOf("-Y 0 +X 8", []), "no pixels"],
    [hdrOf(16, 8, stripes).subarray(0, -1), "ends in row 8 of 8"],
    [fileOf("-Y 1 +X 8", [2, 2, 0, 8, 137, 5]), "row 1 of the HDR file is damaged"],
    [fileOf("-Y 1 +X 8", [2, 2, 0, 9, 136, 5]), "row 1 of the HDR file is damaged"],
    [fileOf("-Y 1 +X 2", [1, 1, 1, 1]), "row 1 of the HDR file is damaged"],
  ])("is refused with its fault (%#)", (bytes, fault) => {
    expect(() => texelsOf(bytes)).toThrow(InputError);
    expect(() => texelsOf(bytes)).toThrow(fault);
  });
});
