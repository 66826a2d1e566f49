import * as v from "valibot";
import { listOf, overridesOf, setting } from "../../config/declare.ts";
import * as kind from "../../config/fields.ts";

export const protectionsSchema = v.object({
  exempt: setting(listOf(kind.userId), [], "People whom no protection touches."),
});

export const roomProtectionsSchema = overridesOf(protectionsSchema, ["exempt"]);
