import { code, type Rich, shorten } from "../text/rich.ts";

/** A domain or list entry for chat. Clients make no link of code. */
export function shown(address: string): Rich {
  return code(shorten(address, 300));
}
