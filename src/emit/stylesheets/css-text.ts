/** A CSS string in pure ASCII. It is also safe inside a Sass or Less string and an HTML `<style>`. */
export function cssString(text: string): string {
  const escaped = text.replace(
    /[^ -~]|["'\\<{]/gu,
    (character) => `\\${(character.codePointAt(0) ?? 0).toString(16).padStart(6, '0')} `,
  );
  return `"${escaped}"`;
}

/** A Sass string whose value is this ASCII text. */
export function sassString(text: string): string {
  return `'${text.replace(/['\\#]/g, '\\$&')}'`;
}

export function unicodeRange(codePoints: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const codePoint of [...new Set(codePoints)].toSorted((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run?.[1] === codePoint - 1) run[1] = codePoint;
    else runs.push([codePoint, codePoint]);
  }
  return runs
    .map((run) => `U+${[...new Set(run)].map((end) => end.toString(16).toUpperCase()).join('-')}`)
    .join(',');
}

export function bannerComment(text: string): string {
  const ascii = text.normalize('NFKD').replace(/[^ -~]|[<#*]/g, '');
  return `/* ${ascii} */`;
}
