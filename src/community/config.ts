import * as v from "valibot";
import { listOf, setting } from "../config/declare.ts";
import * as kind from "../config/fields.ts";

export const communitySchema = v.object({
  superusers: setting(listOf(kind.userId), [], "People who may use every command."),
});

export type CommunityConfig = v.InferOutput<typeof communitySchema>;
