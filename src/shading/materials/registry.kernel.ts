import { Pbr } from "./pbr/pbr.kernel";
import { Blinn, Phong } from "./phong/phong.kernel";
import { Unlit } from "./unlit/unlit.kernel";

/** Does some `Work` on its subject with the material model that has this id. bsdf.ts says what a model is. @inline */
export function withModel<Work, Subject>(id: i32, subject: Subject): void {
  const work = changetype<Work>(0);
  if (id === Phong.id) work.run<Phong>(subject);
  if (id === Blinn.id) work.run<Blinn>(subject);
  if (id === Unlit.id) work.run<Unlit>(subject);
  if (id === Pbr.id) work.run<Pbr>(subject);
}
