// What a prepared surface reflects of the light from one direction. A layer dims those beneath it by the greater of
// its albedos towards the viewer and the light, which is reciprocal and never gains.

import { Lanes3 } from "../../../kernel/lanes/lanes.kernel";
import { add, atLeast, atMost, div, mad, mix, mul, splat, sub } from "../../../kernel/lanes/simd.kernel";
import { Lanes } from "../../../kernel/types.kernel";
import { lookUpAlbedo } from "./albedo.kernel";
import { grazing } from "./microfacets.kernel";
import { COAT_REFLECTANCE, coatAlbedoAt, reflectanceOfFilm, underFacets, underSheen } from "./prepare.kernel";
import { sheenLobe } from "./sheen.kernel";
import { PbrSurface } from "./surface.kernel";

/** f·cos, for light from a unit direction. */
export function evaluateBsdf(surface: PbrSurface, x: Lanes, y: Lanes, z: Lanes, to: Lanes3): void {
  const facets = surface.facets;
  const color = surface.color;
  const lobe = facets.reflection(x, y, z);
  lookUpAlbedo(surface.ggxTable, facets.roughness, facets.cosLight, surface.albedo);
  const diffuse = mul(mul(surface.diffuseScale, underFacets(surface)), facets.cosLight);
  const again = sub(mul(surface.gain, surface.albedo.z), splat(1));
  const edge = grazing(facets.cosFacet);
  to.set(
    reflectance(surface, surface.metal.x, surface.dielectric.x, edge, again),
    reflectance(surface, surface.metal.y, surface.dielectric.y, edge, again),
    reflectance(surface, surface.metal.z, surface.dielectric.z, edge, again),
  );
  if (surface.hasFilm) addFilm(surface, mul(again, surface.metallic), to);
  to.setScaled(to, lobe);
  to.setMoved(to, color, diffuse);
  if (surface.hasSheen) addSheen(surface, to);
  if (surface.hasCoat) addCoat(surface, x, y, z, to);
}

/** Schlick's Fresnel factor, with a metal's multiple scattering. @inline */
function reflectance(surface: PbrSurface, color: Lanes, dielectric: Lanes, edge: Lanes, again: Lanes): Lanes {
  const metal = mul(mix(color, splat(1), edge), mad(color, again, splat(1)));
  return mix(mix(dielectric, surface.specularStrength, edge), metal, surface.metallic);
}

function addFilm(surface: PbrSurface, again: Lanes, to: Lanes3): void {
  const film = surface.first;
  const one = splat(1);
  reflectanceOfFilm(surface, surface.facets.cosFacet, film);
  to.set(
    mix(to.x, mul(film.x, mad(surface.metal.x, again, one)), surface.iridescence),
    mix(to.y, mul(film.y, mad(surface.metal.y, again, one)), surface.iridescence),
    mix(to.z, mul(film.z, mad(surface.metal.z, again, one)), surface.iridescence),
  );
}

/** At grazing angles the fibres' lobe would give back more than it gets, and is scaled down. */
function addSheen(surface: PbrSurface, to: Lanes3): void {
  const facets = surface.facets;
  const cosHalf = div(add(facets.view.z, facets.cosLight), atLeast(add(facets.cosFacet, facets.cosFacet), splat(1e-6)));
  lookUpAlbedo(surface.sheenTable, surface.sheenRoughness, facets.cosLight, surface.albedo);
  const albedo = atLeast(surface.albedo.x, surface.sheenAlbedo);
  const lobe = sheenLobe(surface.sheenRoughness, facets.view.z, facets.cosLight, cosHalf);
  to.setScaled(to, underSheen(surface, albedo));
  to.setMoved(to, surface.sheenColor, div(lobe, atLeast(albedo, splat(1))));
}

function addCoat(surface: PbrSurface, x: Lanes, y: Lanes, z: Lanes, to: Lanes3): void {
  const facets = surface.coatFacets;
  const lobe = mul(facets.reflection(x, y, z), surface.clearcoat);
  const coat = mul(lobe, mix(splat(COAT_REFLECTANCE), splat(1), grazing(facets.cosFacet)));
  const under = atMost(sub(splat(1), coatAlbedoAt(surface, facets.cosLight)), surface.underCoat);
  to.set(mad(to.x, under, coat), mad(to.y, under, coat), mad(to.z, under, coat));
}
