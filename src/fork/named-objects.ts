import type { ObjectId } from '../types/address.js';
import { namedPackages } from '../types/commands.js';
import { SUI_TYPE } from '../types/framework-types.js';
import { addressBalanceId } from '../types/object-id.js';
import { inputObjectId, programOf, type TransactionData } from '../types/transaction.js';

/** The objects that a transaction is known to read before it runs. */
export function namedObjects({ kind, sender, gas }: TransactionData): ObjectId[] {
  const { inputs = [], commands = [] } = programOf(kind) ?? {};
  return [
    ...namedPackages(commands),
    ...inputs.flatMap((input) => {
      if (input.kind !== 'FundsWithdrawal') return inputObjectId(input) ?? [];
      return addressBalanceId(input.source.kind === 'Sponsor' ? gas.owner : sender, input.coinType);
    }),
    ...(gas.payment.length === 0 ? [addressBalanceId(gas.owner, SUI_TYPE)] : gas.payment.map(({ id }) => id)),
  ];
}
