import type { Party } from '../../../mock-idp/control/types.ts';
import type { Sequence } from '../../diagram/sequence.ts';
import { remarksOf, titleOf } from '../../diagram/wording.ts';

export function toMermaid({ lanes, arrows }: Sequence): string {
  // Names come from configs and requests, so none is used as an identifier.
  const idOf = ({ key }: Pick<Party, 'key'>): string => `p${lanes.findIndex((lane) => lane.key === key)}`;
  const browser = idOf({ key: 'browser' });
  const lines = arrows.flatMap((arrow) => {
    const [from, to, title] = [idOf(arrow.from), idOf(arrow.to), asText(titleOf(arrow))];
    const head = arrow.failure ? 'x' : '>>';
    const notes = remarksOf(arrow).map(
      (remark) => `Note over ${arrow.kind === 'call' ? to : from}: ${asText(remark)}`,
    );
    if (arrow.kind === 'call') return [`${from}--${head}${to}: ${title}`, ...notes];
    if (arrow.kind !== 'carried') return [...notes, `${from}-${head}${to}: ${title}`];
    return [...notes, `${from}->${browser}: via the browser`, `${browser}-${head}${to}: ${title}`];
  });
  const participants = lanes.map((lane) => `participant ${idOf(lane)} as ${asText(lane.name)}`);
  return `sequenceDiagram\n${[...participants, ...lines].map((line) => `  ${line}\n`).join('')}`;
}

/** Writes every character that Mermaid might read as syntax as a numeric entity. */
function asText(text: string): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').trim() || '-';
  return line.replace(/[^\p{L}\p{N} .,'()/=?_→-]/gu, (character) => `#${character.codePointAt(0)};`);
}
