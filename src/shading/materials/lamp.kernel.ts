import { mad, mul, splat } from "../../kernel/lanes/simd.kernel";
import { PI } from "../../kernel/lanes/vec3.kernel";
import { next } from "../../kernel/memory.kernel";
import { LitPoint } from "../interaction.kernel";
import { Light } from "../lights/light.kernel";
import { Shader } from "../scene.kernel";

/** `reflectLamp` for a model that treats a lamp as any other light. A lamp's colour is its irradiance over π. */
export function reflectByBsdf<Model>(shader: Shader, light: Light, first: LitPoint, end: LitPoint): void {
  const model = changetype<Model>(0);
  const value = shader.first;
  for (let point = first; point !== end; point = next<LitPoint>(point)) {
    const hit = point.hit;
    const radiance = hit.radiance;
    model.evaluate(hit, shader.materialOf(hit), point.toLight, mul(point.strength, splat(PI)), value);
    radiance.set(
      mad(light.color.x, value.x, radiance.x),
      mad(light.color.y, value.y, radiance.y),
      mad(light.color.z, value.z, radiance.z),
    );
  }
}
