import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { build, type BuildOptions, FORMS } from "./build.ts";

const USAGE = `Usage: ./compile.sh [--form ${FORMS.join("|")}] [--output FILE]`;

function readOptions(): BuildOptions {
  try {
    const { values: { form, output, help } } = parseArgs({
      args: Deno.args,
      options: { form: { type: "string" }, output: { type: "string" }, help: { type: "boolean" } },
    });
    if (help) {
      console.log(USAGE);
      Deno.exit(0);
    }
    const forms = FORMS.filter((known) => form === undefined || form === known);
    if (forms.length === 0) throw new Error(`There is no form "${form}"`);
    return { forms, output: output && resolve(output) };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    Deno.exit(2);
  }
}

try {
  await build({ ...readOptions(), onProgress: console.log });
} catch (error) {
  console.error((error as Error).message);
  Deno.exit(1);
}
