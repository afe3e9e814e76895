import type { Query } from '../../resolve/candidates.js';
import type { Context } from '../../resolve/context.js';
import { findRoutes, reachableTypes } from '../../resolve/routes.js';

// `sflux run` may take several steps of one conversion, such as Markdown to HTML to PDF, where no one program will do.

/** The types that a chain can make of any of the files. */
export function chainTargets(context: Context, query: Query, fileTypes: readonly string[]): string[] {
  if (!mayChain(query)) return [];
  return fileTypes.flatMap((type) => [...reachableTypes(context, query, type).keys()]);
}

/** The types of the files that no chain takes to the wanted type, and that therefore need a prospect. */
export function unchainedTypes(context: Context, query: Query, fileTypes: readonly string[]): readonly string[] {
  const { wanted } = query;
  if (!wanted || !mayChain(query)) return fileTypes;
  const hasChain = (type: string): boolean => {
    const result = findRoutes(context, query, type, wanted.accept);
    return result.found === 'routes' && result.routes.some((route) => route.length > 0);
  };
  return fileTypes.filter((type) => !hasChain(type));
}

function mayChain({ operation }: Query): boolean {
  return operation.conversion && !operation.group;
}
