import { distance } from "fastest-levenshtein";
import { formatPath, type KeyPath } from "./error.ts";
import { keysOf, type Shape } from "./shape.ts";

/** The fix for an unknown key: the nearest one of its own section, or else of any other. */
export function suggestKey(key: string, parent: KeyPath, siblings: string[], root: Shape): string {
  const typed = key.slice(0, 100).toLowerCase().replaceAll("-", "_");
  const candidates = [
    ...siblings.map((name) => ({ name, path: [...parent, name], here: true })),
    ...[...keysOf(root)].map(([path]) => ({ name: path.at(-1) ?? "", path, here: false })),
  ];
  const [nearest] = candidates
    .map((candidate) => {
      const edits = Math.min(
        distance(typed, candidate.name),
        distance(typed, candidate.path.join(".")),
      );
      const isPart = candidate.here && `_${candidate.name}_`.includes(`_${typed}_`);
      return { ...candidate, edits: isPart ? Math.min(edits, 1) : edits };
    })
    .filter(({ edits }) => edits <= Math.max(2, typed.length / 3))
    .sort((a, b) => a.edits - b.edits);

  if (!nearest) return `remove it, or use one of ${siblings.join(", ")}`;
  if (nearest.here) return `did you mean ${nearest.name}?`;
  const home = nearest.path.slice(0, -1);
  const place = home.length === 0 ? "at the top level" : `under ${formatPath(home)}`;
  return `did you mean ${formatPath(nearest.path)}? That goes ${place}`;
}
