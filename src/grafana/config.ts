import { setting } from "../config/declare.ts";
import * as kind from "../config/fields.ts";
import { DAY } from "../time.ts";

export const historyKeys = {
  history_retention: setting(
    kind.duration({ minMs: DAY }),
    "730d",
    "How long the counts that Grafana reads are kept.",
  ),
};
