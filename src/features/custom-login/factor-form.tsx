import { useState, type ReactNode } from 'react';
import { currentCode } from './app-server.ts';
import { type Failure, mockFailure } from './failures.ts';
import type { Challenge } from './messages.ts';
import { TextField } from './text-field.tsx';

const SMS = 'OneLogin OTP SMS';

interface Props {
  challenge: Challenge;
  /** The API's message that it has sent an SMS. */
  pending?: string;
  busy?: boolean;
  onVerify(deviceId: number, otp?: string): void;
  onFailure(failure: Failure): void;
}

export function FactorForm(props: Props): ReactNode {
  const { challenge, pending, busy, onVerify } = props;
  const [device, setDevice] = useState(challenge.devices[0]);
  if (!device) return null;
  const bySms = device.device_type === SMS;
  return (
    <div className="stack">
      <fieldset className="login-devices">
        <legend>Second factor for {challenge.user.email}</legend>
        {challenge.devices.map((each) => (
          <label key={each.device_id} className="checkbox">
            <input type="radio" name="device" checked={each === device} onChange={() => setDevice(each)} />
            {each.device_type}
          </label>
        ))}
      </fieldset>
      {bySms && (
        <div className="actions">
          <button
            type="button"
            className={pending ? 'button secondary' : 'button'}
            aria-disabled={busy}
            onClick={() => onVerify(device.device_id)}
          >
            {pending ? 'Send another code' : 'Send a code'}
          </button>
          <span role="status" className="muted small">
            {pending}
          </span>
        </div>
      )}
      {(!bySms || pending) && <CodeForm key={device.device_id} deviceId={device.device_id} {...props} />}
    </div>
  );
}

function CodeForm({
  challenge,
  deviceId,
  busy,
  onVerify,
  onFailure,
}: Props & { deviceId: number }): ReactNode {
  const [otp, setOtp] = useState('');

  async function reveal(): Promise<void> {
    const answer = await currentCode(challenge, deviceId);
    if (answer.status === 'ok') setOtp(answer.value.code);
    else onFailure(mockFailure(answer.failure));
  }

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        onVerify(deviceId, otp);
      }}
    >
      <TextField
        label="Security code"
        name="otp"
        inputMode="numeric"
        autoComplete="one-time-code"
        value={otp}
        onChange={setOtp}
      />
      <div className="actions">
        <button className="button" aria-disabled={busy}>
          Verify
        </button>
        <button type="button" className="link" onClick={() => void reveal()}>
          Reveal the current code
        </button>
      </div>
    </form>
  );
}
