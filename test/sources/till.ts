import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { Transaction } from '@mysten/sui/transactions';
import { packagePath } from '../../src/types/package-root.js';

export const TILL = realpathSync(packagePath('test/packages/till'));
export const TILL_FILE = join(TILL, 'sources/till.move');
export const CHECKS_FILE = join(TILL, 'sources/checks.move');

export function tillCall(packageId: string, name: string, ...numbers: number[]) {
  const tx = new Transaction();
  tx.moveCall({ target: `${packageId}::till::${name}`, arguments: numbers.map((each) => tx.pure.u64(each)) });
  return tx;
}
