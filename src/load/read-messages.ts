import type { KnownMessage, ProgressForm } from '../catalog/application.js';
import { orderedNodes } from './read-parameter.js';
import type { Resource } from './resource.js';

/** What an application, or one of its capabilities, says of the lines that its program prints. */
export function readMessageTerms(owner: Resource): { messages?: KnownMessage[]; progress?: ProgressForm } {
  const messages = orderedNodes(owner, 'sx:knownMessage', 'message').map((node) => {
    const cause = node.string('sx:cause');
    if (!cause) node.report('broken', node.self, 'sx:knownMessage needs an sx:cause');
    return { match: readMatch(node), cause: cause ?? '', hint: node.string('sx:hint') };
  });
  const [progress] = orderedNodes(owner, 'sx:progress', 'progress').map((node) => ({
    match: readMatch(node),
    total: node.string('sx:total') ?? '100',
  }));
  return { messages: messages.length > 0 ? messages : undefined, progress };
}

/** One expression for the lines that match the property on any of the nodes. */
export function readEither(
  nodes: readonly Resource[],
  property: 'sx:failureMatch' | 'sx:warningMatch' | 'sx:noteMatch' | 'sx:noiseMatch',
): string | undefined {
  return nodes.flatMap((node) => node.pattern(property) ?? []).join('|') || undefined;
}

function readMatch(node: Resource): string {
  if (!node.string('sx:match')) node.report('broken', node.self, 'the node has no sx:match');
  return node.pattern('sx:match') ?? '';
}
