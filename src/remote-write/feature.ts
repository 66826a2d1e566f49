import type { Core } from "../core/core.ts";
import type { Feature } from "../core/feature.ts";

export function remoteWriteFeature(_core: Core): Feature {
  return { name: "remote_write" };
}
