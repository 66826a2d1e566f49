/** Invented domains with the mix of lengths, subdomains and endings that real block lists have. */

const SYLLABLES = [..."bcdfghklmnprstvz"].flatMap((first) => [..."aeiou"].map((v) => first + v));
const PREFIXES = ["", "", "", "", "", "", "www.", "www.", "login.", "cdn-eu.", "secure.mail."];
const JOINS = ["", "", "", "-", "24", "-shop", "online"];
const ENDINGS = "com com com com com com net org ru de xyz top info co.uk com.br pages.dev"
  .split(" ");

/** Gives the same name for the same number, and different names for different ones. */
export function domainAt(index: number): string {
  let random = Math.imul(index ^ index >>> 15, 0x2c1b3c6d) >>> 0;
  const pick = (choices: readonly string[]): string => {
    random = Math.imul(random, 1664525) + 1013904223 >>> 0;
    return choices[(random >>> 12) % choices.length]!;
  };
  // Four syllables spell the number, shuffled so that neighbours share no start.
  let stem = "";
  let digits = index * 7_654_321 % SYLLABLES.length ** 4;
  for (let place = 0; place < 4; place++, digits = Math.floor(digits / SYLLABLES.length)) {
    stem += SYLLABLES[digits % SYLLABLES.length];
  }
  return `${pick(PREFIXES)}${stem}${pick(JOINS)}${pick(SYLLABLES)}.${pick(ENDINGS)}`;
}

/** Writes the first `count` domains as hosts files of equal size, and gives their mean length. */
export async function writeLists(folder: string, count: number, files: number): Promise<number> {
  await Deno.mkdir(folder, { recursive: true });
  let characters = 0;
  for (let file = 0; file < files; file++) {
    let text = "# Generated for a benchmark\n";
    for (let index = file; index < count; index += files) {
      const domain = domainAt(index);
      characters += domain.length;
      text += `0.0.0.0 ${domain}\n`;
    }
    await Deno.writeTextFile(`${folder}/list-${file}.txt`, text);
  }
  return characters / count;
}
