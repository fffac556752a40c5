/** The command that draws each of the docs' pictures, to OUT. */
export const PICTURES = {
  "still-life.png": "scenes/still-life.json --size 720x450 -o OUT",
  "lines.svg": "scenes/hard-cases.json --style hidden-line --hidden dashed --outline-width 2 --background white -o OUT",
  ...Object.fromEntries(
    ["zbuffer", "painter", "bsp", "watkins", "scanline-zbuffer", "warnock", "raytrace"].map((algo) => [
      `${algo}.png`,
      `scenes/hard-cases.json --algo ${algo} --explain OUT -o -`,
    ]),
  ),
};
