import { MOCK_GAS_COIN_ID } from '../../../src/execution/index.js';
import { type BalanceChange, balanceChangesByOwner } from '../../../src/queries/changes.js';
import { changeKindOf, netGas, type ObjectChange } from '../../../src/types/effects.js';
import { SUI_TYPE } from '../../../src/types/framework-types.js';
import type { Owner } from '../../../src/types/object.js';
import type { Outcome } from '../../../src/types/outcome.js';
import { renderOwner, rpcType } from './basics.js';

/** In Sui's order. It lists neither unwrapped objects nor system packages that were replaced in place. */
const LISTED_KINDS = ['mutated', 'created', 'deleted', 'wrapped'] as const;

function renderObjectChange(
  outcome: Outcome,
  type: (typeof LISTED_KINDS)[number],
  { id, input }: ObjectChange,
): object[] {
  const object = outcome.written.get(id) ?? outcome.replaced.get(id);
  if (!object) return [];
  const { digest } = object;
  if (object.kind === 'package') {
    const modules = [...object.modules.keys()];
    return type === 'created'
      ? [{ type: 'published', packageId: id, version: String(object.version), digest, modules }]
      : [];
  }
  const { sender } = outcome.transaction.data;
  const identity = {
    objectType: rpcType(object.type),
    objectId: id,
    version: String(outcome.effects.lamportVersion),
  };
  if (type === 'deleted' || type === 'wrapped') return [{ type, sender, ...identity }];
  const previousVersion = input && String(input.version);
  return [
    {
      type,
      sender,
      owner: renderOwner(object.owner),
      ...identity,
      version: String(object.version),
      previousVersion,
      digest,
    },
  ];
}

export function renderObjectChanges(outcome: Outcome): object[] {
  return LISTED_KINDS.flatMap((kind) =>
    outcome.effects.changedObjects.flatMap((change) =>
      changeKindOf(change) === kind ? renderObjectChange(outcome, kind, change) : [],
    ),
  );
}

export function renderBalanceChanges(outcome: Outcome): object[] {
  const { effects, transaction } = outcome;
  // For a failure Sui reports the gas alone, even that of a made-up coin.
  const changes: BalanceChange<Owner>[] = effects.failure
    ? [
        {
          owner: { kind: 'address', address: transaction.data.gas.owner },
          coinType: SUI_TYPE,
          amount: -netGas(effects.gasUsed),
        },
      ]
    : balanceChangesByOwner(outcome, MOCK_GAS_COIN_ID);
  return changes.map(({ owner, coinType, amount }) => ({
    owner: renderOwner(owner),
    coinType: rpcType(coinType),
    amount: String(amount),
  }));
}
