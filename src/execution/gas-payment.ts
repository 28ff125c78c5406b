import { type GasSummary, netGas } from '../types/effects.js';
import { coinValue } from '../types/object.js';
import type { GasData } from '../types/transaction.js';
import { suiBalanceWrites } from './address-balances.js';
import { type Changes, noChanges, withCoinValue } from './changes.js';
import type { Inputs } from './checks/inputs.js';
import type { GasLocation, GasSource } from './ptb/index.js';

/** A transaction's gas coins and reserved balance, merged into whichever its payment lists first. */
export class GasPayment {
  readonly source: GasSource;
  readonly location: GasLocation;
  readonly #gas: GasData;
  readonly #inputs: Inputs;

  constructor(gas: GasData, inputs: Inputs) {
    this.#gas = gas;
    this.#inputs = inputs;
    const total = inputs.gasCoins.reduce((sum, coin) => sum + coinValue(coin), inputs.reservedGas);
    const [first] = inputs.gasCoins;
    if (first && first.id === gas.payment[0]?.id) {
      this.source = { kind: 'coin', coin: total === coinValue(first) ? first : withCoinValue(first, total) };
      this.location = { kind: 'coin', id: first.id };
    } else {
      this.source = { kind: 'addressBalance', owner: gas.owner, amount: total };
      this.location = { kind: 'addressBalance', owner: gas.owner };
    }
  }

  /** The merge alone. It is where execution starts, and what a failure falls back to. */
  smash(): Changes {
    const { source } = this;
    const { gasCoins, reservedGas } = this.#inputs;
    const changes = noChanges();
    for (const coin of gasCoins) {
      changes.modified.set(coin.id, coin);
      if (source.kind === 'coin' && source.coin.id === coin.id) changes.written.set(coin.id, source.coin);
      else changes.deletedIds.add(coin.id);
    }
    const balanceChange = source.kind === 'coin' ? -reservedGas : source.amount - reservedGas;
    changes.accumulatorWrites.push(...suiBalanceWrites(this.#gas.owner, balanceChange));
    return changes;
  }
}

export function payGas(changes: Changes, location: GasLocation, gasUsed: GasSummary): void {
  const charge = netGas(gasUsed);
  if (location.kind === 'addressBalance') {
    changes.accumulatorWrites.push(...suiBalanceWrites(location.owner, -charge));
    return;
  }
  const coin = changes.written.get(location.id);
  if (coin?.kind !== 'move') throw new Error(`The gas coin ${location.id} is gone before gas was charged`);
  changes.written.set(coin.id, withCoinValue(coin, coinValue(coin) - charge));
}
