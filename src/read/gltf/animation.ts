// What a file's animations make of its nodes at some time.

import type { GLTF } from "@gltf-transform/core";
import { slerp } from "../../math/quaternion.js";
import { type Document, entryOf, valuesOf } from "./document.js";

export type Path = "translation" | "rotation" | "scale" | "weights";
/** For each node that is moved, the values that replace its own. */
export type Pose = ReadonlyMap<number, Partial<Record<Path, number[]>>>;

interface Channel {
  readonly node: number;
  readonly path: Path;
  readonly interpolation: string;
  readonly times: Float64Array;
  readonly values: Float64Array;
}

const PATHS: readonly string[] = ["translation", "rotation", "scale", "weights"];

/**
 * The one that is named. Or else the first, with every other that moves nothing that an earlier one does, since some
 * exporters write an animation for each object.
 */
export function animationsToPlay(all: readonly GLTF.IAnimation[], named: number | undefined): GLTF.IAnimation[] {
  if (named !== undefined) return [all[named]];
  const moved = new Set<number | undefined>();
  return all.filter(({ channels }) => {
    const isApart = !channels.some(({ target }) => moved.has(target.node));
    for (const { target } of isApart ? channels : []) moved.add(target.node);
    return isApart;
  });
}

/** At `seconds` and then `share` of the animations' length. Before its first key and after its last, a channel holds still. */
export function poseAt(
  document: Document,
  animations: readonly GLTF.IAnimation[],
  seconds: number,
  share: number,
): Pose {
  const channels = animations.flatMap((animation) => channelsOf(document, animation));
  const length = channels.reduce((longest, { times }) => Math.max(longest, times[times.length - 1]), 0);
  const pose = new Map<number, Partial<Record<Path, number[]>>>();
  for (const channel of channels)
    pose.set(channel.node, { ...pose.get(channel.node), [channel.path]: sample(channel, seconds + share * length) });
  return pose;
}

function channelsOf(document: Document, { channels, samplers }: GLTF.IAnimation): Channel[] {
  return channels.flatMap(({ sampler, target: { node, path } }) => {
    if (node === undefined || !PATHS.includes(path)) return [];
    const { input, output, interpolation = "LINEAR" } = entryOf(samplers, sampler, "animation sampler");
    const [times, values] = [input, output].map((index) => valuesOf(document, index, Float64Array));
    const size = values.length / times.length / (interpolation === "CUBICSPLINE" ? 3 : 1);
    if (!Number.isInteger(size) || (path !== "weights" && size !== (path === "rotation" ? 4 : 3)))
      throw new Error(`an animation's ${path} does not have a value for each time`);
    return { node, path: path as Path, interpolation, times, values };
  });
}

function sample({ path, interpolation, times, values }: Channel, time: number): number[] {
  // A cubic key is its incoming tangent, its value and its outgoing tangent.
  const parts = interpolation === "CUBICSPLINE" ? 3 : 1;
  const size = values.length / times.length / parts;
  const keyAt = (key: number, part = parts >> 1): number[] => [
    ...values.subarray(size * (parts * key + part), size * (parts * key + part + 1)),
  ];
  const next = times.findIndex((keyTime) => keyTime > time);
  if (next <= 0) return keyAt(next < 0 ? times.length - 1 : 0);
  const span = times[next] - times[next - 1];
  const t = (time - times[next - 1]) / span;
  const [from, to] = [keyAt(next - 1), keyAt(next)];
  if (interpolation === "STEP" || t === 0) return from;
  if (parts === 1)
    return path === "rotation" ? slerp(from, to, t) : from.map((value, k) => value + t * (to[k] - value));
  const [leaving, arriving] = [keyAt(next - 1, 2), keyAt(next, 0)];
  const ease = t * t * (3 - 2 * t);
  return from.map(
    (value, k) => value + ease * (to[k] - value) + span * t * (1 - t) * ((1 - t) * leaving[k] - t * arriving[k]),
  );
}
