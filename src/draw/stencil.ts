import type { Image } from "../image.js";
import { channel } from "./drawing.js";

/** How much of each pixel some shapes cover, from 0 to 255. Where they overlap the most counts, so joins do not darken. */
export class Stencil {
  readonly width: number;
  readonly height: number;
  readonly cover: Uint8Array;
  private top: number;
  private bottom = 0;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.top = height;
    this.cover = new Uint8Array(width * height);
  }

  plot(x: number, y: number, amount = 255): void {
    if (x < 0 || y < 0 || x >= this.width || y >= this.height || amount <= this.cover[y * this.width + x]) return;
    this.cover[y * this.width + x] = amount;
    if (y < this.top) this.top = y;
    if (y >= this.bottom) this.bottom = y + 1;
  }

  /** Lays a colour over a picture and clears the stencil. It blends in sRGB, as viewers of vector files do. */
  paint({ data }: Image, color: number): void {
    const { cover } = this;
    for (let at = this.top * this.width; at < this.bottom * this.width; at++) {
      if (cover[at] === 0) continue;
      const ink = cover[at] / 255;
      const under = (data[4 * at + 3] / 255) * (1 - ink);
      for (let k = 0; k < 3; k++) {
        data[4 * at + k] = Math.round((channel(color, k) * ink + data[4 * at + k] * under) / (ink + under));
      }
      data[4 * at + 3] = Math.round(255 * (ink + under));
      cover[at] = 0;
    }
    this.top = this.height;
    this.bottom = 0;
  }
}
