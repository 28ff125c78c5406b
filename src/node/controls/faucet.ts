import type { LedgerReader } from '../../ledger/reader.js';
import type { Address } from '../../types/address.js';
import type { EpochContext } from '../../types/epoch.js';
import { GAS_COIN_TYPE, MIST_PER_SUI } from '../../types/framework-types.js';
import { coinValue, refOf } from '../../types/object.js';
import type { Argument, Transaction } from '../../types/transaction.js';
import { sealTransaction } from '../../types/transaction-bcs.js';
import { canonicalType } from '../../types/type-tag.js';
import type { SeededKey } from '../accounts.js';
import { ControlError } from '../control-error.js';
import { GAS_COIN, ProgramBuilder } from '../program-builder.js';

/** An ordinary signed transfer from the account that genesis gives all spare SUI, so SUI's supply stays fixed. */
export function faucetPayment(
  ledger: LedgerReader,
  epoch: EpochContext,
  faucet: SeededKey,
  recipient: Address,
  amounts: readonly bigint[],
): Transaction {
  const sender = faucet.account.address;
  const [coin] = ledger.objects.ownedByType(sender, canonicalType(GAS_COIN_TYPE));
  const budget = MIST_PER_SUI;
  const total = amounts.reduce((sum, amount) => sum + amount, 0n);
  const available = coin && coinValue(coin) > budget ? coinValue(coin) - budget : 0n;
  if (!coin || available === 0n || total > available) {
    throw new ControlError(
      `The faucet has ${available} MIST left of SUI's fixed supply, and cannot give ${total}`,
    );
  }

  const program = new ProgramBuilder();
  const { command } = program.command({
    kind: 'SplitCoins',
    coin: GAS_COIN,
    amounts: amounts.map((amount) => program.u64(amount)),
  });
  program.transfer(
    amounts.map((_, result): Argument => ({ kind: 'NestedResult', command, result })),
    recipient,
  );
  const transaction = sealTransaction({
    kind: { kind: 'ProgrammableTransaction', inputs: program.inputs, commands: program.commands },
    sender,
    gas: { payment: [refOf(coin)], owner: sender, price: epoch.referenceGasPrice, budget },
    expiration: { kind: 'None' },
  });
  return { ...transaction, signatures: [faucet.signTransaction(transaction.bytes)] };
}
