import { bcs } from '@mysten/sui/bcs';
import { canonicalType } from '../../src/types/type-tag.js';
import { publishShowcase } from '../json-rpc/showcase.js';
import { compileFixture } from '../support/move.js';
import type { Arena } from './arena.js';
import type { Dice } from './dice.js';
import { liveObjects, modulesOn, typeText } from './move-values.js';
import { encoded, ProgramMaker } from './programs.js';
import { chain, registryTemplate } from './templates.js';

/** Gives the chain objects, fields, events, a currency, a failure and a past epoch. */
export async function furnish({ node }: Arena) {
  const showcase = await publishShowcase(node);
  await showcase.newSample();
  await showcase.tick(0, 3);
  await node.publishBuilt(await compileFixture('fixtures/regulated-coin'));
  await node.attempt((tx) => showcase.call(tx, 'fail_cleverly'));
  await node.advanceEpoch();
  await node.impersonate(node.accounts[0].address);
}

export function transactionBytes(dice: Dice, { chain: node }: Arena) {
  const data = new ProgramMaker(dice, node, node.accounts[0].address, dice.oneIn(3)).data();
  const bytes = encoded(bcs.TransactionData, data) ?? dice.bytes(9);
  return dice.oneIn(5) ? dice.damageBytes(bytes) : bytes;
}

/** Text that an argument of this name could really have, and now and then a little off. */
export function textFor(dice: Dice, arena: Arena, name: string): string {
  const node = arena.chain;
  const object = () => dice.pick(liveObjects(node));
  const member = () => {
    const { id, module } = dice.pick(
      dice.oneIn(2) ? modulesOn(node).filter(({ module }) => module.self.name === 'coin') : modulesOn(node),
    );
    return [
      id,
      module.self.name,
      dice.pick([...module.functionsByName.keys(), ...module.datatypesByName.keys(), 'none']),
    ];
  };
  const type = () =>
    dice.choose(
      () => typeText(dice, node),
      () => canonicalType((object() as any).type ?? { kind: 'u64' }),
      () => '0x2::sui::SUI',
    );
  const rules: [RegExp, () => string][] = [
    [/digest/i, () => dice.pick(node.ledger.transactions.slice(0)).transaction.digest],
    [/format/i, () => registryTemplate(dice, type)],
    [/path|literal/i, () => chain(dice, type)],
    [/package_?id|^package$/i, () => dice.pick([member()[0], `0x${'2'.padStart(64, '0')}`])],
    [
      /owner|sender|sponsor|author/i,
      () => dice.pick([...node.accounts.slice(0, 2).map(({ address }) => address), object().id]),
    ],
    [
      /address|id$|parent|object/i,
      () =>
        dice.choose(
          () => object().id,
          () => node.accounts[0].address,
          () => (object().owner as any).address ?? '0x5',
        ),
    ],
    [/type/i, type],
    [/module_?name/i, () => member()[1]],
    [
      /module|function/i,
      () =>
        member()
          .slice(0, 1 + dice.below(3))
          .join('::'),
    ],
    [/./, () => dice.pick([...member().slice(1), 'example.sui'])],
  ];
  const text = rules.find(([pattern]) => pattern.test(name))[1]();
  return dice.oneIn(15) ? dice.damageText(text) : text;
}

/** Cursors and page tokens that the node gave out. */
export class Tokens {
  readonly #byScope = new Map<string, Uint8Array[]>();

  add(scope: string, token: Uint8Array) {
    this.#byScope.set(scope, [token, ...(this.#byScope.get(scope) ?? [])].slice(0, 20));
  }

  /** As it was given, damaged, or with another number in it. */
  pick(dice: Dice, scope: string) {
    const known = this.#byScope.get(scope) ?? dice.pick([...this.#byScope.values(), [dice.bytes(8)]]);
    const token = dice.pick(known);
    const renumbered = () =>
      Buffer.from(token)
        .toString('latin1')
        .replace(/\b\d+\b/g, (digits) => (dice.oneIn(2) ? digits : String(dice.integer(65))));
    return dice.choose<Uint8Array>(
      () => token,
      () => dice.damageBytes(token),
      () => Buffer.from(renumbered(), 'latin1'),
    );
  }
}
