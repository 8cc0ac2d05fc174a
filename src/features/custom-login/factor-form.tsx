import { useState, type ReactNode } from 'react';
import { TextField } from '../../ui/controls.tsx';
import { answerPush, currentCode } from './app-server.ts';
import { type Failure, mockFailure } from './failures.ts';
import type { Pending } from './login-progress.ts';
import { type Challenge, PROTECT, SMS } from './messages.ts';

const SENDS = new Map([
  [SMS, 'code'],
  [PROTECT, 'push'],
]);

interface Props {
  challenge: Challenge;
  pending?: Pending;
  busy?: boolean;
  onVerify(deviceId: number, otp?: string): void;
  onFailure(failure: Failure): void;
}

export function FactorForm(props: Props): ReactNode {
  const { challenge, busy, onVerify } = props;
  const [device, setDevice] = useState(challenge.devices[0]);
  if (!device) return null;
  const sends = SENDS.get(device.device_type);
  const pending = props.pending?.deviceId === device.device_id && props.pending.message;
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
      {sends && (
        <div className="actions">
          <button
            type="button"
            className={pending ? 'button secondary' : 'button'}
            aria-disabled={busy}
            onClick={() => onVerify(device.device_id)}
          >
            {pending ? `Send another ${sends}` : `Send a ${sends}`}
          </button>
          <span role="status" className="muted small">
            {pending}
          </span>
        </div>
      )}
      {device.device_type === PROTECT && pending && <PhoneButtons {...props} />}
      {(device.device_type !== SMS || pending) && (
        <CodeForm key={device.device_id} deviceId={device.device_id} {...props} />
      )}
    </div>
  );
}

function PhoneButtons({ challenge, onFailure }: Props): ReactNode {
  async function answerWith(choice: 'approve' | 'deny'): Promise<void> {
    const answer = await answerPush(challenge, choice);
    if (answer.status === 'failed') onFailure(mockFailure(answer.failure));
  }

  return (
    <div className="actions small">
      <span className="muted">Answer in place of the phone:</span>
      <button type="button" className="link" onClick={() => void answerWith('approve')}>
        Approve
      </button>
      <button type="button" className="link" onClick={() => void answerWith('deny')}>
        Deny
      </button>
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
        required
        onChange={({ target }) => setOtp(target.value)}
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
