export interface Action {
  label: string;
  run(): Promise<unknown>;
}

/** Why the site cannot start, in words for the visitor. */
export class Problem extends Error {
  constructor(
    readonly title: string,
    message: string,
    readonly fix = '',
    /** A second button, beside "Try again". */
    readonly action?: Action,
  ) {
    super(message);
  }
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function showProblem(error: unknown): void {
  const { title, message, fix, action } =
    error instanceof Problem ? error : new Problem('Launchpath could not start', reasonOf(error));
  const actions = create('div', 'actions', button('Try again', 'button'));
  if (action) actions.append(button(action.label, 'button secondary', action.run));
  const card = create('div', 'card failure narrow', create('h1', '', title), create('p', '', message));
  card.append(...(fix ? [create('p', '', fix)] : []), actions);
  card.role = 'alert';
  document.title = `${title} · Launchpath`;
  document.body.replaceChildren(create('main', '', card));
}

function button(label: string, className: string, before?: Action['run']): HTMLElement {
  const element = create('button', className, label);
  element.onclick = () => Promise.resolve(before?.()).then(() => location.reload(), showProblem);
  return element;
}

function create(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}
