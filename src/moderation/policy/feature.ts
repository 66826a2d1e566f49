import type { Core } from "../../core/core.ts";
import type { Feature } from "../../core/feature.ts";
import type { Sanctions } from "../sanctions.ts";

export function policyFeature(_core: Core, _sanctions: Sanctions): Feature {
  return { name: "policy" };
}
