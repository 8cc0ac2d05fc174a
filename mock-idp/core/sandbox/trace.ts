// The raw record of what passed through the mock, bounded in steps and in characters.
import type { Note } from './note.ts';

/** Marks the routes that a reader of the trace has to tell apart from the rest. */
export type RoutePurpose =
  /** It only gives out a party's settings, such as its metadata. */
  | 'lookup'
  /** It opens the app that its `:appId` names. */
  | 'launch'
  /** It takes a Trusted IdP's answer. */
  | 'trusted-idp-answer';

/** What the trace knows about the route that answered a request. */
export interface StepRoute {
  label?: string;
  purpose?: RoutePurpose;
  /** The id in the route's `:appId` segment. */
  app?: number;
}

export interface Step {
  /** Absent if no route has this path, and in the steps that the first release stored. */
  route?: StepRoute;
  id: number;
  at: number;
  channel: 'front' | 'back';
  from: string;
  to: string;
  /** The step that the caller was answering. */
  during?: number;
  /** A back-channel call's Authorization header. It tells who called, and is never shown. */
  authorization?: string;
  method: string;
  url: string;
  /** The request's body. */
  received: string;
  /** 0 until the request is answered. */
  status: number;
  /** Where the answer sends the browser, by redirect or by form post. */
  location?: string;
  /** The answer's JSON, or the fields of its form post. */
  sent?: string;
  notes: Note[];
}

/** The `to` of a call that leaves the mock. */
export const OUTSIDE = 'outside';

export interface Trace {
  steps: Step[];
  size: number;
  count: number;
}

export const MAX_TRACE_STEPS = 500;
export const MAX_TRACE_CHARACTERS = 4_000_000;

/** Adds an answered step, in the order in which requests arrived. */
export function recordStep(trace: Trace, step: Step): void {
  trace.steps.splice(trace.steps.findLastIndex(({ id }) => id < step.id) + 1, 0, step);
  trace.size += sizeOf(step);
  while (trace.steps.length > MAX_TRACE_STEPS || trace.size > MAX_TRACE_CHARACTERS) {
    const oldest = trace.steps.shift();
    if (!oldest) return;
    trace.size -= sizeOf(oldest);
  }
}

function sizeOf({ url, received, location = '', sent = '', authorization = '' }: Step): number {
  return url.length + received.length + location.length + sent.length + authorization.length;
}
