import type { InputHTMLAttributes, ReactNode } from 'react';

interface Props extends Omit<InputHTMLAttributes<HTMLInputElement>, 'onChange'> {
  label: string;
  onChange(value: string): void;
}

export function TextField({ label, onChange, ...input }: Props): ReactNode {
  return (
    <label className="field">
      {label}
      <input required {...input} onChange={({ target }) => onChange(target.value)} />
    </label>
  );
}
