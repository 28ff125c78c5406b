import type { Dice } from './dice.js';

/** Into a `Sample` of test/packages/showcase. */
const PATHS = [
  'id',
  'small',
  'large',
  'flag',
  'creator',
  'name',
  'name.bytes',
  'code',
  'bytes',
  'link',
  'target',
  'kind',
  'funds',
  'some',
  'some.y',
  'none',
  'nickname',
  'point',
  'point.x',
  'pair.pos0',
  'points',
  'shape',
  'shape.side',
  'scores',
  'created_at',
  'missing',
];
const TRANSFORMS = ['str', 'hex', 'json', 'url', 'ts', 'bcs', 'base64', 'base64(url, nopad)', 'bcs(nopad)'];

const perhapsDamaged = (dice: Dice, text: string) =>
  dice.oneIn(5) ? dice.damageText(text).slice(0, 12_000) : text;

export function legacyTemplate(dice: Dice) {
  const part = () =>
    dice.choose(
      () => `{${dice.pick(PATHS)}}`,
      () => `{${dice.pick(PATHS)}.${dice.pick(PATHS)}}`,
      () => dice.pick(['text', '\\{', '\\\\', ' ']),
    );
  return perhapsDamaged(dice, dice.list(3, part).join(''));
}

/** From the grammar of Display version 2. */
export function chain(dice: Dice, type: () => string, depth = 0): string {
  const inner = () => chain(dice, type, depth + 1);
  const number = () => {
    const bits = dice.pick([8, 16, 32, 64, 128, 256]);
    return `${dice.integer(bits)}u${bits}`;
  };
  const plain = [
    () => dice.pick(PATHS),
    () => dice.pick(PATHS),
    number,
    () => dice.pick(['$self', 'true', '@0x5', "'level'", "'ann'", "b'a'", "x'ff00'"]),
  ];
  if (depth > 2) return dice.choose(...plain);
  const root = dice.choose(
    ...plain,
    () => `vector${dice.oneIn(2) ? `<${type()}>` : ''}[${dice.list(2, inner)}]`,
    () =>
      `0x2::m::T${dice.oneIn(3) ? `<${type()}>` : ''}${dice.pick(['', '::V#1', '::200'])}${dice.oneIn(2) ? `(${dice.list(2, inner)})` : `{ x: ${inner()} }`}`,
  );
  const step = () =>
    dice.choose(
      () => dice.pick(['.x', '.0', '.1', '.value', '.id', '.bytes', '.contents', '.vec']),
      () => `${dice.pick(['', '', '->', '=>', '~>'])}[${inner()}]`,
    );
  return root + dice.list(2 - dice.below(2), step).join('');
}

export function registryTemplate(dice: Dice, type: () => string) {
  const expression = () => {
    const alternatives = [chain(dice, type), ...dice.list(1, () => chain(dice, type))].join(' | ');
    return `{${alternatives}${dice.oneIn(2) ? `:${dice.pick(TRANSFORMS)}` : ''}}`;
  };
  return perhapsDamaged(
    dice,
    expression() + dice.list(1, () => dice.pick(['{{', 'text', expression()])).join(''),
  );
}
