import { stateAfterOutcome } from '../../../src/queries/objects.js';
import type { CommandOutput, TypedBytes } from '../../../src/types/outcome.js';
import type { StateReader } from '../../../src/types/state.js';
import { required } from '../../proto/fields.js';
import { moveValueProto, Proto, typedBcsProto } from '../../proto/messages.js';
import { ReadMask } from '../../proto/read-mask.js';
import { readTransaction } from '../../proto/read-transaction.js';
import { simulate } from '../../proto/simulate.js';
import { invalidField } from '../../proto/status.js';
import { argumentProto } from '../../proto/transaction.js';
import { readSignature } from '../read-signature.js';
import { executionProto, readTransactionMask, simulationProto } from '../render/executed.js';
import type { Service } from '../service.js';

/** The sender's and the sponsor's. */
const MAX_SIGNATURES = 2;

function commandResultProto(types: StateReader, output: CommandOutput): Proto.CommandResult {
  const outputProto = (value: TypedBytes): Proto.CommandOutput => ({
    value: typedBcsProto(value),
    json: moveValueProto(types, value),
  });
  return {
    returnValues: output.returnValues.map(outputProto),
    mutatedByRef: output.mutatedArguments.map((value) => ({
      argument: argumentProto(value.argument),
      ...outputProto(value),
    })),
  };
}

export const executionService: Service = {
  type: Proto.TransactionExecutionService,
  handlers: {
    ExecuteTransaction(request: Proto.ExecuteTransactionRequest, node): Proto.ExecuteTransactionResponse {
      const transaction = readTransaction(required('transaction', request.transaction));
      const count = request.signatures.length;
      if (count > MAX_SIGNATURES) {
        throw invalidField(
          'signatures',
          `${count} provided signatures exceeds the maximum allowed of ${MAX_SIGNATURES}`,
        );
      }
      const signatures = request.signatures.map((each, index) => readSignature(`signatures[${index}]`, each));
      const mask = readTransactionMask(request.readMask, ['effects']);
      return { transaction: executionProto(node.ledger, node.execute({ ...transaction, signatures }), mask) };
    },

    SimulateTransaction(request: Proto.SimulateTransactionRequest, node): Proto.SimulateTransactionResponse {
      // Sui does not check the paths of this one mask.
      const mask = ReadMask.of(request.readMask?.paths ?? ['*']);
      const simulation = simulate(node, required('transaction', request.transaction), {
        checks: request.checks !== Proto.SimulateTransactionRequest_TransactionChecks.DISABLED,
        doGasSelection: request.doGasSelection ?? false,
        commandOutputs: mask.within('commandOutputs') !== undefined,
      });
      const { outcome } = simulation;
      return mask.fill<Proto.SimulateTransactionResponse>(
        { commandOutputs: [] },
        {
          transaction: (inner) => simulationProto(node.ledger, simulation, inner),
          commandOutputs() {
            const types = stateAfterOutcome(node.ledger, outcome);
            return outcome.commandOutputs?.map((output) => commandResultProto(types, output)) ?? [];
          },
        },
      );
    },
  },
};
