// The raw record of what passed through the mock, bounded in steps and in characters.
import type { Note } from './note.ts';
import { BYTES_PER_CHARACTER, weigh } from './weigh.ts';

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
  /** The name of the app that a tenant calls on its own account, as for SCIM. */
  app?: string;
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
  /** What the step adds to the trace's `size`. It is set when the step is recorded. */
  size?: number;
}

/** The `to` of a call that leaves the mock. */
export const OUTSIDE = 'outside';

export interface Trace {
  steps: Step[];
  /** In characters. Notes count too, and so does the memory of a step's own structure. */
  size: number;
  count: number;
}

export const MAX_TRACE_STEPS = 500;
export const MAX_TRACE_CHARACTERS = 4_000_000;

/** Adds an answered step, in the order in which requests arrived. */
export function recordStep(trace: Trace, step: Step): void {
  trace.steps.splice(trace.steps.findLastIndex(({ id }) => id < step.id) + 1, 0, step);
  step.size = sizeOf(step);
  trace.size += step.size;
  trimTrace(trace, MAX_TRACE_CHARACTERS);
}

/** Drops the oldest steps until the trace is within `size`, and within its number of steps. */
export function trimTrace(trace: Trace, size: number): void {
  while (trace.steps.length > MAX_TRACE_STEPS || trace.size > size) {
    const oldest = trace.steps.shift();
    if (!oldest) return;
    trace.size -= oldest.size ?? 0;
  }
}

/** Counts the steps of a trace that was stored, since the first release counted less of each step. */
export function recountTrace(trace: Trace): void {
  trace.size = 0;
  for (const step of trace.steps) trace.size += step.size ??= sizeOf(step);
}

function sizeOf(step: Step): number {
  return Math.ceil(weigh(step) / BYTES_PER_CHARACTER);
}
