import { cryptoNatives } from '../../src/natives/crypto/index.js';
import { VmError } from '../../src/vm/index.js';

export const hex = (text: string) => [...Buffer.from(text, 'hex')];
export const utf8 = (text: string) => [...Buffer.from(text)];

function invoke(path: string, args: unknown[]) {
  const [module, name] = path.split('::');
  let cost = 0;
  const call = {
    charge(units: number) {
      cost += units;
    },
  };
  try {
    return { result: (cryptoNatives[`0x2::${module}`][name] as any)(call, ...args), cost };
  } catch (error) {
    if (!(error instanceof VmError) || error.status !== 'Aborted') throw error;
    return { result: { abort: Number(error.code) }, cost };
  }
}

/** The result of `module::function`, or `{ abort: code }`. */
export const native = (path: string, ...args: unknown[]) => invoke(path, args).result;

export const costOf = (path: string, ...args: unknown[]) => invoke(path, args).cost;

export function flipped(bytes: number[], index = 0) {
  return bytes.map((byte, place) => (place === index ? byte ^ 1 : byte));
}
