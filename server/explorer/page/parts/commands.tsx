// The commands of a programmable transaction, with each input shown where it is used.
import type { SuiArgument, SuiCallArg, SuiTransaction } from '@mysten/sui/jsonRpc';
import type { ComponentChildren, VNode } from 'preact';
import { angled, commaSeparated } from './declarations.js';
import { Badge } from './layout.js';
import { FunctionLink, IdLink, TypeLink } from './links.js';

/** A withdrawal from an address balance. */
interface Withdrawal {
  readonly reservation: { readonly maxAmountU64: string };
  readonly typeArg: { readonly balance: string };
}

function input(argument: SuiCallArg | undefined): ComponentChildren {
  if (!argument) return <span class="faint">missing input</span>;
  if (argument.type === 'object') return <IdLink kind="object" id={argument.objectId} />;
  if (argument.type !== 'pure') {
    const { reservation, typeArg } = argument as unknown as Withdrawal;
    return (
      <>
        withdraw {reservation.maxAmountU64} of <TypeLink type={typeArg.balance} />
      </>
    );
  }
  const { value, valueType } = argument;
  if (typeof value === 'string' && /^address$|::object::ID$/.test(valueType ?? ''))
    return <IdLink kind="search" id={value} />;
  return (
    <bdi class="literal" title={valueType ?? 'bytes'}>
      {/^u\d+$/.test(valueType ?? '') ? String(value) : JSON.stringify(value)}
    </bdi>
  );
}

function call(command: SuiTransaction, inputs: readonly SuiCallArg[]): ComponentChildren {
  const one = (argument: SuiArgument): ComponentChildren => {
    if (argument === 'GasCoin') return <span class="keyword">gas</span>;
    if ('Input' in argument) return input(inputs[argument.Input]);
    return (
      <span class="keyword">
        result {'Result' in argument ? argument.Result : argument.NestedResult.join('.')}
      </span>
    );
  };
  const many = (list: readonly SuiArgument[]): ComponentChildren => ['[', commaSeparated(list.map(one)), ']'];
  const packages = (ids: readonly string[]): ComponentChildren => [
    'dependencies [',
    commaSeparated(ids.map((id) => <IdLink key={id} kind="package" id={id} />)),
    ']',
  ];
  const applied = (
    callee: ComponentChildren,
    args: ComponentChildren[],
    types: readonly string[] = [],
  ): VNode => (
    <>
      <b>{callee}</b>
      {angled(types.map((type) => <TypeLink key={type} type={type} />))}({commaSeparated(args)})
    </>
  );

  if ('MoveCall' in command) {
    const { type_arguments, arguments: args = [], ...target } = command.MoveCall;
    return applied(<FunctionLink {...target} />, args.map(one), type_arguments);
  }
  if ('TransferObjects' in command)
    return applied('TransferObjects', [many(command.TransferObjects[0]), one(command.TransferObjects[1])]);
  if ('SplitCoins' in command)
    return applied('SplitCoins', [one(command.SplitCoins[0]), many(command.SplitCoins[1])]);
  if ('MergeCoins' in command)
    return applied('MergeCoins', [one(command.MergeCoins[0]), many(command.MergeCoins[1])]);
  if ('Publish' in command) return applied('Publish', [packages(command.Publish)]);
  if ('Upgrade' in command) {
    const [dependencies, id, ticket] = command.Upgrade;
    const upgraded = <IdLink kind="package" id={id} />;
    return applied('Upgrade', [upgraded, one(ticket), packages(dependencies)]);
  }
  const [type, elements] = command.MakeMoveVec;
  return applied('MakeMoveVec', [many(elements)], type ? [type] : []);
}

interface CommandsProps {
  readonly commands: readonly SuiTransaction[];
  readonly inputs: readonly SuiCallArg[];
  readonly failed: number | null | undefined;
}

export function Commands({ commands, inputs, failed }: CommandsProps): VNode {
  return (
    <ol class="steps">
      {commands.map((command, index) => (
        <li key={index}>
          <span class="step-number">{index}</span>
          <span class="code">{call(command, inputs)}</span>
          {index === failed && <Badge tone="bad">Failed</Badge>}
        </li>
      ))}
    </ol>
  );
}
