import { readFileSync } from 'node:fs';
import { disassemble } from '../../../src/queries/disassembly.js';
import { messageOf } from '../../../src/toolchain/support/errors.js';
import type { CompiledModule } from '../../../src/vm/bytecode/module.js';
import { readModule } from '../../../src/vm/bytecode/read-module.js';
import { required } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { path } from '../command-line/values.js';
import { SuiError } from '../errors.js';
import { print } from '../output.js';

function readModuleFile(file: string): CompiledModule {
  try {
    return readModule(readFileSync(file));
  } catch (cause) {
    throw new SuiError(`${file} cannot be read as a Move module: ${messageOf(cause)}`, { cause });
  }
}

export const disassembleFile = command({
  about: "Print a compiled module's bytecode as text",
  arguments: { modulePath: required(path, { positional: true, help: 'A .mv file' }) },
  run({ modulePath }) {
    print(disassemble(readModuleFile(modulePath)).trimEnd());
  },
});
