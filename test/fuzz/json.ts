import type { Dice } from './dice.js';

const JUNK = [
  null,
  true,
  0,
  -1,
  0.5,
  1e21,
  2 ** 53,
  '',
  ' ',
  '-1',
  '__proto__',
  'constructor',
  [],
  {},
  [[]],
  [null],
];

/** Texts of one shape pass the same validation, so one in place of another reaches the code behind it. */
function shapeOf(text: string) {
  if (/^0x[0-9a-f]+$/.test(text)) return 'address';
  if (/^\d+$/.test(text)) return 'number';
  if (/::|^(u\d+|vector<.*)$/.test(text)) return 'type';
  if (/^[1-9A-HJ-NP-Za-km-z]{43,44}$/.test(text)) return 'digest';
  return text.length >= 12 && text.length % 4 === 0 && /^[\w+/]+=*$/.test(text) ? 'base64' : 'word';
}

/** Changes one place in a JSON value, mostly to something that a working request has held. */
export class JsonMutator {
  readonly #texts = new Map<string, string[]>();
  readonly #members = new Map<string, unknown[]>();

  constructor(readonly typeOf: (dice: Dice) => string) {}

  learn(value: unknown) {
    const add = <Item>(lists: Map<string, Item[]>, key: string, item: Item) => {
      const list = lists.get(key) ?? [];
      if (!list.includes(item)) lists.set(key, [...list, item].slice(0, 200));
    };
    if (typeof value === 'string' && value.length < 2000) add(this.#texts, shapeOf(value), value);
    if (typeof value !== 'object' || value === null) return;
    for (const [name, member] of Object.entries(value)) {
      if (!Array.isArray(value)) add(this.#members, name, member);
      this.learn(member);
    }
  }

  mutate(dice: Dice, value: any, name = ''): any {
    if (dice.oneIn(25)) return dice.pick(JUNK);
    const known = this.#members.get(name);
    if (known && dice.oneIn(6)) return dice.pick(known);
    if (typeof value === 'string') return this.#text(dice, value);
    if (typeof value === 'number') return Number(dice.integer(dice.pick([8, 32, 53])));
    if (typeof value === 'boolean') return !value;
    if (value === null || value === undefined) return dice.pick(dice.pick([...this.#texts.values(), JUNK]));
    const keys = Object.keys(value);
    if (keys.length === 0) return value;
    const key = dice.pick(keys);
    if (Array.isArray(value)) {
      const index = Number(key);
      if (!name || !dice.oneIn(4)) return value.with(index, this.mutate(dice, value[index], '[]'));
      return value.toSpliced(index, 1, ...Array(dice.pick([0, 2, 60])).fill(value[index]));
    }
    const { [key]: member, ...others } = value;
    return dice.oneIn(10) ? others : { ...others, [key]: this.mutate(dice, member, key) };
  }

  #text(dice: Dice, text: string) {
    const shape = shapeOf(text);
    if (dice.oneIn(8)) return dice.damageText(text);
    if (shape === 'number') return String(dice.integer(65));
    if (shape === 'type' && dice.oneIn(2)) return this.typeOf(dice);
    if (shape === 'base64' && !dice.oneIn(4))
      return Buffer.from(dice.damageBytes(Buffer.from(text, 'base64'))).toString('base64');
    return dice.pick(this.#texts.get(shape) ?? [text]);
  }
}
