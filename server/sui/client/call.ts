import { canonicalType } from '../../../src/types/type-tag.js';
import { list, required } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { objectId, text, u64 } from '../command-line/values.js';
import { kindOfBuilder } from './building.js';
import { typeWithNames } from './named-addresses.js';
import type { ClientOptions } from './options.js';
import { GAS_COINS_ARGUMENT, printReport, SENDING_ARGUMENTS, send } from './sending.js';
import { Session } from './session.js';

function isJson(word: string): boolean {
  try {
    JSON.parse(word);
    return true;
  } catch {
    return false;
  }
}

/** What is not JSON is text, or a list of texts if it stands in brackets. */
function looseValue(word: string): unknown {
  const trimmed = word.trim();
  return /^\[.*\]$/s.test(trimmed) ? trimmed.slice(1, -1).split(',').map(looseValue) : trimmed;
}

/** Numbers become strings before they are parsed, which keeps every digit. Sui takes none beyond a u64. */
function callArgument(word: string): unknown {
  if (!isJson(word)) return looseValue(word);
  const exact = word.replace(/"(?:[^"\\]|\\.)*"|null|-?\d[\d.eE+-]*/g, (token) => {
    if (token === 'null') throw new Error('Null not allowed.');
    if (token.startsWith('"')) return token;
    try {
      return `"${u64(token)}"`;
    } catch {
      throw new Error(
        `${token} not allowed. Number must be an unsigned integer; put one beyond a u64 in quotes`,
      );
    }
  });
  return JSON.parse(exact);
}

export const call = command({
  about: 'Call a Move function',
  arguments: {
    package: required(objectId),
    module: required(text),
    function: required(text),
    typeArgs: list(typeWithNames, { many: 'one or more' }),
    args: list(callArgument, { many: 'one or more', help: 'Each as JSON or text; an object by its ID' }),
    ...GAS_COINS_ARGUMENT,
    ...SENDING_ARGUMENTS,
  },
  async run(values, options: ClientOptions) {
    const session = await Session.open(options);
    const sender = await session.senderPaying(values.gas);
    const kind = await kindOfBuilder(session, 'moveCall', sender, {
      package_object_id: values.package,
      module: values.module,
      function: values.function,
      type_arguments: values.typeArgs.map(canonicalType),
      arguments: values.args,
    });
    printReport(options, await send(session, sender, kind, values));
  },
});
