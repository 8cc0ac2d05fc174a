import { xmldom } from '#parsers';
import { checkWellFormed, malformed } from './well-formed.ts';

/** Parses untrusted XML and gives its root. Refuses a DOCTYPE, deep nesting and anything malformed. */
export function parseXml(source: string): Element {
  checkWellFormed(source);
  const root = buildDocument(source).documentElement;
  checkPrefixes(root);
  return root;
}

function buildDocument(source: string): Document {
  const { DOMParser } = xmldom();
  let firstProblem: string | undefined;
  const options = {
    // XML 1.0 §2.11. xmldom's default is the rule of XML 1.1, which also rewrites U+0085 and U+2028.
    normalizeLineEndings: (text: string) => text.replace(/\r\n?/g, '\n'),
    errorHandler: (_level: string, message: unknown) => {
      firstProblem ??= String(message).replace(/^\[xmldom \w+\]\s*|\n[^]*$/g, '');
      throw new Error(firstProblem);
    },
  };
  try {
    return new DOMParser(options).parseFromString(source, 'text/xml');
  } catch (error) {
    throw malformed('xml-parser-error', `The parser reported: ${firstProblem ?? String(error)}.`);
  }
}

function checkPrefixes(root: Element): void {
  const elements = [root, ...Array.from(root.getElementsByTagName('*'))];
  const nodes = elements.flatMap((element) => [element, ...Array.from(element.attributes)]);
  const unbound = nodes.find((node) => node.prefix && !node.namespaceURI);
  if (unbound)
    throw malformed('xml-unbound-prefix', `The prefix of ${unbound.nodeName} is bound to no namespace.`);
}
