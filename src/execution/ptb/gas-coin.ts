import { newObjectId, type SuiHost } from '../../natives/sui/host.js';
import { idOf } from '../../natives/sui/object-values.js';
import type { Address, ObjectId } from '../../types/address.js';
import { balanceOf, SUI_TYPE } from '../../types/framework-types.js';
import { coinValue } from '../../types/object.js';
import { addToCoin, type CoinValue, makeCoin } from './coins.js';
import type { GasLocation, GasSource } from './run.js';

const SUI_BALANCE = balanceOf(SUI_TYPE);

/** The coin behind `Argument.GasCoin`. The budget is held back from it while the program runs. */
export class GasCoin {
  readonly value: CoinValue;
  /** Set once a command has taken the coin. */
  destination: GasLocation | undefined;

  constructor(
    readonly source: GasSource,
    readonly host: SuiHost,
  ) {
    const { gasBudget } = host.context;
    this.value =
      source.kind === 'coin'
        ? makeCoin(source.coin.id, coinValue(source.coin) - gasBudget)
        : makeCoin(newObjectId(host), source.amount - gasBudget);
  }

  get id(): ObjectId {
    return idOf(this.value);
  }

  /** Returns the budget to wherever the coin went, and settles with the address balance it came from. */
  release(): void {
    const { source, destination, host } = this;
    if (destination?.kind === 'addressBalance')
      this.#changeBalance(destination.owner, host.context.gasBudget);
    else addToCoin(this.value, host.context.gasBudget);

    if (source.kind === 'coin') return;
    const returned = destination ? 0n : this.value[1][0];
    this.#changeBalance(source.owner, returned - source.amount);
  }

  /** These count against none of the limits that the program's own deposits and withdrawals do. */
  #changeBalance(address: Address, change: bigint): void {
    if (change === 0n) return;
    const [operation, amount] = change > 0n ? (['Merge', change] as const) : (['Split', -change] as const);
    this.host.accumulators.writes.push({
      kind: 'AccumulatorWrite',
      address,
      type: SUI_BALANCE,
      operation,
      amount,
    });
  }
}
