// The steps in which the throwaway role becomes a group, and gains and loses its member.
import * as z from 'zod';
import { isOk, isThrowaway } from '../../../control/scim-audit/answers.ts';
import { quote } from '../../../formats/refusal.ts';
import type { ScimApp } from './choose-app.ts';
import {
  changeUser,
  type Judgement,
  knownIds,
  type LifeCycle,
  pass,
  read,
  requireDone,
  type ScimStep,
  StepFailure,
  warn,
} from './life-cycle.ts';

const group = z.object({ members: z.array(z.object({ value: z.coerce.string() })).nullish() });
const list = z.object({ Resources: z.array(z.unknown()) });

const whyNot = ({ scim }: ScimApp): string | false => !scim.groups && 'The app does not have groups: true.';

interface ReadGroup {
  /** Absent if the server does not show them. */
  members?: string[];
  message: string;
}

/** OneLogin never reads a group by its id, so a server need not offer that. A list may leave the members out. */
async function readGroup(cycle: LifeCycle): Promise<ReadGroup> {
  const { tag, role } = cycle;
  // The client forgets the id of a group whose PATCH answers 404.
  const { group: id } = await knownIds(cycle);
  const one = id === undefined ? undefined : await read(cycle, 'Groups', { id });
  if (one && isOk(one)) {
    if (isThrowaway(tag, 'Groups', one.body))
      return { members: membersOf(one.body) ?? [], message: one.message };
    throw new StepFailure(`The group's id does not give the group ${quote(role)}. ${one.message}`);
  }
  const all = await read(cycle, 'Groups', { name: role });
  const found = list.safeParse(all.body).data?.Resources.find((each) => isThrowaway(tag, 'Groups', each));
  if (found) return { members: membersOf(found), message: all.message };
  throw new StepFailure(`The group could not be read back. ${all.message}`);
}

function membersOf(found: unknown): string[] | undefined {
  return group.safeParse(found).data?.members?.map(({ value }) => value);
}

async function judgeMembership(cycle: LifeCycle, wanted: boolean): Promise<Judgement> {
  const { members, message } = await readGroup(cycle);
  if (!members)
    return warn(
      `The audit cannot tell whether the PATCH took hold, since the server shows no members. ${message}`,
    );
  const state = `the account is ${members.includes(cycle.accountId) ? 'in' : 'not in'} the group`;
  if (members.includes(cycle.accountId) === wanted) return pass(`After the PATCH, ${state}.`);
  throw new StepFailure(`The server accepted the PATCH, but ${state}. ${message}`);
}

export const createGroup: ScimStep = {
  name: 'create-group',
  sent: 'The user gets a role that is not yet a group.',
  expected: 'Lists its groups, and then makes one that has only a displayName.',
  spec: 'RFC 7644 §3.3 and §3.4.2.4. OneLogin creates a group without members',
  whyNot,
  async run(cycle) {
    await cycle.call('POST', '/groups');
    cycle.groupTask = await changeUser(cycle, { roles: [cycle.role] });
    // The same task goes on to add the member, and the next step judges that call.
    const lastWrite = (await cycle.sandbox.trace()).findLast(({ method }) => method !== 'GET');
    if (lastWrite?.method !== 'PATCH') requireDone(cycle.groupTask);
    await readGroup(cycle);
    return pass('The group was made.');
  },
};

export const addMember: ScimStep = {
  name: 'add-member',
  needs: createGroup.name,
  sharesCalls: true,
  sent: 'The user joins the group.',
  expected: "The account is among the group's members.",
  spec: 'RFC 7644 §3.5.2.1. OneLogin sends one member to a PATCH, in the form that group_patch says',
  whyNot,
  run(cycle) {
    if (cycle.groupTask) requireDone(cycle.groupTask);
    return judgeMembership(cycle, true);
  },
};

export const removeMember: ScimStep = {
  name: 'remove-member',
  needs: addMember.name,
  sent: 'The user loses the role.',
  expected: "The account is no longer among the group's members.",
  spec: 'RFC 7644 §3.5.2.2. With group_patch: value, OneLogin names the member in "value" and not in the path',
  whyNot,
  async run(cycle) {
    requireDone(await changeUser(cycle, { roles: [] }));
    return judgeMembership(cycle, false);
  },
};
