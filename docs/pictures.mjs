/** The command that draws each of the docs' pictures, to OUT. */
export const PICTURES = {
  "still-life.png": "scenes/still-life.json --size 720x450 -o OUT",
};
