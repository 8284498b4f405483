import { type Static, Type } from '@sinclair/typebox';
import { OneOf, OrNull } from './common';

export const PullRequestPlace = OrNull(
  Type.Object(
    { id: Type.String(), owner: Type.String(), name: Type.String() },
    { description: "The open pull request's node id and repository, which for a fork may be its parent" },
  ),
);

/** What a record in `review_comments` has beyond the established keys. */
export const answerFields = {
  version: Type.Optional(Type.String({ description: 'Which wording of the item was answered' })),
  fingerprint: Type.Optional(Type.String({ description: 'The same for a finding that is raised again' })),
  url: Type.Optional(Type.String()),
  head: Type.Optional(Type.String({ description: "The branch's tip when it was answered" })),
};

/**
 * `none`: the repository has no CI. CI never ran for a `conflict`, for want of `approval`, or is just `absent`.
 * It could not be seen where it is `hidden` from the token, or GitHub is `unreachable`.
 */
const CiState = OneOf([
  'passed',
  'failed',
  'pending',
  'none',
  'conflict',
  'approval',
  'absent',
  'hidden',
  'unreachable',
]);

export type CiState = Static<typeof CiState>;

export const pullRequestFields = {
  ci: Type.Optional(CiState),
  pr_number: OrNull(Type.Integer()),
  pr_url: OrNull(Type.String()),
  pr_node: PullRequestPlace,
};
