import { dirname, join } from "node:path";
import { tempFolder } from "../rig/cleanup.ts";
import type { Progress } from "../rig/system.ts";
import { bundle, CHECKOUT } from "./bundle.ts";
import { compile } from "./compile.ts";
import { pack } from "./pack.ts";
import { trial } from "./trial.ts";

const WRITERS = { compiled: compile, packed: pack };

export type Form = keyof typeof WRITERS;

/** In order of preference. */
export const FORMS: Form[] = ["compiled", "packed"];

export interface BuildOptions {
  entry?: string;
  output?: string;
  forms?: Form[];
  onProgress?: Progress;
}

/** Writes the first form that passes its trial. If none does, the output stays as it was. */
export async function build({
  entry = join(CHECKOUT, "main.ts"),
  output = join(CHECKOUT, "dist/roomwarden"),
  forms = FORMS,
  onProgress,
}: BuildOptions = {}): Promise<Form> {
  using bundled = tempFolder();
  await bundle(entry, bundled.path);

  // Beside the output, so that one rename replaces it, even while it runs.
  await Deno.mkdir(dirname(output), { recursive: true });
  using staging = tempFolder({ dir: dirname(output), prefix: ".build-" });
  const failures: string[] = [];
  for (const form of forms) {
    const candidate = join(staging.path, form);
    try {
      await WRITERS[form](bundled.path, candidate);
      await trial(candidate);
    } catch (error) {
      failures.push(`No ${form} form: ${error instanceof Error ? error.message : error}`);
      continue;
    }
    await Deno.rename(candidate, output);
    for (const failure of failures) onProgress?.(failure);
    const megabytes = Math.round((await Deno.stat(output)).size / 1e6);
    onProgress?.(`Wrote ${output} (${form} form, ${megabytes} MB); its self-check passed`);
    return form;
  }
  throw new Error([...failures, `${output} was not written`].join("\n"));
}
