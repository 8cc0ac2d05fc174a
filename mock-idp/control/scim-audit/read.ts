// Reads from the audited app's SCIM server. The caller gives an id or a name, and never a URL or a method.
import * as z from 'zod';
import { groupIds, readAccount, rowKey } from '../../api/scim/accounts.ts';
import { filterQuery, pathOf, resource } from '../../api/scim/resources.ts';
import type { Context } from '../../core/http/context.ts';
import { readInput } from '../../core/http/input.ts';
import { json } from '../../core/http/replies.ts';
import { type KnownIds, NAME_KEYS } from './answers.ts';
import { callServer } from './call-server.ts';
import { requireAudit } from './state.ts';

const readQuery = z
  .strictObject({
    kind: z.enum(['Users', 'Groups']),
    id: resource.shape.id.optional(),
    name: z.string().optional(),
  })
  .refine(({ id, name }) => (id === undefined) !== (name === undefined), 'Give either an id or a name');

export async function readBack(control: Context): Promise<Response> {
  const { kind, id, name = '' } = readInput(control, readQuery);
  const path = id ? pathOf(kind, id) : `/${kind}${filterQuery(NAME_KEYS[kind], name)}`;
  return json(control, await callServer(requireAudit(control), 'GET', path));
}

export function readIds(control: Context): Response {
  const { context, app, scim, user, role } = requireAudit(control);
  return json(control, {
    account: readAccount(context, app.id, scim, user.id)?.id,
    group: groupIds.get(context, rowKey(app.id, scim, role))?.id,
  } satisfies KnownIds);
}
