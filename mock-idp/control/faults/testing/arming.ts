import { ORIGIN, type TestMock } from '../../../testing/test-mock.ts';
import { createControl } from '../../client.ts';
import { faults } from '../catalogue.ts';

export const controlOf = (mock: TestMock) => createControl({ url: ORIGIN, fetch: mock.fetch });

export const stillArmed = async (mock: TestMock) => (await mock.fetch('/_mock/faults/armed')).json();

/** The faults that the default sandbox's trace has a note of, in order. */
export const spent = (mock: TestMock) =>
  mock.notes().flatMap((note) => (note.kind === 'fault' ? [note.name] : []));

/** Each fault of the protocol, once for each flow in which a careful app has its outcome. */
export const casesOf = (protocol: string) =>
  faults
    .filter((fault) => fault.protocol === protocol)
    .flatMap((fault) =>
      (fault.flows.length > 0 ? fault.flows : fault.optional_flows).map((flow) => ({ ...fault, flow })),
    );

export const namesOf = (protocol: string) => [...new Set(casesOf(protocol).map(({ name }) => name))].sort();
