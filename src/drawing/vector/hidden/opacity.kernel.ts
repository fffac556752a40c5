import { Shader } from "../../../shading/scene.kernel";

/** That of the first point in the batch that was last shaded. */
export function firstOpacity(shader: Shader): f32 {
  return f32x4.extract_lane(shader.batch.first.opacity, 0);
}
