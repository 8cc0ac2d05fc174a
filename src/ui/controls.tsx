import { type ComponentProps, type ReactNode, useId } from 'react';

export function TextField({ label, ...input }: { label: string } & ComponentProps<'input'>): ReactNode {
  return (
    <label className="field">
      {label}
      <input autoComplete="off" autoCapitalize="none" spellCheck={false} {...input} />
    </label>
  );
}

interface MenuProps {
  label: string;
  value: string;
  options: [value: string, text: string][];
  /** What the menu says when there is nothing to choose. */
  empty?: string;
  onChange: (value: string) => void;
}

export function Menu({ label, value, options, empty, onChange }: MenuProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select
        id={id}
        value={value}
        disabled={options.length === 0}
        onChange={({ target }) => onChange(target.value)}
      >
        {options.length === 0 && <option value="">{empty}</option>}
        {options.map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

interface CheckboxProps {
  checked: boolean;
  onChange: (checked: boolean) => void;
  children: ReactNode;
}

export function Checkbox({ checked, onChange, children }: CheckboxProps): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={checked} onChange={({ target }) => onChange(target.checked)} />
      {children}
    </label>
  );
}

export function SmallButton({ onClick, children }: { onClick: () => void; children: ReactNode }): ReactNode {
  return (
    <button type="button" className="button secondary compact" onClick={onClick}>
      {children}
    </button>
  );
}
