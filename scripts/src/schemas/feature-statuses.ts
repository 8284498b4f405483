export const STATUSES = ['not_started', 'in_progress', 'partial', 'complete', 'blocked'] as const;
