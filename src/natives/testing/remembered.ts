import {
  copyValue,
  type MoveValue,
  type NativeCall,
  type NativeFunction,
  type NativeTable,
} from '../../vm/index.js';
import { cryptoNatives } from '../crypto/index.js';

/** Their natives take milliseconds, depend on their arguments alone, and ask nothing of a call but to charge. */
const SLOW_MODULES = ['0x2::bls12381', '0x2::groth16', '0x2::group_ops'];
const MAX_REMEMBERED_CHARACTERS = 32 * 2 ** 20;

const answers = new Map<string, { charges: number[]; result: MoveValue }>();
let characters = 0;

function remembering(name: string, native: NativeFunction): NativeFunction {
  return (call, ...args) => {
    const key = name + JSON.stringify(args);
    let answer = answers.get(key);
    if (answer) {
      for (const units of answer.charges) call.charge(units);
    } else {
      const charges: number[] = [];
      const charge = (units: number): void => {
        call.charge(units);
        charges.push(units);
      };
      answer = { charges, result: native({ charge } as NativeCall, ...args) as MoveValue };
      characters += key.length;
      if (characters <= MAX_REMEMBERED_CHARACTERS) answers.set(key, answer);
    }
    return copyValue(answer.result, call.meter.host);
  };
}

/** Test after test of a suite makes the same keys and checks the same signatures. Each still pays its gas. */
export const REMEMBERED_NATIVES: NativeTable = Object.fromEntries(
  SLOW_MODULES.map((module) => {
    const natives = Object.entries(cryptoNatives[module] ?? {});
    return [
      module,
      Object.fromEntries(natives.map(([name, native]) => [name, remembering(`${module}::${name}`, native)])),
    ];
  }),
);
