import type * as v from "valibot";
import { safeParse } from "valibot";
import { print } from "./verb.ts";

/** An event has at most 65,536 bytes, and escaping can make its JSON six times as long. */
const MAX_LINE_LENGTH = 1 << 20;

/**
 * Answers each line of standard input with one of JSON. A bad line is answered with `blank` and
 * an `error`, so that input and output stay in step. Gives the exit status.
 */
export async function answerJsonLines<T>(
  schema: v.GenericSchema<unknown, T>,
  blank: object,
  answer: (input: T) => object | Promise<object>,
): Promise<number> {
  let status = 0;
  let number = 0;
  const answerLine = (line: string): object | Promise<object> => {
    const problem = line.length > MAX_LINE_LENGTH ? "is over 1 MiB" : undefined;
    const parsed = problem ? undefined : safeParse(schema, parseJson(line));
    if (parsed?.success) return answer(parsed.output);
    const error = `line ${number} ${
      problem ?? 'is not an event; write {"type": …, "content": {…}}'
    }`;
    console.error("%s", `roomwarden: ${error}`);
    status = 1;
    return { ...blank, error };
  };

  for await (const batch of lineBatches(Deno.stdin.readable)) {
    const answers: string[] = [];
    for (const line of batch) {
      number++;
      if (line.trim() !== "") answers.push(JSON.stringify(await answerLine(line)));
    }
    await print(...answers);
  }
  return status;
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

async function* lineBatches(bytes: ReadableStream<Uint8Array>): AsyncGenerator<string[]> {
  let decoder: TextDecoder | undefined;
  let rest = "";
  for await (const chunk of bytes) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    const lines = (rest + decoder.decode(chunk, { stream: true })).split(/\r\n?|\n/);
    // Enough of an endless line is kept to tell that it is too long.
    rest = lines.pop()?.slice(0, MAX_LINE_LENGTH + 1) ?? "";
    yield lines;
  }
  yield [rest];
}

/** JSON starts with an ASCII character, so the first two bytes tell UTF-16 even without a mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff || second === 0) return "utf-16le";
  return first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
}
