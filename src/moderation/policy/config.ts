import * as v from "valibot";
import { setting } from "../../config/declare.ts";
import * as kind from "../../config/fields.ts";

export const policySchema = v.object({
  server_acls: setting(kind.flag, true, "Keep server ACLs in step with the watched lists."),
});
