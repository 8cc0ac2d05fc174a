import { type ReactNode, useState } from 'react';
import { useSearchParams } from 'react-router-dom';
import { ChangeFailure } from '../../control/change-failure.tsx';
import { useChange } from '../../control/use-change.ts';
import { Menu, TextField } from '../../ui/controls.tsx';
import { addUrl, type AppChoice, URL_LISTS } from './app-urls.ts';

/** The mock's page for an unregistered URL links here, with `app`, `list` and `url` in the query. */
export function AddUrlForm({
  choice,
  onAdded,
}: {
  choice: AppChoice;
  onAdded: (url: string) => void;
}): ReactNode {
  const [query] = useSearchParams();
  const lists = Object.entries(URL_LISTS[choice.app.type] ?? {});
  const offered = query.get('app') === choice.key ? query.get('url') : null;
  const [list, setList] = useState((lists.find(([key]) => key === query.get('list')) ?? lists[0])?.[0]);
  const [url, setUrl] = useState(offered ?? '');
  const change = useChange();
  if (!list) return null;

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        change.run(
          () => addUrl(choice, list, url.trim()),
          () => onAdded(url.trim()),
        );
      }}
    >
      {offered && (
        <p>
          The request that was refused asked for <code>{offered}</code>. Add that URL only if it is your own
          app's.
        </p>
      )}
      <div className="setup-add-url">
        <Menu label="Add a URL as" options={lists} value={list} onChange={setList} />
        <TextField
          label="New URL"
          required
          inputMode="url"
          value={url}
          onChange={(event) => setUrl(event.target.value)}
        />
        <button className={offered ? 'button' : 'button secondary'} aria-disabled={change.busy}>
          Add
        </button>
      </div>
      <ChangeFailure change={change} />
    </form>
  );
}
