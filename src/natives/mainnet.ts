// Sui has these natives switched on for its local networks and devnet, and off for mainnet.
import { moveAbort, type NativeFunction, type NativeTable } from '../vm/index.js';
import type { SuiHost } from './sui/host.js';

const RISTRETTO_GROUPS: readonly unknown[] = [5, 6];
const always = (): boolean => true;
const onRistretto = (group: unknown): boolean => RISTRETTO_GROUPS.includes(group);

/** With each module's code for "not supported". `isOff` gets the first argument. */
const SWITCHED_OFF: readonly {
  module: string;
  names: string[];
  code: number;
  isOff(first: unknown): boolean;
}[] = [
  { module: 'group_ops', names: ['internal_multi_scalar_mul'], code: 0, isOff: always },
  {
    module: 'group_ops',
    names: ['internal_validate', 'internal_add', 'internal_sub', 'internal_mul', 'internal_div'],
    code: 0,
    isOff: onRistretto,
  },
  {
    module: 'rangeproofs',
    names: ['verify_bulletproofs_with_dst_ristretto255_internal'],
    code: 0,
    isOff: always,
  },
  { module: 'vdf', names: ['hash_to_input_internal', 'vdf_verify_internal'], code: 1, isOff: always },
];

/** Makes them abort as on mainnet, in a transaction whose context asks for that. */
export function withMainnetSwitches(natives: NativeTable<SuiHost>): NativeTable<SuiHost> {
  const table = { ...natives };
  for (const { module, names, code, isOff } of SWITCHED_OFF) {
    const key = `0x2::${module}`;
    const functions = { ...table[key] };
    for (const name of names) {
      const native = functions[name] as NativeFunction<SuiHost>;
      functions[name] = (call, ...args) => {
        if (call.host.context.isStrict && isOff(args[0])) throw moveAbort(code);
        return native(call, ...args);
      };
    }
    table[key] = functions;
  }
  return table;
}
