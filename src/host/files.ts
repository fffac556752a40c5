// The file system, as the core sees it.

export {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
} from "node:fs";
export { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
