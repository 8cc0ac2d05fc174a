import type { ReactNode } from 'react';
import type { Note, TraceStep } from '../../mock-idp/control/types.ts';
import { CodeBlock, JsonBlock } from './code-block.tsx';
import type { Failure } from './failure.ts';
import { shortPath } from './labels.ts';
import { MessageView, Values } from './message-view.tsx';
import type { Arrow } from './sequence.ts';
import { CHANNELS, sentenceOf, tagOf } from './wording.ts';

export function StepDetails({
  arrow,
  number,
  label,
}: {
  arrow: Arrow;
  number: number;
  label: string;
}): ReactNode {
  const { from, to, failure, answer } = arrow;
  const refused = !answer && arrow.steps.find(({ notes }) => notes.some((note) => note === failure));
  return (
    <section className="step-details" aria-label={label} tabIndex={0}>
      <h3>
        <span className="muted">{number}.</span> {arrow.label}
      </h3>
      <p className="muted">
        {from.name} → {to.name}, {CHANNELS[arrow.kind]}
      </p>
      {failure && <FailureView failure={failure} />}
      {arrow.notes.some(sentenceOf) && <h4>At {(answer ? to : from).name}</h4>}
      {arrow.notes.map((note, index) => (
        <NoteView key={index} note={note} />
      ))}
      <MessageView title={answer ? 'Request' : 'Parameters'} message={arrow.message} />
      {answer && <MessageView title="Answer" message={answer} />}
      {refused && <MessageView title="The refused request" message={refused.request} />}
      <h4>HTTP</h4>
      {arrow.steps.map((step) => (
        <Exchange key={step.id} step={step} />
      ))}
    </section>
  );
}

function FailureView({ failure: { title, cause, fix } }: { failure: Failure }): ReactNode {
  return (
    <div className="step-failure">
      <strong>Failed: {title}</strong>
      <p>{cause}</p>
      {fix && (
        <p>
          <b>What to change.</b> {fix}
        </p>
      )}
    </div>
  );
}

function NoteView({ note }: { note: Note }): ReactNode {
  const [tag, sentence] = [tagOf(note), sentenceOf(note)];
  if (!sentence) return null;
  return (
    <div className="step-note">
      {tag && (
        <span className="tag" data-tag={tag}>
          {tag}
        </span>
      )}{' '}
      {sentence}
      {note.kind === 'provisioned' && (
        <details>
          <summary>The account</summary>
          <JsonBlock value={note.user} />
        </details>
      )}
      {note.kind === 'hook' && (
        <details>
          <summary>Its context, result and log</summary>
          <JsonBlock value={{ context: note.context, result: note.result }} />
          {note.logs.length > 0 && <CodeBlock text={note.logs.join('\n')} />}
        </details>
      )}
    </div>
  );
}

function Exchange({ step }: { step: TraceStep }): ReactNode {
  const { method, url, status, at, response, parties } = step;
  return (
    <details className="step-exchange">
      <summary>
        {parties.to.name}:{' '}
        <code>
          {method} {shortPath(url, parties.to)}
        </code>{' '}
        <span className="muted">{status || 'no answer'}</span>
      </summary>
      <Values
        values={{
          Time: at,
          Caller: parties.from.key === 'app' ? 'Not named by the request' : parties.from.name,
          URL: url,
          Location: response.location,
        }}
      />
    </details>
  );
}
