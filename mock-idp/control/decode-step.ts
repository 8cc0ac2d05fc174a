// Steps are recorded raw and decoded when they are read, so that decoding does not slow a sign-in.
import { decodeJwt, decodeProtectedHeader } from 'jose';
import { WEBHOOK_LABEL } from '../api/webhooks/label.ts';
import { appTypes } from '../app-types/app-types.ts';
import { parseJson } from '../core/http/fetch-json.ts';
import { OUTSIDE, type Step } from '../core/sandbox/trace.ts';
import { readPost, readRedirect } from '../formats/saml/bindings.ts';
import { indentXml } from '../formats/xml/indent.ts';
import type { Attribution } from './attribution.ts';
import { type IsSecret, maskFields, maskUrl } from './masking.ts';
import { readSamlFacts } from './saml-facts.ts';
import type { Decoded, Message, TraceStep } from './types.ts';

const XML_PARAMETERS = new Set(appTypes.flatMap((type) => type.xmlParameters ?? []));

export function decodeStep(step: Step, isSecretName: IsSecret, attribution: Attribution): TraceStep {
  const { id, channel, to, during, method, status, notes } = step;
  const webhookQuery = step.route?.label?.startsWith(WEBHOOK_LABEL) && new URL(step.url).searchParams;
  const isSecret: IsSecret = (name) =>
    isSecretName(name) ||
    // A receiver may take its secret in the query, under any name.
    (webhookQuery && webhookQuery.has(name)) ||
    // A hook's environment variable is write-only.
    (name === 'value' && step.url.includes('/hooks/envs')) ||
    // An outside IdP's tokens may open a real account.
    (to === OUTSIDE && /^(access|refresh)_token$/.test(name));
  return {
    id,
    at: new Date(step.at).toISOString(),
    channel,
    ...attribution,
    to,
    during,
    method,
    url: maskUrl(step.url, isSecret),
    status,
    request: decodeMessage(step.url, step.received, isSecret),
    response: {
      location: step.location && maskUrl(step.location, isSecret),
      ...decodeMessage(step.location ?? '', step.sent ?? '', isSecret),
    },
    notes,
  };
}

function decodeMessage(url: string, body: string, isSecret: IsSecret): Message {
  const [, query = '', fragment = ''] = /^[^?#]*(?:\?([^#]*))?(?:#(.*))?$/s.exec(url) ?? [];
  const parameters = maskFields(
    { ...formFields(query), ...formFields(fragment), ...bodyFields(body) },
    isSecret,
  );
  const decoded = Object.entries(parameters).flatMap(([name, value]) =>
    typeof value === 'string' ? decodeValue(name, value) : [],
  );
  return { label: appTypeLabel(parameters), parameters, decoded };
}

function appTypeLabel(parameters: Message['parameters']): string | undefined {
  const parameter = (name: string): string | undefined => {
    const value = parameters[name];
    return typeof value === 'string' && value !== '' ? value : undefined;
  };
  return appTypes.map((type) => type.nameMessage?.(parameter)).find(Boolean);
}

function formFields(text: string): object {
  return Object.fromEntries(new URLSearchParams(text));
}

/** Reads a JSON or form body. Any other body is left out, because a secret in it could not be masked. */
function bodyFields(body: string): object {
  const value = parseJson(body);
  if (Array.isArray(value)) return { items: value };
  if (typeof value === 'object' && value) return value;
  return /^[\w.%[\]-]+=\S*$/.test(body)
    ? formFields(body)
    : body
      ? { body: `${body.length} characters, not shown` }
      : {};
}

function decodeXml(name: string, xml: string): Decoded {
  return { kind: 'xml', name, xml: indentXml(xml), saml: readSamlFacts(xml) };
}

function decodeValue(name: string, value: string): Decoded[] {
  const readers: (() => Decoded | false)[] = [
    () =>
      value.startsWith('eyJ') && {
        kind: 'jwt',
        name,
        // A token holds no secret. `maskFields` is used here only to cut off deep nesting.
        header: maskFields(decodeProtectedHeader(value), () => false),
        payload: maskFields(decodeJwt(value), () => false),
      },
    () => XML_PARAMETERS.has(name) && decodeXml(name, value),
    ...[readRedirect, readPost].map((read) => (): Decoded | false => {
      // The SAML assertion API gives its response as `data`.
      if (!/^(SAMLRequest|SAMLResponse|data)$/.test(name)) return false;
      const { xml } = read(new URLSearchParams({ SAMLResponse: value }), 'SAMLResponse');
      return xml.trimStart().startsWith('<') && decodeXml(name, xml);
    }),
  ];
  for (const read of readers) {
    try {
      const decoded = read();
      if (decoded) return [decoded];
    } catch {
      // What cannot be decoded still shows as a parameter.
    }
  }
  return [];
}
