/** Milliseconds. The `performance` global would load several modules on first use. */
export function now(): number {
  return process.uptime() * 1000;
}
