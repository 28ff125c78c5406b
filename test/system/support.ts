import type { Transaction } from '@mysten/sui/transactions';
import type { TestNode } from '../support/node.js';

export const SUI = 1_000_000_000n;
export const DAY_MS = 86_400_000;

export async function firstValidator(node: TestNode) {
  return (await node.client.getLatestSuiSystemState()).activeValidators[0];
}

export function callSystem(tx: Transaction, name: string, ...args: any[]) {
  return tx.moveCall({ target: `0x3::sui_system::${name}`, arguments: [tx.object.system(), ...args] });
}

export function addStake(validator: string, amount: bigint) {
  return (tx: Transaction) =>
    callSystem(tx, 'request_add_stake', tx.splitCoins(tx.gas, [amount]), tx.pure.address(validator));
}

export function withdrawStake(stakedSui: string) {
  return (tx: Transaction) => callSystem(tx, 'request_withdraw_stake', tx.object(stakedSui));
}

/** Ends the epoch after its full length, so that it earns the subsidy. */
export async function passDay(node: TestNode) {
  await node.advanceClock(DAY_MS);
  await node.advanceEpoch();
}

export async function latestEvent(node: TestNode, type: string): Promise<any> {
  const { data } = await node.client.queryEvents({
    query: { MoveEventType: type },
    order: 'descending',
    limit: 1,
  });
  return data[0].parsedJson;
}
