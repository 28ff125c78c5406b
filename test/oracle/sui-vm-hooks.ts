import { call, constant, getLocal, IMPORT_COUNT, signal } from '../../src/toolchain/compiler/binary/hooks.js';
import { editWasm, OP, prepending } from '../../src/toolchain/compiler/binary/wasm-edit.js';

// The test runner inside the compiler discards what Move code prints, and says nothing until it ends. These numbers
// belong to the build that src/toolchain/compiler/binary knows; docs/toolchain.md says how to find them again.
const PRINT = 9636;
const EXECUTE_TEST = 409;
const REPORT_RESULT = [6680, 6681, 6682];
/** Adds the length of a dynamic field's name to the hash that becomes the field's ID. */
const HASH_NAME_LENGTH = 31_542;
/** Takes a BLAKE2b state, and the address and length of more input. */
const BLAKE2B_UPDATE = 4099;
/** The address of the template `"{}\n"`, with which `std::debug` prints a finished string. */
export const PRINT_LINE_TEMPLATE = 33_690_517;

export const SIGNALS = { testStarted: -1, testFinished: -2, printTemplate: -3, printArguments: -4 };

/** Sui hashes the length as a `usize`: 8 bytes on its nodes, but 4 in WebAssembly. This body hashes 8. */
function hashNameLengthAsOnChain() {
  const [localTee, globalGet, globalSet, i64Store, i32Sub, i64ExtendU, leave] = [
    0x22, 0x23, 0x24, 0x37, 0x6b, 0xad, 0x0f,
  ];
  const [state, length, frame, stackPointer, frameSize] = [0, 1, 2, 0, 16];
  return [
    [globalGet, stackPointer, ...constant(frameSize), i32Sub, localTee, frame, globalSet, stackPointer],
    [...getLocal(frame), ...getLocal(length), i64ExtendU, i64Store, 0, 0],
    [...getLocal(state), ...getLocal(frame), ...constant(8), ...call(BLAKE2B_UPDATE)],
    [...getLocal(frame), ...constant(frameSize), OP.i32Add, globalSet, stackPointer, leave],
  ].flat();
}

export function withRunnerHooks(wasm: Buffer) {
  const hooks: [number, number[]][] = [
    [PRINT, [...signal(SIGNALS.printTemplate, getLocal(0)), ...signal(SIGNALS.printArguments, getLocal(1))]],
    [EXECUTE_TEST, signal(SIGNALS.testStarted, constant(0))],
    ...REPORT_RESULT.map((index): [number, number[]] => [index, signal(SIGNALS.testFinished, constant(0))]),
    [HASH_NAME_LENGTH, hashNameLengthAsOnChain()],
  ];
  const bodies = new Map(hooks.map(([index, first]) => [index, prepending(first)]));
  return editWasm(wasm, { importCount: IMPORT_COUNT, exports: {}, bodies });
}
