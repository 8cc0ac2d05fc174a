// One task's calls to an app's SCIM server. A call throws if its answer fails the task.
import type * as z from 'zod';
import type { ScimSettings } from '../../config/scim-schema.ts';
import { directory } from '../../core/directory/directory.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { parseJson } from '../../core/http/fetch-json.ts';
import { quote } from '../../formats/refusal.ts';
import { currentTenant } from '../outgoing/current-tenant.ts';
import {
  type Answer,
  type Call,
  describeAnswer,
  isScimError,
  requestWithRetries,
  type Target,
} from './request.ts';
import type { Task } from './task.ts';
import { isQueued } from './tasks.ts';

/** An answer that fails its task. */
export class WrongAnswer extends Error {
  readonly status: number;
  readonly isScimError: boolean;

  constructor(call: Call, answer: Answer, remark = answer.remark) {
    super(describeAnswer(call, { ...answer, remark }));
    this.status = answer.status;
    this.isScimError = isScimError(answer);
  }
}

export interface Connection {
  appId: number;
  scim: ScimSettings;
  /** The tenant as it stands now. It throws if the task was dropped, or if its app has lost its SCIM settings. */
  view(): TenantContext;
  /** Makes a call whose answer has nothing to read. */
  send(call: Call): Promise<void>;
  /** `expected` ends the error's words "but not with …". */
  read<T>(call: Call, schema: z.ZodType<T>, expected: string): Promise<T>;
}

export function connect(trigger: TenantContext, task: Task): Connection {
  const { scim } = targetOf(trigger, task);

  function sameServer(): Target {
    const target = targetOf(trigger, task);
    if (target.scim.url === scim.url) return target;
    throw new Error(`The app's SCIM URL changed to ${quote(target.scim.url)} meanwhile.`);
  }

  async function exchange(call: Call): Promise<Answer> {
    const answer = await requestWithRetries(sameServer, { ...call, label: `SCIM: ${call.label}` });
    if (answer.ok) return answer;
    throw new WrongAnswer(call, answer);
  }

  return {
    appId: task.appId,
    scim,
    view: () => targetOf(trigger, task).context,
    async send(call) {
      const answer = await exchange(call);
      // Many web apps answer any unknown path with their start page.
      if (/^\s*</.test(answer.text)) throw new WrongAnswer(call, answer, ', but with a page');
    },
    async read(call, schema, expected) {
      const answer = await exchange(call);
      const parsed = schema.safeParse(parseJson(answer.text));
      if (parsed.success) return parsed.data;
      throw new WrongAnswer(call, answer, `, but not with ${expected}`);
    },
  };
}

function targetOf(trigger: TenantContext, task: Task): Target {
  const context = currentTenant(trigger, trigger.tenant.key);
  if (!context || !isQueued(context, task)) throw new Error('The task was dropped.');
  const scim = directory.apps.get(context, task.appId)?.scim;
  if (!scim) throw new Error('The app was removed, or has no "scim" any more.');
  return { context, app: task.app, scim };
}
