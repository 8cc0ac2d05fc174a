import type { ChangeEvent, ComponentProps, ReactNode } from 'react';

export interface Bound {
  value: string;
  onChange: (event: ChangeEvent<{ value: string }>) => void;
}

export function TextField({ label, ...input }: { label: string } & ComponentProps<'input'>): ReactNode {
  return (
    <label className="field">
      {label}
      <input autoComplete="off" autoCapitalize="none" spellCheck={false} {...input} />
    </label>
  );
}

export function SelectField({
  label,
  options,
  ...bound
}: { label: string; options: [value: string, text: string][] } & Bound): ReactNode {
  return (
    <label className="field">
      {label}
      <select {...bound}>
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}
