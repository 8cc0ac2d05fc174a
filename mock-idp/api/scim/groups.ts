// Sends roles as groups. OneLogin lists, creates and patches groups, and never renames or deletes one.
import { type Account, groupIds, rowKey } from './accounts.ts';
import { type Connection, WrongAnswer } from './connection.ts';
import { filterQuery, isSameName, type Listed, listResponse, pathOf, resource } from './resources.ts';

const PAGE_SIZE = 100;
const MAX_PAGES = 20;
const A_LIST = 'a list of groups that have ids';

/** The groups that are being created now, so that two holders of a new role do not create it twice. */
export type Creations = Map<string, Promise<string>>;

/** Makes the account's groups match `roles`, one PATCH for each difference. It tells whether there was any. */
export async function syncGroups(
  connection: Connection,
  account: Account,
  member: string,
  roles: string[],
  creations: Creations,
): Promise<boolean> {
  const joining = roles.filter((name) => !account.groups.includes(name));
  const leaving = [...new Set([...account.groups, ...account.likelyGroups])].filter(
    (name) => !roles.includes(name),
  );
  // Leaving comes first, since a role whose name changes only in letter case keeps its group.
  for (const name of leaving) {
    const id = knownId(connection, name) ?? (await findInList(connection, name));
    if (id) await patch(connection, 'remove', name, id, member);
    account.groups = account.groups.filter((each) => each !== name);
    account.likelyGroups = account.likelyGroups.filter((each) => each !== name);
  }
  for (const name of joining) {
    const add = async (): Promise<void> => {
      const id = knownId(connection, name) ?? (await createOnce(connection, name, creations));
      await patch(connection, 'add', name, id, member);
    };
    const wasKnown = knownId(connection, name) !== undefined;
    await add().catch((error: unknown) => {
      // An app under test often loses its data, and a remembered id then leads nowhere.
      if (wasKnown && error instanceof WrongAnswer && error.status === 404 && error.isScimError) return add();
      throw error;
    });
    account.groups.push(name);
  }
  return joining.length + leaving.length > 0;
}

const keyOf = ({ appId, scim }: Connection, name: string): string => rowKey(appId, scim, name);

function knownId(connection: Connection, name: string): string | undefined {
  return groupIds.get(connection.view(), keyOf(connection, name))?.id;
}

function remember(connection: Connection, name: string, id: string): string {
  groupIds.put(connection.view(), keyOf(connection, name), { appId: connection.appId, id });
  return id;
}

function createOnce(connection: Connection, name: string, creations: Creations): Promise<string> {
  const key = keyOf(connection, name);
  const creation = creations.get(key) ?? create(connection, name).finally(() => creations.delete(key));
  creations.set(key, creation);
  return creation;
}

async function create(connection: Connection, name: string): Promise<string> {
  const listed = await findInList(connection, name);
  if (listed) return listed;
  const body = { schemas: ['urn:ietf:params:scim:schemas:core:2.0:Group'], displayName: name };
  try {
    const call = { label: 'create group', method: 'POST', path: '/Groups', body } as const;
    return remember(connection, name, (await connection.read(call, resource, 'a group that has an id')).id);
  } catch (error) {
    if (!(error instanceof WrongAnswer && error.status === 409)) throw error;
    const path = `/Groups${filterQuery('displayName', name)}`;
    const { resources } = await connection.read(
      { label: 'find group', method: 'GET', path },
      listResponse,
      A_LIST,
    );
    const found = pick(resources, name);
    if (!found) throw error;
    return remember(connection, name, found.id);
  }
}

async function findInList(connection: Connection, name: string): Promise<string | undefined> {
  for (let page = 0, seen = 0; page < MAX_PAGES; page += 1) {
    const path = `/Groups?count=${PAGE_SIZE}&startIndex=${seen + 1}`;
    const list = await connection.read({ label: 'list groups', method: 'GET', path }, listResponse, A_LIST);
    const found = pick(list.resources, name);
    if (found) return remember(connection, name, found.id);
    seen += list.resources.length;
    if (seen >= list.total || list.resources.length === 0) break;
  }
  return undefined;
}

function pick(groups: Listed[], name: string): Listed | undefined {
  return (
    groups.find(({ displayName }) => displayName === name) ??
    groups.find(({ displayName }) => isSameName(displayName, name))
  );
}

async function patch(
  connection: Connection,
  op: 'add' | 'remove',
  name: string,
  id: string,
  member: string,
): Promise<void> {
  const operation =
    connection.scim.group_patch === 'filter'
      ? { op, path: `members[ value eq ${JSON.stringify(member)} ]` }
      : { op, path: 'members', value: [{ value: member }] };
  try {
    await connection.send({
      label: op === 'add' ? 'add to group' : 'remove from group',
      method: 'PATCH',
      path: pathOf('Groups', id),
      body: { schemas: ['urn:ietf:params:scim:api:messages:2.0:PatchOp'], Operations: [operation] },
    });
  } catch (error) {
    // The app may have lost the group, so it is looked for again.
    if (error instanceof WrongAnswer && error.status === 404)
      groupIds.take(connection.view(), keyOf(connection, name));
    throw error;
  }
}
