// Released pictures that were wrong. Each entry is { reason, hashes }, where `hashes` gives the right hash of each case
// that the correction changed. CHANGELOG.md tells users which kinds of picture these are.
export const CORRECTIONS = [
  {
    reason: "The knot's outline was doubled by slivers of silhouette where its facets fold.",
    hashes: {
      "knot.obj style=hidden-line format=png": "66ff5a109c53391c",
      "knot.obj style=hidden-line format=svg": "55554562226a5428",
      "knot.obj style=shaded-edges format=png": "c25c68b810ae5f85",
      "knot.obj style=shaded-edges format=svg": "064b67a9aa63812e",
    },
  },
];
