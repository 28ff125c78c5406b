import { type Address, type ObjectId, SUI_FRAMEWORK } from '../../../src/types/address.js';
import { coinOf, isSui, SUI_TYPE } from '../../../src/types/framework-types.js';
import { TRANSACTION_LIMITS } from '../../../src/types/protocol.js';
import { canonicalType, shortType, type TypeTag } from '../../../src/types/type-tag.js';
import type { PlainArgument, PlainCommand } from '../../resolver/plain-types.js';
import { flag, optional, required } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { identity, u64 } from '../command-line/values.js';
import { CommandLineError, SuiError } from '../errors.js';
import { note } from '../output.js';
import { kindOfCommands } from './building.js';
import { typeWithNames } from './named-addresses.js';
import type { ClientOptions } from './options.js';
import { printReport, SENDING_ARGUMENTS, send } from './sending.js';
import { Session } from './session.js';

interface Order {
  readonly sender: Address;
  readonly recipient: Address;
  readonly type: TypeTag;
}

interface Plan {
  readonly commands: PlainCommand[];
  readonly gas?: ObjectId[];
}

function call(name: string, { type }: Order, ...args: PlainArgument[]): PlainCommand {
  return {
    moveCall: { target: `${SUI_FRAMEWORK}::${name}`, typeArguments: [canonicalType(type)], arguments: args },
  };
}

/** Coins come first, and the address balance serves when they fall short. */
async function planAmount(
  session: Session,
  order: Order,
  amount: bigint,
  fromAddressBalance: boolean,
): Promise<Plan> {
  const coinType = canonicalType(order.type);
  const { coinBalance = 0n, addressBalance = 0n } = await session.balance(order.sender, coinType);
  if (!fromAddressBalance && coinBalance >= amount) {
    if (!isSui(order.type)) {
      throw new SuiError(
        'Non-SUI coin transfers using coins require explicit coin selection. Use --from-address-balance or --all-coins.',
      );
    }
    const split = { splitCoins: { coin: { gas: true }, amounts: [amount] } } as const;
    return { commands: [split, call('coin::send_funds', order, { result: 0 }, order.recipient)] };
  }
  if (addressBalance < amount) {
    throw new SuiError(
      `Insufficient ${fromAddressBalance ? 'address ' : ''}balance to send ${amount} MIST. ` +
        `Coin balance: ${coinBalance}, Address balance: ${addressBalance}`,
    );
  }
  return {
    commands: [
      call('balance::redeem_funds', order, { withdrawal: { amount, coinType } }),
      call('balance::send_funds', order, { result: 0 }, order.recipient),
    ],
  };
}

/** SUI coins are merged by paying for gas with them, as far as a payment goes. */
async function planAllCoins(session: Session, order: Order): Promise<Plan> {
  const { maxGasPaymentObjects, maxInputObjects, maxArguments } = TRANSACTION_LIMITS;
  const ids = (await session.ownedObjects(order.sender, canonicalType(coinOf(order.type)))).map(
    ({ id }) => id,
  );
  if (ids.length === 0) throw new SuiError(`No ${shortType(order.type)} coins available to send`);
  const gas = ids.splice(0, isSui(order.type) ? maxGasPaymentObjects : 0);
  const sources = ids.splice(0, maxInputObjects);
  if (ids.length > 0)
    note(
      `Warning: ${ids.length} of your coins do not fit into one transaction. Run the command again for them.`,
    );
  const destination = gas.length > 0 ? ({ gas: true } as const) : (sources.pop() as ObjectId);
  const commands: PlainCommand[] = [];
  while (sources.length > 0)
    commands.push({ mergeCoins: { destination, sources: sources.splice(0, maxArguments - 1) } });
  return { commands: [...commands, call('coin::send_funds', order, destination, order.recipient)], gas };
}

export const sendFunds = command({
  about: "Pay into an address's balance, making no coin",
  arguments: {
    to: required(identity, { help: 'An address or an alias' }),
    amount: optional(u64, { help: 'In the smallest unit' }),
    allCoins: flag({ conflicts: ['amount', 'fromAddressBalance'], help: 'Send every coin of the type' }),
    coinType: optional(typeWithNames, { help: 'Default: SUI' }),
    fromAddressBalance: flag({ help: "Take it from the sender's address balance" }),
    ...SENDING_ARGUMENTS,
  },
  async run(
    { to, amount, allCoins, coinType = SUI_TYPE, fromAddressBalance, ...sending },
    options: ClientOptions,
  ) {
    if (amount === undefined && !allCoins)
      throw new CommandLineError('the following required arguments were not provided:\n  --amount <AMOUNT>');
    if (allCoins && isSui(coinType) && sending.gasSponsor)
      throw new SuiError(
        '--all-coins cannot be used with a gas sponsor for SUI, whose coins pay for the gas.',
      );
    const session = await Session.open(options);
    const order = {
      sender: session.wallet.activeAddress(),
      recipient: session.wallet.addressOf(to),
      type: coinType,
    };
    const { commands, gas } = await (amount === undefined
      ? planAllCoins(session, order)
      : planAmount(session, order, amount, fromAddressBalance));
    const kind = await kindOfCommands(session, order.sender, commands);
    printReport(options, await send(session, order.sender, kind, { ...sending, gas, nodeChoosesGas: true }));
  },
});
