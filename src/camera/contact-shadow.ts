// How far the soft shadow on the ground spreads, which framing must know too.

/**
 * The shadow is exactly nothing at any point of the ground that is farther than this from every point straight below
 * the model. `radius` is that of the model's bounding sphere, and `height` is how far it rises above the ground.
 */
export function contactShadowMargin(radius: number, height: number): number {
  return Math.max(0.1 * radius, Math.min(0.7 * radius, height));
}
