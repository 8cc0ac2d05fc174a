// Removes what an audit made. It deletes a resource only after the server has shown it with the throwaway name.
import { accounts, groupIds } from '../../api/scim/accounts.ts';
import { filterQuery, listResponse, pathOf } from '../../api/scim/resources.ts';
import type { Context } from '../../core/http/context.ts';
import { json } from '../../core/http/replies.ts';
import { quote } from '../../formats/refusal.ts';
import { isOk, isThrowaway, type Kind, type LeftBehind, NAME_KEYS } from './answers.ts';
import { callServer } from './call-server.ts';
import { requireAudit, type ScimAudit } from './state.ts';

export async function cleanUp(control: Context): Promise<Response> {
  const audit = requireAudit(control);
  const { context, scim, body, role } = audit;
  const groups = scim.groups ? await removeAll(audit, 'Groups', role, groupIds.values(context)) : [];
  const users = await removeAll(audit, 'Users', String(body.userName), accounts.values(context));
  return json(control, [...users, ...groups] satisfies LeftBehind[]);
}

async function removeAll(
  audit: ScimAudit,
  kind: Kind,
  name: string,
  rows: { id?: string }[],
): Promise<LeftBehind[]> {
  const subject = `The ${kind === 'Users' ? 'account' : 'group'} ${quote(name)}`;
  const known = rows.flatMap(({ id }) => id ?? []);
  const before = await findRemaining(audit, kind, name, known);
  const refusals = new Map<string, string>();
  for (const id of before.ids) {
    const answer = await callServer(audit, 'DELETE', pathOf(kind, id));
    if (!isOk(answer)) refusals.set(id, answer.message);
  }
  const after =
    before.ids.length > 0 ? await findRemaining(audit, kind, name, [...before.ids, ...known]) : before;
  const details = after.ids.map(
    (id) =>
      `${subject}, with the id ${quote(id)}, is still there. ${refusals.get(id) ?? 'The server accepted its DELETE and kept it.'}`,
  );
  if (details.length === 0 && after.doubt) details.push(`${subject} may still be there. ${after.doubt}`);
  return details.map((detail) => ({ kind, detail }));
}

/**
 * Asks both by name and by id, since the server may get either wrong. `doubt` is an answer that leaves open whether
 * the resource exists.
 */
async function findRemaining(
  audit: ScimAudit,
  kind: Kind,
  name: string,
  known: string[],
): Promise<{ ids: string[]; doubt?: string }> {
  const answer = await callServer(audit, 'GET', `/${kind}${filterQuery(NAME_KEYS[kind], name)}`);
  const listed = isOk(answer) ? listResponse.safeParse(answer.body).data?.resources : undefined;
  const ids = new Set(listed?.filter((each) => isThrowaway(audit.tag, kind, each)).map(({ id }) => id));
  let doubt = listed || answer.status === 404 ? undefined : answer.message;
  for (const id of new Set(known.filter((each) => !ids.has(each)))) {
    const one = await callServer(audit, 'GET', pathOf(kind, id));
    if (isOk(one) && isThrowaway(audit.tag, kind, one.body)) ids.add(id);
    else if (![404, 410].includes(one.status)) doubt = one.message;
  }
  return { ids: [...ids], doubt };
}
