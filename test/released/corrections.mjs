// Released pictures that were wrong. Each entry is { reason, hashes }, where `hashes` gives the right hash of each case
// that the correction changed. docs/upgrading.md tells users which kinds of picture these are.
export const CORRECTIONS = [];
