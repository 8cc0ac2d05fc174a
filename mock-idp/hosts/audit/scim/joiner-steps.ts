// The steps in which an account is looked for, made and changed.
import { isOk, UNKNOWN_NAME_FIELD } from '../../../control/scim-audit/answers.ts';
import { quote, quoteAll } from '../../../formats/refusal.ts';
import { CannotAudit } from '../cannot-audit.ts';
import {
  accountsIn,
  changeUser,
  flushTask,
  knownIds,
  type LifeCycle,
  lookUp,
  pass,
  read,
  readAccount,
  requireActive,
  requireDone,
  requireNoNewAccount,
  type ScimStep,
  StepFailure,
  warn,
  wrongAccounts,
} from './life-cycle.ts';

const NEW_NAME = 'Mover';

async function lastPostStatus({ sandbox }: LifeCycle): Promise<number | undefined> {
  return (await sandbox.trace()).findLast(({ method }) => method === 'POST')?.status;
}

export const findUnknownUser: ScimStep = {
  name: 'find-unknown-user',
  isGate: true,
  sent: 'A look-up of a userName that no account has.',
  expected: 'Answers 200 with an empty list.',
  spec: 'RFC 7644 §3.4.2',
  async run(cycle) {
    const answer = await read(cycle, 'Users', { name: cycle.userName });
    if (answer.status === 0)
      throw new CannotAudit(
        `The mock cannot use the SCIM server. ${answer.message}\n  Start the app, or check its scim.url.`,
      );
    if ([401, 403].includes(answer.status))
      throw new CannotAudit(
        `The SCIM server refuses the mock. ${answer.message}\n  Check the app's scim.token and scim.headers.`,
      );
    const found = accountsIn(answer);
    if (found.length > 0) throw wrongAccounts(cycle.userName, found);
    if (isOk(answer)) return pass('The list was empty.');
    return warn(
      `OneLogin takes a 404 for an empty list, but a wrong scim.url gives one too. ${answer.message}`,
    );
  },
};

export const createUser: ScimStep = {
  name: 'create-user',
  isGate: true,
  sent: 'A user gains access.',
  expected: 'Answers 201 with an id, under which the active account can then be read.',
  spec: 'RFC 7644 §3.3 and §3.4.1. OneLogin sends application/json, and no externalId',
  async run(cycle) {
    await cycle.sandbox.addUser(cycle.user, { tenant: cycle.app.tenant });
    requireDone(await flushTask(cycle));
    cycle.accountId = (await knownIds(cycle)).account ?? '';
    cycle.seen.add(cycle.accountId);
    await requireActive(cycle, true);
    const status = await lastPostStatus(cycle);
    if (status === 201) return pass(`The account ${quote(cycle.accountId)} was made.`);
    return warn(`The account was made, but the POST answered ${status}.`);
  },
};

export const findUser: ScimStep = {
  name: 'find-user',
  isGate: true,
  sent: "A look-up of the new account's userName, and one of a name that no account has.",
  expected: 'Gives that one account for its name, and none for the other.',
  spec: 'RFC 7644 §3.4.2.2. OneLogin links an account by this look-up alone',
  async run(cycle) {
    const { userName, unknownName, accountId, body } = cycle;
    const ids = (await lookUp(cycle)).map(({ id }) => id);
    if (ids.length === 0) {
      const hint =
        body.userName === userName
          ? ''
          : ` The template sent the userName ${quote(body.userName)}, so set scim.username to that field.`;
      throw new StepFailure(
        `The look-up of ${quote(userName)} found nothing, though the account exists.${hint}`,
      );
    }
    if (ids.length > 1 || ids[0] !== accountId)
      throw new StepFailure(`The look-up gave ${quoteAll(ids)}, and the POST gave only ${quote(accountId)}.`);
    // With one account in the server, a filter that is ignored shows only here.
    const others = accountsIn(await read(cycle, 'Users', { name: unknownName }));
    if (others.length > 0) throw wrongAccounts(unknownName, others);
    return pass('The filter gave the account for its own name alone.');
  },
};

export const updateUser: ScimStep = {
  name: 'update-user',
  sent: "The user's name changes.",
  expected: 'The same account has the new name.',
  spec: 'RFC 7644 §3.5.1. OneLogin sends the whole user by PUT, and never a PATCH',
  whyNot: ({ scim }) =>
    scim.username === 'lastname'
      ? 'The step changes the last name, which is the userName of this app.'
      : scim.template !== undefined &&
        !/\{\$user\.(lastname|display_name)\}/.test(JSON.stringify(scim.template)) &&
        "The step changes the last name, which the app's template does not send.",
  async run(cycle) {
    requireDone(await changeUser(cycle, { lastname: NEW_NAME }));
    await requireNoNewAccount(cycle);
    const { account, message } = await readAccount(cycle);
    const text = JSON.stringify(account);
    if (text.includes(NEW_NAME)) return pass('The account has the new name.');
    if (text.includes(cycle.user.lastname ?? ''))
      throw new StepFailure(`The server accepted the PUT, but the account has the old name. ${message}`);
    return warn(
      `The audit cannot tell whether the change took hold, since the account shows neither name. ${message}`,
    );
  },
};

export const refuseDuplicate: ScimStep = {
  name: 'refuse-duplicate',
  sent: 'The same user is created again, as when two calls race.',
  expected: 'Answers 409, and makes no second account.',
  spec: 'RFC 7644 §3.3',
  async run(cycle) {
    const { sandbox, app, user, role, body } = cycle;
    const { tenant, name, scim } = app;
    // The client sends a POST only after its look-up has missed. So a twin of the app looks for another name.
    const twin = await sandbox.addApp(
      {
        name,
        roles: [role],
        quicklink: { url: scim.url },
        scim: { ...scim, username: UNKNOWN_NAME_FIELD, template: JSON.stringify(body), groups: false },
      },
      { tenant },
    );
    await sandbox.syncProvisioning({ tenant, app: twin.id, user: user.id });
    const task = await flushTask(cycle);
    await sandbox.deleteApp(twin.id, { tenant });
    const last = (await sandbox.trace()).at(-1);
    await requireNoNewAccount(cycle);
    if (task.status === 'failed' && last?.method === 'POST' && last.status === 409)
      return pass('The server answered 409.');
    if (task.status === 'failed')
      return warn(`No second account was made, but the answer was not a 409. ${task.detail}`);
    return warn(`No second account shows, but the server answered ${last?.status} and not 409.`);
  },
};
