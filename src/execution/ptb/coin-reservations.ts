import { addressToBytes, SUI_FRAMEWORK } from '../../types/address.js';
import { type PackageLoader, PRIMITIVE_TYPES, type RuntimeType } from '../../vm/index.js';
import {
  type CoinReservation,
  movedArgument,
  type Slot,
  type TypedCommand,
  valueSlot,
} from './typed-program.js';

/** The call that turns a reservation's withdrawal into the coin that the sender's commands use. */
export function redeemReservation(packages: PackageLoader, withdrawal: Slot, txContext: Slot): TypedCommand {
  const balance = withdrawal.type.typeArguments[0] as RuntimeType;
  const callee = packages.getFunction(SUI_FRAMEWORK, 'coin', 'redeem_funds', balance.typeArguments);
  return {
    index: 0,
    isImplied: true,
    operation: { kind: 'MoveCall', callee },
    arguments: [
      movedArgument(0, withdrawal),
      { index: 0, slot: txContext, use: 'borrow', type: txContext.type, reference: 'mutable' },
    ],
    results: callee.returns.map(({ type }) => valueSlot(type, { kind: 'result' }, withdrawal.argument)),
  };
}

/** The call that gives back what is left of a reservation's coin when no command took it. */
export function returnReservation(
  packages: PackageLoader,
  { coin, owner }: CoinReservation,
  index: number,
): TypedCommand {
  const callee = packages.getFunction(SUI_FRAMEWORK, 'coin', 'send_funds', coin.type.typeArguments);
  const firstUse = { command: index, argument: 1 };
  const recipient = valueSlot(PRIMITIVE_TYPES.address, {
    kind: 'pure',
    bytes: addressToBytes(owner),
    firstUse,
  });
  return {
    index,
    isImplied: true,
    operation: { kind: 'MoveCall', callee },
    arguments: [movedArgument(0, coin), movedArgument(1, recipient)],
    results: [],
  };
}
