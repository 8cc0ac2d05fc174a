import type { ReactNode } from 'react';

const SIGNATURE = /^( *<(?:\w+:)?Signature[ >].*?<\/(?:\w+:)?Signature>)\n/ms;
const XML_VALUE = /((?<=>)[^<>]+(?=<)|(?<==)"[^"]*")/;
const JSON_VALUE = /((?<=": )[^{[].*)/;

export function CodeBlock({ text }: { text: string }): ReactNode {
  return (
    <div className="code-block">
      <Lines text={text} values={JSON_VALUE} />
    </div>
  );
}

export function JsonBlock({ value }: { value: unknown }): ReactNode {
  return <CodeBlock text={JSON.stringify(value ?? null, null, 2)} />;
}

/** Signatures start folded, because they are long and come before the content that a reader wants. */
export function XmlBlock({ xml }: { xml: string }): ReactNode {
  return (
    <div className="code-block">
      {xml.split(SIGNATURE).map((part, index) => {
        const lines = <Lines key={index} text={attributesOnLines(part)} values={XML_VALUE} />;
        if (index % 2 === 0) return lines;
        return (
          <details key={index}>
            <summary>Signature</summary>
            {lines}
          </details>
        );
      })}
    </div>
  );
}

function attributesOnLines(xml: string): string {
  return xml.replace(/^( *)<[^<>\n]{50,}>/gm, (tag, indent: string) =>
    tag.replace(/ ([\w:]+="[^"]*")/g, `\n${indent}    $1`),
  );
}

/** A line that wraps keeps its indent, and values stand out from the markup. */
function Lines({ text, values }: { text: string; values: RegExp }): ReactNode {
  return text.split('\n').map((line, number) => {
    const content = line.trimStart();
    const depth = line.length - content.length;
    const hang = depth / 2 + 2;
    return (
      <span key={number} className="code-line" style={{ paddingLeft: `${hang}ch`, textIndent: `-${hang}ch` }}>
        <span className="indent">{line.slice(0, depth)}</span>
        {content.split(values).map((part, index) => (index % 2 === 1 ? <b key={index}>{part}</b> : part))}
      </span>
    );
  });
}
