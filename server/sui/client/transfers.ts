import { type Address, type ObjectId, SUI_FRAMEWORK } from '../../../src/types/address.js';
import type { TransactionKind } from '../../../src/types/transaction.js';
import { canonicalType } from '../../../src/types/type-tag.js';
import { list, optional, required } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { identity, objectId, u64 } from '../command-line/values.js';
import { CommandLineError, SuiError } from '../errors.js';
import { kindOfBuilder, kindOfCommands } from './building.js';
import type { ClientOptions } from './options.js';
import { GAS_COINS_ARGUMENT, printReport, SENDING_ARGUMENTS, type SendingOptions, send } from './sending.js';
import { Session } from './session.js';

const MANY = { many: 'one or more' } as const;
const WITH_GAS = { ...GAS_COINS_ARGUMENT, ...SENDING_ARGUMENTS };
const TO = required(identity, { help: 'An address or an alias' });
const PAYMENT = {
  inputCoins: list(objectId, MANY),
  recipients: list(identity, MANY),
  amounts: list(u64, MANY),
};

/** Each of these commands is signed by the owner of the object that it moves. */
async function sendAsOwner(
  id: ObjectId,
  options: ClientOptions,
  sending: SendingOptions,
  build: (session: Session, owner: Address) => Promise<TransactionKind>,
): Promise<void> {
  const session = await Session.open(options);
  const owner = await session.ownerOf(id);
  printReport(options, await send(session, owner, await build(session, owner), sending));
}

function firstCoin(name: string, [coin]: ObjectId[]): ObjectId {
  if (!coin) throw new SuiError(`${name} transaction requires a non-empty list of input coins`);
  return coin;
}

function checkRecipients(name: string, recipients: unknown[], amounts: unknown[]): void {
  if (recipients.length === 0)
    throw new SuiError(`${name} transaction requires a non-empty list of recipient addresses`);
  if (recipients.length !== amounts.length)
    throw new SuiError(
      `Found ${recipients.length} recipient addresses, but ${amounts.length} recipient amounts`,
    );
}

export const transfer = command({
  about: 'Give an object to an address',
  arguments: { to: TO, objectId: required(objectId), ...WITH_GAS },
  run: (values, options: ClientOptions) =>
    sendAsOwner(values.objectId, options, values, (session, owner) =>
      kindOfBuilder(session, 'transferObject', owner, {
        object_id: values.objectId,
        recipient: session.wallet.addressOf(values.to),
      }),
    ),
});

export const partyTransfer = command({
  about: 'Make an object a party object of an address',
  arguments: { to: TO, objectId: required(objectId), ...WITH_GAS },
  run: (values, options: ClientOptions) =>
    sendAsOwner(values.objectId, options, values, async (session, owner) => {
      const object = await session.object(values.objectId);
      if (object.kind !== 'move') throw new SuiError('Cannot transfer a package object');
      return kindOfCommands(session, owner, [
        {
          moveCall: {
            target: `${SUI_FRAMEWORK}::party::single_owner`,
            arguments: [session.wallet.addressOf(values.to)],
          },
        },
        {
          moveCall: {
            target: `${SUI_FRAMEWORK}::transfer::public_party_transfer`,
            typeArguments: [canonicalType(object.type)],
            arguments: [object.id, { result: 0 }],
          },
        },
      ]);
    }),
});

export const transferSui = command({
  about: 'Send SUI from a coin that also pays for gas',
  arguments: {
    to: TO,
    suiCoinObjectId: required(objectId),
    amount: optional(u64, { help: 'In MIST. Default: the whole coin' }),
    ...SENDING_ARGUMENTS,
  },
  run: ({ to, suiCoinObjectId: coin, amount, ...sending }, options: ClientOptions) =>
    sendAsOwner(coin, options, { ...sending, gas: [coin] }, (session, owner) =>
      kindOfBuilder(session, 'transferSui', owner, {
        sui_object_id: coin,
        recipient: session.wallet.addressOf(to),
        amount,
        gas: undefined,
      }),
    ),
});

export const pay = command({
  about: 'Pay recipients out of coins of any one type',
  arguments: { ...PAYMENT, ...WITH_GAS },
  run({ inputCoins, recipients, amounts, ...sending }, options: ClientOptions) {
    const coin = firstCoin('Pay', inputCoins);
    checkRecipients('Pay', recipients, amounts);
    if (sending.gas.some((id) => inputCoins.includes(id)))
      throw new SuiError('Gas coin is in input coins of Pay transaction, use PaySui transaction instead!');
    return sendAsOwner(coin, options, sending, (session, owner) =>
      kindOfBuilder(session, 'pay', owner, {
        input_coins: inputCoins,
        recipients: recipients.map((each) => session.wallet.addressOf(each)),
        amounts,
      }),
    );
  },
});

export const paySui = command({
  about: 'Pay recipients out of SUI coins that also pay for gas',
  arguments: { ...PAYMENT, ...SENDING_ARGUMENTS },
  run({ inputCoins, recipients, amounts, ...sending }, options: ClientOptions) {
    const coin = firstCoin('PaySui', inputCoins);
    checkRecipients('PaySui', recipients, amounts);
    return sendAsOwner(coin, options, { ...sending, gas: inputCoins }, (session, owner) =>
      kindOfBuilder(session, 'paySui', owner, {
        input_coins: inputCoins,
        recipients: recipients.map((each) => session.wallet.addressOf(each)),
        amounts,
        gas: undefined,
      }),
    );
  },
});

export const payAllSui = command({
  about: 'Send all that is left of some SUI coins after gas',
  arguments: { inputCoins: PAYMENT.inputCoins, recipient: TO, ...SENDING_ARGUMENTS },
  run: ({ inputCoins, recipient, ...sending }, options: ClientOptions) =>
    sendAsOwner(
      firstCoin('PayAllSui', inputCoins),
      options,
      { ...sending, gas: inputCoins },
      (session, owner) =>
        kindOfBuilder(session, 'payAllSui', owner, {
          input_coins: inputCoins,
          recipient: session.wallet.addressOf(recipient),
          gas: undefined,
        }),
    ),
});

export const splitCoin = command({
  about: 'Split a coin',
  arguments: {
    coinId: required(objectId),
    amounts: list(u64, { ...MANY, conflicts: ['count'], help: 'The amount of each new coin' }),
    count: optional(u64, { help: 'How many equal coins there are to be' }),
    ...WITH_GAS,
  },
  run({ coinId, amounts, count, ...sending }, options: ClientOptions) {
    if (count === undefined && amounts.length === 0)
      throw new CommandLineError(
        'the following required arguments were not provided:\n  <--amounts <AMOUNTS>...|--count <COUNT>>',
      );
    if (count === 0n) throw new SuiError('Coin split count must be greater than 0');
    return sendAsOwner(coinId, options, sending, (session, owner) =>
      count === undefined
        ? kindOfBuilder(session, 'splitCoin', owner, { coin_object_id: coinId, split_amounts: amounts })
        : kindOfBuilder(session, 'splitCoinEqual', owner, { coin_object_id: coinId, split_count: count }),
    );
  },
});

export const mergeCoin = command({
  about: 'Merge one coin into another',
  arguments: { primaryCoin: required(objectId), coinToMerge: required(objectId), ...WITH_GAS },
  run: ({ primaryCoin, coinToMerge, ...sending }, options: ClientOptions) =>
    sendAsOwner(primaryCoin, options, sending, (session, owner) =>
      kindOfBuilder(session, 'mergeCoins', owner, { primary_coin: primaryCoin, coin_to_merge: coinToMerge }),
    ),
});
