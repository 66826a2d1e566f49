import { type Browser, chromium } from "playwright-core";
import { ensureProgram, type Progress } from "./system.ts";

/** Keeps the browser from calling home. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function ensureChromium(onProgress?: Progress): Promise<string> {
  return ensureProgram("chromium", ["chromium", "fonts-dejavu-core"], onProgress);
}

export async function launchChromium(): Promise<Browser> {
  return await chromium.launch({ executablePath: await ensureChromium(), args: FLAGS });
}
