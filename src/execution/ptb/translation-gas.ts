import type { Command, Program } from '../../types/transaction.js';
import type { GasMeter, SignatureType } from '../../vm/index.js';
import { isTxContext } from './framework-types.js';
import type { LinkageTable } from './linkage.js';
import type { TypedProgram } from './typed-program.js';

// Sui charges for checking a program as well as for running it: one internal unit for each thing counted here.

const COST_PER_LINKED_PACKAGE = 10;

function partCount(command: Command): number {
  switch (command.kind) {
    case 'MoveCall':
      return command.typeArguments.length + command.arguments.length;
    case 'TransferObjects':
      return command.objects.length + 1;
    case 'SplitCoins':
      return command.amounts.length + 1;
    case 'MergeCoins':
      return command.sources.length + 1;
    case 'MakeMoveVec':
      return command.elements.length + 1;
    case 'Publish':
      return command.modules.length + command.dependencies.length;
    case 'Upgrade':
      return command.modules.length + command.dependencies.length + 2;
  }
}

export function chargeProgramSize(meter: GasMeter, { inputs, commands }: Program): void {
  let units = Math.max(inputs.length, 1);
  for (const input of inputs) if (input.kind === 'Pure') units += Math.max(input.bytes.length, 1);
  for (const command of commands) units += Math.max(partCount(command), 1);
  meter.deduct(units);
}

export function chargeLinkage(meter: GasMeter, linkage: LinkageTable): void {
  meter.deduct(COST_PER_LINKED_PACKAGE * linkage.size);
}

/** The nodes of every type, and a quadratic amount for references, which the borrow check compares in pairs. */
export function chargeTypes(meter: GasMeter, program: TypedProgram): void {
  let nodes = 0;
  let references = 0;
  const count = (types: readonly SignatureType[], visits: number): void => {
    for (const { type, reference } of types) {
      nodes += visits * (type.nodeCount + (reference ? 1 : 0));
      if (reference && !isTxContext(type)) references++;
    }
  };
  // What is known before typing is counted when it is loaded too.
  count(program.fixedInputs, 2);
  count(program.inferredInputs, 1);
  for (const { operation, arguments: args, results } of program.commands) {
    count(args, 1);
    count(results, 1);
    if (operation.kind === 'MoveCall') {
      count(operation.callee.parameters, 2);
      count(operation.callee.returns, 2);
      for (const type of operation.callee.typeArguments) nodes += 2 * type.nodeCount;
    } else if (operation.kind === 'SplitCoins' || operation.kind === 'MergeCoins') {
      nodes += args[0]?.type.nodeCount ?? 0;
    } else if (operation.kind === 'MakeMoveVec') {
      nodes += results[0]?.type.element.nodeCount ?? 0;
    }
  }
  references = Math.max(references, 1);
  meter.deduct(Math.max(nodes, 1) + (references * (references + 1)) / 2);
}
