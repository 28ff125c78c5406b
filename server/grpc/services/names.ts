import { nameProblem } from '../../../src/queries/names.js';
import { readAddress, required } from '../../proto/fields.js';
import { Proto } from '../../proto/messages.js';
import { invalidField, notFound } from '../../proto/status.js';
import type { Service } from '../service.js';

/** No name service is published here, so every name gets the answer of one that is not registered. */
export const nameService: Service = {
  type: Proto.NameService,
  handlers: {
    LookupName({ name }: Proto.LookupNameRequest): never {
      const problem = nameProblem(required('name', name));
      if (problem) throw invalidField('name', `invalid domain: ${problem}`);
      throw notFound(`${name} is not registered: this chain has no SuiNS`);
    },

    ReverseLookupName({ address }: Proto.ReverseLookupNameRequest): never {
      throw notFound(`${readAddress('address', address)} has no name: this chain has no SuiNS`);
    },
  },
};
