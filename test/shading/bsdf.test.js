// The physically based model by itself, asked about single directions at a point whose normal is +Z.
import { describe, expect, it } from "vitest";
import { Arena } from "../../src/kernel/arena.js";
import { sharedContext } from "../../src/kernel/context.js";
import * as records from "../../src/kernel/records.js";
import { withDefaults } from "../../src/scene/material.js";
import { ggxAlbedo, sheenAlbedo } from "../../src/shading/materials/pbr/albedo.js";
import { valuesOf } from "../../src/shading/materials/pbr/packing.js";
import { physicalOf } from "../../src/shading/materials/pbr/physical-of.js";

const context = sharedContext();
const { kernel } = context;
const arena = new Arena(kernel);
const UP = [0, 0, 1];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const towards = (cos, turns = 0) => {
  const sin = Math.sqrt(1 - cos * cos);
  return [sin * Math.cos(2 * Math.PI * turns), sin * Math.sin(2 * Math.PI * turns), cos];
};

const radicalInverse = (k, base) => k && ((k % base) + radicalInverse(Math.floor(k / base), base)) / base;

function surfaceOf({ color = [1, 1, 1], ...physical }, outgoing, isInside = false) {
  const values = valuesOf(physicalOf(withDefaults({ diffuse: color, physical: { metallic: 0, ...physical } }, false)));
  const pbr = arena.record(records.PbrSurface, {
    ...Object.fromEntries(Object.entries(values).filter(([name]) => name in records.PbrSurface.fields)),
    ...{ facets: arena.record(records.Microfacets), coatFacets: arena.record(records.Microfacets) },
    ...{ ggxTable: ggxAlbedo(context), sheenTable: sheenAlbedo(context), hasDirections: true, isSampled: true },
    ...{ coatNormal: UP, grain: [1, 0, 0] },
  });
  const hit = arena.record(records.SurfaceInteraction, {
    state: pbr,
    outgoing,
    normal: UP,
    faceNormal: UP,
    tint: [1, 1, 1],
  });
  new Int32Array(kernel.heap.view.buffer, hit.byteOffset, 4).fill(isInside ? 3 : 2);
  kernel.call("prepareBsdf", hit, arena.record(records.MaterialLanes, { diffuse: color }));
  const pair = arena.record(records.RandomPair);
  const result = arena.record(records.BsdfSample, { pair });
  const read = (name, k = 0) =>
    kernel.heap.view.getFloat32(result.byteOffset + records.BsdfSample.fields[name][0] + 16 * k, true);
  const vector = (name) => [0, 1, 2].map((k) => read(name, k));
  return {
    evaluate(direction) {
      kernel.call("weighDirection", pbr, result.set({ direction }));
      return { value: vector("first"), pdf: read("pdf") };
    },
    /** From Halton's points. */
    *samples(count) {
      for (let k = 0; k < count; k++) {
        const [choice, first, second] = [5, 2, 3].map((base) => radicalInverse(k + 1, base));
        pair.set({ first, second });
        kernel.call("sampleBsdf", hit, result.set({ choice, throughput: [1, 1, 1] }));
        if (read("pdf") > 0 || vector("throughput").every(Number.isFinite))
          yield { direction: vector("direction"), weight: vector("throughput"), pdf: read("pdf") };
      }
    },
  };
}

function albedoOf(surface, count = 8000) {
  const sum = [0, 0, 0];
  for (const { weight } of surface.samples(count)) for (let k = 0; k < 3; k++) sum[k] += weight[k] / count;
  return sum;
}

const TAN = [0.8, 0.5, 0.3];
const MATERIALS = {
  plastic: { color: TAN, roughness: 0.5 },
  metal: { color: TAN, metallic: 1, roughness: 0.7 },
  "half metal": { color: TAN, metallic: 0.5, roughness: 0.45, ior: 2, specularColor: [1, 0.5, 0.2] },
  coated: { color: TAN, metallic: 1, roughness: 0.6, clearcoat: 1, clearcoatRoughness: 0.4 },
  velvet: { color: TAN, roughness: 0.8, sheenColor: [0.9, 0.4, 0.9], sheenRoughness: 0.4 },
  iridescent: { color: TAN, metallic: 0.3, roughness: 0.5, iridescence: 1, iridescenceIor: 1.8 },
  brushed: { color: TAN, metallic: 1, roughness: 0.45, anisotropy: 0.7 },
};

describe.each(Object.entries(MATERIALS))("%s", (_, material) => {
  it("is reciprocal", () => {
    for (const [a, b] of [
      [towards(0.9), towards(0.3, 0.45)],
      [towards(0.1, 0.1), towards(0.6, 0.7)],
      [towards(0.5, 0.2), towards(0.7, 0.25)],
    ]) {
      const [there, back] = [surfaceOf(material, a).evaluate(b).value, surfaceOf(material, b).evaluate(a).value];
      for (let k = 0; k < 3; k++) expect(there[k] / b[2] / (back[k] / a[2])).toBeCloseTo(1, 3);
    }
  });

  it.each([0.95, 0.4])("samples each direction as often as its density says, seen at a cosine of %d", (cos) => {
    const surface = surfaceOf(material, towards(cos, 0.1));
    const [side, fine, count] = [6, 16, 40000];
    const counted = new Array(side * side).fill(0);
    for (const { direction: d, pdf } of surface.samples(count)) {
      const turns = (Math.atan2(d[1], d[0]) / (2 * Math.PI) + 1) % 1;
      if (pdf > 0)
        counted[
          Math.min(side - 1, Math.floor(side * Math.sqrt(Math.max(0, 1 - d[2])))) * side + Math.floor(side * turns)
        ] += 1 / count;
    }
    const expected = counted.map(() => 0);
    const steps = side * fine;
    // Rings are spaced by the root of 1 − cos, which is fine at the pole.
    for (let i = 0; i < steps; i++) {
      const root = (i + 0.5) / steps;
      for (let j = 0; j < steps; j++) {
        const { pdf } = surface.evaluate(towards(1 - root * root, (j + 0.5) / steps));
        expected[Math.floor(i / fine) * side + Math.floor(j / fine)] += (pdf * 4 * Math.PI * root) / steps / steps;
      }
    }
    expect(counted.reduce((sum, share, bin) => sum + Math.abs(share - expected[bin]), 0)).toBeLessThan(0.01);
  });

  it("gives back no more than it gets, even in white", () => {
    for (const cos of [1, 0.5, 0.15])
      expect(Math.max(...albedoOf(surfaceOf({ ...material, color: [1, 1, 1] }, towards(cos))))).toBeLessThan(1.04);
  });
});

it.each([
  { metallic: 0 },
  { metallic: 0.5 },
  { metallic: 1 },
  { transmission: 1 },
  { transmission: 1, thickness: 1 },
  { ior: 2.4, specularStrength: 0.5 },
])("a white surface loses no light at any roughness or angle: %o", (material) => {
  for (const roughness of [0, 0.15, 0.4, 0.7, 1])
    for (const cos of [1, 0.6, 0.2])
      for (const isInside of material.thickness ? [false, true] : [false])
        expect(Math.abs(albedoOf(surfaceOf({ ...material, roughness }, towards(cos), isInside))[0] - 1)).toBeLessThan(
          0.015,
        );
});

it("is glTF's formula where nothing scatters twice", () => {
  const [view, light, roughness] = [towards(0.8), towards(0.6, 0.4), 0.35];
  const sum = view.map((x, k) => x + light[k]);
  const half = sum.map((x) => x / Math.hypot(...sum));
  const a2 = roughness ** 4;
  const root = (cos) => Math.sqrt(a2 + (1 - a2) * cos * cos);
  const lobe =
    a2 / Math.PI / (half[2] ** 2 * (a2 - 1) + 1) ** 2 / (2 * (view[2] * root(light[2]) + light[2] * root(view[2])));
  const fresnel = 0.04 + 0.96 * (1 - dot(view, half)) ** 5;
  const [found] = surfaceOf({ color: [0, 0, 0], roughness }, view).evaluate(light).value;
  expect(found / (fresnel * lobe * light[2])).toBeCloseTo(1, 4);
});

it("refracts by Snell's law, and keeps a ray inside past the critical angle", () => {
  const glass = { roughness: 0, transmission: 1, thickness: 1, ior: 1.5 };
  const below = (cos, isInside) =>
    [...surfaceOf(glass, towards(cos), isInside).samples(50)].filter(({ direction }) => direction[2] < 0);
  expect(below(0.6, false).map(({ direction }) => direction[0].toFixed(3))).toContain((-0.8 / 1.5).toFixed(3));
  expect(below(0.7, true)).toEqual([]);
});

it("a film a quarter of a wave thick, of the root of the index beneath, cancels the reflection of green", () => {
  const ior = 2.25;
  const reflectance = (thickness) =>
    albedoOf(
      surfaceOf(
        {
          color: [0, 0, 0],
          roughness: 0.1,
          ior,
          iridescence: 1,
          iridescenceIor: 1.5,
          iridescenceThickness: [0, thickness],
        },
        UP,
      ),
    )[1];
  expect(reflectance(543 / 1.5 / 4)).toBeLessThan(0.005);
  expect(reflectance(543 / 1.5 / 2)).toBeCloseTo(((ior - 1) / (ior + 1)) ** 2, 1);
});

it("spreads a highlight along the grain", () => {
  const surface = surfaceOf({ metallic: 1, roughness: 0.2, anisotropy: 0.8 }, UP);
  expect(surface.evaluate(towards(0.8, 0)).value[0]).toBeGreaterThan(
    100 * surface.evaluate(towards(0.8, 0.25)).value[0],
  );
});
