import { Fragment, type ReactNode } from 'react';
import type { Decoded, Message } from '../../mock-idp/control/types.ts';
import { JsonBlock, XmlBlock } from './code-block.tsx';

const SHORT_VALUE = 90;

/** Renders nothing for a message without parameters. */
export function MessageView({ title, message }: { title: string; message: Message }): ReactNode {
  if (Object.keys(message.parameters).length === 0) return null;
  return (
    <>
      <h4>{title}</h4>
      {/* A SCIM message, which names its schemas, is too deeply nested for a list. */}
      {'schemas' in message.parameters ? (
        <JsonBlock value={message.parameters} />
      ) : (
        <Values values={message.parameters} />
      )}
      {message.decoded.toSorted(idTokenFirst).map((decoded) => (
        <Fragment key={decoded.name}>
          <h4>{decoded.name}, decoded</h4>
          {decoded.kind === 'xml' && decoded.saml && (
            <Values
              values={{
                Issuer: decoded.saml.issuer,
                NameID: decoded.saml.subject,
                Audience: decoded.saml.audience,
                Status: decoded.saml.error,
              }}
            />
          )}
          <DecodedView decoded={decoded} />
        </Fragment>
      ))}
    </>
  );
}

function idTokenFirst(one: Decoded, other: Decoded): number {
  return Number(other.name === 'id_token') - Number(one.name === 'id_token');
}

function DecodedView({ decoded }: { decoded: Decoded }): ReactNode {
  if (decoded.kind === 'xml') return <XmlBlock xml={decoded.xml} />;
  return <JsonBlock value={{ header: decoded.header, payload: decoded.payload }} />;
}

export function Values({ values }: { values: Record<string, unknown> }): ReactNode {
  return (
    <dl className="step-values">
      {Object.entries(values)
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>
              <Value text={typeof value === 'string' ? value : JSON.stringify(value)} />
            </dd>
          </Fragment>
        ))}
    </dl>
  );
}

function Value({ text }: { text: string }): ReactNode {
  if (text.length <= SHORT_VALUE) return text;
  return (
    <details>
      <summary>
        {text.slice(0, 10)}… <span className="muted">{text.length} characters</span>
      </summary>
      {text}
    </details>
  );
}
