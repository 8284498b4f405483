export interface Page<T> {
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
  nodes: (T | null)[] | null;
}

export const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

export const nodesOf = <T>(page: Pick<Page<T>, 'nodes'> | null | undefined): T[] =>
  (page?.nodes ?? []).filter((node) => node !== null);

export const cursorAfter = (page: Page<unknown> | null | undefined): string | undefined =>
  (page?.pageInfo.hasNextPage && page.pageInfo.endCursor) || undefined;
