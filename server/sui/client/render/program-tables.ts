import type { SuiArgument, SuiCallArg, SuiTransaction, SuiTransactionBlockKind } from '@mysten/sui/jsonRpc';
import { table } from '../../tables.js';

const OBJECT_LABELS = {
  immOrOwnedObject: 'Imm/Owned Object',
  sharedObject: 'Shared Object   ',
  receiving: 'Receiving Object',
};

function inputText(input: SuiCallArg): string {
  if (input.type === 'object') return `${OBJECT_LABELS[input.objectType]} ID: ${input.objectId}`;
  if (input.type !== 'pure') return `Funds Withdraw: ${JSON.stringify(input)}`;
  return `Pure Arg: ${input.valueType ? `Type: ${input.valueType}, Value: ` : ''}${JSON.stringify(input.value)}`;
}

function argumentText(argument: SuiArgument): string {
  if (argument === 'GasCoin') return argument;
  if ('Input' in argument) return `Input  ${argument.Input}`;
  return 'Result' in argument
    ? `Result ${argument.Result}`
    : `Nested Result ${argument.NestedResult.join(': ')}`;
}

function listed(label: string, items: readonly string[] = []): string[] {
  return items.length === 0 ? [] : [`${label}: `, ...items.map((item) => `  ${item}`)];
}

function commandLines(command: SuiTransaction): string[] {
  const args = (label: string, items: SuiArgument[] = []): string[] => listed(label, items.map(argumentText));
  if ('MoveCall' in command) {
    const call = command.MoveCall;
    return [
      `Function:  ${call.function} `,
      `Module:    ${call.module}`,
      `Package:   ${call.package}`,
      ...listed('Type Arguments', call.type_arguments),
      ...args('Arguments', call.arguments),
    ];
  }
  if ('TransferObjects' in command) {
    const [objects, address] = command.TransferObjects;
    return [...args('Arguments', objects), `Address: ${argumentText(address)}`];
  }
  if ('SplitCoins' in command)
    return [`Coin: ${argumentText(command.SplitCoins[0])}`, ...args('Amounts', command.SplitCoins[1])];
  if ('MergeCoins' in command)
    return [`Target: ${argumentText(command.MergeCoins[0])}`, ...args('Coins', command.MergeCoins[1])];
  if ('Publish' in command) return listed('Dependencies', command.Publish);
  if ('Upgrade' in command) {
    const [dependencies, id, ticket] = command.Upgrade;
    return [
      ...listed('Dependencies', dependencies),
      `Current Package ID: ${id}`,
      `Ticket: ${argumentText(ticket)}`,
    ];
  }
  const [type, elements] = command.MakeMoveVec;
  return [...(type ? [`Type Tag: ${type}`] : []), ...args('Arguments', elements)];
}

function commandText(command: SuiTransaction, index: number): string {
  const lines = commandLines(command).map((line) => ` │ ${line}`);
  return [`${String(index).padEnd(2)} ${Object.keys(command)[0]}:`, ' ┌', ...lines, ' └'].join('\n');
}

export function kindText(kind: SuiTransactionBlockKind): string {
  if (!('inputs' in kind)) return `Transaction Kind: ${kind.kind.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')}\n`;
  const inputs = kind.inputs.map((input, index) => `${String(index).padEnd(3)} ${inputText(input)}`);
  const commands = kind.transactions.map(commandText).join('\n\n');
  return [
    `Transaction Kind: Programmable${kind.kind === 'ProgrammableTransaction' ? '' : ' System'}`,
    inputs.length > 0 ? table(['Input Objects', ...inputs]) : '  No input objects for this transaction',
    commands ? table(['Commands', commands]) : '  No commands for this transaction',
  ].join('\n');
}
