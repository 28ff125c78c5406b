// Most files reach the compiler as signatures only. These make its diagnostics read as if it had seen them whole.

const PLACE = /┌─ (.+):\d+:\d+$/m;
const PLACE_OR_QUOTE = new RegExp(String.raw`${PLACE.source}|^ *(\d+) │.*$`, 'gm');

/** `package/path`, for a path as the compiler shows it. */
function fileName(root: string, path: string): string {
  return /^dependencies\/(.*)/.exec(path)?.[1] ?? `${root}/${path}`;
}

/** Each diagnostic, with the file that it is about. */
export function splitDiagnostics(root: string, output: string): { file: string | undefined; text: string }[] {
  return output
    .split(/^(?=(?:error|warning|bug|note)\[)/m)
    .filter(Boolean)
    .map((text) => {
      const path = PLACE.exec(text)?.[1];
      return { file: path && fileName(root, path), text };
    });
}

/** `textsOf` gives what the compiler saw of a file and what the file says, if they differ. */
export function withOriginalLines(
  root: string,
  diagnostics: string,
  textsOf: (file: string) => [seen: string, original: string] | undefined,
): string {
  let versions: string[][] = [];
  return diagnostics.replace(PLACE_OR_QUOTE, (whole, path: string | undefined, number: string) => {
    if (path !== undefined) {
      versions = textsOf(fileName(root, path))?.map((text) => text.split(/\r?\n/)) ?? [];
      return whole;
    }
    const [seen, original] = versions.map((lines) => lines[Number(number) - 1]?.trim());
    if (!original || seen === original) return whole;
    return seen ? whole.replace(seen, () => original).trimEnd() : `${whole.trimEnd()} ${original}`;
  });
}
