import type { ReactNode } from 'react';

/** Indented XML or JSON. A line that wraps keeps its indent, and values stand out from the markup. */
export function CodeBlock({ text }: { text: string }): ReactNode {
  const values = text.startsWith('<') ? /((?<=>)[^<>]+(?=<)|(?<==)"[^"]*")/ : /((?<=": )[^{[].*)/;
  return (
    <pre className="code-block">
      {text.split('\n').map((line, number) => (
        <span key={number} style={{ paddingLeft: `${(line.length - line.trimStart().length) / 2 + 2}ch` }}>
          <span className="indent">{line.slice(0, line.length - line.trimStart().length)}</span>
          {line
            .trimStart()
            .split(values)
            .map((part, index) => (index % 2 === 1 ? <b key={index}>{part}</b> : part))}
        </span>
      ))}
    </pre>
  );
}

export function JsonBlock({ value }: { value: unknown }): ReactNode {
  return <CodeBlock text={JSON.stringify(value ?? null, null, 2)} />;
}
