import type { SystemState } from '../../../src/node/system/index.js';
import { extractValue } from '../../../src/queries/display/index.js';
import type { Address } from '../../../src/types/address.js';
import { pagedList } from '../connection.js';
import type { Resolvers, ResolverTable } from '../resolver.js';
import type { ValueSource } from '../sources.js';

interface ValidatorSetSource {
  readonly system: SystemState;
  /** The same state as a Move value. */
  readonly systemValue: ValueSource;
}

interface ValidatorSource extends ValidatorSetSource {
  readonly address: Address;
}

function activeAddresses({ system }: ValidatorSetSource): Address[] {
  return system.validators.activeValidators.map(({ metadata }) => metadata.suiAddress);
}

function partOf({ systemValue }: ValidatorSetSource, path: string): ValueSource | undefined {
  const part = extractValue(systemValue.scope.ledger, systemValue, path);
  return part && { scope: systemValue.scope, ...part };
}

const validatorSet: Resolvers<ValidatorSetSource> = {
  contents: (source) => partOf(source, 'validators'),
  activeValidators: pagedList(activeAddresses, (address, source) => ({ ...source, address })),
};

const validator: Resolvers<ValidatorSource> = {
  contents: (source) =>
    partOf(source, `validators.active_validators[${activeAddresses(source).indexOf(source.address)}u64]`),
  atRisk: ({ system, address }) => system.validators.atRiskValidators.get(address) ?? 0,
  reportRecords: pagedList(
    (source) =>
      (source.system.validatorReportRecords.get(source.address) ?? []).filter((other) =>
        activeAddresses(source).includes(other),
      ),
    (address, source) => ({ ...source, address }),
  ),
};

export const validatorTypes: ResolverTable = { ValidatorSet: validatorSet, Validator: validator };
