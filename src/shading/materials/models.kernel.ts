// The build writes this file from the folders beside it, with scripts/material-models.mjs.

import { Blinn } from "./blinn/blinn.kernel";
import { Pbr } from "./pbr/pbr.kernel";
import { Phong } from "./phong/phong.kernel";
import { Unlit } from "./unlit/unlit.kernel";

export enum ModelId {
  blinn,
  pbr,
  phong,
  unlit,
}

/** Does some `Work` on its subject, compiled for the material model that has this id. @inline */
export function withModel<Work, Subject>(id: i32, subject: Subject): void {
  const work = changetype<Work>(0);
  if (id === ModelId.blinn) work.run<Blinn>(subject);
  if (id === ModelId.pbr) work.run<Pbr>(subject);
  if (id === ModelId.phong) work.run<Phong>(subject);
  if (id === ModelId.unlit) work.run<Unlit>(subject);
}
