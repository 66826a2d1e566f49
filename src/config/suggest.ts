import { distance } from "fastest-levenshtein";
import { formatPath, type KeyPath } from "./error.ts";
import { keysOf, type Shape } from "./shape.ts";

/** The fix for an unknown key in `section`, which is at `parent`: the nearest key, here or elsewhere. */
export function suggestKey(key: string, parent: KeyPath, section: Shape, root: Shape): string {
  const typed = key.slice(0, 100).toLowerCase().replaceAll("-", "_");
  const below = [...keysOf(section)].map(([path]) => path);
  const siblings = below.filter((path) => path.length === 1).flat();
  // Of equally near keys the first wins, so those close by come first.
  const [nearest] = [
    ...siblings.map((name) => ({ path: [...parent, name], edits: editsToSibling(typed, name) })),
    ...[...below.map((path) => [...parent, ...path]), ...keysOf(root).map(([path]) => path)]
      .map((path) => ({ path, edits: editsToPath(typed, path) })),
  ].filter(({ edits }) => edits <= Math.max(2, typed.length / 3)).sort((a, b) => a.edits - b.edits);

  if (!nearest) return `remove it, or use one of ${siblings.join(", ")}`;
  const home = nearest.path.slice(0, -1);
  if (formatPath(home) === formatPath(parent)) return `did you mean ${nearest.path.at(-1)}?`;
  const place = home.length === 0 ? "at the top level" : `under ${formatPath(home)}`;
  return `did you mean ${formatPath(nearest.path)}? That goes ${place}`;
}

/** Whole words of a name, such as "cooldown" of "warn_cooldown", are as near as one slip. */
function editsToSibling(typed: string, name: string): number {
  return Math.min(distance(typed, name), `_${name}_`.includes(`_${typed}_`) ? 1 : Infinity);
}

function editsToPath(typed: string, path: KeyPath): number {
  return Math.min(distance(typed, String(path.at(-1))), distance(typed, path.join(".")));
}
