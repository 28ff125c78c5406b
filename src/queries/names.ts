const MAX_NAME_LENGTH = 200;
const MAX_LABEL_LENGTH = 63;

function labelProblem(label: string): string | undefined {
  const length = Buffer.byteLength(label);
  if (length < 1 || length > MAX_LABEL_LENGTH)
    return `String length: ${length} outside of valid range: [1, ${MAX_LABEL_LENGTH}]`;
  const [stray] = /^-|-$|[^a-z0-9-]/.exec(label) ?? [];
  if (stray === '-') return 'Hyphens are not allowed as the first or last character';
  return stray && 'Only lowercase letters, numbers, and hyphens are allowed';
}

/** Why the name service would refuse to parse a name such as `sub.name.sui` or `sub@name`. */
export function nameProblem(name: string): string | undefined {
  const length = Buffer.byteLength(name);
  if (length > MAX_NAME_LENGTH)
    return `String length: ${length} exceeds maximum allowed length: ${MAX_NAME_LENGTH}`;
  const separator = name.includes('*') ? '*' : '.';
  const [before = '', after, ...extra] = name.split('@');
  if (
    (separator === '*' && name.includes('.')) ||
    extra.length > 0 ||
    after === '' ||
    after?.includes(separator)
  ) {
    return 'Domain must include only one separator';
  }
  const labels =
    after === undefined
      ? before.split(separator)
      : [...(before ? before.split(separator) : []), after, 'sui'];
  const problem = labels.reverse().map(labelProblem).find(Boolean);
  return problem ?? (labels.length < 2 ? 'Domain must contain at least one label' : undefined);
}
