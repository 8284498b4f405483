// Everything on a pull request, as it was at one moment.

export interface Remark {
  id: string;
  url: string;
  body: string;
  createdAt: string;
  updatedAt: string;
  /** Null for an account that has been deleted. */
  author: { __typename: string; login: string } | null;
  authorAssociation: string;
  viewerDidAuthor: boolean;
  /** For a comment in a thread, the review that it is part of. */
  pullRequestReview?: Pick<Review, 'id' | 'state' | 'commit'> | null;
  /** For a review, the commit that it is of. */
  commit?: { oid: string } | null;
}

export interface Review extends Remark {
  state: string;
}

export interface Thread<Comments = Remark[]> {
  id: string;
  isResolved: boolean;
  path: string;
  line: number | null;
  comments: Comments;
}

export interface WorkflowRun {
  event: string;
  url?: string;
  workflow: { name: string };
}

/** One run of a workflow, or one app's checks. */
export interface Suite {
  status: string;
  conclusion: string | null;
  workflowRun?: WorkflowRun | null;
}

export type Context =
  | {
      __typename: 'CheckRun';
      name: string;
      status: string;
      conclusion: string | null;
      title?: string | null;
      summary?: string | null;
      detailsUrl?: string | null;
      startedAt?: string | null;
      checkSuite?: Pick<Suite, 'workflowRun'>;
    }
  | {
      __typename: 'StatusContext';
      context: string;
      state: string;
      description?: string | null;
      targetUrl?: string | null;
    };

export interface Checks {
  checks: Context[];
  /** The head's. A run that awaits approval, or could not start, has no check, and shows only here. */
  suites: Suite[];
  /** Those of the base branch's tip, and those of the commit that the run began from. */
  earlierChecks: Context[][];
  /** The token may not read checks, as a fine-grained one may not. */
  checksHidden: boolean;
  /** It may read checks, but not which workflow each is of. */
  workflowsHidden: boolean;
}

export interface Snapshot extends Checks {
  id: string;
  state: 'OPEN' | 'CLOSED' | 'MERGED';
  body: string;
  head: string;
  /** False too for the moments after a push in which GitHub has yet to work it out. */
  conflicts: boolean;
  threads: Thread[];
  reviews: Review[];
  comments: (Remark & { isMinimized?: boolean })[];
}
