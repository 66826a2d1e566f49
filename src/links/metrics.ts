import type { Core } from "../core/core.ts";
import type { Library } from "./library.ts";
import type { Subscriptions } from "./subscriptions.ts";

export function instrumentLists(
  _core: Core,
  _library: Library,
  _subscriptions: Subscriptions,
): void {}
