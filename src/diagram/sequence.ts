// Folds the trace's requests into the arrows of a sequence diagram.
import type { Message, Note, Party, TenantInfo, TraceStep } from '../../mock-idp/control/types.ts';
import { badStatus, errorIn, type Failure, refusalIn } from './failure.ts';
import { callLabel, type Label, onwardLabel, pageLabel, protocolLabel, requestLabel } from './labels.ts';
import { callerOf, lanesOf } from './lanes.ts';

export interface Arrow extends Label {
  /** The id stays the same as the trace grows. */
  id: string;
  /** `carried` goes from one party to another through the browser; `call` is on the back channel. */
  kind: 'request' | 'page' | 'carried' | 'call';
  from: Party;
  to: Party;
  /** The message that was sent. A back-channel call also has an `answer`. */
  message: Message;
  answer?: Message;
  /** What the answering party did. */
  notes: Note[];
  failure?: Failure;
  /** The requests that the arrow stands for. */
  steps: TraceStep[];
}

export interface Sequence {
  lanes: Party[];
  arrows: Arrow[];
}

export function buildSequence(steps: TraceStep[], tenants: TenantInfo[]): Sequence {
  const followers = findFollowers(steps);
  const followed = new Set(followers.values());
  const ids = new Set(steps.map(({ id }) => id));
  const callsDuring = ({ id }: TraceStep): Arrow[] =>
    steps.filter(({ during }) => during === id).flatMap(call);
  const call = (step: TraceStep): Arrow[] => [callArrow(step, callerOf(step, steps)), ...callsDuring(step)];
  /** For each step, the earlier steps in which the same party redirected the browser to itself. */
  const folded = new Map<TraceStep, TraceStep[]>();
  const arrows: Arrow[] = [];
  let lastStop: Party | undefined;

  for (const step of steps) {
    if (step.during !== undefined && ids.has(step.during)) continue;
    if (isPushPoll(step)) continue;
    if (step.channel === 'back') {
      arrows.push(...call(step));
      continue;
    }
    if (!followed.has(step)) arrows.push(requestArrow(step, tenants, lastStop));
    arrows.push(...callsDuring(step));
    const chain = [...(folded.get(step) ?? []), step];
    const follower = followers.get(step);
    if (follower?.to === step.to && !refusalIn(step.notes)) folded.set(follower, chain);
    else arrows.push(answerArrow(step, chain, follower));
    lastStop = step.parties.next;
  }
  const browser = steps.find(({ channel }) => channel === 'front')?.parties.from ?? [];
  return { lanes: lanesOf([browser, ...arrows.map(({ from, to }) => [from, to])].flat()), arrows };
}

/** The sign-in page polls for the answer to a push. The polls are not drawn, because they would crowd the diagram. */
function isPushPoll({ url, status }: TraceStep): boolean {
  return status === 200 && new URL(url).pathname.endsWith('/login/push');
}

/** For each redirect or form post, the request by which the browser followed it. */
function findFollowers(steps: TraceStep[]): Map<TraceStep, TraceStep> {
  const followers = new Map<TraceStep, TraceStep>();
  const waiting = new Map<string, TraceStep[]>();
  for (const step of steps.filter(({ channel }) => channel === 'front')) {
    const leader = waiting.get(withoutFragment(step.url))?.pop();
    if (leader) followers.set(leader, step);
    const { location } = step.response;
    if (location === undefined || !URL.canParse(location, step.url)) continue;
    const target = withoutFragment(new URL(location, step.url).href);
    waiting.set(target, [...(waiting.get(target) ?? []), step]);
  }
  return followers;
}

function withoutFragment(url: string): string {
  return url.replace(/#.*/s, '');
}

/** The arrow for a request that follows no redirect in the trace. The person or an outside party started it. */
function requestArrow(step: TraceStep, tenants: TenantInfo[], lastStop: Party | undefined): Arrow {
  const protocol = protocolLabel(step.request);
  const answersHub = lastStop?.key.startsWith('outside/') && step.route?.purpose === 'trusted-idp-answer';
  const author = protocol && (answersHub ? lastStop : step.parties.author);
  const from = author ?? step.parties.from;
  return {
    id: `${step.id}-in`,
    kind: author ? 'carried' : 'request',
    from,
    to: step.parties.to,
    ...(protocol ?? requestLabel(step, tenants)),
    message: step.request,
    notes: [],
    failure: author && errorIn(step.request, author),
    steps: [step],
  };
}

function answerArrow(step: TraceStep, chain: TraceStep[], follower: TraceStep | undefined): Arrow {
  const { from: browser, to: from, next } = step.parties;
  const notes = chain.flatMap((each) => each.notes);
  const failure = refusalIn(notes) ?? errorIn(step.response, from) ?? badStatus(step);
  const shared = { id: `${(chain[0] ?? step).id}-out`, from, notes, failure, message: step.response };
  if (!next) {
    const label = failure ? { label: 'Refused', detail: failure.title } : pageLabel(step);
    return { ...shared, ...label, kind: 'page', to: browser, steps: chain };
  }
  return {
    ...shared,
    ...(protocolLabel(step.response) ?? onwardLabel(step, next)),
    ...(next.key === from.key ? { kind: 'page', to: browser } : { kind: 'carried', to: next }),
    steps: follower ? [...chain, follower] : chain,
  };
}

function callArrow(step: TraceStep, from: Party): Arrow {
  const { to } = step.parties;
  const failure = refusalIn(step.notes) ?? errorIn(step.response, to) ?? badStatus(step);
  const label = callLabel(step);
  return {
    id: `${step.id}-call`,
    kind: 'call',
    from,
    to,
    ...label,
    detail: failure?.title ?? label.detail,
    message: step.request,
    answer: step.response,
    notes: step.notes,
    failure,
    steps: [step],
  };
}

/**
 * The arrow that is selected at first: the one that began the latest series of failures.
 * Without a failure it is the latest token or SAML message, or else the last arrow.
 */
export function firstChoice(arrows: Arrow[]): Arrow | undefined {
  return (
    arrows.findLast(({ failure }, index) => failure && !arrows[index - 1]?.failure) ??
    arrows.findLast(({ message, answer }) => (answer ?? message).decoded.length > 0) ??
    arrows.at(-1)
  );
}
