export { exposesLast } from "../scene/tone.js";
